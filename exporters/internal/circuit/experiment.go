package circuit

import (
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/markup"
	"lemshub/exporters/internal/target"
)

// tap is a recorded port of one instance of a unit. The port is nil if it never sends.
type tap struct {
	*unit
	index int
	port  *flat.Var
}

type recordings struct {
	columns, sources [][]tap
	drawn            []tap
}

// record gives each recorded variable a send port. Displays count only where there is no file of values.
func (b *builder) record(e *system.Experiment) (r recordings) {
	taps := func(probes []*system.Probe, vars []*flat.Var) (made []tap) {
		for i, probe := range probes {
			u := b.units[probe.Population]
			made = append(made, tap{u, probe.Index, u.sendPort(vars[i], vars[i].Dimension)})
		}
		return made
	}
	for i, file := range e.DataFiles {
		r.columns = append(r.columns, taps(file.Columns, b.Columns[i]))
	}
	if len(e.DataFiles) == 0 {
		for i, display := range e.Displays {
			r.drawn = append(r.drawn, taps(display.Lines, b.Lines[i])...)
		}
	}
	for _, file := range e.EventFiles {
		r.sources = append(r.sources, make([]tap, len(file.Sources)))
	}
	for _, out := range b.Outlets {
		for _, l := range out.Listeners {
			if u := b.units[out.Population]; l.File < len(e.EventFiles) {
				u.include()
				r.sources[l.File][l.Source] = tap{u, e.EventFiles[l.File].Sources[l.Source].Index, u.eventsOut[out]}
			}
		}
	}
	return r
}

// place finds the recorded instances among the groups.
func (r recordings) place(c *Circuit) {
	for _, file := range r.columns {
		c.Columns = append(c.Columns, probes(file))
	}
	for _, file := range r.sources {
		c.Sources = append(c.Sources, probes(file))
	}
	c.Drawn = probes(r.drawn)
}

func probes(taps []tap) []Probe {
	made := make([]Probe, len(taps))
	for i, t := range taps {
		for _, place := range t.places {
			index := t.index
			if place.index != nil {
				index = slices.Index(place.index, int32(t.index))
			}
			if index >= 0 && t.port != nil {
				made[i] = Probe{Group: place.Group, Index: index, Port: t.names[t.port], Power: t.power(t.port.Dimension)}
			}
		}
	}
	return made
}

// Duration returns the time of the experiment's last row, in seconds.
func (c *Circuit) Duration() float64 { return target.End(c.experiment) }

// Step returns the experiment's step in a unit that is a power of ten of a second.
func (c *Circuit) Step(power int) float64 { return shift(c.experiment.Step, -power) }

// Annotate adds our note of what neither language has a place for: the source, the seed, the method and the output files.
func (c *Circuit) Annotate(parent *etree.Element, source string) *etree.Element {
	e := c.experiment
	note := markup.Add(parent, "Experiment", "xmlns", markup.ExperimentNamespace, "version", "1", "source", source)
	if e.SeedGiven {
		note.CreateAttr("seed", strconv.FormatInt(e.Seed, 10))
	}
	asked := e.OwnMethod()
	if asked.Method != "" {
		note.CreateAttr("method", asked.Method)
	}
	if asked.RelTolerance != 0 {
		note.CreateAttr("relativeTolerance", markup.Number(asked.RelTolerance))
	}
	if asked.AbsTolerance != 0 {
		note.CreateAttr("absoluteTolerance", markup.Number(asked.AbsTolerance))
	}
	for i, file := range e.DataFiles {
		element := markup.Add(note, "DataFile", "name", file.Name)
		for k, probe := range c.Columns[i] {
			probe.annotate(element, "Column", file.Columns[k].ID)
		}
	}
	for i, file := range e.EventFiles {
		element := markup.Add(note, "EventFile", "name", file.Name, "format", target.EventFormat(file))
		for k, probe := range c.Sources[i] {
			if probe.Group != nil {
				probe.annotate(element, "Source", file.Sources[k].ID)
			}
		}
	}
	return note
}

func (p Probe) annotate(file *etree.Element, tag, id string) {
	element := markup.Add(file, tag, "id", id, "target", p.Group.Name, "index", strconv.Itoa(p.Index), "port", p.Port)
	if p.Power != 0 {
		element.CreateAttr("scale", markup.Number(shift(1, p.Power)))
	}
}
