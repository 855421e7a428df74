package brian2

import (
	"cmp"
	"fmt"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/printer"
)

// groupText is a NeuronGroup or, if it has a connection, a Synapses object.
type groupText struct {
	Name, Namespace, Title string
	Count                  int
	Parameters, Start      []setting
	Equations              []string
	Method                 string
	Before, After          []string
	Events                 []eventText
	Connection             *connectionText
}

type setting struct{ Name, Value, Note string }

type eventText struct {
	Name, Test, Pending string
	Reset               []string
}

// connectionText is a Synapses object that delivers events, or sums values.
type connectionText struct {
	Name, Title, Namespace string
	Pre, Post, I, J        string
	Event, Delays          string
	Start                  []setting
	OnPre                  []string
	Equations              []string
	Sums                   []sumText
}

type sumText struct {
	Variable, When string
	Order          int
}

func (s *script) group(g *group) groupText {
	p := g.population
	text := groupText{
		Name: g.name, Namespace: g.namespace, Count: p.Count, Method: s.methodOf(g),
		Title:  fmt.Sprintf("%s: %d of %s (%s)", populationID(p), p.Count, cmp.Or(p.Unit.Component.ID, "a component"), p.Unit.Component.Type.Name),
		Before: s.statements(g.before), After: s.statements(g.after),
	}
	for _, v := range g.variables {
		switch v.kind {
		case temporary:
		case constant:
			text.Parameters = append(text.Parameters, setting{v.name, quantity(v.values[0], v.dimension), v.note})
		default:
			text.Equations = append(text.Equations, s.equation(g, v))
		}
		if (v.kind == state || v.kind == property) && slices.ContainsFunc(v.values, func(x float64) bool { return x != 0 }) {
			text.Start = append(text.Start, setting{Name: v.name, Value: s.quantities(v.values, v.dimension)})
		}
	}
	for _, e := range g.events {
		made := eventText{Name: e.name, Test: s.print(asTest(e.test), ""), Reset: s.statements(e.reset)}
		if e.pending != nil {
			made.Pending, s.Queues = e.pending.name, true
		}
		text.Events = append(text.Events, made)
	}
	if g.synapse != nil {
		text.Connection = s.synapse(g)
		text.Equations = append(text.Equations, text.Connection.Equations...)
	}
	return text
}

func (s *script) equation(g *group, v *variable) string {
	line := v.name + " : " + unitText(v.dimension)
	switch {
	case v.rate != nil:
		line = fmt.Sprintf("d%s/dt = %s : %s", v.name, s.print(inDimension(v.rate, rateDimension(v)), ""), unitText(v.dimension))
		if g.synapse != nil {
			line += " (clock-driven)"
		}
	case v.kind == subexpression:
		line = fmt.Sprintf("%s = %s : %s", v.name, s.print(inDimension(v.value, v.dimension), ""), unitText(v.dimension))
	case v.kind == noise:
		line = v.name + " = rand() : 1 (constant over dt)"
	case v.kind == property:
		line += " (constant)"
	}
	if v.note != "" {
		line += "  # " + printer.Comment(v.note)
	}
	return line
}

func (s *script) statements(list []statement) []string {
	lines := make([]string, len(list))
	for i, statement := range list {
		value := statement.value
		if statement.target.truth {
			value = asTest(value)
		} else {
			value = inDimension(value, statement.target.dimension)
		}
		lines[i] = statement.target.name + " = " + s.print(value, "")
	}
	return lines
}

func (s *script) synapse(g *group) *connectionText {
	c := &connectionText{
		Name: g.name, Pre: g.synapse.pre.name, Post: g.synapse.post.name,
		I: s.indices(g.synapse.preIndex), J: s.indices(g.population.HostIndex),
	}
	if p := g.synapse.projection; p != nil {
		s.deliver(c, p, g.synapse.delays)
	}
	for _, w := range s.network.wires {
		if w.from == g {
			s.sum(c, w, "")
		}
	}
	return c
}

func (s *script) deliver(c *connectionText, p *system.Projection, delays []float64) {
	c.OnPre = s.statements(s.withImpulse(c, p))
	if c.Event = s.network.groupOf[p.Source].event(p.SourcePort); delays != nil && len(c.OnPre) > 0 {
		c.Delays = s.quantities(delays, units.Time)
	}
}

// withImpulse returns the handlers of a projection's target. They read an impulse from a variable of the connection.
func (s *script) withImpulse(c *connectionText, p *system.Projection) (list []statement) {
	from, to := s.network.groupOf[p.Source], s.network.groupOf[p.Target]
	if p.Impulse == nil || to.bySource[p.Impulse.Into] == nil {
		return to.handlers[p.TargetPort]
	}
	into, values := to.bySource[p.Impulse.Into], p.Impulse.Values
	if values == nil {
		values = []float64{p.Impulse.Value}
	}
	size := &variable{kind: property, dimension: into.dimension}
	for size.name == "" || from != to && from.names.Has(size.name) {
		size.name = to.names.Claim("impulse")
	}
	c.Equations, c.Start = append(c.Equations, s.equation(to, size)), []setting{{Name: size.name, Value: s.quantities(values, size.dimension)}}
	if s.network.live.shown[reading{p.Target, p.Impulse.Into}] {
		list = []statement{{into, size.ref()}}
	}
	for _, st := range to.handlers[p.TargetPort] {
		list = append(list, statement{st.target, st.value.Rewrite(func(node *expr.Expr) *expr.Expr {
			if variableOf(node) == into {
				return size.ref()
			}
			return node
		})})
	}
	return list
}

func (s *script) sum(c *connectionText, w *wire, suffix string) {
	v, when := w.target, "before_groups"
	if w.early {
		when = "after_start"
	}
	c.Equations = append(c.Equations, fmt.Sprintf("%s_post = %s : %s (summed)", v.name, s.print(inDimension(w.value, v.dimension), suffix), unitText(v.dimension)))
	c.Sums = append(c.Sums, sumText{v.name + "_post", when, w.order})
}

// connect writes the projections and wires that are no part of a synapse's own object.
func (s *script) connect() {
	between := func(from, to *group, sources, targets []int32) connectionText {
		return connectionText{
			Name: s.namer.claim(s.objects, from.name+"_to_"+to.name), Pre: from.name, Post: to.name,
			I: s.indices(sources), J: s.indices(targets),
		}
	}
	for _, p := range s.network.sys.Projections {
		from, to := s.network.groupOf[p.Source], s.network.groupOf[p.Target]
		if s.network.live.carries(p) && to.synapse == nil && len(to.handlers[p.TargetPort]) > 0 {
			c := between(from, to, p.From, p.To)
			c.Title, c.Namespace = "Events from "+from.name+" to "+to.name, to.namespace
			s.deliver(&c, p, p.Delays)
			s.Connections = append(s.Connections, c)
		}
	}
	for _, w := range s.network.wires {
		if w.from.synapse == nil {
			c := between(w.from, w.to, w.sources, w.targets)
			c.Title, c.Namespace = "What "+w.to.name+" reads of "+w.from.name, w.from.namespace
			s.sum(&c, w, "_pre")
			s.Connections = append(s.Connections, c)
		}
	}
}

// printTests writes the test that any of some holds, or nothing if there are none.
func (s *script) printTests(tests []*expr.Expr) string {
	var either *expr.Expr
	for _, test := range tests {
		either = formula.Join(expr.Or, either, test)
	}
	if either == nil {
		return ""
	}
	return s.print(asTest(either), "")
}
