// Package spineml imports SpineML, from a SpineCreator project, an experiment, a network or a component.
package spineml

import (
	"github.com/beevik/etree"

	"lemshub/core/xmlread"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/neural"
)

const projectRoot = "SpineCreatorProject"

// Format is the importer.
var Format = job.Format{
	Name:       "spineml",
	Title:      "SpineML",
	Recognises: func(root string) bool { return root == "SpineML" || root == projectRoot },
	Reading:    reading,
	Import:     importSpineML,
}

var reading = xmlread.Options{Compact: func(parent *etree.Element) bool { return parent.Tag == "ConnectionList" || parent.Tag == "ValueList" }}

type reader struct {
	model   *neural.Model
	classes map[*neural.File]*neural.Class
	relay   *neural.Class
	// groups has the neurons, groups, weight updates and post-synapses.
	groups  map[string]*neural.Group
	changes changes
}

func importSpineML(main *xmlread.Document, options job.Options) (*job.Result, error) {
	f := neural.OpenMain(main, reading, options.IncludeDirs)
	r := &reader{
		model:   &neural.Model{Language: "SpineML", Pos: f.Pos(f.Root), TimeUnit: neural.Millisecond.Scale, Lenient: true},
		classes: map[*neural.File]*neural.Class{}, groups: map[string]*neural.Group{},
	}
	r.model.Experiment.FixedStep = true
	switch root := f.Root; {
	case root.Tag == projectRoot:
		r.project(f)
	case root.SelectElement("Experiment") != nil:
		r.experiment(f)
	case root.SelectElement("ComponentClass") != nil:
		r.model.Classes = append(r.model.Classes, r.class(f))
	case root.SelectElement("LayoutClass") != nil:
		f.Fail(root, "", "this is a layout, which only places cells").Hintf("import the project, or an experiment, network or component of it")
	default:
		r.network(f)
	}
	return r.model.Write(f.Files, options)
}

// project reads the first experiment, or the network if there is none.
func (r *reader) project(f *neural.File) {
	experiments, network := f.Root.FindElements("Experiments/File"), f.Root.FindElement("Network/File")
	switch {
	case len(experiments) > 0:
		if file := f.Open(experiments[0], "name"); file != nil {
			r.experiment(file)
		}
		if len(experiments) > 1 {
			f.Warnf(f.Pos(experiments[0]), "the project has %d experiments, and the first is taken", len(experiments)).Hintf("for another, name its file instead of the project's")
		}
	case network != nil:
		if file := f.Open(network, "name"); file != nil {
			r.network(file)
		}
	default:
		f.Fail(f.Root, "", "the project has no experiment and no network").Hintf(`add <Network><File name="…"/></Network>`)
	}
}

// class reads a component file. It is nil after a fault.
func (r *reader) class(f *neural.File) *neural.Class {
	if r.classes[f] == nil {
		e := f.One(f.Root, "ComponentClass")
		if e == nil {
			return nil
		}
		r.classes[f] = neural.ReadClass(f, e, neural.Dialect{Declare: func(e *etree.Element, v *neural.Variable) { v.Label = label(e) }}, "")
		r.classes[f].Customary = true
	}
	return r.classes[f]
}

// label is an element's dimension attribute. SpineML's simulators convert no number by it, and models rest on that.
func label(e *etree.Element) string {
	if text := neural.Attribute(e, "dimension"); text != "?" && text != "??" {
		return text
	}
	return ""
}

// SpikeSource stands in place of a component's file for SpineML's built-in neuron.
const SpikeSource = "SpikeSource"

const spikePort = "spike"

// spikeSourceClass is that neuron, which passes on the events that an experiment gives it.
func (r *reader) spikeSourceClass(f *neural.File, e *etree.Element) *neural.Class {
	if r.relay == nil {
		r.relay = neural.NewClass(SpikeSource, f.Pos(e))
		in, out := &neural.Port{Name: spikePort}, &neural.Port{Name: spikePort, Out: true}
		r.relay.Ports = []*neural.Port{in, out}
		r.relay.On(&neural.Transition{Port: in, Sends: []*neural.Port{out}})
	}
	return r.relay
}
