package record

import (
	"runtime"
	"slices"
)

// A batch is handed over at batchNumbers numbers, and a few may be under way. That bounds the memory of a recording,
// whatever its length.
const (
	batchNumbers  = 1 << 13
	longestNumber = len("-1.2345678901234567e-308\t")
)

// batchLimit is no more than the threads can work on, since fresh memory costs a short run more than its numbers do.
func batchLimit() int { return min(2*runtime.GOMAXPROCS(0)-1, 4) }

// batch is a stretch of results. The run only copies numbers into it; another goroutine makes their text.
type batch struct {
	rows     []float64 // each is the time, then the columns
	rowCount int
	events   []event
	text     [][]byte // by file's index
	// written is closed when the text is in the files. After that err tells the first failure so far.
	written chan struct{}
	err     error
}

type event struct {
	file, source int
	time         float64
}

// Row takes one line of each data file; values has their columns one file after another.
// A failure to write comes from a later call, or from Commit.
func (r *Files) Row(t float64, values []float64) error {
	if r.skip > 0 {
		r.skip--
		return r.err
	}
	if r.skip = r.stride - 1; len(r.data) > 0 || r.times != nil {
		b := r.filling
		if b.rows == nil {
			b.rows = make([]float64, 0, batchNumbers+len(values))
		}
		b.rows, b.rowCount = append(append(b.rows, t), values...), b.rowCount+1
		if len(b.rows) >= batchNumbers {
			r.handOver()
		}
	}
	return r.err
}

// Event takes one line of an event file.
func (r *Files) Event(file, source int, t float64) {
	b := r.filling
	if b.events = append(b.events, event{file, source, t}); len(b.events) >= batchNumbers {
		r.handOver()
	}
}

// handOver starts work on the batch that was being filled. Batches are formatted side by side, and written in turn.
func (r *Files) handOver() {
	b := r.filling
	var before chan struct{}
	if len(r.underWay) > 0 {
		before = r.underWay[len(r.underWay)-1].written
	}
	b.written = make(chan struct{})
	go func() {
		defer close(b.written)
		r.format(b)
		if before != nil {
			<-before
		}
		for _, f := range r.all {
			if f.write(b.text[f.index]); b.err == nil {
				b.err = f.err
			}
		}
	}()
	if r.underWay = append(r.underWay, b); len(r.underWay) < r.batches {
		r.filling = &batch{}
	} else {
		r.filling = r.reclaim()
	}
}

// reclaim waits for the oldest batch, and returns it empty.
func (r *Files) reclaim() *batch {
	b := r.underWay[0]
	r.underWay = append(r.underWay[:0], r.underWay[1:]...)
	if <-b.written; r.err == nil {
		r.err = b.err
	}
	b.rows, b.rowCount, b.events = b.rows[:0], 0, b.events[:0]
	return b
}

func (r *Files) wait() {
	for len(r.underWay) > 0 {
		r.reclaim()
	}
}

func (r *Files) format(b *batch) {
	if b.text == nil {
		b.text = make([][]byte, len(r.all))
	}
	for i := range b.text {
		b.text[i] = b.text[i][:0]
	}
	experiment := &r.system.Experiment
	for i, f := range r.data {
		b.text[f.index] = slices.Grow(b.text[f.index], b.rowCount*(1+len(experiment.DataFiles[i].Columns))*longestNumber)
	}
	var stamp []byte
	for numbers := b.rows; len(numbers) > 0; {
		stamp, numbers = r.appendNumber(stamp[:0], numbers[0]), numbers[1:]
		for i, f := range r.data {
			width := len(experiment.DataFiles[i].Columns)
			line := append(append(b.text[f.index], stamp...), '\t')
			for _, x := range numbers[:width] {
				line = append(r.appendNumber(line, x), '\t')
			}
			b.text[f.index], numbers = append(line, '\n'), numbers[width:]
		}
		if f := r.times; f != nil {
			b.text[f.index] = append(append(b.text[f.index], stamp...), '\n')
		}
	}
	for _, e := range b.events {
		text, declared := &b.text[r.events[e.file].index], experiment.EventFiles[e.file]
		if id := declared.Sources[e.source].ID; declared.TimeFirst {
			*text = append(append(r.appendNumber(*text, e.time), '\t'), id...)
		} else {
			*text = r.appendNumber(append(append(*text, id...), '\t'), e.time)
		}
		*text = append(*text, '\n')
	}
}
