package kernel

import (
	"slices"

	"lemshub/core/expr"
)

// Term is a column of another population, whose elements each belong to one lane.
type Term struct {
	Column Column
	Starts []int32 // lane i has the elements Starts[i] to Starts[i+1]
	Lanes  []int32 // the lane of each element
}

// feed brings numbers from other populations into a kernel's lanes. It is filled for a block of lanes before the
// kernel's instructions run, so that those read nothing but consecutive numbers.
type feed struct {
	index   []int32 // for a gather from the one term's column
	terms   []Term
	start   float64
	product bool
}

func isIdentity(index []int32) bool {
	for i, at := range index {
		if int(at) != i {
			return false
		}
	}
	return true
}

// Gather reads, in each lane, the element index[lane] of a column that the graph does not write.
func (b *Builder) Gather(c Column, index []int32) *Value {
	if isIdentity(index) {
		return b.Load(c)
	}
	return b.addFeed(feed{index: index, terms: []Term{{Column: c}}})
}

// Reduce adds to start, or multiplies it by, the elements that each lane has of some terms, in their order.
func (b *Builder) Reduce(op expr.Op, start float64, terms []Term) *Value {
	if len(terms) == 0 {
		return b.Number(start)
	}
	if last := len(terms) - 1; isIdentity(terms[last].Starts) {
		return b.pure(opcodes[op], "", b.Load(terms[last].Column), b.Reduce(op, start, terms[:last]))
	}
	return b.addFeed(feed{terms: terms, start: start, product: op == expr.Mul})
}

func (b *Builder) addFeed(f feed) *Value {
	same := func(x, y []int32) bool { return len(x) == len(y) && (len(x) == 0 || &x[0] == &y[0]) }
	for _, v := range b.feeds {
		if other := v.feed; same(f.index, other.index) && f.start == other.start && f.product == other.product &&
			slices.EqualFunc(f.terms, other.terms, func(x, y Term) bool { return x.Column == y.Column && same(x.Starts, y.Starts) }) {
			return v
		}
	}
	b.feeds = append(b.feeds, b.addNew(Value{op: opFeed, feed: &f}))
	return b.feeds[len(b.feeds)-1]
}

// eachColumn visits the columns that a value reads itself.
func (v *Value) eachColumn(visit func(Column)) {
	switch v.op {
	case opLoad:
		visit(v.column)
	case opFeed:
		for _, term := range v.feed.terms {
			visit(term.Column)
		}
	}
}

// fill computes the lanes from lo on.
func (f *feed) fill(d, memory []float64, lo int) {
	if f.index != nil {
		gather(d, memory[f.terms[0].Column:], f.index[lo:])
		return
	}
	fill(d, f.start)
	for i := range f.terms {
		t := &f.terms[i]
		column, bounds := memory[t.Column:], t.Starts[lo:][:len(d)+1]
		switch first, end := bounds[0], bounds[len(d)]; {
		case f.product:
			for j := first; j < end; j++ {
				d[int(t.Lanes[j])-lo] *= column[j]
			}
		case int(end-first) <= 4*len(d):
			addByElement(d, column[first:end], t.Lanes[first:end], lo)
		default:
			addByLane(d, column, bounds)
		}
	}
}

func gather(d, column []float64, index []int32) {
	for i, at := range index[:len(d)] {
		d[i] = column[at]
	}
}

// addByElement costs nothing for a lane without elements.
func addByElement(d, elements []float64, lanes []int32, lo int) {
	for j, lane := range lanes[:len(elements)] {
		d[int(lane)-lo] += elements[j]
	}
}

// addByLane keeps a long sum in a register.
func addByLane(d, column []float64, bounds []int32) {
	for i, sum := range d {
		for _, x := range column[bounds[i]:bounds[i+1]] {
			sum += x
		}
		d[i] = sum
	}
}
