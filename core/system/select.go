package system

import (
	"regexp"
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/lems"
)

// selectStep is one step of a derived variable's select path: name, name[*] or name[attribute='value'].
type selectStep struct {
	name             string
	list             bool
	attribute, value string
}

var selectStepPattern = regexp.MustCompile(`^\s*([^/\[\]\s]+)\s*(\[\s*(?:\*|([^=\s\]]+)\s*=\s*(?:'([^']*)'|"([^"]*)"))\s*\])?\s*(/|$)`)

func parseSelect(path string) (steps []selectStep, ok bool) {
	for path != "" {
		m := selectStepPattern.FindStringSubmatch(path)
		if m == nil {
			return nil, false
		}
		steps = append(steps, selectStep{name: m[1], list: m[2] != "", attribute: m[3], value: m[4] + m[5]})
		path = path[len(m[0]):]
	}
	return steps, len(steps) > 0 && !steps[len(steps)-1].list
}

// admits tests a list member against the step's predicate. A reference's text is the id that it names.
func (step selectStep) admits(c *lems.Component) bool {
	text, _ := c.Text(step.attribute)
	if step.attribute == "id" {
		text = c.ID
	}
	return step.attribute == "" || text == step.value
}

// optionalCellPart is what NeuroML's schema lets a cell leave out, though its LEMS type reads the calcium there.
// That is then 0, as in a cell without species.
const optionalCellPart = "intracellularProperties"

// selection is the work of resolving one select path.
type selection struct {
	*lowering
	reader   *Var
	declared *lems.DerivedVariable
	// foreign is set within another unit, which is complete and can be given no new Input.
	foreign bool
	found   []*Var
	// settled is set once it is known why the path may lead nowhere.
	settled bool
}

func (l *lowering) bindSelect(v *Var, d *lems.DerivedVariable) *expr.Expr {
	s := &selection{lowering: l, reader: v, declared: d}
	steps, ok := parseSelect(d.Select)
	if !ok {
		l.report(diag.Errorf(d.Pos, "the path %q cannot be read", d.Select).
			Hintf("write steps such as child/x, list[*]/x or list[attribute='value']/x"))
		return expr.Num(0)
	}
	s.walk(v.Scope, steps)
	several := len(s.found) > 1 || slices.ContainsFunc(s.found, func(v *Var) bool { return v.Kind == Input && v.Origin.Kind == FromSet })
	if d.Reduce == "" && several {
		l.report(diag.Errorf(blame(d.Pos, v.Scope), "the path %q can select several values", d.Select).Hintf(`add reduce="add" or reduce="multiply"`))
	}
	if len(s.found) == 0 {
		if d.Reduce == "" && !s.settled {
			s.selectsNothing("no member matches", `add the member, or reduce="add" if none is needed`)
		}
		return expr.Num(s.identity())
	}
	value := s.found[0].Ref()
	for _, next := range s.found[1:] {
		value = expr.New(s.operator(), value, next.Ref())
	}
	return value
}

func (s *selection) operator() expr.Op {
	if s.declared.Reduce == "multiply" {
		return expr.Mul
	}
	return expr.Add
}

func (s *selection) identity() float64 {
	if s.operator() == expr.Mul {
		return 1
	}
	return 0
}

func (s *selection) selectsNothing(cause, hint string) {
	if s.settled = true; !s.declared.Optional {
		s.report(diag.Errorf(blame(s.declared.Pos, s.reader.Scope), "the path %q of %s selects nothing: %s", s.declared.Select, s.reader.Name, cause).Hintf("%s", hint))
	}
}

func (s *selection) walk(at *Scope, steps []selectStep) {
	step, rest := steps[0], steps[1:]
	switch {
	case len(rest) == 0:
		s.take(at, step.name)
	case step.list:
		s.walkList(at, steps)
	case step.name == ".":
		s.walk(at, rest)
	case step.name == ".." && at.Parent != nil:
		s.walk(at.Parent, rest)
	case step.name == ".." && len(rest) == 1 && !s.foreign:
		s.found = append(s.found, at.Unit.hostInput(rest[0].name, s.reader))
	case at.child(step.name) != nil:
		s.walk(at.child(step.name), rest)
	case at.Component.Child(step.name) != nil && s.declared.Reduce != "":
		// The child is there, but holds nothing.
	case at.Unit.Cell != nil && strings.HasPrefix(step.name, optionalCellPart) && declares(at.Component.Type.Child, step.name):
		s.settled = true
	case at.Parent == nil && !s.foreign && !declares(at.Component.Type.Child, step.name):
		s.addInput(at, FromPeer, steps) // only connecting can show whether a tunnel has this name
	default:
		s.missingStep(at, step.name)
	}
}

func (s *selection) missingStep(at *Scope, name string) {
	hint := diag.Suggest(name, at.childNames(), "name a Child, a ChildInstance, the id of a list member or a Tunnel")
	if declares(at.Component.Type.Child, name) {
		hint = "add <" + name + "> to it"
	}
	s.selectsNothing(describe(at.Component)+" has no "+name, hint)
}

func declares(slots []*lems.Slot, name string) bool {
	return slices.ContainsFunc(slots, func(slot *lems.Slot) bool { return slot.Name == name })
}

func (s *selection) take(at *Scope, name string) {
	v := at.own(name)
	if v == nil && at != s.reader.Scope {
		v = at.Parent.read(name)
	}
	switch {
	case v != nil && v != s.reader:
		s.checkDimension(s.reader, v)
		s.found = append(s.found, v)
	case slices.ContainsFunc(at.Component.Type.Exposures, func(q *lems.Quantity) bool { return q.Name == name }):
		s.report(diag.Warnf(at.Component.Pos, "%s declares the exposure %s but gives it no value, so %s takes it as 0", describe(at.Component), name, s.reader.Name).
			Hintf("add a variable with exposure=%q to its type", name))
		s.found = append(s.found, at.add(&Var{Name: name, Kind: Constant, Dimension: s.reader.Dimension, Pos: at.Component.Pos}))
	default:
		s.selectsNothing(describe(at.Component)+" has no variable "+name, diag.Suggest(name, at.variableNames(), "use a component that exposes "+name))
	}
}

func (s *selection) walkList(at *Scope, steps []selectStep) {
	step := steps[0]
	isPopulation := slices.ContainsFunc(at.members, func(set *memberSet) bool { return set.list == step.name })
	switch {
	case (isPopulation || slices.Contains(at.Sets, step.name)) && s.foreign:
		s.report(diag.Errorf(s.declared.Pos, "the path %q reaches through one connected component into the attachments of it", s.declared.Select).
			Hintf("sum them in a variable of %s, and select that", at.Component.Type.Name))
	case isPopulation || slices.Contains(at.Sets, step.name):
		s.addInput(at, FromSet, steps)
	case declares(at.Component.Type.Children, step.name):
		for _, member := range at.list(step.name) {
			if step.admits(member.Component) {
				s.walk(member, steps[1:])
			}
		}
	case !s.declared.Optional && !s.declared.Pos.Builtin():
		s.report(diag.Warnf(s.declared.Pos, "%s has no list %q, so %s is always %g", at.Component.Type.Name, step.name, s.reader.Name, s.identity()).
			Hintf("declare it as Children or Attachments, or mend the path"))
	}
}

func (s *selection) addInput(at *Scope, kind InputKind, steps []selectStep) {
	origin := &InputOrigin{Kind: kind, Name: steps[len(steps)-1].name, Via: steps[0].name, Reduce: s.operator(), steps: steps, declared: s.declared}
	input := at.addInput(origin.Via+"_"+origin.Name, s.reader, origin)
	input.Value = s.identity()
	s.found = append(s.found, input)
}

// child finds a nested scope by the name of its Child slot or ChildInstance, its id in a list, or its component's id.
func (s *Scope) child(name string) *Scope {
	if s.steps == nil {
		s.steps = map[string]*Scope{}
		for _, child := range slices.Backward(s.Children) {
			s.steps[child.Component.ID] = child
		}
		for _, child := range s.Children {
			if child.Place == InList {
				s.steps[child.Name] = child
			}
		}
		for _, child := range s.Children {
			if child.Place != InList {
				s.steps[strings.TrimLeft(child.Member, "./")] = child
			}
		}
		delete(s.steps, "")
	}
	return s.steps[name]
}

func (s *Scope) childNames() []string {
	var names []string
	for _, child := range s.Children {
		if child.Name != "" {
			names = append(names, child.Name)
		}
	}
	return names
}
