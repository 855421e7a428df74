package neural

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/importers/internal/job"
)

// Side is where a wire ends: at a projection's source, at its target, or else at a part.
type Side struct {
	Source bool
	Part   *Group
}

// Source and Target are the two sides that every projection has.
var (
	Source = Side{Source: true}
	Target = Side{}
)

// End is a port at one side.
type End struct {
	Side
	Port string
}

// Wire joins a send port to a receive port.
type Wire struct {
	From, To End
	Events   bool // it carries events or impulses, and not a value
	Pos      diag.Pos

	sent *Variable // what it carries, if that is not the port's own variable
}

// Groups lists those at a side.
func (p *Projection) Groups(s Side) []*Group {
	switch {
	case s.Part != nil:
		return []*Group{s.Part}
	case s.Source:
		return p.Source
	}
	return p.Target
}

// signal is what a port carries.
type signal struct {
	kind      string
	dimension units.Dimension
}

const analogue = "an analogue port"

// signal is not ok if the class has no such port.
func (c *Class) signal(name string, out bool) (s signal, ok bool) {
	port, v := c.Port(name, out), c.Variable(name)
	switch {
	case port != nil && port.Payload != nil:
		return signal{"an impulse port", port.Payload.Dimension}, true
	case port != nil:
		return signal{kind: "an event port"}, true
	case v != nil && (out && v.Sent || !out && (v.Role == Receive || v.Role == Reduce)):
		return signal{analogue, v.Dimension}, true
	}
	return signal{}, false
}

// HasPort reports a fault unless the class has a port, of any kind, with that name and direction.
func (c *Class) HasPort(report *job.Report, name string, out bool, pos diag.Pos) bool {
	_, ok := c.signal(name, out)
	if !ok {
		known := c.EventPorts(out)
		for _, v := range c.Variables {
			if _, isPort := c.signal(v.Name, out); isPort {
				known = append(known, v.Name)
			}
		}
		report.Errorf(pos, "%s has no port %q that %s", c.Name, name, direction(out)).Hintf("%s", diag.Suggest(name, known, "name one of its ports"))
	}
	return ok
}

// Connect adds a wire, after checking that its ports exist and match.
func (p *Projection) Connect(report *job.Report, from, to End, pos diag.Pos) {
	wire := &Wire{From: from, To: to, Pos: pos}
	for _, sender := range p.Groups(from.Side) {
		for _, receiver := range p.Groups(to.Side) {
			if !sender.Class.HasPort(report, from.Port, true, pos) || !receiver.Class.HasPort(report, to.Port, false, pos) {
				return
			}
			sent, _ := sender.Class.signal(from.Port, true)
			switch received, _ := receiver.Class.signal(to.Port, false); {
			case sent.kind != received.kind:
				report.Errorf(pos, "the ports do not match: %s of %s is %s, but %s of %s is %s", from.Port, sender.Class.Name, sent.kind, to.Port, receiver.Class.Name, received.kind).
					Hintf("connect ports of one kind")
			case sent.dimension != received.dimension:
				report.Errorf(pos, "the ports do not match: %s of %s has the dimension %s, but %s of %s has %s", from.Port, sender.Class.Name, sent.dimension, to.Port, receiver.Class.Name, received.dimension).
					Hintf("connect ports of one dimension")
			}
			wire.Events = sent.kind != analogue
		}
	}
	p.Wires = append(p.Wires, wire)
}

// checkSizes compares the rules and the lists of values with the numbers of instances.
func (w *writer) checkSizes() {
	for _, p := range w.Projections {
		sources, targets, rule := Size(p.Source), Size(p.Target), p.Rule
		partners := map[string]int{FanIn: sources, FanOut: targets}
		switch available, fans := partners[rule.Kind]; {
		case rule.Kind == OneToOne && sources != targets:
			w.Errorf(rule.Pos, "%d sources cannot be connected one to one with %d targets", sources, targets).Hintf("make the sizes equal, or choose another rule")
		case rule.Kind == Probability && !(rule.Number >= 0 && rule.Number <= 1):
			w.Errorf(rule.Pos, "%g is not a probability", rule.Number).Hintf("give a number from 0 to 1")
		case fans && !IsIndex(rule.Number, available+1):
			w.Errorf(rule.Pos, "%g different partners cannot be chosen from %d", rule.Number, available).Hintf("give a whole number that is no larger")
		}
		if i := slices.IndexFunc(rule.Pairs, func(pair [2]int32) bool {
			return !IsIndex(float64(pair[0]), sources) || !IsIndex(float64(pair[1]), targets)
		}); i >= 0 {
			w.Errorf(rule.Pos, "connection %d goes from %d to %d, but there are %d sources and %d targets", i, rule.Pairs[i][0], rule.Pairs[i][1], sources, targets).
				Hintf("indices count from 0")
		}
		w.checkLength(p.Delay, p.Count())
		if s := p.Delay.span(); s.low < 0 && !math.IsInf(s.low, 0) {
			w.Errorf(p.Delay.Pos, "a delay is negative").Hintf("give 0 or more")
		}
	}
	for _, g := range w.Groups() {
		for _, v := range g.Class.Variables {
			w.checkLength(g.Values[v], g.Size)
		}
	}
}

func (w *writer) checkLength(value *Value, size int) {
	switch {
	case value == nil || value.List == nil || len(value.List) == size:
	case size == UnknownSize:
		w.Errorf(value.Pos, "values cannot be listed for connections that are drawn at random").Hintf("give one value or a distribution, or list the connections too")
	default:
		w.Errorf(value.Pos, "%d values are listed for %d instances", len(value.List), size).Hintf("give one for each")
	}
}

// feeds counts the wires that end at one port of a group.
type feeds struct {
	everywhere int
	besides    map[int]int // for single instances
	pos        diag.Pos
}

// count adds a wire for the group whose instances are numbered from first on.
func (f *feeds) count(p *Projection, wire *Wire, g *Group, first int) {
	const several = 2
	perTarget := func(s Side) bool { return s == Target || s.Part != nil && s.Part.PerTarget }
	end, partners := 1, Size(p.Source)
	if wire.To.Source {
		end, partners = 0, Size(p.Target)
	}
	switch f.pos = wire.Pos; {
	case !wire.To.Source && !perTarget(wire.To.Side), perTarget(wire.From.Side) && perTarget(wire.To.Side), p.Rule.Kind == OneToOne:
		f.everywhere++
	case p.Rule.Kind == AllToAll:
		f.everywhere += partners
	case p.Rule.Kind == []string{FanOut, FanIn}[end]:
		f.everywhere += int(p.Rule.Number)
	case p.Rule.Kind == List:
		for _, pair := range p.Rule.Pairs {
			if index := int(pair[end]) - first; index >= 0 && index < g.Size {
				f.besides[index]++
			}
		}
	default:
		f.everywhere += several
	}
}

// checkFeeds sees that each receive port has one wire in each instance.
func (w *writer) checkFeeds() {
	type port struct {
		group *Group
		name  string
	}
	fed := map[port]*feeds{}
	for _, g := range w.Groups() {
		for _, name := range g.Class.Names(Receive) {
			fed[port{g, name}] = &feeds{besides: map[int]int{}, pos: g.Pos}
		}
	}
	for _, p := range w.Projections {
		for _, wire := range p.Wires {
			first := 0
			for _, g := range p.Groups(wire.To.Side) {
				if f := fed[port{g, wire.To.Port}]; f != nil && !wire.Events {
					f.count(p, wire, g, first)
				}
				first += g.Size
			}
		}
	}
	for _, g := range w.Groups() {
		for _, name := range g.Class.Names(Receive) {
			w.checkFeed(g, g.Class.Variable(name), fed[port{g, name}])
		}
	}
}

func (w *writer) checkFeed(g *Group, v *Variable, f *feeds) {
	most := f.everywhere
	for _, more := range f.besides {
		most = max(most, f.everywhere+more)
	}
	switch {
	case most > 1:
		w.Errorf(f.pos, "the port %s of %s takes one connection, but may get several", v.Name, g.Name).Hintf("make it a reduce port, which adds them")
	case f.everywhere == 1 || len(f.besides) == g.Size:
	case w.Lenient || !g.Class.Uses(v):
		if w.summed[v] = true; most == 0 && g.Class.Uses(v) {
			w.Warnf(g.Pos, "nothing is connected to the port %s of %s, so it reads 0", v.Name, g.Name).Hintf("connect it, or make it a reduce port")
		}
	default:
		w.Errorf(g.Pos, "the port %s of %s is not connected", v.Name, g.Name).Hintf("connect it in every instance, or make it a reduce port")
	}
}

// sendEarlyValues lets a cell see the states of its synapses from before their step. It would otherwise miss the first
// step of each response, and all of one that is as short as a step.
func (w *writer) sendEarlyValues() {
	for _, p := range w.Projections {
		for _, wire := range p.Wires {
			if part := wire.From.Part; part != nil && !wire.Events && w.links == nil {
				if v := part.Class.Variable(wire.From.Port); v.Role == State {
					wire.sent = part.Class.before(v, v.Name+"_sent")
				}
			}
		}
	}
}

// delayValues passes each value that leaves the source of a delayed projection through a part that holds it back.
func (w *writer) delayValues() {
	for _, p := range w.Projections {
		for _, wire := range p.Wires {
			if p.Delay.IsZero() || wire.Events || !wire.From.Source || len(p.Source) == 0 {
				continue
			}
			c := NewClass("delayed_"+wire.From.Port, p.Delay.Pos)
			dimension := p.Source[0].Class.Variable(wire.From.Port).Dimension
			in := c.Declare(&Variable{Name: "present", Role: Receive, Dimension: dimension})
			out := c.Declare(&Variable{Name: "past", Role: Alias, Dimension: dimension, Sent: true})
			component := &Component{Name: c.Name, Pos: c.Pos, Class: c, Values: map[*Variable]*Value{}}
			c.Sole()
			out.Expr = w.delayed(component, in, p.Delay)
			part := Side{Part: p.AddPart(c.Name, component, false)}
			p.Parts = slices.Insert(p.Parts[:len(p.Parts)-1], 0, part.Part) // parts are stepped in order
			p.Wires = append(p.Wires, &Wire{From: wire.From, To: End{part, in.Name}, Pos: wire.Pos})
			wire.From = End{part, out.Name}
		}
	}
}

// delayed keeps a value in a row of states, one for each step, if the language has fixed steps and the row is short.
// Every target takes that, and few take the delayed variable that is written otherwise.
func (w *writer) delayed(component *Component, in *Variable, delay *Value) *expr.Expr {
	const stepsAtMost = 100
	c, x := component.Class, &w.Experiment
	steps := math.Round(delay.typical() / x.Step)
	if !x.FixedStep || delay.Varies() || !(steps <= stepsAtMost) {
		lag := c.Declare(&Variable{Name: "lag", Role: Parameter, Dimension: units.Time})
		component.Values[lag], x.Method = delay, cmp.Or(x.Method, "euler")
		return expr.New(expr.Delay, in.Ref(), lag.Ref())
	}
	interval, next := c.helper("interval", Constant, units.Time, c.Pos), c.helper("next", State, units.Time, c.Pos)
	interval.Value, component.Values[next] = &Value{Single: x.Step}, &Value{Single: x.Step / 2}
	shift, newer := &Transition{Trigger: expr.New(expr.Greater, c.Time(), next.Ref())}, in
	for age := range int(steps) {
		older := c.helper("held_"+strconv.Itoa(age+1), State, in.Dimension, c.Pos)
		shift.Assign(older, newer.Ref())
		newer = older
	}
	slices.Reverse(shift.Assignments)
	shift.Assign(next, expr.New(expr.Add, next.Ref(), interval.Ref()))
	c.On(shift)
	return newer.Ref()
}
