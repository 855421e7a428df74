// Package nineml exports a system as one NineML 1.0 document, in SI units.
package nineml

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/units"
	"lemshub/exporters/internal/circuit"
	"lemshub/exporters/internal/markup"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/target"
)

const namespace = "http://nineml.net/9ML/1.0"

// Target writes B.9ml.
var Target = target.Target{
	Name:     "nineml",
	Summary:  "NineML 1.0: component classes, populations and projections",
	Features: circuit.Features(),
	Build:    build,
}

// reserved has NineML's own words, and then Python's, since NineML's library reads expressions as Python.
const reserved = `t pi true false random exp sin cos log log10 pow abs sinh cosh tanh sqrt mod atan asin acos asinh acosh atanh atan2
	and as assert async await break class continue def del elif else except exec finally for from global if import in is
	lambda max min none nonlocal not or pass print raise return try while with yield`

// maxRows bounds the memory of an export, whose document takes some hundred bytes for each listed number.
const maxRows = 2_000_000

func dialect() circuit.Dialect {
	return circuit.Dialect{
		Language: printer.NineML, Reserved: strings.Fields(reserved), Random: "random.uniform()", Edges: true,
		Takes: func(circuit.Wiring) bool { return true },
	}
}

// writer builds the document. Classes, dimensions and units are declared when they are first named.
type writer struct {
	*circuit.Circuit
	classes, network, measures *etree.Element // each only holds its part of the document

	shared     map[string]string // the names of the classes that are ours, by their purpose
	dimensions map[units.Dimension]string
	symbols    map[units.Dimension]string
	rows       int
}

func build(input target.Input) (target.Output, error) {
	c, err := circuit.Build(input.System, dialect())
	if err != nil {
		return target.Output{}, err
	}
	w := &writer{
		Circuit: c, classes: etree.NewElement("classes"), network: etree.NewElement("network"), measures: etree.NewElement("measures"),
		shared: map[string]string{}, dimensions: map[units.Dimension]string{}, symbols: map[units.Dimension]string{},
	}
	for _, class := range c.Classes {
		w.writeClass(class)
	}
	for _, g := range c.Populations {
		w.writePopulation(g)
	}
	for _, p := range c.Projections {
		w.writeProjection(p)
	}
	if w.rows > maxRows {
		return target.Output{}, target.Unsupported{{
			What: "a network that takes more than 2,000,000 numbers to list", Pos: input.System.Populations[0].Unit.Component.Pos,
		}}
	}

	root := etree.NewElement("NineML")
	root.CreateAttr("xmlns", namespace)
	for _, part := range []*etree.Element{w.classes, w.network, w.measures} {
		root.Child = append(root.Child, part.Child...)
	}
	note := c.Annotate(markup.Add(root, "Annotations"), filepath.Base(input.System.Source))
	markup.SetAttrs(note, "duration", markup.Number(c.Duration()), "step", markup.Number(c.Step(0)))
	data, err := markup.Serialise(root)
	return target.Output{Files: []target.File{{Name: input.Base + ".9ml", Data: data}}}, err
}

func (w *writer) dimension(d units.Dimension) string {
	if w.dimensions[d] == "" {
		name, _ := circuit.Describe(d)
		w.dimensions[d] = w.Names.Claim(name)
		element := markup.Add(w.measures, "Dimension", "name", w.dimensions[d])
		for i, exponent := range d.Exponents() {
			if exponent != 0 {
				element.CreateAttr("mltiknj"[i:i+1], strconv.Itoa(exponent))
			}
		}
	}
	return w.dimensions[d]
}

func (w *writer) unit(d units.Dimension) string {
	if w.symbols[d] == "" {
		_, symbol := circuit.Describe(d)
		w.symbols[d] = w.Names.Claim(symbol)
		markup.Add(w.measures, "Unit", "symbol", w.symbols[d], "dimension", w.dimension(d), "power", "0")
	}
	return w.symbols[d]
}

func (w *writer) writeClass(c *circuit.Class) {
	class := markup.Add(w.classes, "ComponentClass", "name", c.Name)
	declare := func(parent *etree.Element, tag string, quantities []circuit.Quantity, more ...string) {
		for _, q := range quantities {
			markup.SetAttrs(markup.Add(parent, tag, "name", q.Name, "dimension", w.dimension(q.Dimension)), more...)
		}
	}
	declare(class, "Parameter", c.Parameters)
	for _, name := range c.EventsOut {
		markup.Add(class, "EventSendPort", "name", name)
	}
	for _, name := range c.EventsIn {
		markup.Add(class, "EventReceivePort", "name", name)
	}
	declare(class, "AnalogSendPort", c.Sends)
	declare(class, "AnalogReceivePort", c.Receives)
	declare(class, "AnalogReducePort", c.Sums, "operator", "+")

	dynamics := markup.Add(class, "Dynamics")
	declare(dynamics, "StateVariable", c.States)
	for _, r := range c.Regimes {
		regime := markup.Add(dynamics, "Regime", "name", r.Name)
		circuit.AddFormulas(regime, "TimeDerivative", "variable", r.Rates)
		for _, t := range r.Transitions {
			writeTransition(regime, t)
		}
	}
	circuit.AddFormulas(dynamics, "Alias", "name", c.Aliases)
	for _, constant := range c.Constants {
		markup.Add(dynamics, "Constant", "name", constant.Name, "units", w.unit(constant.Dimension)).SetText(markup.Number(constant.Numbers[0]))
	}
}

func writeTransition(regime *etree.Element, t circuit.Transition) {
	var element *etree.Element
	if t.Trigger == "" {
		element = markup.Add(regime, "OnEvent", "port", t.Port, "target_regime", t.Target)
	} else {
		element = markup.Add(regime, "OnCondition", "target_regime", t.Target)
		circuit.AddMath(markup.Add(element, "Trigger"), t.Trigger)
	}
	circuit.AddFormulas(element, "StateAssignment", "variable", t.Assignments)
	for _, port := range t.Sends {
		markup.Add(element, "OutputEvent", "port", port)
	}
}
