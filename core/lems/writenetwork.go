package lems

import (
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/internal/draw"
)

// network writes a component's hub:Values and hub:Projection elements.
func (w *writer) network(parent *etree.Element, c *Component) {
	for _, v := range c.values {
		w.values(parent, "hub:Values", v)
	}
	for _, p := range c.projections {
		w.projection(parent, p)
	}
	if len(c.values)+len(c.projections) > 0 {
		w.version = networksVersion
	}
}

func seedText(seed *int64) string {
	if seed == nil {
		return ""
	}
	return strconv.FormatInt(*seed, 10)
}

func (w *writer) values(parent *etree.Element, tag string, v *Values) {
	pairs := []string{"property", v.Property, "distribution", v.Distribution, "value", when(v.List == nil && v.Distribution == "", formatNumber(v.Value))}
	for i, x := range v.Parameters {
		pairs = append(pairs, draw.Named(v.Distribution).Parameters[i], formatNumber(x))
	}
	if v.Unit != nil {
		pairs, w.symbols[v.Unit.Symbol] = append(pairs, "unit", v.Unit.Symbol), true
	}
	w.list(element(parent, tag, append(pairs, "seed", seedText(v.Seed))...), len(v.List), func(i int) string { return formatNumber(v.List[i]) })
}

// list makes words the text of an element, in lines of a readable length.
func (w *writer) list(e *etree.Element, count int, word func(int) string) {
	const wordsInLine = 20
	var text strings.Builder
	for i := range count {
		if i%wordsInLine == 0 && count > wordsInLine {
			text.WriteByte('\n')
		} else if i > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(word(i))
	}
	if count > 0 {
		e.SetText(text.String())
		w.verbatim[e] = true
	}
}

func (w *writer) projection(parent *etree.Element, p *Projection) {
	e := element(parent, "hub:Projection", "id", p.ID, "source", strings.Join(p.Source, " "), "target", strings.Join(p.Target, " "),
		"rule", string(p.Rule), "probability", when(p.Rule == Probability, formatNumber(p.Probability)),
		"number", when(p.Rule == FanIn || p.Rule == FanOut, strconv.Itoa(p.Number)), "repeats", when(p.Repeats, "true"), "seed", seedText(p.Seed))
	if p.Rule == Listed {
		w.list(element(e, "hub:Pairs"), len(p.Pairs), func(i int) string { return strconv.Itoa(int(p.Pairs[i])) })
	}
	if p.Delay != nil {
		w.values(e, "hub:Delay", p.Delay)
	}
	for _, part := range p.Parts {
		per := "connection"
		if part.PerTarget {
			per = "target"
		}
		holder := element(e, "hub:Part", "name", part.Name, "component", part.componentID, "per", per)
		for _, v := range part.Values {
			w.values(holder, "hub:Values", v)
		}
	}
	for _, wire := range p.Wires {
		element(e, "hub:"+when(wire.Events, "Event")+"Wire", "from", wire.From.String(), "to", wire.To.String(), "value", wire.Value, "into", wire.Into)
	}
}
