package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lemshub/core/expr"
	"lemshub/core/internal/lcg"
)

var names = []string{"a", "b", "c", "d", "shared"}

func randomTest(r *rand.Rand, depth int) *expr.Expr {
	if depth > 0 && r.IntN(3) == 0 {
		return expr.New(expr.And+expr.Op(r.IntN(2)), randomTest(r, depth-1), randomTest(r, depth-1))
	}
	return expr.New(expr.Less+expr.Op(r.IntN(6)), randomNumber(r, depth), randomNumber(r, depth))
}

func randomNumber(r *rand.Rand, depth int) *expr.Expr {
	k := r.IntN(10)
	switch {
	case depth <= 0 && k < 3:
		return expr.Num(float64(r.IntN(5) - 1))
	case depth <= 0:
		return expr.Ref(names[r.IntN(len(names))])
	case k == 0:
		return expr.New(expr.Neg, randomNumber(r, depth-1))
	case k == 1:
		return expr.Apply([]string{"exp", "sin", "H", "ln"}[r.IntN(4)], randomNumber(r, depth-1))
	case k == 2:
		return expr.New(expr.If, randomTest(r, depth-2), randomNumber(r, depth-1), randomNumber(r, depth-2))
	}
	return expr.New(expr.Add+expr.Op(r.IntN(5)), randomNumber(r, r.IntN(depth)), randomNumber(r, r.IntN(depth)))
}

// Random sequences of assignments, which read and overwrite each other's columns, must give what walking the
// expressions gives, however the lanes are cut.
func TestKernelsMatchTheExpressions(t *testing.T) {
	const lanes = blockSize + 7
	r := rand.New(rand.NewPCG(5, 6))
	special := []float64{0, 1, -1, math.NaN(), math.Inf(1), 1e308}
	for round := range 1500 {
		m, b := NewMachine(nil), NewBuilder()
		columns, want := map[string]Column{}, map[string][]float64{}
		for _, name := range names {
			columns[name], want[name] = m.NewColumn(lanes), make([]float64, lanes)
			for i := range lanes {
				if want[name][i] = r.NormFloat64(); r.IntN(8) == 0 {
					want[name][i] = special[r.IntN(len(special))]
				}
			}
			copy(m.Values(columns[name], lanes), want[name])
		}
		for range 1 + r.IntN(6) {
			target, e := names[r.IntN(4)], randomNumber(r, r.IntN(4))
			b.Store(columns[target], b.Expr(e, b.Number(1), func(name *expr.Expr) *Value {
				if name.Name == "shared" {
					return b.Shared(columns["shared"])
				}
				return b.Load(columns[name.Name])
			}))
			for i := range lanes {
				want[target][i] = e.Eval(func(name *expr.Expr) float64 {
					if name.Name == "shared" {
						return want["shared"][0]
					}
					return want[name.Name][i]
				}, nil)
			}
		}
		k, cut := m.Compile(b.Finish(nil)), r.IntN(6)
		k.Run(0, cut, nil)
		k.Run(cut, lanes, nil)
		for _, name := range names {
			// Dropping x + 0 can change the sign of a zero, and so of an infinity.
			same := func(x, y float64) bool { return x == y || !finite(x) && !finite(y) }
			if got := m.Values(columns[name], lanes); !slices.EqualFunc(got, want[name], same) {
				t.Fatalf("round %d, column %s:\ngot  %v\nwant %v", round, name, got[:8], want[name][:8])
			}
		}
	}
}

func filled(m *Machine, values ...float64) Column {
	c := m.NewColumn(len(values))
	copy(m.Values(c, len(values)), values)
	return c
}

func TestSwap(t *testing.T) {
	m, b := NewMachine(nil), NewBuilder()
	x, y := filled(m, 1, 2, 3, 4), filled(m, 5, 6, 7, 8)
	oldX, oldY := b.Load(x), b.Load(y)
	b.Store(x, oldY)
	b.Store(y, oldX)
	m.Compile(b.Finish(nil)).Run(0, 4, nil)
	if got := m.Values(x, 8); !slices.Equal(got, []float64{5, 6, 7, 8, 1, 2, 3, 4}) {
		t.Errorf("got %v", got)
	}
}

func TestReachingOtherPopulations(t *testing.T) {
	for _, width := range []int{1, 4} {
		m, b := NewMachine(lcg.New(1234)), NewBuilder()
		other, sums, products, draws := filled(m, 2, 3, 5, 7), m.NewColumn(4), m.NewColumn(4), m.NewColumn(4)
		terms := []Term{{other, []int32{0, 2, 2, 3, 4}, []int32{0, 0, 2, 3}}}
		picked := b.Gather(other, []int32{3, 0, 0, 2})
		large := b.Binary(expr.Greater, picked, b.Number(4))
		b.Store(sums, b.Binary(expr.Add, picked, b.Reduce(expr.Add, 0, terms)))
		b.Store(products, b.Reduce(expr.Mul, 1, terms))
		b.Store(draws, b.Select(large, b.Random(b.Number(1), large), b.Number(0)))
		k := m.Compile(b.Finish(large))
		var hits []int32
		for lo := 0; lo < 4; lo += width {
			hits = k.Run(lo, lo+width, hits)
		}
		want := []float64{12, 2, 7, 12, 6, 1, 5, 7, 0.6465821602909256, 0, 0, 0.9513577109193919}
		if got := m.Values(sums, 12); !slices.Equal(got, want) || !slices.Equal(hits, []int32{0, 3}) {
			t.Errorf("width %d: got %v and lanes %v", width, got, hits)
		}
	}
}

func TestOverflowIsNotedOnlyWhenItArises(t *testing.T) {
	m, b := NewMachine(nil), NewBuilder()
	x := filled(m, 1, math.Inf(1), 1e308, 2)
	b.Store(x, b.Advance(x, b.Load(x), b.Load(x), 1))
	m.Compile(b.Finish(nil)).Run(0, 4, nil)
	if !slices.Equal(m.Overflows, []Overflow{{x, 2}}) || m.Values(x, 4)[3] != 4 {
		t.Errorf("got %v and %v", m.Overflows, m.Values(x, 4))
	}
}

func TestPruneFollowsColumnsAcrossGraphs(t *testing.T) {
	m, first, second := NewMachine(nil), NewBuilder(), NewBuilder()
	wanted, feeds, unread := m.NewColumn(1), m.NewColumn(1), m.NewColumn(1)
	first.Store(wanted, first.Load(feeds))
	second.Store(feeds, second.Number(1))
	second.Store(unread, second.Number(2))
	graphs := []*Graph{first.Finish(nil), second.Finish(nil)}
	Prune(graphs, []Column{wanted})
	if stores := graphs[1].Stores; len(stores) != 1 || stores[0].Column != feeds {
		t.Errorf("left %v", stores)
	}
}

func TestHoistingLeavesOnlyWhatChangesInEveryStep(t *testing.T) {
	m, b := NewMachine(nil), NewBuilder()
	fixed, seldom, state := filled(m, 1, 2), filled(m, 4, 8), filled(m, 0, 0)
	inverse := b.Binary(expr.Div, b.Number(1), b.Load(fixed))
	b.Store(state, b.Binary(expr.Add, b.Binary(expr.Add, b.Load(state), inverse), b.Binary(expr.Div, inverse, b.Load(seldom))))
	graph, h := b.Finish(nil), m.NewHoister(2, func(c Column) Pace { return map[Column]Pace{seldom: AtEvents, state: Always}[c] })
	h.Hoist(graph)
	once, afterEvents := h.Graphs()
	step, refresh := m.Compile(graph), m.Compile(afterEvents)
	m.Compile(once).Run(0, 2, nil)
	refresh.Run(0, 2, nil)
	step.Run(0, 2, nil)
	m.Values(seldom, 2)[1] = 1
	refresh.Run(1, 2, nil)
	step.Run(0, 2, nil)
	if got := m.Values(state, 2); !slices.Equal(got, []float64{2.5, 1.5625}) || len(step.body) != 2 {
		t.Errorf("got %v in %d instructions", got, len(step.body))
	}
}
