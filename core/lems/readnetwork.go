package lems

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/internal/draw"
	"lemshub/core/units"
	"lemshub/core/xmlread"
)

// ruleAttributes has what each rule takes beside the projection's own attributes.
var ruleAttributes = map[Rule]definition{
	AllToAll: {}, OneToOne: {}, Listed: {},
	Probability: {required: "probability"},
	FanIn:       {required: "number", optional: "repeats"},
	FanOut:      {required: "number", optional: "repeats"},
}

// readNetworkElement reads an element of our namespace that stands in a component.
func (l *loader) readNetworkElement(c *Component, n node) {
	if fault := versionFault(n.doc, networksVersion); fault != nil {
		l.report(fault)
		return
	}
	switch l.expectKind(n, "hub:Values", "hub:Projection") {
	case "hub:Values":
		if !slices.ContainsFunc(c.Type.Structure, func(b *Builder) bool { return b.Kind == MultiInstantiate }) {
			l.report(diag.Errorf(n.pos(), "<%s> cannot stand in %s, which is no population", n.FullTag(), c.label()).
				Hintf("move it into a population that has a size, or into a hub:Part"))
		}
		c.ownExtras().values = l.addValues(c.values, n)
	case "hub:Projection":
		p := l.readProjection(n)
		if slices.ContainsFunc(c.projections, func(other *Projection) bool { return other.ID == p.ID }) {
			l.report(diag.Errorf(n.valuePos("id"), "there are two projections with the id %q", p.ID).Hintf("rename one"))
		}
		p.Origin.Parent = c
		c.ownExtras().projections = append(c.projections, p)
	}
}

// expectKind returns the element's kind if it is one of those allowed in its place.
func (l *loader) expectKind(n node, allowed ...string) string {
	if slices.Contains(allowed, n.kind()) {
		return n.kind()
	}
	l.report(diag.Errorf(n.pos(), "<%s> cannot stand here", n.FullTag()).Hintf("%s", diag.Suggest(n.kind(), allowed, "remove it")))
	return ""
}

// eachChild visits the children that are of the allowed kinds, and reports the others.
func (l *loader) eachChild(parent node, visit func(n node), allowed ...string) {
	for _, child := range l.children(parent) {
		for _, n := range child.rows() {
			if l.expectKind(n, allowed...) != "" {
				visit(n)
			}
		}
	}
}

// expectAttributes is stricter than wellFormed: an attribute that was ignored here would give another network.
func (l *loader) expectAttributes(n node, required, optional string) bool {
	sound, known := true, strings.Fields(required+" "+optional)
	for _, a := range n.Attr {
		if a.Space == "" && a.Key != "xmlns" && !slices.Contains(known, a.Key) {
			sound = false
			l.report(diag.Errorf(n.valuePos(a.Key), "this <%s> takes no attribute %q", n.FullTag(), a.Key).Hintf("%s", diag.Suggest(a.Key, known, "remove it")))
		}
	}
	for name := range strings.FieldsSeq(required) {
		if sound && n.attr(name) == "" {
			sound = false
			l.report(diag.Errorf(n.pos(), "<%s> needs the attribute %q", n.FullTag(), name).Hintf(`add %s="..."`, name))
		}
	}
	return sound
}

// choice reads an attribute that is one of some words, and gives "" if it is absent or another.
func (l *loader) choice(n node, name string, words ...string) string {
	word := n.attr(name)
	if word == "" || slices.Contains(words, word) {
		return word
	}
	l.report(diag.Errorf(n.valuePos(name), "unknown %s %q", name, word).Hintf("%s", diag.Suggest(word, words, "choose one that the manual lists")))
	return ""
}

func (l *loader) seed(n node) *int64 {
	if n.attr("seed") == "" {
		return nil
	}
	seed, err := strconv.ParseInt(n.attr("seed"), 10, 64)
	if err != nil {
		l.report(diag.Errorf(n.valuePos("seed"), "the seed %q is not a whole number", n.attr("seed")).Hintf(`give one such as "1234"`))
	}
	return &seed
}

// listIn reads the words of an element's text, up to the first that is not of the kind wanted.
func listIn[T any](l *loader, n node, wanted string, parse func(string) (T, bool)) (list []T) {
	l.eachChild(n, nil)
	var text strings.Builder
	for _, token := range n.Child {
		if data, ok := token.(*etree.CharData); ok {
			text.WriteString(data.Data)
		}
	}
	for word := range strings.FieldsSeq(text.String()) {
		item, ok := parse(word)
		if !ok {
			l.report(diag.Errorf(n.pos(), "item %d of the list is %q, which is not %s", len(list)+1, word, wanted).Hintf("write plain numbers with white space between them"))
			return nil
		}
		list = append(list, item)
	}
	return list
}

func (l *loader) addValues(list []*Values, n node) []*Values {
	v := l.readValues(n, "property")
	if slices.ContainsFunc(list, func(other *Values) bool { return other.Property == v.Property }) {
		l.report(diag.Errorf(v.Pos, "%s is given values twice", v.Property).Hintf("remove one of the two"))
	}
	return append(list, v)
}

func (l *loader) readValues(n node, required string) *Values {
	v := &Values{Property: n.attr("property"), Seed: l.seed(n), Pos: n.pos()}
	if symbol := n.attr("unit"); symbol != "" {
		if v.Unit = l.model.Units.Unit(symbol); v.Unit == nil {
			l.report(diag.Errorf(n.valuePos("unit"), "unknown unit %q", symbol).Hintf("define it with <Unit>, or include the file that does"))
		}
	}
	v.List = listIn(l, n, "a number", func(word string) (float64, bool) {
		x, err := strconv.ParseFloat(word, 64)
		return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
	})
	_, single := n.raw("value")
	switch drawn := n.attr("distribution") != ""; {
	case v.List != nil && (single || drawn):
		l.report(diag.Errorf(v.Pos, "<%s> has both a list and a value or distribution", n.FullTag()).Hintf("keep one of them"))
	case drawn:
		l.readDistribution(v, n, required)
	case single:
		l.expectAttributes(n, required+" value", "unit")
		v.Value = l.number(n, "value", 0)
	case l.expectAttributes(n, required, "unit") && v.List == nil:
		v.List = []float64{}
	}
	return v
}

func (l *loader) readDistribution(v *Values, n node, required string) {
	v.Distribution = l.choice(n, "distribution", draw.Names()...)
	d := draw.Named(v.Distribution)
	if d == nil || !l.expectAttributes(n, required+" distribution "+strings.Join(d.Parameters, " "), "unit seed") {
		return
	}
	for _, name := range d.Parameters {
		v.Parameters = append(v.Parameters, l.number(n, name, 1))
	}
	if !d.Valid(v.Parameters) {
		l.report(diag.Errorf(v.Pos, "the distribution %s needs %s", v.Distribution, d.Needs).Hintf("correct %s", strings.Join(d.Parameters, " or ")))
	}
}

func (l *loader) readProjection(n node) *Projection {
	p := &Projection{
		ID: n.attr("id"), Source: strings.Fields(n.attr("source")), Target: strings.Fields(n.attr("target")), Pos: n.pos(),
		Rule: Rule(l.choice(n, "rule", string(AllToAll), string(OneToOne), string(Probability), string(FanIn), string(FanOut), string(Listed))),
		Seed: l.seed(n), Repeats: l.choice(n, "repeats", "true", "false") == "true", Probability: l.number(n, "probability", 0),
	}
	p.Origin = placeholder(p.ID, "projection", p.Pos)
	if form, known := ruleAttributes[p.Rule]; known || n.attr("rule") == "" {
		l.expectAttributes(n, "id source target rule "+form.required, "seed "+form.optional)
	}
	if p.Probability < 0 || p.Probability > 1 {
		l.report(diag.Errorf(n.valuePos("probability"), "the probability is %g", p.Probability).Hintf("give one from 0 to 1"))
	}
	if number := l.number(n, "number", 0); number < 0 || number > math.MaxInt32 || number != math.Floor(number) {
		l.report(diag.Errorf(n.valuePos("number"), "%g is not a number of connections", number).Hintf("give a whole number"))
	} else {
		p.Number = int(number)
	}
	allowed := []string{"hub:Part", "hub:Wire", "hub:EventWire", "hub:Delay"}
	if p.Rule == Listed || p.Rule == "" {
		allowed = append(allowed, "hub:Pairs")
	}
	l.eachChild(n, func(child node) { l.addToProjection(p, child) }, allowed...)
	l.checkWires(p)
	return p
}

func (l *loader) addToProjection(p *Projection, n node) {
	switch n.Tag {
	case "Part":
		l.expectAttributes(n, "name component per", "")
		part := &Part{Name: n.attr("name"), componentID: n.attr("component"), PerTarget: l.choice(n, "per", "connection", "target") == "target", Pos: n.pos()}
		if part.Name == SourceEnd || part.Name == TargetEnd || p.Part(part.Name) != nil || strings.Contains(part.Name, ".") {
			l.report(diag.Errorf(n.valuePos("name"), "a part cannot be named %q here", part.Name).Hintf("give it a name without a dot that nothing else in the projection has"))
		}
		l.eachChild(n, func(child node) { part.Values = l.addValues(part.Values, child) }, "hub:Values")
		p.Parts = append(p.Parts, part)
	case "Delay":
		if p.Delay != nil {
			l.report(diag.Errorf(n.pos(), "the projection has two delays").Hintf("remove one of the two"))
		}
		p.Delay = l.readValues(n, "")
		if u := p.Delay.Unit; u != nil && u.Dimension != units.Time {
			l.report(diag.Errorf(n.valuePos("unit"), "the delay is in %s, which is no unit of time", u.Symbol).Hintf(`give one such as "ms"`))
		}
	case "Pairs":
		l.expectAttributes(n, "", "")
		pairs := listIn(l, n, "an index", func(word string) (int32, bool) {
			index, err := strconv.ParseUint(word, 10, 31)
			return int32(index), err == nil
		})
		if p.Pairs = append(p.Pairs, pairs...); len(pairs)%2 != 0 {
			l.report(diag.Errorf(n.pos(), "the list has an odd number of indices, %d", len(pairs)).Hintf("give a source and a target for each connection"))
		}
	default:
		l.addWire(p, n)
	}
}

func (l *loader) addWire(p *Projection, n node) {
	w := &Wire{Events: n.Tag == "EventWire", Value: n.attr("value"), Into: n.attr("into"), Pos: n.pos()}
	l.eachChild(n, nil)
	if !l.expectAttributes(n, "from to"+when(w.Events && w.Value+w.Into != "", " value into"), "") {
		return
	}
	w.From.End, w.From.Name, _ = strings.Cut(n.attr("from"), ".")
	w.To.End, w.To.Name, _ = strings.Cut(n.attr("to"), ".")
	w.Carrier = placeholder(p.ID+"_"+w.To.Name, "wire", w.Pos)
	p.Wires = append(p.Wires, w)
}

func (l *loader) checkWires(p *Projection) {
	ends := []string{SourceEnd, TargetEnd}
	for _, part := range p.Parts {
		ends = append(ends, part.Name)
	}
	for _, w := range p.Wires {
		for attribute, t := range map[string]Terminal{"from": w.From, "to": w.To} {
			if !slices.Contains(ends, t.End) || t.Name == "" {
				l.report(diag.Errorf(xmlread.ValuePos(w.Pos, attribute, 0), "%s names no port or variable of the source, the target or a part", attribute).
					Hintf("%s", diag.Suggest(t.End, ends, "write an end of the projection, a dot and a name")))
			}
		}
	}
	delayed := func(w *Wire) bool { return w.Events && w.From.End == SourceEnd }
	if d := p.Delay; d != nil && (d.Value != 0 || d.List != nil || d.Distribution != "") && !l.failed && !slices.ContainsFunc(p.Wires, delayed) {
		l.report(diag.Errorf(d.Pos, "the delay has no effect, since no event wire leaves the source").
			Hintf("to delay a value, pass it through a part with a hub:DelayedVariable"))
	}
}

func (l *loader) resolveParts(c *Component) {
	for _, p := range c.projections {
		for _, part := range p.Parts {
			if part.componentID != "" {
				part.Component = l.lookUp(part.componentID, xmlread.ValuePos(part.Pos, "component", 0))
			}
		}
	}
}
