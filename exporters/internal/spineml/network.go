package spineml

import (
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"github.com/beevik/etree"

	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/circuit"
	"lemshub/exporters/internal/markup"
	"lemshub/exporters/internal/target"
)

// maxInline is the length beyond which a list goes into a binary file.
const maxInline = 10_000

func (w *writer) network(sys *system.System) *etree.Element {
	root := etree.NewElement("LL:SpineML")
	markup.SetAttrs(root, "xmlns", networkLayer, "xmlns:LL", lowLevelLayer, "name", w.base)
	w.Annotate(markup.Add(root, "LL:Annotation"), filepath.Base(sys.Source))
	neurons := map[*circuit.Group]*etree.Element{}
	for _, g := range w.Populations {
		neurons[g] = w.addGroup(markup.Add(root, "LL:Population"), "LL:Neuron", "neuron_body", g)
		neurons[g].CreateAttr("size", strconv.Itoa(g.Size))
	}
	// One element holds all the synapses from one population to another.
	projections := map[[2]*circuit.Group]*etree.Element{}
	for _, p := range w.Projections {
		if p.Synapse == nil {
			wire := p.FromSource[0]
			w.writeConnections(markup.Add(neurons[p.Target], "LL:Input", "src", p.Source.Name, "src_port", wire.Send, "dst_port", wire.Receive), p)
			continue
		}
		ends := [2]*circuit.Group{p.Source, p.Target}
		if projections[ends] == nil {
			projections[ends] = markup.Add(neurons[p.Source].Parent(), "LL:Projection", "dst_population", p.Target.Name)
		}
		w.writeSynapse(markup.Add(projections[ends], "LL:Synapse"), p)
	}
	return root
}

// writeSynapse makes the model's synapse the weight update, which exists once for each connection as that does.
func (w *writer) writeSynapse(synapse *etree.Element, p *circuit.Projection) {
	w.writeConnections(synapse, p)
	update := w.addGroup(synapse, "LL:WeightUpdate", "weight_update", p.Synapse)
	markup.SetAttrs(update, "input_src_port", p.FromSource[0].Send, "input_dst_port", p.FromSource[0].Receive)
	for _, wire := range p.FromTarget {
		markup.SetAttrs(update, "feedback_src_port", wire.Send, "feedback_dst_port", wire.Receive)
	}
	if w.sum == nil {
		w.sum = circuit.Relay(units.Dimension{})
		w.sum.Name = w.Names.Claim("sum")
	}
	post := w.addGroup(synapse, "LL:PostSynapse", "postsynapse", &circuit.Group{Name: w.Names.Claim(p.Name + "_sum"), Class: w.sum})
	markup.SetAttrs(post, "input_src_port", p.ToTarget[0].Send, "input_dst_port", circuit.RelayIn,
		"output_src_port", circuit.RelayOut, "output_dst_port", p.ToTarget[0].Receive)
}

func (w *writer) addGroup(parent *etree.Element, tag, kind string, g *circuit.Group) *etree.Element {
	element := markup.Add(parent, tag, "name", g.Name, "url", w.classFile(g.Class, kind))
	for _, values := range [][]circuit.Value{g.Parameters, g.Initial} {
		for _, value := range values {
			w.writeValues(markup.Add(element, "Property", "name", value.Name, "dimension", label(value.Dimension)), value.Numbers)
		}
	}
	return element
}

func (w *writer) writeValues(parent *etree.Element, numbers []float64) {
	if len(numbers) == 1 {
		markup.Add(parent, "FixedValue", "value", markup.Number(numbers[0]))
		return
	}
	list := markup.Add(parent, "ValueList")
	if len(numbers) > maxInline {
		data := make([]byte, 0, 12*len(numbers))
		for i, x := range numbers {
			data = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint32(data, uint32(i)), math.Float64bits(x))
		}
		w.addBinary(list, "values", data, "num_elements", strconv.Itoa(len(numbers)))
		return
	}
	for i, x := range numbers {
		markup.Add(list, "Value", "index", strconv.Itoa(i), "value", markup.Number(x))
	}
}

func (w *writer) writeConnections(parent *etree.Element, p *circuit.Projection) {
	withDelay := func(tag string) *etree.Element {
		element := markup.Add(parent, tag)
		w.writeValues(markup.Add(element, "Delay", "dimension", label(units.Time)), p.Delays)
		return element
	}
	// A binary list would round differing delays to single precision.
	switch oneDelay := len(p.Delays) == 1; {
	case oneDelay && p.OneToOne():
		withDelay("OneToOneConnection")
	case oneDelay && p.AllToAll():
		withDelay("AllToAllConnection")
	case oneDelay && len(p.From) > maxInline:
		data := make([]byte, 0, 8*len(p.From))
		for k, from := range p.From {
			data = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(data, uint32(from)), uint32(p.To[k]))
		}
		w.addBinary(withDelay("ConnectionList"), "connections", data,
			"num_connections", strconv.Itoa(len(p.From)), "explicit_delay_flag", "0", "packed_data", "true")
	default:
		list := markup.Add(parent, "ConnectionList")
		for k, from := range p.From {
			markup.Add(list, "Connection", "src_neuron", strconv.Itoa(int(from)), "dst_neuron", strconv.Itoa(int(p.To[k])),
				"delay", markup.Number(p.Delays[min(k, len(p.Delays)-1)]))
		}
	}
}

func (w *writer) addBinary(list *etree.Element, content string, data []byte, attributes ...string) {
	name := fmt.Sprintf("%s_%s%d.bin", w.base, content, len(w.files))
	w.files = append(w.files, target.File{Name: name, Data: data})
	markup.SetAttrs(markup.Add(list, "BinaryFile", "file_name", name), attributes...)
}
