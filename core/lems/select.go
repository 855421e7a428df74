package lems

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/xmlread"
)

// evaluateSelects finds the value of each DerivedParameter that has a select path.
func (l *loader) evaluateSelects() {
	if l.failed {
		return // what a path lacks may be a component that failed to build
	}
	s := &selector{loader: l, underway: map[selection]bool{}}
	for _, top := range l.model.Components {
		top.walk(func(c *Component) {
			for _, p := range c.Type.DerivedParameters {
				if p.Select == "" {
					continue
				}
				// A component that is not simulated may be a prototype, whose paths lead somewhere only in its copies.
				if _, fault := s.evaluate(c, p); fault != nil && c.simulated {
					fault.Pos = xmlread.ValuePos(p.Pos, "select", 0)
					fault.Text = fmt.Sprintf("the path %q of %s at %s %s", p.Select, c.label(), c.Pos, fault.Text)
					l.report(fault)
				}
			}
		})
	}
}

// selector follows paths over components. Its faults have no position, and their text continues a sentence
// about the path.
type selector struct {
	*loader
	underway map[selection]bool
	byType   map[string][]*Component
}

type selection struct {
	component *Component
	parameter *DerivedParameter
}

func pathFault(format string, args ...any) *diag.Message {
	return diag.Errorf(diag.Pos{}, format, args...)
}

func (s *selector) evaluate(c *Component, p *DerivedParameter) (float64, *diag.Message) {
	if value, known := c.selected[p.Name]; known {
		return value, nil
	}
	key := selection{c, p}
	if s.underway[key] {
		return 0, pathFault("leads back to itself").Hintf("select a Parameter")
	}
	s.underway[key] = true
	defer delete(s.underway, key)

	steps := splitPath(p.Select)
	owner, fault := s.follow(c, steps[:len(steps)-1], 0)
	if fault != nil {
		return 0, fault
	}
	value, source, fault := s.read(owner, steps[len(steps)-1])
	if fault != nil {
		return 0, fault
	}
	if dimensionOf(source).conflicts(dimensionOf(&p.Quantity)) {
		table := s.model.Units
		return 0, pathFault("selects a value of dimension %s, but %s is %s", table.Describe(source.Dimension), p.Name, table.Describe(p.Dimension)).
			Hintf("correct the path or the declared dimension")
	}
	if c.ownExtras().selected == nil {
		c.selected = map[string]float64{}
	}
	c.selected[p.Name] = value
	return value, nil
}

func (s *selector) read(owner *Component, name string) (float64, *Quantity, *diag.Message) {
	t := owner.Type
	if derived := find(t.DerivedParameters, name); derived != nil && derived.Select != "" {
		value, fault := s.evaluate(owner, derived)
		return value, &derived.Quantity, fault
	} else if derived != nil {
		value, fault := s.compute(owner, derived)
		return value, &derived.Quantity, fault
	}
	value, _ := owner.Value(name)
	if parameter := find(t.Parameters, name); parameter != nil {
		return value, parameter, nil
	}
	if constant := find(t.Constants, name); constant != nil {
		return value, &constant.Quantity, nil
	}
	return 0, nil, pathFault("selects nothing: %s has no parameter %q", owner.label(), name).
		Hintf("%s", diag.Suggest(name, names(t.Parameters), "end the path with a parameter"))
}

// compute evaluates a DerivedParameter with a value, for a path that ends in one.
func (s *selector) compute(c *Component, p *DerivedParameter) (value float64, fault *diag.Message) {
	key := selection{c, p}
	if s.underway[key] || p.Value == nil || p.Value.Calls(expr.Random) {
		return 0, pathFault("leads to %s, which has no value before the run", p.Name).Hintf("select a Parameter")
	}
	s.underway[key] = true
	defer delete(s.underway, key)
	value = p.Value.Eval(func(name *expr.Expr) float64 {
		if global := find(s.model.Constants, name.Name); global != nil && !c.Type.hasValue(name.Name) {
			return global.Value
		}
		operand, _, failure := s.read(c, name.Name)
		fault = cmp.Or(fault, failure)
		return operand
	}, nil)
	return value, fault
}

// splitPath parts a path at the slashes outside predicates. A leading // stays with the first step.
func splitPath(path string) []string {
	var steps []string
	start, depth := 0, 0
	for i := range len(path) {
		switch c := path[i]; {
		case c == '[':
			depth++
		case c == ']':
			depth--
		case c == '/' && depth == 0 && !(i < len("//") && strings.HasPrefix(path, "//")):
			steps, start = append(steps, strings.TrimSpace(path[start:i])), i+1
		}
	}
	return append(steps, strings.TrimSpace(path[start:]))
}

// maxPredicateDepth bounds predicates within predicates, each of which multiplies the search.
const maxPredicateDepth = 2

func (s *selector) follow(origin *Component, steps []string, depth int) (*Component, *diag.Message) {
	at := origin
	for _, step := range steps {
		name, predicate, filtered := strings.Cut(step, "[")
		candidates := s.candidates(at, strings.TrimSpace(name))
		if len(candidates) == 0 {
			known := slices.Concat(names(at.Type.Child), names(at.Type.Children), names(at.Type.References), names(at.Type.Links))
			return nil, pathFault("selects nothing: %q leads nowhere from %s", name, at.label()).
				Hintf("%s", diag.Suggest(name, known, "add the component, or correct the path"))
		}
		if filtered {
			var fault *diag.Message
			if candidates, fault = s.filter(candidates, predicate, origin, depth); fault != nil {
				return nil, fault
			}
		}
		at = candidates[len(candidates)-1] // of several the last, as in jLEMS
	}
	return at, nil
}

func (s *selector) candidates(at *Component, step string) []*Component {
	if typeName, global := strings.CutPrefix(step, "//"); global {
		if s.byType == nil {
			s.byType = map[string][]*Component{}
			for _, top := range s.model.Components {
				top.walk(func(c *Component) { s.byType[c.Type.Name] = append(s.byType[c.Type.Name], c) })
			}
		}
		return s.byType[typeName]
	}
	if next := s.neighbour(at, step); next != nil {
		return []*Component{next}
	}
	return slices.DeleteFunc(slices.Clone(at.Children), func(c *Component) bool { return c.Member.Name != step && c.ID != step })
}

// neighbour returns the one component that a step names from another, or nil.
func (s *selector) neighbour(at *Component, step string) *Component {
	switch id, given := at.Text(step); {
	case step == ".":
		return at
	case step == "..":
		return at.Parent
	case given && at.Parent != nil && find(at.Type.Links, step) != nil:
		return s.childrenByID(at.Parent)[id]
	}
	return cmp.Or(at.Reference(step), at.Child(step))
}

// filter keeps the candidates for which name='text' or name=path holds. The path starts at the selecting component.
func (s *selector) filter(candidates []*Component, predicate string, origin *Component, depth int) ([]*Component, *diag.Message) {
	test, closed := strings.CutSuffix(predicate, "]")
	name, wanted, compares := strings.Cut(test, "=")
	name, wanted = strings.TrimSpace(name), strings.TrimSpace(wanted)
	if !closed || !compares || wanted == "" || depth == maxPredicateDepth {
		return nil, pathFault("has a predicate that cannot be read").Hintf("write [name='text'] or [reference=path]")
	}
	var holds func(c *Component) bool
	if wanted[0] == '\'' || wanted[0] == '"' {
		holds = func(c *Component) bool {
			text, given := c.Text(name)
			return given && text == strings.Trim(wanted, `'"`)
		}
	} else {
		target, fault := s.follow(origin, splitPath(wanted), depth+1)
		if fault != nil {
			return nil, fault
		}
		holds = func(c *Component) bool { return s.neighbour(c, name) == target }
	}
	kept := slices.DeleteFunc(slices.Clone(candidates), func(c *Component) bool { return !holds(c) })
	if len(kept) == 0 {
		return nil, pathFault("selects nothing: no %s has %s", candidates[0].Type.Name, test).Hintf("add one that has, or correct the predicate")
	}
	return kept, nil
}
