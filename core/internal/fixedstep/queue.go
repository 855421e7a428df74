package fixedstep

import (
	"container/heap"
	"math"
)

// delivery is one event on its way along the wires lo to hi of a fan.
type delivery struct {
	fan    *fan
	lo, hi int32
	value  float64
}

// delay is that of the first wire.
func (d *delivery) delay() float64 {
	if d.fan.delays == nil {
		return d.fan.delay
	}
	return d.fan.delays[d.lo]
}

// takeFirst splits off the wires that have the shortest delay.
func (d *delivery) takeFirst() delivery {
	first := *d
	if delays := d.fan.delays; delays != nil {
		for first.hi = d.lo + 1; first.hi < d.hi && delays[first.hi] == delays[d.lo]; {
			first.hi++
		}
	}
	d.lo = first.hi
	return first
}

// queue holds deliveries until they are due: the earliest first, and of equally early ones the first sent. Those
// that are sent in one step for one time share a place in the heap, so most cost an append.
type queue struct {
	batches batchHeap
	// open has the latest batch of each time, by a hash of it. One that is displaced, or was made before the
	// last drain, grows no further.
	open         [1 << openBits]*batch
	made, closed uint64
	due, spare   []*batch
}

const openBits = 10

type batch struct {
	turn
	deliveries []delivery
}

type turn struct {
	due    float64
	serial uint64
}

func (q *queue) add(due float64, d delivery) {
	slot := &q.open[math.Float64bits(due)*0x9E3779B97F4A7C15>>(64-openBits)]
	b := *slot
	if b == nil || b.due != due || b.serial <= q.closed {
		if last := len(q.spare) - 1; last >= 0 {
			b, q.spare = q.spare[last], q.spare[:last]
		} else {
			b = &batch{}
		}
		q.made++
		*slot, *b = b, batch{turn{due, q.made}, b.deliveries[:0]}
		heap.Push(&q.batches, b)
	}
	b.deliveries = append(b.deliveries, d)
}

// drain hands over what is due, but nothing that is added meanwhile.
func (q *queue) drain(until float64, deliver func(delivery)) {
	q.closed = q.made
	for q.due = q.due[:0]; len(q.batches) > 0 && q.batches[0].due <= until; {
		q.due = append(q.due, heap.Pop(&q.batches).(*batch))
	}
	for _, b := range q.due {
		for _, d := range b.deliveries {
			deliver(d)
		}
		q.spare = append(q.spare, b)
	}
}

// queued repeats a batch's turn, so that ordering the heap follows no pointers.
type queued struct {
	turn
	batch *batch
}

type batchHeap []queued

func (h batchHeap) Len() int      { return len(h) }
func (h batchHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *batchHeap) Push(x any)   { *h = append(*h, queued{x.(*batch).turn, x.(*batch)}) }

func (h batchHeap) Less(i, j int) bool {
	return h[i].due < h[j].due || h[i].due == h[j].due && h[i].serial < h[j].serial
}

func (h *batchHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last.batch
}
