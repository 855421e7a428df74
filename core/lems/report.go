package lems

import (
	"cmp"
	"slices"

	"lemshub/core/diag"
)

// maxMessages bounds the faults, and the warnings, that are listed: one slip can repeat in a million rows.
const maxMessages = 100

// reporter gathers messages.
type reporter struct {
	faults, warnings diag.List
	failed           bool
	overflowed       bool
	seen             map[messageKey]bool
}

type messageKey struct {
	pos  diag.Pos
	text string
}

// report adds a message unless it is there already, as it is when copies of a component share a fault.
func (r *reporter) report(m *diag.Message) {
	key, list := messageKey{m.Pos, m.Text}, &r.faults
	if m.Warning {
		list = &r.warnings
	}
	r.failed = r.failed || !m.Warning
	if r.seen[key] {
		return
	}
	if len(*list) == maxMessages {
		r.overflowed = r.overflowed || !m.Warning
		return
	}
	if r.seen == nil {
		r.seen = map[messageKey]bool{}
	}
	r.seen[key], *list = true, append(*list, m)
}

// suggest is diag.Suggest, less its cost once no more faults are listed.
func (r *reporter) suggest(name string, known func() []string, fallback string) string {
	if r.overflowed {
		return fallback
	}
	return diag.Suggest(name, known(), fallback)
}

func (r *reporter) sorted() (faults, warnings diag.List) {
	for _, list := range []diag.List{r.faults, r.warnings} {
		slices.SortStableFunc(list, func(a, b *diag.Message) int {
			return cmp.Or(a.Pos.Compare(b.Pos), cmp.Compare(a.Text, b.Text))
		})
	}
	if r.overflowed {
		r.faults = append(r.faults, diag.Errorf(diag.Pos{}, "there are more faults than these %d", maxMessages))
	}
	return r.faults, r.warnings
}

// gravity says what becomes of a fault in a type. People include whole files of types for the sake of one, and
// jLEMS lets many faults pass, so most count only where they can touch a result.
type gravity uint8

const (
	fatal      gravity = iota // an error even in a type that nothing uses, as in jLEMS
	fatalIfRun                // an error if the type takes part in the simulation, else like advisory
	advisory                  // a warning if some component has the type
	// Like advisory, but about jLEMS's order of evaluation, which the method adaptive does not have.
	advisoryUnlessAdaptive
)

type finding struct {
	gravity gravity
	message *diag.Message
}

func (t *Type) note(g gravity, m *diag.Message) { t.findings = append(t.findings, finding{g, m}) }

// markUse marks the types that components have, and all that the Target leads to. With no Target, everything
// counts as simulated.
func (l *loader) markUse() {
	var reach func(c *Component)
	reach = func(c *Component) {
		if c == nil || c.simulated {
			return
		}
		c.simulated = true
		for t := c.Type; t != nil && !t.simulated; t = t.Base {
			t.simulated = true
		}
		c.eachReference(func(_ string, target *Component) { reach(target) })
		for _, p := range c.projections {
			for _, part := range p.Parts {
				reach(part.Component)
			}
		}
		for _, child := range c.Children {
			reach(child)
		}
	}
	for _, top := range l.model.Components {
		top.walk(func(c *Component) {
			for t := c.Type; t != nil && t.firstUse == nil; t = t.Base {
				t.firstUse = c
			}
		})
		if l.model.Target == nil || l.model.Target.Component == top {
			reach(top)
		}
	}
}

// choosesAdaptive tells whether the simulation asks us for the method adaptive.
func (m *Model) choosesAdaptive() bool {
	return m.Target != nil && slices.ContainsFunc(m.Target.Component.Children, func(c *Component) bool {
		simulator, _ := c.Text("for")
		method, _ := c.Text("method")
		return c.Type.Is("Meta") && simulator == "jnml" && method == "adaptive"
	})
}

func (l *loader) reportFindings() {
	adaptive := l.model.choosesAdaptive()
	for _, t := range l.model.Types {
		for _, f := range t.findings {
			switch {
			case t.Pos.Builtin():
				// The library is sound by itself, but a model may include only a part of it, or override a part.
				if f.gravity == fatal && t.firstUse != nil {
					l.report(diag.Errorf(t.firstUse.Pos, "the core type %s lacks a definition: %s", t.Name, f.message.Text).
						Hintf("include Cells.xml and Networks.xml, and remove outdated local copies of the core files"))
				}
			case f.gravity == fatal, f.gravity == fatalIfRun && t.simulated:
				l.report(f.message)
			case f.gravity == advisoryUnlessAdaptive && adaptive:
			case t.firstUse != nil:
				f.message.Warning = true
				l.report(f.message)
			}
		}
		t.findings = nil
	}
}
