package nineml

import (
	"strconv"

	"github.com/beevik/etree"

	"lemshub/core/units"
	"lemshub/exporters/internal/circuit"
	"lemshub/exporters/internal/markup"
)

func (w *writer) writePopulation(g *circuit.Group) {
	population := markup.Add(w.network, "Population", "name", g.Name)
	markup.Add(population, "Size").SetText(strconv.Itoa(g.Size))
	w.writeGroup(markup.Add(population, "Cell"), g, "_cell")
}

func (w *writer) writeGroup(parent *etree.Element, g *circuit.Group, suffix string) {
	component := w.addComponent(parent, g.Name+suffix, g.Class.Name)
	for _, value := range g.Parameters {
		w.writeValue(markup.Add(component, "Property", "name", value.Name), value.Dimension, value.Numbers)
	}
	for _, value := range g.Initial {
		w.writeValue(markup.Add(component, "Initial", "name", value.Name), value.Dimension, value.Numbers)
	}
}

func (w *writer) addComponent(parent *etree.Element, name, class string) *etree.Element {
	component := markup.Add(parent, "Component", "name", w.Names.Claim(name))
	markup.Add(component, "Definition").SetText(class)
	return component
}

func (w *writer) writeValue(parent *etree.Element, dimension units.Dimension, numbers []float64) {
	if parent.CreateAttr("units", w.unit(dimension)); len(numbers) == 1 {
		markup.Add(parent, "SingleValue").SetText(markup.Number(numbers[0]))
	} else {
		w.writeArray(parent, len(numbers), func(i int) string { return markup.Number(numbers[i]) })
	}
}

// writeArray gives each number as an attribute, as NineML's library reads it.
func (w *writer) writeArray(parent *etree.Element, length int, number func(int) string) {
	if w.rows += length; w.rows > maxRows {
		return
	}
	array := markup.Add(parent, "ArrayValue")
	for i := range length {
		markup.Add(array, "ArrayValueRow", "index", strconv.Itoa(i), "value", number(i))
	}
}

func (w *writer) writeProjection(p *circuit.Projection) {
	synapse, wiring := p.Synapse, p.Wiring
	if synapse == nil {
		synapse, wiring = w.relay(p)
	}
	addWires := func(parent *etree.Element, tag string, wires []circuit.Wire) {
		for _, wire := range wires {
			markup.Add(parent, tag, "send_port", wire.Send, "receive_port", wire.Receive)
		}
	}
	projection := markup.Add(w.network, "Projection", "name", p.Name)
	markup.Add(markup.Add(projection, "Source"), "Reference").SetText(p.Source.Name)
	destination := markup.Add(projection, "Destination")
	markup.Add(destination, "Reference").SetText(p.Target.Name)
	addWires(destination, "FromResponse", wiring.ToTarget)
	w.writeConnectivity(markup.Add(projection, "Connectivity"), p)
	response := markup.Add(projection, "Response")
	w.writeGroup(response, synapse, "_response")
	addWires(response, "FromSource", wiring.FromSource)
	addWires(response, "FromDestination", wiring.FromTarget)
	w.writeValue(markup.Add(projection, "Delay"), units.Time, p.Delays)
}

// relay returns a response that passes on what it gets, for a projection without synapses: NineML wants one in each.
func (w *writer) relay(p *circuit.Projection) (*circuit.Group, circuit.Wiring) {
	wire := p.FromSource[0]
	kind, _ := circuit.Describe(wire.Dimension)
	class := circuit.Relay(wire.Dimension)
	class.Receives, class.Sums = class.Sums, nil
	if wire.Event {
		kind, class = "event", &circuit.Class{EventsIn: []string{circuit.RelayIn}, EventsOut: []string{circuit.RelayOut}, Regimes: class.Regimes}
		class.Regimes[0].Transitions = []circuit.Transition{{Port: circuit.RelayIn, Sends: class.EventsOut, Target: class.Regimes[0].Name}}
	}
	purpose := kind + "_relay"
	if class.Name = w.shared[purpose]; class.Name == "" {
		class.Name = w.Names.Claim(purpose)
		w.shared[purpose] = class.Name
		w.writeClass(class)
	}
	return &circuit.Group{Name: p.Name, Class: class}, circuit.Wiring{
		FromSource: []circuit.Wire{{Send: wire.Send, Receive: circuit.RelayIn}},
		ToTarget:   []circuit.Wire{{Send: circuit.RelayOut, Receive: wire.Receive}},
	}
}

func (w *writer) writeConnectivity(parent *etree.Element, p *circuit.Projection) {
	name := p.Name + "_connectivity"
	switch {
	case p.OneToOne():
		w.addComponent(parent, name, w.rule("OneToOne"))
	case p.AllToAll():
		w.addComponent(parent, name, w.rule("AllToAll"))
	default:
		lists := []string{"sourceIndices", "destinationIndices"}
		component := w.addComponent(parent, name, w.rule("Explicit", lists...))
		for k, indices := range [][]int32{p.From, p.To} {
			property := markup.Add(component, "Property", "name", lists[k], "units", w.unit(units.Dimension{}))
			w.writeArray(property, len(indices), func(i int) string { return strconv.Itoa(int(indices[i])) })
		}
	}
}

// rule returns the name of the class for one of the standard library's connection rules.
func (w *writer) rule(name string, parameters ...string) string {
	if w.shared[name] == "" {
		w.shared[name] = w.Names.Claim(name)
		class := markup.Add(w.classes, "ComponentClass", "name", w.shared[name])
		for _, parameter := range parameters {
			markup.Add(class, "Parameter", "name", parameter, "dimension", w.dimension(units.Dimension{}))
		}
		markup.Add(class, "ConnectionRule", "standard_library", namespace+"/connectionrules/"+name)
	}
	return w.shared[name]
}
