package lems

import (
	"math"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/units"
	"lemshub/core/xmlread"
)

// isStructural tells the attributes that say what a component is, and are no values of it.
func isStructural(c *Component, n node, key string) bool {
	return key == "id" || key == "type" || key == "extends" || key == "xmlns" || key == "role" && c.Element != n.Tag
}

func (l *loader) readAttributes(c *Component, n node) {
	c.attributes = make([]attribute, 0, len(n.Attr))
	for _, given := range n.Attr {
		if given.Space != "" || isStructural(c, n, given.Key) {
			continue
		}
		a := attribute{name: given.Key, text: given.Value}
		if q := c.Type.numericMember(a.name); q != nil {
			a.text = l.impliedNumber(c.Type, a.text)
			a.value, a.numeric = l.value(c.Type, q, a.text, c.Pos), true
		} else {
			a.text = strings.TrimSpace(a.text)
		}
		c.attributes = append(c.attributes, a)
	}
}

// numericMember returns the member that makes an attribute a number, or nil.
func (t *Type) numericMember(name string) *numeric {
	if parameter := find(t.Parameters, name); parameter != nil {
		return &numeric{name: name, want: parameter.wanted(), settled: find(t.fixed, name)}
	}
	if constant := find(t.Constants, name); constant != nil {
		return &numeric{name: name, want: constant.wanted(), settled: constant}
	}
	if text := find(t.texts, name); text != nil && text.tag == "IndexParameter" {
		return &numeric{name: name, want: &units.Dimension{}, index: true}
	}
	return nil
}

// numeric is what an attribute's number must be.
type numeric struct {
	name    string
	want    *units.Dimension
	settled *Constant // the value that the type gives it
	index   bool
}

// value reads and checks an attribute of the element at pos.
func (l *loader) value(t *Type, member *numeric, text string, pos diag.Pos) float64 {
	if l.overflowed {
		return 0
	}
	value, _, problem := l.model.Units.Parse(text, member.want)
	switch {
	case problem != nil:
		l.reportValue(t, member.name, quantityFault(member.name, xmlread.ValuePos(pos, member.name, problem.Offset), problem))
	case member.index && (value < 0 || value != math.Trunc(value)):
		l.report(diag.Errorf(xmlread.ValuePos(pos, member.name, 0), "%s: %q is not an index", member.name, text).Hintf("write a whole number from 0"))
	case member.settled != nil:
		// Two spellings of one value, such as 1mV and 0.001V, may differ by rounding.
		if math.Abs(value-member.settled.Value) > 1e-12*math.Abs(member.settled.Value) {
			l.report(diag.Errorf(xmlread.ValuePos(pos, member.name, 0), "%s is %s here, but the type %s fixes it at %s",
				member.name, strings.TrimSpace(text), t.Name, strings.TrimSpace(member.settled.text)).
				Hintf("remove the attribute, or use a type in which %s is a free Parameter", member.name))
		}
	}
	return value
}

// requireParameters reports the parameters that have no value, and the attributes that mean nothing.
func (l *loader) requireParameters(c *Component) {
	var unknown []string
	for i := range c.attributes {
		if a := &c.attributes[i]; !a.numeric && !c.Type.incomplete && !c.Type.reads(a.name) {
			unknown = append(unknown, a.name)
			l.warnOfAttribute(c, a.name)
		}
	}
	for _, parameter := range c.Type.Parameters {
		if c.attribute(parameter.Name) == nil && find(c.Type.fixed, parameter.Name) == nil {
			unit := ""
			if !parameter.AnyDimension && !parameter.Dimension.IsNone() {
				unit = " with a unit of " + parameter.dimensionName
			}
			l.reportValue(c.Type, parameter.Name, diag.Errorf(c.Pos, "%s has no value for the parameter %q", c.label(), parameter.Name).
				Hintf(`add %s="..."%s%s`, parameter.Name, unit, insteadOf(parameter.Name, unknown)))
		}
	}
}

// reads tells whether an attribute that is no number means something to the type.
func (t *Type) reads(name string) bool {
	if find(t.texts, name) != nil || find(t.References, name) != nil || find(t.Links, name) != nil || find(t.Child, name) != nil {
		return true
	}
	named := false
	walkBuilders(t.Structure, func(b *Builder) {
		for _, value := range b.Attributes {
			named = named || value == name
		}
	})
	return named
}

// descriptive attributes are those that any component may carry for people.
var descriptive = []string{"name", "description", "metaid", "neuroLexId"}

// schemaOnly lists the attributes that NeuroML's schema allows and its LEMS types leave out.
var schemaOnly = map[string][]string{
	"baseChannelDensity":    {"segment"},
	"baseChannelPopulation": {"segment", "segmentGroup"},
	"spikeThresh":           {"segmentGroup"},
	"initMembPotential":     {"segmentGroup"},
	"q10Fixed":              {"experimentalTemp", "q10Factor"},
	"q10ExpTemp":            {"fixedQ10"},
	"region":                {"space"},
	"basePopulation":        {"extracellularProperties"},
	"instance":              {"i", "j", "k"},
	"electricalConnection":  {"preSegment", "postSegment", "preFractionAlong", "postFractionAlong"},
	"continuousConnection":  {"preSegment", "postSegment", "preFractionAlong", "postFractionAlong"},
}

// warnOfAttribute warns once for each type and name.
func (l *loader) warnOfAttribute(c *Component, name string) {
	key := typeAttribute{c.Type, name}
	if l.warned[key] || slices.Contains(descriptive, name) {
		return
	}
	l.warned[key] = true
	t := c.Type
	for ancestor := t; ancestor != nil; ancestor = ancestor.Base {
		if slices.Contains(schemaOnly[ancestor.Name], name) {
			return
		}
	}
	known := slices.Concat(names(t.Parameters), names(t.texts), names(t.References), names(t.Links))
	hint := diag.Suggest(name, known, "remove it")
	if find(t.Properties, name) != nil {
		hint = "it is a Property, which only a connection can set"
	}
	for _, subtype := range l.model.Types {
		if subtype.baseName == t.Name && find(l.typeNamed(subtype.Name).Parameters, name) != nil {
			hint = `to use it, add type="` + subtype.Name + `"`
		}
	}
	l.report(diag.Warnf(c.TextPos(name), "the type %s has no attribute %q, so it is ignored", t.Name, name).Hintf("%s", hint))
}

type typeAttribute struct {
	t    *Type
	name string
}

// onlyConnects tells the types whose components may be kept as a run.
func (t *Type) onlyConnects() bool {
	makesInstances := func(b *Builder) bool { return b.Kind != With && b.Kind != EventConnection && b.Kind != Tunnel }
	selects := func(p *DerivedParameter) bool { return p.Select != "" }
	return t.Dynamics == nil && len(t.Structure) > 0 && len(t.Simulation) == 0 &&
		!slices.ContainsFunc(t.Structure, makesInstances) && !slices.ContainsFunc(t.DerivedParameters, selects)
}

// addRun adds like siblings as one component, if their type allows that, and reads the values of every row.
func (l *loader) addRun(parent *Component, n node, rows *xmlread.Run) bool {
	r := &run{rows: rows, idColumn: -1}
	for i, a := range n.Attr {
		switch {
		case a.Space != "", a.Key == "extends", a.Key == "role", a.Key == "xmlns", a.Key == "type" && !uniform(rows, i):
			return false
		case a.Key == "id":
			r.idColumn = i
		case a.Key != "type":
			r.columns = append(r.columns, column{source: i})
		}
	}
	c := l.start(n, parent)
	if c == nil {
		parent.ownExtras().lostChild = true
		return true // the other rows have the same fault
	}
	fillsSlot := func(a etree.Attr) bool { return find(c.Type.Child, a.Key) != nil }
	if !c.Type.onlyConnects() || slices.Contains(parent.Type.Child, c.Member) || slices.ContainsFunc(n.Attr, fillsSlot) {
		return false
	}
	l.complete(c, n)
	for i, a := range c.attributes {
		if member := c.Type.numericMember(a.name); member != nil {
			r.columns[i].values = l.columnValues(c.Type, member, rows, r.columns[i].source)
		}
	}
	c.run = r
	parent.Children = append(parent.Children, c)
	return true
}

// remembered is how many different texts of a column keep their values, since weights and delays often repeat.
const remembered = 4096

func (l *loader) columnValues(t *Type, member *numeric, rows *xmlread.Run, source int) []float64 {
	values, known, cursor := make([]float64, rows.Len()), map[string]float64{}, rows.Cursor()
	for row := range values {
		text := cursor.Value(row, source)
		value, seen := known[text]
		if !seen || l.failed { // a fault is reported for each row that has it
			if value = l.value(t, member, text, cursor.Pos(row)); len(known) < remembered {
				known[text] = value
			}
		}
		values[row] = value
	}
	return values
}

func uniform(rows *xmlread.Run, source int) bool {
	first, cursor := rows.Value(0, source), rows.Cursor()
	for row := range rows.Len() {
		if cursor.Value(row, source) != first {
			return false
		}
	}
	return true
}
