package kernel

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"lemshub/core/expr"
	"lemshub/core/internal/lcg"
	"lemshub/core/internal/native"
)

var awkward = []float64{
	0, math.Copysign(0, -1), 1, -1, 2, 3, 4, 0.5, -0.5, 9, math.NaN(), math.Inf(1), math.Inf(-1), 1e308, -1e308, 1e-308, 5e-324,
	709.7, 709.9, -708.5, -745.1, -745.2, 1e154, 1e-154,
}

func awkwardNumber(r *rand.Rand) float64 {
	switch r.IntN(6) {
	case 0:
		return awkward[r.IntN(len(awkward))]
	case 1:
		return math.Float64frombits(r.Uint64())
	case 2:
		return 300 * r.NormFloat64()
	}
	return 0.5 + r.NormFloat64()
}

func nativeWidths(t testing.TB) []native.Width {
	widths := slices.DeleteFunc([]native.Width{native.Scalar, native.AVX2, native.AVX512}, func(w native.Width) bool { return w > native.Widest() })
	if len(widths) == 0 {
		t.Skip("this processor runs no machine code of ours")
	}
	return widths
}

// compileAt makes a kernel that runs at one width from its first run on; 0 is the interpreter.
func compileAt(t testing.TB, m *Machine, g *Graph, width native.Width) *Kernel {
	m.width = width
	k := m.Compile(g)
	if k.assemble(&k.scalar); width == native.Scalar {
		k.vector.refused = true
	} else {
		k.Ready()
	}
	if width != 0 && k.scalar.routine == nil {
		t.Fatal("no machine code was made")
	}
	return k
}

type outcome struct {
	memory    []float64
	hits      []int32
	overflows []Overflow
	draws     int
}

// runRandomGraph makes a graph of every kind of value, often with more alive at once than there are registers.
func runRandomGraph(t *testing.T, seed uint64, width native.Width) outcome {
	r := rand.New(rand.NewPCG(seed, 7))
	lanes := []int{1, 2, 7, 19, 40, runLanes + 5}[r.IntN(6)]
	m, b := NewMachine(lcg.New(1)), NewBuilder()
	m.Past = func(slot int, time float64) float64 { return time + float64(slot) }
	columns := make([]Column, 2+r.IntN(50))
	for i := range columns {
		columns[i] = m.NewColumn(lanes)
		for lane := range lanes {
			m.Values(columns[i], lanes)[lane] = awkwardNumber(r)
		}
	}
	other, columns := columns[0], columns[1:]
	index, starts := make([]int32, lanes), make([]int32, lanes+1)
	for i := range index {
		index[i] = int32(r.IntN(lanes))
	}
	owners := slices.Sorted(slices.Values(index))
	for lane := range starts {
		first, _ := slices.BinarySearch(owners, int32(lane))
		starts[lane] = int32(first)
	}
	values := []*Value{b.Shared(other), b.Gather(other, index), b.Reduce(expr.Add, 1, []Term{{other, starts, owners}})}
	pick := func() *Value {
		switch r.IntN(6) {
		case 0:
			return b.Number(awkwardNumber(r))
		case 1, 2:
			return b.Load(columns[r.IntN(len(columns))])
		}
		return values[r.IntN(len(values))]
	}
	test := func() *Value { return b.Binary(expr.Less+expr.Op(r.IntN(6)), pick(), pick()) }
	functions := []string{"exp", "exp", "ln", "sqrt", "abs", "ceil", "H", "tanh"}
	for range 1 + r.IntN(150) {
		v, target := pick(), columns[r.IntN(len(columns))]
		switch kind := r.IntN(16); {
		case kind < 7:
			v = b.Binary(expr.Add+expr.Op(r.IntN(5)), v, pick())
		case kind < 10:
			v = b.Call(functions[r.IntN(len(functions))], v)
		case kind == 10:
			v = b.Select([]*Value{test(), pick()}[r.IntN(2)], v, pick())
		case kind == 11:
			v = b.Binary(expr.And+expr.Op(r.IntN(2)), test(), []*Value{test(), v}[r.IntN(2)])
		case kind == 12:
			v = b.Advance(target, v, pick(), 0.25)
		case kind == 13 && (b.graph.Draws == 0 || lanes == 1):
			v = b.Random(v, test())
		case kind == 14:
			v = b.Past(r.IntN(3), v, 0)
		}
		if values = append(values, v); r.IntN(3) == 0 {
			b.Store(target, v)
		}
	}
	k := compileAt(t, m, b.Finish([]*Value{nil, test(), pick()}[r.IntN(3)]), width)
	cut := r.IntN(lanes + 1)
	hits := k.Run(cut, lanes, k.Run(0, cut, nil))
	slices.SortFunc(m.Overflows, func(a, b Overflow) int { return cmp.Or(int(a.Column-b.Column), a.Lane-b.Lane) })
	return outcome{m.memory, hits, m.Overflows, m.Random.Draws}
}

func TestMachineCodeGivesTheInterpretersBits(t *testing.T) {
	widths := nativeWidths(t)
	for seed := range uint64(1000) {
		want := runRandomGraph(t, seed, 0)
		for _, width := range widths {
			got := runRandomGraph(t, seed, width)
			for i, x := range got.memory {
				if !same(x, want.memory[i]) {
					t.Fatalf("seed %d, width %d: address %d has %v, want %v", seed, width, i, x, want.memory[i])
				}
			}
			if !slices.Equal(got.hits, want.hits) || !slices.Equal(got.overflows, want.overflows) || got.draws != want.draws {
				t.Fatalf("seed %d, width %d: got %v, %v and %d draws; want %v, %v and %d", seed, width,
					got.hits, got.overflows, got.draws, want.hits, want.overflows, want.draws)
			}
		}
	}
}

// formulaKernel stores a formula of the columns x and y in a third.
func formulaKernel(t testing.TB, formula string, lanes int, width native.Width) (k *Kernel, x, y, result []float64) {
	e, _, err := expr.Parse(formula)
	if err != nil {
		t.Fatal(err)
	}
	m, b := NewMachine(nil), NewBuilder()
	columns := map[string]Column{"x": m.NewColumn(lanes), "y": m.NewColumn(lanes), "": m.NewColumn(lanes)}
	b.Store(columns[""], b.Expr(e, b.Number(1), func(name *expr.Expr) *Value { return b.Load(columns[name.Name]) }))
	return compileAt(t, m, b.Finish(nil), width), m.Values(columns["x"], lanes), m.Values(columns["y"], lanes), m.Values(columns[""], lanes)
}

var elementaryFormulas = []string{"exp(x)", "ln(x)", "x^y", "x^4.8", "x^4", "x^0.5", "x^(-1)", "x^(-2)", "2^x", "sin(x)"}

func TestElementaryFunctionsAreThoseOfExpressions(t *testing.T) {
	const lanes = 20000
	r := rand.New(rand.NewPCG(3, 4))
	for _, width := range nativeWidths(t) {
		for _, formula := range elementaryFormulas {
			k, x, y, got := formulaKernel(t, formula, lanes, width)
			for i := range lanes { // in the second half, whole vectors go without a call
				if x[i], y[i] = awkwardNumber(r), awkwardNumber(r); i > lanes/2 {
					x[i], y[i] = math.Exp(3*r.NormFloat64()), r.NormFloat64()
				}
			}
			k.Run(0, lanes, nil)
			e, _, _ := expr.Parse(formula)
			for i := range lanes {
				want := e.Eval(func(name *expr.Expr) float64 { return map[bool]float64{true: x[i], false: y[i]}[name.Name == "x"] }, nil)
				if !same(got[i], want) {
					t.Fatalf("width %d: %s at %v, %v is %v, want %v", width, formula, x[i], y[i], got[i], want)
				}
			}
		}
	}
}

func TestAKernelTurnsNativeOnlyOnceItPays(t *testing.T) {
	nativeWidths(t)
	for backEnd, want := range map[string]bool{"native": true, "portable": false} {
		t.Setenv("LEMSHUB_BACKEND", backEnd)
		m, b := NewMachine(nil), NewBuilder()
		x := m.NewColumn(1)
		b.Store(x, b.Binary(expr.Add, b.Load(x), b.Number(1)))
		k := m.Compile(b.Finish(nil))
		for i := range 10000 {
			if k.Run(0, 1, nil); i == 10 && k.scalar.routine != nil {
				t.Error("machine code was made for ten runs")
			}
		}
		if got := k.scalar.routine != nil; got != want || m.Values(x, 1)[0] != 10000 {
			t.Errorf("%s: machine code %v, and counted to %v", backEnd, got, m.Values(x, 1))
		}
	}
}

// The collector sends signals to a goroutine that is in machine code, shrinks its stack, and unmaps unused code.
func TestMachineCodeOutlastsTheCollector(t *testing.T) {
	widths := nativeWidths(t)
	collecting, stop := context.WithCancel(context.Background())
	var collector sync.WaitGroup
	defer collector.Wait()
	defer stop()
	collector.Go(func() {
		for collecting.Err() == nil {
			runtime.GC()
		}
	})
	for round := range 60 {
		k, x, _, got := formulaKernel(t, "exp(x) + sin(x) * exp(-x)", 4000, widths[round%len(widths)])
		fill(x, 1)
		for range 10 {
			k.Run(0, len(x), nil)
			if want := math.E + math.Sin(1)/math.E; slices.ContainsFunc(got, func(x float64) bool { return !(math.Abs(x-want) < 1e-14) }) {
				t.Fatalf("round %d went wrong", round)
			}
		}
	}
}

func BenchmarkFunctions(b *testing.B) {
	for _, formula := range elementaryFormulas[:5] {
		for _, width := range append(nativeWidths(b), 0) {
			b.Run(formula+"/"+[]string{0: "portable", 1: "scalar", 4: "avx2", 8: "avx512"}[width], func(b *testing.B) {
				k, x, y, _ := formulaKernel(b, formula, runLanes, width)
				fill(x, 1.3)
				fill(y, 2.7)
				for b.Loop() {
					k.Run(0, runLanes, nil)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*runLanes), "ns/lane")
			})
		}
	}
}
