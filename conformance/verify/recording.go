package verify

import (
	"bufio"
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"lemshub/core/system"
)

// recording is the results of one run. Its series are its columns and then its event sources.
type recording struct {
	interval float64 // between rows
	length   float64
	columns  [][]float64
	events   [][]float64

	stride, seen int
	firstSource  []int // by event file
}

func newRecording(sys *system.System, stride int) *recording {
	e := &sys.Experiment
	r := &recording{interval: e.Step * float64(stride), length: e.Step * float64(e.Steps), stride: stride}
	for range columnsOf(sys) {
		r.columns = append(r.columns, make([]float64, 0, e.Steps/stride+1))
	}
	for _, file := range e.EventFiles {
		r.firstSource = append(r.firstSource, len(r.events))
		r.events = append(r.events, make([][]float64, len(file.Sources))...)
	}
	return r
}

func (r *recording) series() int { return len(r.columns) + len(r.events) }

// Row implements core.Recorder.
func (r *recording) Row(_ float64, values []float64) error {
	if r.seen%r.stride == 0 {
		for i, x := range values {
			r.columns[i] = append(r.columns[i], x)
		}
	}
	r.seen++
	return nil
}

// Event implements core.Recorder.
func (r *recording) Event(file, source int, t float64) {
	i := r.firstSource[file] + source
	r.events[i] = append(r.events[i], t)
}

// shapeError tells that an output file is not laid out as the simulator's.
type shapeError string

func (e shapeError) Error() string { return string(e) }

func shapef(format string, args ...any) error { return shapeError(fmt.Sprintf(format, args...)) }

// removeOutputs keeps one run's files from passing for the next one's.
func removeOutputs(sys *system.System, dir string) {
	for _, file := range sys.Experiment.DataFiles {
		os.Remove(filepath.Join(dir, file.Name))
	}
	for _, file := range sys.Experiment.EventFiles {
		os.Remove(filepath.Join(dir, file.Name))
	}
}

func readOutputs(sys *system.System, dir string, stride int) (*recording, error) {
	r, first := newRecording(sys, stride), 0
	for _, file := range sys.Experiment.DataFiles {
		if err := readTable(&sys.Experiment, dir, file.Name, stride, r.columns[first:][:len(file.Columns)]); err != nil {
			return nil, err
		}
		first += len(file.Columns)
	}
	for i, file := range sys.Experiment.EventFiles {
		if err := readEvents(file, dir, r.events[r.firstSource[i]:][:len(file.Sources)]); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func eachLine(dir, name string, take func(line []byte) error) error {
	file, err := os.Open(filepath.Join(dir, name))
	if err != nil {
		return fmt.Errorf("the tool ended without writing %s", name)
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	lines.Buffer(make([]byte, 1<<16), math.MaxInt32)
	for lines.Scan() {
		if line := bytes.TrimSpace(lines.Bytes()); len(line) > 0 {
			if err := take(line); err != nil {
				return err
			}
		}
	}
	return lines.Err()
}

func readTable(e *system.Experiment, dir, name string, stride int, columns [][]float64) error {
	rows := 0
	err := eachLine(dir, name, func(line []byte) error {
		row := rows
		if rows++; row%stride != 0 {
			return nil
		}
		fields := bytes.Fields(line)
		if len(fields) != len(columns)+1 {
			return shapef("row %d of %s has %d columns, not %d", rows, name, len(fields), len(columns)+1)
		}
		for i, field := range fields {
			x, ok := number(field)
			switch want := float64(row) * e.Step; {
			case !ok:
				return shapef("row %d of %s has %.40q, which is no number", rows, name, field)
			case i > 0:
				columns[i-1] = append(columns[i-1], x)
			case !(math.Abs(x-want) <= 0.01*e.Step+1e-6*want): // some tools keep time in single precision
				return shapef("row %d of %s is at the time %g, not %g", rows, name, x, want)
			}
		}
		return nil
	})
	if err == nil && rows != e.Steps+1 {
		return shapef("%s has %d rows, not %d", name, rows, e.Steps+1)
	}
	return err
}

func number(field []byte) (float64, bool) {
	x, err := strconv.ParseFloat(string(field), 64)
	if err != nil && bytes.EqualFold(field, []byte("-nan")) { // as C prints some
		return math.NaN(), true
	}
	return x, err == nil
}

// readEvents gives sources that share an id the events of them all.
func readEvents(file *system.EventFile, dir string, events [][]float64) error {
	times := map[string][]float64{}
	for _, source := range file.Sources {
		times[source.ID] = nil
	}
	err := eachLine(dir, file.Name, func(line []byte) error {
		cut := bytes.IndexAny(line, "\t ")
		if !file.TimeFirst {
			cut = bytes.LastIndexAny(line, "\t ")
		}
		id, time := bytes.TrimSpace(line[:max(cut, 0)]), bytes.TrimSpace(line[max(cut, 0):])
		if file.TimeFirst {
			id, time = time, id
		}
		t, ok := number(time)
		if _, known := times[string(id)]; !ok || !known || !finite(t) {
			return shapef("%s has the line %.60q, which is no event of its selections", file.Name, line)
		}
		times[string(id)] = append(times[string(id)], t)
		return nil
	})
	for i, source := range file.Sources {
		events[i] = slices.Sorted(slices.Values(times[source.ID]))
	}
	return err
}

// mergeSharedIDs does to the reference's events what an event file does.
func (r *recording) mergeSharedIDs(sys *system.System) {
	for i, file := range sys.Experiment.EventFiles {
		events, times := r.events[r.firstSource[i]:], map[string][]float64{}
		for k, source := range file.Sources {
			times[source.ID] = append(times[source.ID], events[k]...)
		}
		for k, source := range file.Sources {
			events[k] = slices.Sorted(slices.Values(times[source.ID]))
		}
	}
}

func finite(x float64) bool { return x-x == 0 }
