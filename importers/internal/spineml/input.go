package spineml

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/neural"
	"lemshub/importers/internal/neural/cmath"
)

// never is a time, in ms, that no run reaches.
const never = 1e30

// point is a time in ms with a value: a level or a rate from then on, or the size of an impulse then.
type point struct{ time, value float64 }

// stimulus is an experiment's input on its way to a component, which has an instance on each target that it drives.
type stimulus struct {
	*neural.Component
	series [][]point // for each of those, in order of time
}

const outputPort = "out"

func (r *reader) input(f *neural.File, e *etree.Element, g *neural.Group) {
	port := f.Required(e, "port")
	if g.Class == r.relay {
		port = spikePort // models have several names for it
	}
	if !g.Class.HasPort(f.Report, port, false, f.At(e, "port")) {
		return
	}
	if strings.HasPrefix(e.Tag, "External") {
		f.Warnf(f.Pos(e), "this input comes from another program, so the port %s of %s gets nothing from it", port, g.Name).
			Hintf("no connection is opened; give the values in a TimeVaryingArrayInput")
		return
	}
	if g.Size == neural.UnknownSize || g.Size > neural.SizeAtMost {
		f.Fail(e, "target", "an input cannot drive connections that are drawn at random, or more than %d", neural.SizeAtMost).Hintf("drive a SpikeSource population, and project from that")
		return
	}
	events, train := g.Class.Port(port, false), neural.Attribute(e, "rate_based_distribution", "rate_based_input")
	if train != "" && train != "regular" && train != "poisson" {
		f.Fail(e, "", "unknown distribution %q of a rate", train).Hintf("write regular or poisson")
	}
	timed := events != nil && train == ""
	targets, series := readSeries(f, e, g, timed)
	if f.Failed() || len(targets) == 0 {
		return
	}
	name := cmp.Or(neural.Attribute(e, "name"), "input")
	s := stimulus{&neural.Component{Name: name, Pos: f.Pos(e), Class: neural.NewClass(name, f.Pos(e)), Values: map[*neural.Variable]*neural.Value{}}, series}
	s.Class.Customary = true
	s.Class.Sole()
	switch {
	case events == nil:
		s.levels()
	case timed:
		s.spikes(events.Payload != nil)
	default:
		s.train(train == "poisson", events.Payload != nil)
	}
	p := newProjection(f, e, g, g)
	if p.Name = name; len(targets) != g.Size || !slices.IsSorted(targets) || len(slices.Compact(slices.Clone(targets))) != g.Size {
		p.Rule.Kind = neural.List
		for _, index := range targets {
			p.Rule.Pairs = append(p.Rule.Pairs, [2]int32{int32(index), int32(index)})
		}
	}
	p.Connect(f.Report, neural.End{Side: neural.Side{Part: p.AddPart(name, s.Component, false)}, Port: outputPort}, neural.End{Side: neural.Target, Port: port}, f.Pos(e))
	r.model.Projections = append(r.model.Projections, p)
}

// readSeries gives the instances that an input drives, and the points of each. They are events if timed is set.
func readSeries(f *neural.File, e *etree.Element, g *neural.Group, timed bool) (targets []int, series [][]point) {
	start := f.NumberOr(e, "start_time", 0)
	end := start + f.NumberOr(e, "duration", math.Inf(1))
	constant := func(value float64) []point {
		if timed {
			return []point{{value, 1}}
		}
		return []point{{0, value}}
	}
	var shared []point
	own := map[int][]point{}
	switch e.Tag {
	case "ConstantInput":
		shared = constant(f.Number(e, "value"))
	case "TimeVaryingInput":
		for _, entry := range f.Children(e, "TimePointValue") {
			if shared = append(shared, point{f.Number(entry, "time"), 1}); !timed || neural.Attribute(entry, "value") != "" {
				shared[len(shared)-1].value = f.Number(entry, "value")
			}
		}
	case "ConstantArrayInput":
		values := numbers(f, e, "array_value")
		if len(values) != g.Size {
			f.Fail(e, "array_value", "%d values are listed for the %d instances of %s", len(values), g.Size, g.Name).Hintf("give one for each")
		}
		for i, value := range values {
			own[i] = constant(value)
		}
	default:
		for _, entry := range f.Children(e, "TimePointArrayValue") {
			index := f.Count(entry, "index", g.Size-1)
			own[index] = append(own[index], readPoints(f, entry, timed)...)
		}
	}
	shared = window(shared, start, end, timed)
	chosen := indices(f, e, "target_indices", g)
	for i := range cmp.Or(len(chosen), g.Size) {
		if chosen != nil {
			i = chosen[i]
		}
		points := shared
		if own[i] != nil {
			points = window(own[i], start, end, timed)
		}
		if len(points) > 0 {
			targets, series = append(targets, i), append(series, points)
		}
	}
	return targets, series
}

func readPoints(f *neural.File, e *etree.Element, timed bool) (points []point) {
	times, values := numbers(f, e, "array_time"), numbers(f, e, "array_value")
	if timed && len(values) != len(times) {
		values = slices.Repeat([]float64{1}, len(times))
	}
	if len(values) != len(times) {
		f.Fail(e, "array_value", "%d values are listed for %d times", len(values), len(times)).Hintf("give one for each")
		return nil
	}
	for i, time := range times {
		points = append(points, point{time, values[i]})
	}
	return points
}

// window sorts the points, and keeps those of a stretch of time. A level or rate is 0 outside it.
func window(points []point, start, end float64, timed bool) (kept []point) {
	slices.SortStableFunc(points, func(a, b point) int { return cmp.Compare(a.time, b.time) })
	for _, p := range points {
		switch {
		case p.time >= end, p.time < start && timed:
		case p.time <= start && !timed:
			kept = []point{{start, p.value}}
		default:
			kept = append(kept, p)
		}
	}
	if len(kept) > 0 && !timed && !math.IsInf(end, 0) {
		kept = append(kept, point{end, 0})
	}
	return kept
}

func (s stimulus) length() int {
	return len(slices.MaxFunc(s.series, func(a, b []point) int { return len(a) - len(b) }))
}

// parameter holds one number from each series' point of that index. A shorter series has a point that never comes.
func (s stimulus) parameter(name string, index int, pick func(point) float64) *expr.Expr {
	values := make([]float64, len(s.series))
	for i, points := range s.series {
		if values[i] = pick(point{time: never}); index < len(points) {
			values[i] = pick(points[index])
		}
	}
	v := s.Class.Declare(&neural.Variable{Name: name + "_" + strconv.Itoa(index+1), Role: neural.Parameter})
	s.Values[v] = neural.Listed(values, nil, s.Pos)
	return v.Ref()
}

func (s stimulus) time(index int) *expr.Expr {
	return s.parameter("time", index, func(p point) float64 { return p.time })
}

func (s stimulus) value(index int) *expr.Expr {
	return s.parameter("value", index, func(p point) float64 { return p.value })
}

func (s stimulus) state(name string, first float64) *neural.Variable {
	v := s.Class.Declare(&neural.Variable{Name: name, Role: neural.State})
	s.Values[v] = &neural.Value{Single: first}
	return v
}

// levels makes an analogue output that holds each value from its time on.
func (s stimulus) levels() {
	level := expr.Num(0)
	for i := range s.length() {
		if i == 0 && !slices.ContainsFunc(s.series, func(points []point) bool { return points[0].time > 0 }) {
			level = s.value(0)
		} else {
			level = formula.If(expr.New(expr.GreaterEq, s.Class.Time(), s.time(i)), s.value(i), level)
		}
	}
	s.Class.Declare(&neural.Variable{Name: outputPort, Role: neural.Alias, Expr: level, Sent: true})
}

// port makes the output of events, with the size of the impulse if the target takes one.
func (s stimulus) port(impulses bool) *neural.Port {
	port := &neural.Port{Name: outputPort, Out: true}
	if s.Class.Ports = []*neural.Port{port}; impulses {
		port.Payload = s.state("amount", 1)
	}
	return port
}

// eachPoint makes a transition that is taken once at the time of each point.
func (s stimulus) eachPoint(fill func(index int, time *expr.Expr, t *neural.Transition)) {
	passed := s.state("passed", 0)
	for i := range s.length() {
		time := s.time(i)
		t := &neural.Transition{Trigger: expr.New(expr.And,
			expr.New(expr.Less, passed.Ref(), expr.Num(float64(i)+0.5)), expr.New(expr.GreaterEq, s.Class.Time(), time))}
		s.Class.On(t)
		t.Assign(passed, expr.Num(float64(i+1)))
		fill(i, time, t)
	}
}

func (s stimulus) spikes(impulses bool) {
	port := s.port(impulses)
	s.eachPoint(func(i int, _ *expr.Expr, t *neural.Transition) {
		if t.Sends = []*neural.Port{port}; impulses {
			t.Assign(port.Payload, s.value(i))
		}
	})
}

// train sends events at a rate in Hz. When the rate changes, the wait for the next event begins anew.
func (s stimulus) train(poisson, impulses bool) {
	port, period, next := s.port(impulses), s.state("period", never), s.state("next", never)
	after := func(time *expr.Expr) *expr.Expr {
		if poisson {
			return formula.Plus(time, formula.Times(period.Ref(), cmath.Exponential()))
		}
		return formula.Plus(time, period.Ref())
	}
	send := &neural.Transition{Trigger: expr.New(expr.GreaterEq, s.Class.Time(), next.Ref()), Sends: []*neural.Port{port}}
	s.Class.On(send)
	send.Assign(next, after(next.Ref()))
	shortest := never
	s.eachPoint(func(i int, time *expr.Expr, t *neural.Transition) {
		t.Assign(period, s.parameter("period", i, func(p point) float64 {
			length := min(1000/max(p.value, 0), never)
			shortest = min(shortest, length)
			return length
		}))
		t.Assign(next, after(time))
	})
	s.Class.Timers = append(s.Class.Timers, neural.Timer{Transition: send, Interval: shortest * neural.Millisecond.Scale})
}
