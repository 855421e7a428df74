package system

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/lems"
	"lemshub/core/xmlread"
)

// ruleWire is a hub:Wire or hub:EventWire being lowered.
type ruleWire struct {
	lems.Wire
	from, to  *rulePart // nil at the source or the target
	perTarget bool
	fixed     *column // the size of its impulses, where the part that sent them is left out
}

// joint is a wire resolved for one pair of units.
type joint struct {
	Link
	value *Var // what is passed; nil for a bare event
	into  *Var // the state that takes an impulse, or the Input that takes a value
}

func (j *projecting) readWires() {
	part := func(name string) *rulePart {
		if i := slices.IndexFunc(j.parts, func(p *rulePart) bool { return p.Name == name }); i >= 0 {
			return j.parts[i]
		}
		return nil
	}
	ofTarget := func(t lems.Terminal, p *rulePart) bool { return t.End == lems.TargetEnd || p != nil && p.PerTarget }
	for _, declared := range j.Wires {
		w := &ruleWire{Wire: *declared, from: part(declared.From.End), to: part(declared.To.End)}
		w.perTarget = ofTarget(w.From, w.from) && ofTarget(w.To, w.to)
		for _, from := range j.unitsAt(w.From, w.from) {
			for _, to := range j.unitsAt(w.To, w.to) {
				j.resolve(w, from, to)
			}
		}
		j.wires = append(j.wires, w)
	}
}

func (j *projecting) unitsAt(t lems.Terminal, part *rulePart) (units []*Unit) {
	if part != nil {
		return []*Unit{part.unit}
	}
	for _, p := range map[string]roster{lems.SourceEnd: j.sources, lems.TargetEnd: j.targets}[t.End] {
		units = append(units, p.Unit)
	}
	return units
}

// resolve finds a wire's ports and variables in two units, and reports those that do not fit.
func (j *projecting) resolve(w *ruleWire, from, to *Unit) (found joint) {
	sender, receiver := from.Scopes[0], to.Scopes[0]
	at := func(attribute string) diag.Pos { return xmlread.ValuePos(w.Pos, attribute, 0) }
	variable := func(v *Var, scope *Scope, attribute, name string) *Var {
		if v == nil {
			j.report(diag.Errorf(at(attribute), "%s has no variable %q", describe(scope.Component), name).Hintf("%s", diag.Suggest(name, scope.variableNames(), "name one that it has")))
		}
		return v
	}
	if w.Events {
		found.Link = Link{To: j.portNamed(receiver, w.To.Name, false, at("to"))}
		found.From = j.portNamed(sender, w.From.Name, true, at("from"))
		if w.Into == "" || found.To == nil {
			return found
		}
		if found.into = variable(receiver.named[w.Into], receiver, "into", w.Into); found.into != nil && !takesImpulses(found.into, found.To) {
			j.report(diag.Errorf(at("into"), "%s of %s cannot take an impulse", w.Into, describe(to.Component)).
				Hintf("name a StateVariable that nothing assigns, and that only OnEvent of the port %s reads", w.To.Name))
		}
		if w.fixed != nil {
			return found
		}
		if found.value = variable(sender.own(w.Value), sender, "value", w.Value); found.value != nil && found.value.Kind != State && !unchanging(found.value) {
			j.report(diag.Errorf(at("value"), "%s of %s cannot be sent as an impulse", w.Value, describe(from.Component)).
				Hintf("assign it to a StateVariable before the EventOut, and send that"))
		}
	} else {
		found.value = variable(sender.own(w.From.Name), sender, "from", w.From.Name)
		if reader := variable(receiver.named[w.To.Name], receiver, "to", w.To.Name); reader != nil {
			if found.into = inputBehind(reader); found.into == nil {
				j.report(diag.Errorf(at("to"), "%s of %s cannot take a value from a wire", w.To.Name, describe(to.Component)).
					Hintf(`declare it as a Requirement, or as a DerivedVariable that selects from Attachments with reduce="add"`))
			}
		}
	}
	if a, b := found.value, found.into; a != nil && b != nil && !a.AnyDimension && !b.AnyDimension && a.Dimension != b.Dimension {
		j.report(diag.Errorf(w.Pos, "dimension mismatch: the wire brings %s, which is %s, to %s, which takes %s",
			a.Name, j.model.Units.Describe(a.Dimension), w.To, j.model.Units.Describe(b.Dimension)).Hintf("declare both with the same dimension"))
	}
	return found
}

// inputBehind returns the Input of a variable that a wire can feed, or nil.
func inputBehind(v *Var) *Var {
	if v.Kind != Required && v.Kind != Derived {
		return nil
	}
	input := VarOf(v.Expr)
	if input == nil || input.Kind != Input {
		return nil
	}
	origin := input.Origin
	if origin.Kind == FromHost || origin.Kind == FromSet && origin.Reduce == expr.Add && input.Scope == v.Scope && slices.Contains(v.Scope.Sets, origin.Via) {
		return input
	}
	return nil
}

// takesImpulses reports whether a variable matters only while the handlers of a port run.
func takesImpulses(v *Var, port *Port) bool {
	uses := 0
	for _, scope := range v.Scope.Unit.Scopes {
		scope.eachExpr(func(e *expr.Expr, _ diag.Pos) {
			if reads(e, v) {
				uses++
			}
		})
	}
	for _, h := range v.Scope.handlers() {
		for _, a := range h.Assignments {
			if h.Port == port && reads(a.Value, v) {
				uses--
			}
		}
	}
	return v.Kind == State && uses == 0 && !v.drifts() && len(otherWriters(v, &Condition{})) == 0
}

// at returns the population at one end of a wire, with the instance for each member of the bundle.
func (j *projecting) at(b *bundle, t lems.Terminal, part *rulePart) (*Population, []int32) {
	switch {
	case t.End == lems.SourceEnd:
		return b.source, b.from
	case part == nil:
		return b.target, b.to
	case b.parts[part] == nil:
		return b.perTarget.parts[part], b.to
	}
	return b.parts[part], j.counting(len(b.to))
}

// counting returns 0 to n - 1, in an array that is shared.
func (l *lowering) counting(n int) []int32 {
	if len(l.counted) < n {
		l.counted = identity(n)
	}
	return l.counted[:n:n]
}

func (j *projecting) makeWires() {
	for _, w := range j.wires {
		for _, b := range j.bundles(w.perTarget) {
			if len(b.to) == 0 {
				continue
			}
			sender, from := j.at(b, w.From, w.from)
			receiver, to := j.at(b, w.To, w.to)
			found := j.resolve(w, sender.Unit, receiver.Unit)
			switch source := (Source{Population: sender, Var: found.value, Index: from}); {
			case w.Events:
				p := &Projection{Origin: j.Origin, Source: sender, SourcePort: found.From, Target: receiver, TargetPort: found.To, From: from, To: to, Pos: w.Pos}
				if w.From.End == lems.SourceEnd {
					p.Delays = b.delays
				}
				p.Impulse = impulseOf(p, found, w.fixed, b.numbers)
				j.sys.Projections = append(j.sys.Projections, p)
			case found.into.Origin.Kind == FromHost:
				j.meetRequirement(w, receiver, to, found.into, source)
			case w.from != nil && w.To.End == lems.TargetEnd && (w.perTarget || !w.from.PerTarget):
				j.addUp(w, found.into, source)
			default:
				j.addUp(w, found.into, j.carry(w, receiver, to, source, b.numbers))
			}
		}
	}
}

func impulseOf(p *Projection, found joint, fixed *column, numbers []int32) *Impulse {
	switch {
	case found.into == nil:
		return nil
	case fixed != nil:
	case found.value.Kind == State:
		return &Impulse{Into: found.into, From: found.value}
	default:
		properties := map[*Var]column{}
		for v, values := range p.Source.Properties {
			properties[v] = column{all: values}
		}
		fixed, numbers = new(fixedColumn(found.value, p.Source.Count, properties)), p.From
	}
	if fixed.all == nil {
		return &Impulse{Into: found.into, Value: fixed.one}
	}
	return &Impulse{Into: found.into, Values: fixed.pick(numbers)}
}

func (p *Population) wire(input *Var, source Source) {
	if p.wired == nil {
		p.wired = map[*Var][]Source{}
	}
	p.wired[input] = append(p.wired[input], source)
}

// meetRequirement makes instance to[k] of a population read instance source.Index[k].
func (j *projecting) meetRequirement(w *ruleWire, p *Population, to []int32, input *Var, source Source) {
	sorted := slices.Equal(to, j.counting(p.Count))
	if p.wired[input] != nil || !sorted && !slices.Equal(slices.Sorted(slices.Values(to)), j.counting(p.Count)) {
		j.report(diag.Errorf(w.Pos, "%s is a Requirement, so each instance needs exactly one wire, all from one population", w.To).
			Hintf(`to add several values, or none, make it a DerivedVariable that selects from Attachments with reduce="add"`))
		return
	}
	if !sorted {
		source.Index = permuted(source.Index, to)
	}
	source.Wired = source.Population != p.Host || source.Var != p.HostScope.read(input.Origin.Name) || !slices.Equal(source.Index, p.HostIndex)
	if p.wire(input, source); source.Wired {
		j.sys.note(Wires, w.Pos)
	}
}

// addUp makes an Input add a variable of instances that are attached to its own.
func (j *projecting) addUp(w *ruleWire, input *Var, source Source) {
	p := source.Population
	if source.Index = nil; p.Set == "" {
		p.Set = input.Origin.Via
	}
	if p.Host.wire(input, source); p.Set != input.Origin.Via {
		j.sys.note(Wires, w.Pos)
	}
}

// carry attaches to each receiver an instance that only reads its source, so that their values can be added.
func (j *projecting) carry(w *ruleWire, receiver *Population, to []int32, source Source, numbers []int32) Source {
	if !slices.IsSorted(to) {
		places := stablePlaces(to, receiver.Count)
		to, source.Index, numbers = permuted(to, places), permuted(source.Index, places), permuted(numbers, places)
	}
	unit := j.newUnit(w.Carrier, nil)
	top := unit.Scopes[0]
	value := top.add(&Var{Name: w.To.Name, Kind: Derived, Exposure: w.To.Name, Dimension: source.Var.Dimension, AnyDimension: source.Var.AnyDimension, Pos: w.Pos})
	input := unit.hostInput(w.To.Name, value)
	value.Expr, top.named[value.Name], top.Dynamic = input.Ref(), value, true
	top.Computed, unit.Derived = []*Assignment{{Var: value, Value: value.Expr, Pos: w.Pos}}, []*Var{value}

	p := j.attachAll(unit, receiver, to, numbers, w.Pos)
	source.Wired = true
	p.wire(input, source)
	j.sys.note(Wires, w.Pos)
	return Source{Population: p, Var: value}
}
