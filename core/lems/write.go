package lems

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/units"
)

const (
	namespace  = "http://www.neuroml.org/lems/0.7.6"
	indentUnit = "  "
)

// Canonical writes the model as one LEMS file that includes nothing. It loads to the same values in the same
// order, and writing what was loaded from it gives the same bytes.
func (m *Model) Canonical() ([]byte, error) {
	w := &writer{
		model: m, types: map[*Type]bool{}, dimensions: map[string]bool{"time": true}, symbols: map[string]bool{},
		verbatim: map[*etree.Element]bool{}, byName: map[string]*Type{},
	}
	for _, t := range m.Types {
		w.byName[t.Name] = t
	}
	// Each part tells what it needs of the one before it, so they are made last first.
	components := w.components()
	types := w.typeDefinitions()
	constants := w.constants()
	unitDefinitions := w.units()
	groups := [][]*etree.Element{w.target(), w.dimensionDefinitions(), unitDefinitions, constants}
	for _, e := range append(types, components...) {
		groups = append(groups, []*etree.Element{e})
	}

	doc := etree.NewDocument()
	doc.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	doc.CreateText("\n")
	root := element(&doc.Element, "Lems", "xmlns", namespace, "xmlns:hub", when(w.version > 0, extensionNamespace),
		"hub:version", when(w.version > 0, strconv.Itoa(w.version)), "description", flow(m.description))
	for _, group := range groups {
		for _, e := range group {
			root.CreateText("\n" + indentUnit)
			root.AddChild(e)
			w.indent(e, "\n"+indentUnit)
		}
		if len(group) > 0 {
			root.CreateText("\n")
		}
	}
	doc.CreateText("\n")
	text, err := doc.WriteToBytes()
	// jLEMS knows no entities, and predicates have apostrophes. All values are in double quotes, so these are safe.
	return bytes.ReplaceAll(text, []byte("&apos;"), []byte("'")), err
}

type writer struct {
	model  *Model
	byName map[string]*Type
	// What has been found to be needed.
	types      map[*Type]bool
	dimensions map[string]bool
	symbols    map[string]bool
	annotated  bool // some annotation has content
	version    int  // of our own namespace; 0 if nothing uses it

	verbatim map[*etree.Element]bool // prose, whose white space is its own
}

// element makes an element, in a parent unless that is nil, from pairs of names and values. An empty value is left out.
func element(parent *etree.Element, tag string, pairs ...string) *etree.Element {
	e := etree.NewElement(tag)
	if parent != nil {
		parent.AddChild(e)
	}
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			e.CreateAttr(pairs[i], oneLine(pairs[i+1]))
		}
	}
	return e
}

// oneLine makes the white space of an attribute's value what reading it would make it.
var oneLine = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace

// flow removes the indentation that a description had in its file.
func flow(text string) string { return strings.Join(strings.Fields(text), " ") }

// when is the value if the condition holds, and else empty, so that the attribute is left out.
func when(condition bool, value string) string {
	if condition {
		return value
	}
	return ""
}

func formatNumber(x float64) string {
	if math.IsInf(x, 0) {
		return when(x < 0, "-") + "Infinity"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// indent puts each child on a line of its own. etree's Indent would also change prose.
func (w *writer) indent(e *etree.Element, margin string) {
	if len(e.Child) == 0 || w.verbatim[e] {
		return
	}
	children := e.Child
	e.Child = make([]etree.Token, 0, 2*len(children)+1)
	for _, child := range children {
		e.Child = append(e.Child, etree.NewText(margin+indentUnit), child)
		switch child := child.(type) {
		case *etree.Element:
			w.indent(child, margin+indentUnit)
		case *rowsToken:
			child.margin = margin + indentUnit
		}
	}
	e.Child = append(e.Child, etree.NewText(margin))
}

// needUnit notes the unit, if any, that a text has.
func (w *writer) needUnit(text string) {
	if number, symbol := units.Split(text); number != "" && w.model.Units.Unit(symbol) != nil {
		w.symbols[symbol] = true
	}
}

// quantityText keeps a quantity's digits and unit, and so its every bit. The space keeps jLEMS from reading 1F as a float.
func quantityText(text string) string {
	number, symbol := units.Split(text)
	if symbol == "" {
		return number
	}
	return number + " " + symbol
}

func (w *writer) quantity(text string) string {
	w.needUnit(text)
	return quantityText(text)
}

func (w *writer) dimension(name string) string {
	w.dimensions[name] = true
	return name
}

func (w *writer) target() []*etree.Element {
	t := w.model.Target
	if t == nil {
		return nil
	}
	return []*etree.Element{element(nil, "Target", "component", t.Component.ID, "reportFile", t.ReportFile, "timesFile", t.TimesFile)}
}

func (w *writer) dimensionDefinitions() []*etree.Element {
	var list []*etree.Element
	for _, name := range w.model.Units.DimensionNames() {
		if !w.dimensions[name] {
			continue
		}
		d, _ := w.model.Units.Dimension(name)
		pairs := []string{"name", name}
		for i, exponent := range d.Exponents() {
			pairs = append(pairs, "mltiknj"[i:i+1], when(exponent != 0, strconv.Itoa(exponent)))
		}
		list = append(list, element(nil, "Dimension", pairs...))
	}
	return list
}

func (w *writer) units() []*etree.Element {
	var list []*etree.Element
	for _, u := range w.model.Units.Units() {
		if w.symbols[u.Symbol] {
			list = append(list, element(nil, "Unit", "symbol", u.Symbol, "dimension", w.dimension(u.DimensionName), "power", strconv.Itoa(u.Power),
				"scale", when(u.Scale != 1, formatNumber(u.Scale)), "offset", when(u.Offset != 0, formatNumber(u.Offset))))
		}
	}
	return list
}

// constants writes top-level constants as jLEMS needs them: known by symbol, with a plain SI number.
func (w *writer) constants() []*etree.Element {
	var list []*etree.Element
	for _, c := range w.model.Constants {
		list = append(list, element(nil, "Constant", "name", c.Name, "symbol", c.Name, "dimension", w.plainDimension(&c.Quantity),
			"value", formatNumber(c.Value), "description", flow(c.Description)))
	}
	return list
}

// plainDimension names the dimension of a value that is written without the unit that may have given it.
func (w *writer) plainDimension(q *Quantity) string {
	name := q.dimensionName
	if name == "" && !q.AnyDimension {
		name, _ = w.model.Units.Name(q.Dimension)
	}
	return w.dimension(name)
}
