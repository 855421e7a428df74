package sweep

import (
	"fmt"
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/scalar"
)

const (
	// never is the due time of an empty place in a queue.
	never = 1e30
	// A connection has room for an event every shortestInterval of its delay, within these bounds.
	shortestInterval    = 2e-3
	leastRoom, mostRoom = 4, 32
	maxSteps            = 200_000
)

// tally shows the events of a port, for an event file.
type tally struct{ count, last, together, previous *flat.Var }

// route is the wires of one outlet that have one delay.
type route struct {
	from  *flat.Outlet
	delay float64
}

// queue holds delayed events in order of time. Each place is a due time and then the values that the event carries.
type queue struct{ places [][]*flat.Var }

func (p *Program) newTime(beside *flat.Var, name, description string, value float64) *flat.Var {
	v := p.NewDiscrete(beside, name, description)
	v.Dimension, v.Value = units.Time, value
	return v
}

func (p *Program) newQueue(beside *flat.Var, name string, room int, carried []*flat.Var) *queue {
	if p.Overflow == nil {
		p.Overflow = p.NewDiscrete(p.Time, "overflow", "1 if "+OverflowMessage)
	}
	q := &queue{}
	for k := 1; k <= room; k++ {
		place := []*flat.Var{p.newTime(beside, fmt.Sprint(name, "_due", k), "when a delayed event is due", never)}
		for _, v := range carried {
			place = append(place, scalar.AddCopy(p.Model, v, fmt.Sprint(v.Name, "_next", k), "what a delayed event will assign"))
		}
		q.places = append(q.places, place)
	}
	return q
}

// push puts an event, a due time and its values, behind those that are due no later.
func (p *Program) push(q *queue, event ...*expr.Expr) []flat.Step {
	full := expr.New(expr.Less, q.places[len(q.places)-1][0].Ref(), expr.Num(never/2))
	steps := []flat.Step{{Var: p.Overflow, Value: expr.New(expr.If, full, expr.Num(1), p.Overflow.Ref())}}
	before := func(k int) *expr.Expr { return expr.New(expr.Less, event[0], q.places[k][0].Ref()) }
	for k, place := range slices.Backward(q.places) {
		for i, v := range slices.Backward(place) {
			value := expr.New(expr.If, before(k), event[i], v.Ref())
			if k > 0 {
				value = expr.New(expr.If, before(k-1), q.places[k-1][i].Ref(), value)
			}
			steps = append(steps, flat.Step{Var: v, Value: value})
		}
	}
	return steps
}

func (q *queue) pop() (steps []flat.Step) {
	for k, next := range q.places[1:] {
		for i, v := range next {
			steps = append(steps, flat.Step{Var: q.places[k][i], Value: v.Ref()})
		}
	}
	return append(steps, Set(q.places[len(q.places)-1][0], never))
}

func (p *Program) isDue(q *queue) *expr.Expr {
	return expr.New(expr.GreaterEq, p.Time.Ref(), q.places[0][0].Ref())
}

func (p *Program) after(delay *expr.Expr) *expr.Expr { return expr.New(expr.Add, p.Time.Ref(), delay) }

// delays lists the different delays of an outlet's wires, 0 apart.
func delays(out *flat.Outlet) (list []float64) {
	for _, wire := range out.Wires {
		if wire.Delay > 0 && !slices.Contains(list, wire.Delay) {
			list = append(list, wire.Delay)
		}
	}
	return list
}

// addDeliveries makes the tallies and queues of the outlets, and a rule for each queue.
func (p *Program) addDeliveries() {
	var routes []route
	for _, out := range p.Outlets {
		port := scalar.PortOf(out)
		if len(out.Listeners) > 0 {
			p.tallies[out] = tally{
				p.NewDiscrete(port, port.Name+"_count", "events sent so far"),
				p.newTime(port, port.Name+"_time", "when the last event was sent", 0),
				p.NewDiscrete(port, port.Name+"_burst", "events sent at that time"),
				p.newTime(port, port.Name+"_before", "when the last event before those was sent", 0),
			}
		}
		for i, delay := range delays(out) {
			name := port.Name
			if i > 0 {
				name += fmt.Sprint(i + 1)
			}
			routes = append(routes, route{out, delay})
			p.queues[route{out, delay}] = p.newQueue(port, name, int(min(max(math.Ceil(delay/shortestInterval), leastRoom), mostRoom)), nil)
		}
	}
	for _, r := range routes {
		port, q := scalar.PortOf(r.from), p.queues[r]
		p.Add(&Rule{
			About: fmt.Sprintf("%s arrives after %v s", port.Path(), r.delay),
			Test:  p.isDue(q), Steps: append(q.pop(), p.deliver(r, nil)...), Pos: port.Pos,
		})
	}
}

// expand replaces each sending by what it causes. If guard is not nil, the steps act only where that holds.
func (p *Program) expand(steps []flat.Step, guard *expr.Expr) (expanded []flat.Step) {
	for _, step := range steps {
		if p.steps++; step.Send != nil {
			expanded = append(expanded, p.send(step.Send, guard)...)
		} else if expanded = append(expanded, step); guard != nil {
			expanded[len(expanded)-1].Value = expr.New(expr.If, guard, step.Value, step.Var.Ref())
		}
	}
	return expanded
}

func (p *Program) send(out *flat.Outlet, guard *expr.Expr) []flat.Step {
	switch pos := scalar.PortOf(out).Pos; {
	case p.sending[out]:
		p.Refuse("events that go round a circle of connections without delay", pos)
		return nil
	case p.steps > maxSteps:
		p.Refuse("events that cause more than 200,000 assignments, as it writes out each one", pos)
		return nil
	}
	p.sending[out] = true
	defer delete(p.sending, out)
	var steps []flat.Step
	if t, heard := p.tallies[out]; heard {
		later := expr.New(expr.Greater, p.Time.Ref(), expr.New(expr.Add, t.last.Ref(), expr.Num(1e-6*p.System.Experiment.Step)))
		steps = []flat.Step{
			{Var: t.count, Value: expr.New(expr.Add, t.count.Ref(), expr.Num(1))},
			{Var: t.together, Value: expr.New(expr.If, later, expr.Num(1), expr.New(expr.Add, t.together.Ref(), expr.Num(1)))},
			{Var: t.previous, Value: expr.New(expr.If, later, t.last.Ref(), t.previous.Ref())},
			{Var: t.last, Value: p.Time.Ref()},
		}
	}
	for _, delay := range delays(out) {
		steps = append(steps, p.push(p.queues[route{out, delay}], p.after(expr.Num(delay)))...)
	}
	return append(p.expand(steps, guard), p.deliver(route{out, 0}, guard)...)
}

func (p *Program) deliver(r route, guard *expr.Expr) (steps []flat.Step) {
	for _, wire := range r.from.Wires {
		if wire.Delay != r.delay {
			continue
		}
		steps = append(steps, p.expand(wire.To.Steps, guard)...)
		// The regime is noted first, since a handler may change it.
		var noted []flat.Step
		note := func(node *expr.Expr) *expr.Expr {
			regime := flat.VarOf(node)
			if regime == nil {
				return node
			}
			if noted == nil {
				noted = []flat.Step{{Var: p.NewDiscrete(regime, "regime_met", "the regime that an event last met"), Value: node}}
				steps = append(steps, noted...)
			}
			return noted[0].Var.Ref()
		}
		for _, rule := range wire.To.ByRegime {
			test := formula.Join(expr.And, guard, rule.Test.Rewrite(note))
			steps = append(steps, p.expand(rule.Steps, test)...)
		}
	}
	return steps
}
