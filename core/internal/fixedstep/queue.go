package fixedstep

import "container/heap"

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
// that are sent one after another for one time share a place in the heap, so most cost an append.
type queue struct {
	batches batchHeap
	open    *batch // the latest, while it may grow
	made    uint64
	spare   []*batch
}

type batch struct {
	due        float64
	serial     uint64
	deliveries []delivery
}

func (q *queue) add(due float64, d delivery) {
	if q.open == nil || q.open.due != due {
		if last := len(q.spare) - 1; last >= 0 {
			q.open, q.spare = q.spare[last], q.spare[:last]
		} else {
			q.open = &batch{}
		}
		q.made++
		*q.open = batch{due, q.made, q.open.deliveries[:0]}
		heap.Push(&q.batches, q.open)
	}
	q.open.deliveries = append(q.open.deliveries, d)
}

// drain hands over what is due, but nothing that is added meanwhile.
func (q *queue) drain(until float64, deliver func(delivery)) {
	q.open = nil
	for last := q.made; len(q.batches) > 0 && q.batches[0].due <= until && q.batches[0].serial <= last; {
		b := heap.Pop(&q.batches).(*batch)
		for _, d := range b.deliveries {
			deliver(d)
		}
		q.spare = append(q.spare, b)
	}
}

type batchHeap []*batch

func (h batchHeap) Len() int      { return len(h) }
func (h batchHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *batchHeap) Push(x any)   { *h = append(*h, x.(*batch)) }

func (h batchHeap) Less(i, j int) bool {
	return h[i].due < h[j].due || h[i].due == h[j].due && h[i].serial < h[j].serial
}

func (h *batchHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
