// Package spineml exports a system as a SpineML project: a file for each component class, the network in the
// low-level layer, the experiment, and SpineCreator's project and drawing.
package spineml

import (
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/circuit"
	"lemshub/exporters/internal/markup"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/target"
)

// The XML namespace of each layer.
const (
	componentLayer  = "http://www.shef.ac.uk/SpineMLComponentLayer"
	networkLayer    = "http://www.shef.ac.uk/SpineMLNetworkLayer"
	lowLevelLayer   = "http://www.shef.ac.uk/SpineMLLowLevelNetworkLayer"
	experimentLayer = "http://www.shef.ac.uk/SpineMLExperimentLayer"
)

// Target writes B.proj and the files that it lists.
var Target = target.Target{
	Name:     "spineml",
	Summary:  "SpineML: a project with its components, network and experiment",
	Features: append(circuit.Features(), system.StepDependence, system.Noise),
	Build:    build,
}

// reserved has SpineML's own words, and then those of C++, into which its simulators paste the names.
const reserved = `t dt e pi randomUniform randomNormal randomExponential rand mod pow exp sin cos tan asin acos atan atan2 sinh cosh
	tanh asinh acosh atanh log log10 sqrt fabs ceil floor fmod round min max
	and auto bool break case catch char class const continue default delete do double else enum explicit export extern false
	float for friend goto if inline int long namespace new not operator or private protected public register return short
	signed sizeof static struct switch template this throw true try typedef union unsigned using virtual void volatile while xor`

// power gives the units. SpineML's time is in ms and its simulators convert nothing, so all other units are chosen
// to fit that and one another: mV, nA, µS, nF, MΩ, µm and mM.
func power(d units.Dimension) int { return -9*d.M - 6*d.L - 3*d.T - 9*d.I - 18*d.N }

// label names a unit, which is only for the reader.
func label(d units.Dimension) string {
	name, _ := circuit.Describe(d)
	if symbol := map[string]string{
		"time": "ms", "voltage": "mV", "current": "nA", "conductance": "uS", "capacitance": "nF", "resistance": "MOhm", "per_time": "kHz",
	}[name]; symbol != "" {
		return symbol
	}
	return "?"
}

// takes accepts what a weight update can be: it has one port for its source, at most one for its target, and one
// value for the post-synapse to add up.
func takes(w circuit.Wiring) bool {
	return len(w.FromSource) == 1 && len(w.FromTarget) <= 1 && len(w.ToTarget) == 1 && !w.ToTarget[0].Event
}

type writer struct {
	*circuit.Circuit
	base  string
	files []target.File
	err   error
	// classFiles has the file of each class that is written, and components lists them.
	classFiles map[*circuit.Class]string
	components []string
	sum        *circuit.Class // of every post-synapse
}

func build(input target.Input) (target.Output, error) {
	c, err := circuit.Build(input.System, circuit.Dialect{
		Language: printer.SpineML, Reserved: strings.Fields(reserved), Random: "randomUniform", Power: power, Takes: takes,
	})
	if err != nil {
		return target.Output{}, err
	}
	w := &writer{Circuit: c, base: input.Base, classFiles: map[*circuit.Class]string{}}
	network, experiment, drawing := "NetLayer_"+w.base+".spineml", "Experiment_"+w.base+".spineml", w.base+".metadata.xml"
	w.addFile(network, w.network(input.System))
	w.addFile(experiment, w.experiment(network, input.System))
	w.addFile(drawing, w.drawing())

	project := etree.NewElement("SpineCreatorProject")
	markup.Add(markup.Add(project, "Network"), "File", "name", network, "metaFile", drawing)
	components := markup.Add(project, "Components")
	for _, name := range w.components {
		markup.Add(components, "File", "name", name)
	}
	markup.Add(project, "Layouts")
	markup.Add(markup.Add(project, "Experiments"), "File", "name", experiment)
	listed := w.files
	w.files = nil
	w.addFile(w.base+".proj", project)
	return target.Output{Files: append(w.files, listed...)}, w.err
}

func (w *writer) addFile(name string, root *etree.Element) {
	data, err := markup.Serialise(root)
	if w.files = append(w.files, target.File{Name: name, Data: data}); err != nil {
		w.err = err
	}
}

// classFile returns the name of a class's file. The first is B.spineml; a file can hold only one class.
func (w *writer) classFile(c *circuit.Class, kind string) string {
	if w.classFiles[c] == "" {
		name := w.base + "_" + c.Name + ".spineml"
		if w.components == nil {
			name = w.base + ".spineml"
		}
		w.classFiles[c], w.components = name, append(w.components, name)
		w.addFile(name, component(c, kind))
	}
	return w.classFiles[c]
}

func component(c *circuit.Class, kind string) *etree.Element {
	root := etree.NewElement("SpineML")
	root.CreateAttr("xmlns", componentLayer)
	class := markup.Add(root, "ComponentClass", "name", c.Name, "type", kind)
	declare := func(parent *etree.Element, tag string, quantities []circuit.Quantity, more ...string) {
		for _, q := range quantities {
			markup.SetAttrs(markup.Add(parent, tag, "name", q.Name, "dimension", label(q.Dimension)), more...)
		}
	}
	dynamics := markup.Add(class, "Dynamics", "initial_regime", c.Regimes[0].Name)
	for _, r := range c.Regimes {
		regime := markup.Add(dynamics, "Regime", "name", r.Name)
		circuit.AddFormulas(regime, "TimeDerivative", "variable", r.Rates)
		for _, t := range r.Transitions {
			writeTransition(regime, t)
		}
	}
	for _, alias := range c.Aliases {
		circuit.AddMath(markup.Add(dynamics, "Alias", "name", alias.Name, "dimension", label(alias.Dimension)), alias.Text)
	}
	declare(dynamics, "StateVariable", c.States)

	declare(class, "AnalogReceivePort", c.Receives)
	declare(class, "AnalogReducePort", c.Sums, "reduce_op", "+")
	for _, q := range c.Sends {
		markup.Add(class, "AnalogSendPort", "name", q.Name)
	}
	for _, name := range c.EventsIn {
		markup.Add(class, "EventReceivePort", "name", name)
	}
	for _, name := range c.EventsOut {
		markup.Add(class, "EventSendPort", "name", name)
	}
	declare(class, "Parameter", c.Parameters)
	return root
}

func writeTransition(regime *etree.Element, t circuit.Transition) {
	element := markup.Add(regime, "OnCondition", "target_regime", t.Target)
	circuit.AddFormulas(element, "StateAssignment", "variable", t.Assignments)
	for _, port := range t.Sends {
		markup.Add(element, "EventOut", "port", port)
	}
	if t.Trigger == "" {
		element.Tag = "OnEvent"
		element.CreateAttr("src_port", t.Port)
	} else {
		circuit.AddMath(markup.Add(element, "Trigger"), t.Trigger)
	}
}
