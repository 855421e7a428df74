package lemsdoc

import (
	"fmt"
	"io/fs"
	"slices"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/units"
	coretypes "lemshub/neuroml2-coretypes"
)

// The ids are those that jNeuroML's imports have.
const (
	simulationID = "sim1"
	displayID    = "disp1"
	outputID     = "outputFile1"
)

// Experiment is a run of one component with the method adaptive.
type Experiment struct {
	Target         string  // a component's id
	Duration, Step float64 // in seconds
	Folder, File   string  // of the data
	Columns        []Column
	Title          string // of a plot of the columns; empty for no plot
}

// Column is one recorded quantity.
type Column struct {
	ID, LineID string
	Path       string
	Pos        diag.Pos
}

var lineColours = []string{"#000000", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"}

// AddExperiment writes a Simulation, and the types that it needs, so that the file includes no other.
func (d *Document) AddExperiment(x Experiment) error {
	d.target = append(d.target, element("Target", "component", simulationID))
	simulation := element("Simulation", "id", simulationID, "target", x.Target,
		"length", d.quantity(x.Duration, &Second), "step", d.quantity(x.Step, &Second))
	d.components = append(d.components, simulation)
	simulation.AddChild(element("Meta", "for", "jnml", "method", "adaptive"))
	needed := []string{"Simulation", "Meta", "OutputFile", "OutputColumn"}

	if x.Title != "" {
		needed = append(needed, "Display", "Line")
		second, ids := d.quantity(1, &Second), newNames("")
		display := d.add(simulation, d.source, "Display", "id", displayID, "title", prose(x.Title), "timeScale", second,
			"xmin", "0", "xmax", number(x.Duration), "ymin", "0", "ymax", "1")
		for i, c := range x.Columns {
			d.add(display, c.Pos, "Line", "id", ids.Claim(c.LineID), "quantity", c.Path, "scale", "1", "timeScale", second,
				"color", lineColours[i%len(lineColours)])
		}
	}
	file, ids := d.add(simulation, d.source, "OutputFile", "id", outputID, "path", x.Folder, "fileName", x.File), newNames("")
	for _, c := range x.Columns {
		d.add(file, c.Pos, "OutputColumn", "id", ids.Claim(c.ID), "quantity", c.Path)
	}
	return d.copyTypes("Simulation.xml", needed)
}

// copyTypes copies types from the embedded library, without their lists of the types that are left out.
func (d *Document) copyTypes(file string, names []string) error {
	library := etree.NewDocument()
	text, err := fs.ReadFile(coretypes.Files(), file)
	if err == nil {
		err = library.ReadFromBytes(text)
	}
	if err != nil {
		return fmt.Errorf("the embedded %s: %w", file, err)
	}
	for _, t := range library.Root().SelectElements("ComponentType") {
		if !slices.Contains(names, t.SelectAttrValue("name", "")) {
			continue
		}
		for _, list := range t.SelectElements("Children") {
			if !slices.Contains(names, list.SelectAttrValue("type", "")) {
				t.RemoveChild(list)
			}
		}
		d.library = append(d.library, t)
	}
	return nil
}

// Seconds reads a time that a user gave for an experiment. A bare number counts units of so many seconds.
func Seconds(what, text string, unit float64) (float64, error) {
	seconds, ok := units.Seconds(text, unit)
	if !ok {
		return 0, diag.Errorf(diag.Pos{}, "the %s %q is not a time", what, text).
			Hintf("give a number in the model's own unit, or with one of us, ms, s, min, hour and day")
	}
	return seconds, nil
}
