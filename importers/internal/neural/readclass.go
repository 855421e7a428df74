package neural

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/neural/cmath"
)

// Dialect is how a language's component classes differ from the others'.
type Dialect struct {
	Edges bool // as in Class
	// Bodies names the elements, other than Dynamics, that may say what a class is.
	Bodies string
	// Declare reads the unit or dimension of a variable from its element, and the value of a constant.
	Declare func(e *etree.Element, v *Variable)
}

// classReader reads one ComponentClass. The three dialects have several names for some things, and all are taken.
type classReader struct {
	*File
	*Class
	dialect Dialect
}

const (
	classChildren = "Dynamics Parameter AnalogSendPort AnalogReceivePort AnalogReducePort AnalogPort " +
		"EventSendPort EventReceivePort EventPort ImpulseSendPort ImpulseReceivePort "
	actions = "StateAssignment OutputEvent EventOut ImpulseOut"
)

// ReadClass reads a ComponentClass. It starts in the given regime, unless that is "". Its dimensions are not yet checked.
func ReadClass(f *File, e *etree.Element, dialect Dialect, start string) *Class {
	r := &classReader{f, NewClass(f.Required(e, "name"), f.Pos(e)), dialect}
	r.Edges = dialect.Edges
	members := f.Children(e, classChildren+dialect.Bodies)
	body := f.One(e, strings.TrimSpace("Dynamics "+dialect.Bodies))
	if body != nil && body.Tag == "Dynamics" {
		members = append(members, f.Children(body, "StateVariable Alias Constant Regime")...)
		start = cmp.Or(start, Attribute(body, "initial_regime"))
	}
	// Each pass needs the names that the one before has declared.
	for _, pass := range []func(*etree.Element){r.declare, r.declareSend, r.define} {
		for _, member := range members {
			pass(member)
		}
	}
	r.chooseStart(start, body)
	r.sortAliases()
	return r.Class
}

// kind names an element as NineML 1.0 does, where 0.1 has a mode.
func (r *classReader) kind(e *etree.Element) string {
	stem, general := strings.CutSuffix(e.Tag, "Port")
	if !general || stem != "Analog" && stem != "Event" {
		return e.Tag
	}
	mode := r.Required(e, "mode")
	kind := stem + map[string]string{"send": "Send", "recv": "Receive", "receive": "Receive", "reduce": "Reduce"}[mode] + "Port"
	if mode != "" && (kind == e.Tag || kind == "EventReducePort") {
		r.Fail(e, "mode", "<%s> has no mode %q", e.Tag, mode).Hintf("write send or recv, or reduce for an analogue port")
	}
	return kind
}

var roles = map[string]Role{
	"Parameter": Parameter, "Constant": Constant, "StateVariable": State, "Alias": Alias,
	"AnalogReceivePort": Receive, "AnalogReducePort": Reduce, "ImpulseReceivePort": Impulse,
}

func (r *classReader) declare(e *etree.Element) {
	kind, pos := r.kind(e), r.File.Pos(e)
	var v *Variable
	if role, isVariable := roles[kind]; isVariable {
		v = &Variable{Name: r.Required(e, "name"), Pos: pos, Role: role}
		if r.Variable(v.Name) != nil || v.Name == r.time.Name {
			r.Fail(e, "name", "%s has a variable %q already", r.Name, v.Name).Hintf("choose another name")
		}
		r.dialect.Declare(e, r.Declare(v))
	}
	switch kind {
	case "AnalogReducePort":
		if operator := Attribute(e, "operator", "reduce_op"); operator != "" && operator != "+" && operator != "add" {
			r.Fail(e, "", "a reduce port cannot combine its inputs by %q", operator).Hintf(`the only operator is "+"`)
		}
	case "EventReceivePort", "ImpulseReceivePort":
		r.addPort(e, false, v)
	case "Regime":
		name := Attribute(e, "name")
		if r.regime(name) != nil {
			r.Fail(e, "name", "%s has a regime %q already", r.Name, name).Hintf("choose another name")
		}
		r.Regimes = append(r.Regimes, &Regime{Name: name, Pos: pos})
	}
}

func (r *classReader) addPort(e *etree.Element, out bool, payload *Variable) {
	name := r.Required(e, "name")
	if r.Port(name, out) != nil {
		r.Fail(e, "name", "%s has a port %q already", r.Name, name).Hintf("choose another name")
	}
	r.Ports = append(r.Ports, &Port{name, r.File.Pos(e), out, payload})
}

func (r *classReader) declareSend(e *etree.Element) {
	switch r.kind(e) {
	case "EventSendPort":
		r.addPort(e, true, nil)
	case "ImpulseSendPort":
		r.addPort(e, true, r.named(e, "name", "variable", State, Alias, Parameter, Impulse))
	case "AnalogSendPort":
		if v := r.named(e, "name", "state variable or alias", State, Alias, Parameter); v != nil {
			if v.Sent = true; v.Role == Alias && Attribute(e, "dimension") != "" {
				r.dialect.Declare(e, v) // for an alias that is just 0, nothing else tells
			}
		}
	}
}

// named returns the variable that an attribute names, or nil after a fault.
func (r *classReader) named(e *etree.Element, attribute, what string, roles ...Role) *Variable {
	name := r.Required(e, attribute)
	if v := r.Variable(name); v != nil && slices.Contains(roles, v.Role) {
		return v
	}
	if name != "" {
		r.Fail(e, attribute, "%s has no %s %q", r.Name, what, name).Hintf("%s", diag.Suggest(name, r.Names(roles...), "declare it"))
	}
	return nil
}

func (r *classReader) regime(name string) *Regime {
	return find(r.Regimes, func(regime *Regime) bool { return regime.Name == name })
}

func (r *classReader) namedRegime(name string, pos diag.Pos) *Regime {
	regime := r.regime(name)
	if regime == nil {
		var names []string
		for _, known := range r.Regimes {
			names = append(names, known.Name)
		}
		r.Errorf(pos, "%s has no regime %q", r.Name, name).Hintf("%s", diag.Suggest(name, names, "name one of its regimes"))
	}
	return regime
}

func (r *classReader) define(e *etree.Element) {
	switch e.Tag {
	case "Alias":
		r.Variable(Attribute(e, "name")).Expr = formula.Number(r.math(e, ""))
	case "Regime":
		regime := r.regime(Attribute(e, "name"))
		for _, child := range r.Children(e, "TimeDerivative OnCondition OnEvent OnImpulse") {
			if child.Tag == "TimeDerivative" {
				regime.Rates = r.addEquation(regime.Rates, child, false)
			} else {
				regime.Transitions = append(regime.Transitions, r.transition(child, regime))
			}
		}
	}
}

func (r *classReader) addEquation(list []*Equation, e *etree.Element, repeatable bool) []*Equation {
	state := r.named(e, "variable", "state variable", State)
	if state == nil {
		return list
	}
	if !repeatable && equationOf(list, state) != nil {
		r.Fail(e, "variable", "%s has a second <%s> here", state.Name, e.Tag).Hintf("keep one of the two")
	}
	return append(list, &Equation{state, formula.Number(r.math(e, state.Name)), r.File.Pos(e)})
}

func (r *classReader) transition(e *etree.Element, from *Regime) *Transition {
	t := &Transition{From: from, To: from, Pos: r.File.Pos(e)}
	if target := Attribute(e, "target_regime", "targetRegime"); target != "" {
		t.To = cmp.Or(r.namedRegime(target, r.At(e, "target_regime")), from)
	}
	children := actions
	if e.Tag != "OnCondition" {
		t.Port = r.namedPort(e, false)
	} else if children += " Trigger"; r.One(e, "Trigger") != nil {
		t.Trigger = formula.Truth(r.math(e.SelectElement("Trigger"), ""))
	}
	for _, child := range r.Children(e, children) {
		switch child.Tag {
		case "Trigger":
		case "StateAssignment":
			t.Assignments = r.addEquation(t.Assignments, child, !r.Edges)
		default:
			t.Sends = append(t.Sends, r.namedPort(child, true))
		}
	}
	return t
}

func (r *classReader) namedPort(e *etree.Element, out bool) *Port {
	name := r.Required(e, "port", "src_port", "port_name")
	port := r.Port(name, out)
	if port == nil && name != "" {
		r.Fail(e, "", "%s has no event port %q that %s", r.Name, name, direction(out)).
			Hintf("%s", diag.Suggest(name, r.EventPorts(out), "declare the port"))
	}
	return port
}

func direction(out bool) string {
	if out {
		return "sends"
	}
	return "receives"
}

// EventPorts lists the names of the event and impulse ports of a direction.
func (c *Class) EventPorts(out bool) []string {
	var names []string
	for _, port := range c.Ports {
		if port.Out == out {
			names = append(names, port.Name)
		}
	}
	return names
}

// math reads the MathInline of an element. SpineML's simulators paste it into C, so models may begin it with "x =".
func (r *classReader) math(holder *etree.Element, assigned string) *expr.Expr {
	r.Children(holder, "MathInline")
	e := r.One(holder, "MathInline")
	if e == nil {
		return expr.Num(0)
	}
	text := e.Text()
	if left, right, found := strings.Cut(text, "="); found && holder.Tag == "StateAssignment" &&
		strings.TrimSpace(left) == assigned && !strings.HasPrefix(right, "=") {
		text = strings.Repeat(" ", len(left)+1) + right
	}
	value, fault := cmath.Parse(text, r)
	if fault != nil {
		r.Errorf(r.within(e, fault.Offset), "%s", fault.Text).Hintf("%s", fault.Hint)
		return expr.Num(0)
	}
	return value
}

// Lookup implements cmath.Scope.
func (r *classReader) Lookup(name string) *expr.Expr {
	switch v := r.Variable(name); {
	case v != nil:
		return v.Ref()
	case name == r.time.Name:
		return r.Time()
	case name == "dt" && !r.Edges:
		r.step = r.Declare(&Variable{Name: name, Pos: r.Class.Pos, Role: Constant})
		return r.step.Ref()
	}
	return nil
}

// Suggest implements cmath.Scope.
func (r *classReader) Suggest(name string) string {
	return diag.Suggest(name, r.Names(Parameter, Constant, State, Alias, Receive, Reduce, Impulse), "declare it in the class")
}

// chooseStart takes the regime with the most rates where none is named, as NineML's library does.
func (r *classReader) chooseStart(name string, body *etree.Element) {
	switch {
	case len(r.Regimes) == 0:
		r.Sole()
	case name != "":
		r.Start, r.startNamed = cmp.Or(r.namedRegime(name, r.At(body, "initial_regime")), r.Regimes[0]), true
	default:
		r.Start = slices.MaxFunc(r.Regimes, func(a, b *Regime) int { return len(a.Rates) - len(b.Rates) })
	}
}

// sortAliases puts each alias after those that it reads.
func (r *classReader) sortAliases() {
	var sorted []*Variable
	finished := map[*Variable]bool{}
	var visit func(v *Variable)
	visit = func(v *Variable) {
		if done, seen := finished[v]; seen || v.Role == clock {
			if seen && !done {
				r.Errorf(v.Pos, "the alias %s depends on itself", v.Name).Hintf("make one variable of the circle a state variable")
			}
			return
		}
		finished[v] = false
		reads(v.Expr, func(read *Variable) bool { visit(read); return false })
		finished[v], sorted = true, append(sorted, v)
	}
	for _, aliases := range []bool{false, true} {
		for _, v := range r.Variables {
			if (v.Role == Alias) == aliases {
				visit(v)
			}
		}
	}
	r.Variables = sorted
}
