package fixedstep

import (
	"cmp"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// fan is a projection's connections by their source: lane i has the wires starts[i] to starts[i+1], in order of
// delay. What all wires have alike is stored once, and its array is nil.
type fan struct {
	to            *inlet
	starts, lanes []int32
	delay         float64
	delays        []float64
	immediate     bool // some wire has no delay

	into, from kernel.Column // of an impulse; either may be noColumn
	value      float64
	values     []float64
	// increments is all that the handlers do, where they only add to states what is known beforehand.
	increments []increment
}

// increment is what an event adds to one state: an amount for each wire, or one for all.
type increment struct {
	column  kernel.Column
	amount  float64
	amounts []float64
}

func (in *increment) apply(states []float64, lanes []int32, firstWire int32) {
	if amount := in.amount; in.amounts == nil {
		for _, lane := range lanes {
			states[lane] += amount
		}
		return
	}
	for k, amount := range in.amounts[firstWire:][:len(lanes)] {
		states[lanes[k]] += amount
	}
}

func (s *Simulation) newFan(p *system.Projection, observed map[*system.Var]bool) *fan {
	source, target := s.groupOf[p.Source], s.groupOf[p.Target]
	f := &fan{
		to: s.inlet(target, p.TargetPort), starts: startsOf(p.From, source.Count), into: noColumn, from: noColumn,
		immediate: p.Delays == nil || slices.Contains(p.Delays, 0),
	}
	order, next := make([]int32, len(p.From)), slices.Clone(f.starts) // the connection of each wire
	for k, lane := range p.From {
		order[next[lane]] = int32(k)
		next[lane]++
	}
	if p.Delays != nil && !allSame(p.Delays) {
		sortByDelay(order, f.starts, p.Delays)
	}
	f.delay, f.delays = byWire(p.Delays, order)
	if impulse := p.Impulse; impulse != nil {
		f.into, f.value = target.own[impulse.Into.Index], impulse.Value
		if impulse.From != nil {
			f.from = source.own[impulse.From.Index]
		} else if impulse.Values != nil {
			f.value, f.values = byWire(impulse.Values, order)
		}
	}
	for i, k := range order {
		order[i] = p.To[k]
	}
	f.lanes = order
	if f.from == noColumn && (p.Impulse == nil || p.Impulse.Into.Fixed() || !observed[p.Impulse.Into]) {
		f.findIncrements(p)
	}
	return f
}

// sortByDelay sorts each lane's connections. It first gathers their delays, which lie far apart in memory.
func sortByDelay(order, starts []int32, delays []float64) {
	type wire struct {
		delay      float64
		connection int32
	}
	var wires []wire
	for lane := range len(starts) - 1 {
		own := order[starts[lane]:starts[lane+1]]
		wires = wires[:0]
		for _, k := range own {
			wires = append(wires, wire{delays[k], k})
		}
		slices.SortStableFunc(wires, func(a, b wire) int { return cmp.Compare(a.delay, b.delay) })
		for i, w := range wires {
			own[i] = w.connection
		}
	}
}

func byWire(values []float64, order []int32) (one float64, all []float64) {
	switch {
	case len(values) == 0:
		return 0, nil
	case allSame(values):
		return values[0], nil
	}
	all = make([]float64, len(order))
	for i, k := range order {
		all[i] = values[k]
	}
	return 0, all
}

// findIncrements spares delivery the kernel of the handlers. An impulse is then not put into its variable.
func (f *fan) findIncrements(p *system.Projection) {
	var into *system.Var
	if p.Impulse != nil {
		into = p.Impulse.Into
	}
	assignments := additions(p.TargetPort, into)
	if assignments == nil {
		return
	}
	for _, a := range assignments {
		amount, varies := a.Increment(), false
		eachVar(amount, func(v *system.Var) {
			varies = varies || v == into && f.values != nil || v != into && p.Target.Properties[v] != nil && !allSame(p.Target.Properties[v])
		})
		wire := 0
		read := func(name *expr.Expr) float64 {
			switch v := system.VarOf(name); {
			case v == into && f.values != nil:
				return f.values[wire]
			case v == into:
				return f.value
			case v.Kind == system.Property && p.Target.Properties[v] != nil:
				return p.Target.Properties[v][f.lanes[wire]]
			default:
				return v.Value
			}
		}
		in := increment{column: f.to.group.own[a.Var.Index], amount: amount.Eval(read, nil)}
		if varies {
			for in.amounts = make([]float64, len(f.lanes)); wire < len(f.lanes); wire++ {
				in.amounts[wire] = amount.Eval(read, nil)
			}
		}
		f.increments = append(f.increments, in)
	}
	f.values = nil
}

// additions returns what a port's handlers do, if that is only to add fixed amounts and impulses to different states.
func additions(port *system.Port, impulse *system.Var) (all []*system.Assignment) {
	sound := port.Scope.Unit.Cell == nil // a compartment has parameters of its own
	for i, b := range port.Scope.Behaviours() {
		for _, h := range b.Handlers {
			if h.Port == port {
				sound = sound && i == 0 && len(h.Sends) == 0 && h.Transition == nil
				all = append(all, h.Assignments...)
			}
		}
	}
	for i, a := range all {
		amount := a.Increment()
		if amount == nil || amount.Calls(expr.Random) || slices.ContainsFunc(all[:i], func(b *system.Assignment) bool { return b.Var == a.Var }) {
			return nil
		}
		eachVar(amount, func(v *system.Var) { sound = sound && (v.Fixed() || v == impulse) })
	}
	if !sound {
		return nil
	}
	return all
}

// observed finds the variables that a recording, another population or an impulse reads.
func observed(sys *system.System) map[*system.Var]bool {
	read := map[*system.Var]bool{}
	for _, file := range sys.Experiment.DataFiles {
		for _, probe := range file.Columns {
			read[probe.Var] = true
		}
	}
	for _, p := range sys.Populations {
		for _, sources := range p.Sources {
			for _, source := range sources {
				read[source.Var] = true
			}
		}
	}
	for _, p := range sys.Projections {
		if p.Impulse != nil {
			read[p.Impulse.From] = true
		}
	}
	return read
}
