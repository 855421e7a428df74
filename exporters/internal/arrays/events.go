package arrays

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
)

// wiring numbers the outlets and inlets, and gathers the rows of the tables that join them.
type wiring struct {
	*builder
	outlets map[*flat.Outlet]int
	inlets  map[entry]int
	wires   []float64 // row after row
}

// entry is an inlet as events of one size reach it. A wire has no value, so each size of impulse gets an inlet of its own.
type entry struct {
	*flat.Inlet
	into *flat.Var
	size float64
}

func (b *builder) convertEvents() {
	m := b.source
	w := &wiring{builder: b, outlets: map[*flat.Outlet]int{}, inlets: map[entry]int{}}
	for _, out := range m.Outlets {
		w.outlets[out] = b.Outlets
		b.Outlets += b.count(out.Population)
	}
	for _, rule := range m.Rules {
		b.Rules = append(b.Rules, w.rule(rule, b.count(m.RuleOwners[rule])))
	}
	for _, t := range m.Triggers {
		b.Triggers = append(b.Triggers, &Trigger{
			Test: w.expr(t.Test), Delay: w.expr(t.Delay), Priority: w.expr(t.Priority),
			InitialValue: t.InitialValue, Persistent: t.Persistent, UseTriggerTime: t.UseTriggerTime,
			Assignments: w.steps(t.Assignments), Afterwards: w.steps(t.Afterwards), Note: t.Name + place(t.Pos),
		})
	}
	for _, step := range m.Start {
		if len(m.Unknowns) > 0 && step.Var.Kind != flat.Unknown && !step.Value.Calls(expr.Random) {
			b.Start = append(b.Start, &Rule{Size: b.count(step.Var.Population), Steps: w.steps([]flat.Step{step})})
		}
	}
	w.connect()
	w.listen()
}

func (w *wiring) expr(e *expr.Expr) *expr.Expr { return w.convert(e, w.source.Time, nil) }

func (w *wiring) steps(list []flat.Step) (steps []Step) {
	for _, step := range list {
		if out := step.Send; out != nil {
			steps = append(steps, Step{Outlet: w.outlets[out], Note: out.Port.Name})
		} else {
			steps = append(steps, Step{Var: w.variable(step.Var, nil), Value: w.expr(step.Value)})
		}
	}
	return steps
}

func (w *wiring) rule(rule *flat.Rule, size int) *Rule {
	made := &Rule{Size: size, Test: w.expr(rule.Test), Steps: w.steps(rule.Steps), Note: w.subject(rule.Steps) + place(rule.Pos)}
	isTick := func(e *expr.Expr) bool {
		return e.Op == expr.Greater && RefOf(e.Args[0]) != nil && RefOf(e.Args[0]).Var == w.Tick
	}
	if isTick(made.Test) {
		made.Stepwise = expr.Num(1)
	} else if made.Test.Op == expr.And && isTick(made.Test.Args[0]) {
		made.Stepwise = made.Test.Args[1]
	}
	return made
}

// subject describes the component that some steps belong to.
func (w *wiring) subject(steps []flat.Step) string {
	if len(steps) == 0 {
		return "an event"
	}
	if out := steps[0].Send; out != nil {
		return describe(out.Port.Scope.Component)
	}
	return describe(steps[0].Var.Scope.Component)
}

func (w *wiring) wire(out *flat.Outlet, from int32, in entry, to int32, delay float64) {
	if len(in.Steps)+len(in.ByRegime) == 0 {
		return
	}
	if _, known := w.inlets[in]; !known {
		steps := in.Steps
		if in.into != nil {
			steps = append([]flat.Step{{Var: in.into, Value: expr.Num(in.size)}}, steps...)
		}
		inlet := &Inlet{Size: w.count(w.source.InletOwners[in.Inlet]), Steps: w.steps(steps), Note: w.subject(in.Steps)}
		for _, rule := range in.ByRegime {
			inlet.ByRegime, inlet.Note = append(inlet.ByRegime, w.rule(rule, inlet.Size)), w.subject(rule.Steps)
		}
		w.inlets[in], w.Inlets = len(w.Inlets), append(w.Inlets, inlet)
	}
	w.wires = append(w.wires, float64(w.outlets[out]+int(from)), float64(w.inlets[in]), float64(to), delay)
}

func (w *wiring) connect() {
	for _, out := range w.source.Outlets {
		for _, wire := range out.Wires {
			w.wire(out, 0, entry{Inlet: wire.To}, 0, wire.Delay)
		}
	}
	for _, route := range w.source.Routes {
		p := route.Projection
		if p == nil {
			for i := range int32(route.From.Population.Count) {
				w.wire(route.From, i, entry{Inlet: route.To}, i, 0)
			}
			continue
		}
		for k, from := range p.From {
			delay := 0.0
			if p.Delays != nil {
				delay = p.Delays[k]
			}
			in := entry{Inlet: route.To, into: route.Into}
			if p.Impulse != nil {
				in.size = p.Impulse.At(k)
			}
			w.wire(route.From, from, in, p.To[k], delay)
		}
	}
	w.Wires = w.byOutlet(w.wires, 4)
}

func (w *wiring) listen() {
	var rows []float64
	files := w.source.System.Experiment.EventFiles
	for _, out := range w.source.Outlets {
		for _, l := range out.Listeners {
			outlet := w.outlets[out]
			if !w.unrolled {
				outlet += files[l.File].Sources[l.Source].Index
			}
			rows = append(rows, float64(outlet), float64(countSources(files[:l.File])+l.Source))
		}
	}
	w.Listeners = w.byOutlet(rows, 2)
}

func countSources(files []*system.EventFile) (n int) {
	for _, file := range files {
		n += len(file.Sources)
	}
	return n
}

// byOutlet orders rows by their first number. It is a stable counting sort, since there may be many millions.
func (w *wiring) byOutlet(rows []float64, width int) *Table {
	next := make([]int, w.Outlets+1)
	for row := range slices.Chunk(rows, width) {
		next[int(row[0])+1] += width
	}
	for outlet := range w.Outlets {
		next[outlet+1] += next[outlet]
	}
	sorted := make([]float64, len(rows))
	for row := range slices.Chunk(rows, width) {
		next[int(row[0])] += copy(sorted[next[int(row[0])]:], row)
	}
	return &Table{Values: sorted, Width: width}
}
