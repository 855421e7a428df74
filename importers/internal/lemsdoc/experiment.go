package lemsdoc

import (
	"fmt"
	"io/fs"
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	coretypes "lemshub/neuroml2-coretypes"
)

// The ids are those that jNeuroML's imports have.
const (
	simulationID = "sim1"
	displayID    = "disp1"
	outputID     = "outputFile1"
)

// Experiment is a run of one component.
type Experiment struct {
	Target                                   string  // a component's id
	Duration, Step                           float64 // in seconds
	Folder, File                             string  // of the data; there may be none
	Columns                                  []Column
	Others                                   []File // further files
	Seed, Method, RelTolerance, AbsTolerance string // each may be empty
	Title                                    string // of a plot of the columns; empty for no plot
}

// Column is one recorded quantity.
type Column struct {
	ID, LineID string
	Path       string
	Port       string // in a file of events
	Pos        diag.Pos
}

// File is a file of data or, if it has a Format, of events.
type File struct {
	Name, Format string
	Columns      []Column
}

var lineColours = []string{"#000000", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"}

// AddExperiment writes a Simulation, and the types that it needs, so that the file includes no other.
func (d *Document) AddExperiment(x Experiment) error {
	d.target = append(d.target, Element("Target", "component", simulationID))
	simulation := Element("Simulation", "id", simulationID, "target", x.Target,
		"length", d.Amount(x.Duration, &Second), "step", d.Amount(x.Step, &Second), "seed", x.Seed)
	d.components = append(d.components, simulation)
	if x.Method != "" {
		simulation.AddChild(Element("Meta", "for", "jnml", "method", x.Method, "rel_tolerance", x.RelTolerance, "abs_tolerance", x.AbsTolerance))
	}
	needed := []string{"Simulation", "Meta", "OutputFile", "OutputColumn"}

	if x.Title != "" {
		needed = append(needed, "Display", "Line")
		second, ids := d.Amount(1, &Second), NewNames("")
		display := d.Add(simulation, d.source, "Display", "id", displayID, "title", Prose(x.Title), "timeScale", second,
			"xmin", "0", "xmax", Number(x.Duration), "ymin", "0", "ymax", "1")
		for i, c := range x.Columns {
			d.Add(display, c.Pos, "Line", "id", ids.Claim(c.LineID), "quantity", c.Path, "scale", "1", "timeScale", second,
				"color", lineColours[i%len(lineColours)])
		}
	}
	if x.File != "" {
		d.addData(simulation, outputID, x.Folder, File{Name: x.File, Columns: x.Columns})
	}
	for i, other := range x.Others {
		id := "outputFile" + strconv.Itoa(i+2)
		if other.Format == "" {
			d.addData(simulation, id, "", other)
			continue
		}
		needed = append(needed, "EventOutputFile", "EventSelection")
		file := d.Add(simulation, d.source, "EventOutputFile", "id", id, "fileName", other.Name, "format", other.Format)
		for _, c := range other.Columns {
			d.Add(file, c.Pos, "EventSelection", "id", c.ID, "select", c.Path, "eventPort", c.Port)
		}
	}
	return d.copyTypes("Simulation.xml", needed)
}

func (d *Document) addData(simulation *etree.Element, id, folder string, data File) {
	file, ids := d.Add(simulation, d.source, "OutputFile", "id", id, "path", folder, "fileName", data.Name), NewNames("")
	for _, c := range data.Columns {
		d.Add(file, c.Pos, "OutputColumn", "id", ids.Claim(c.ID), "quantity", c.Path)
	}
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
