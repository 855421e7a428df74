package system

import (
	"cmp"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lemshub/core/lems"
)

// noTargetHint shows what a model lacks to be run, in lines that can be copied.
func noTargetHint(model *lems.Model) string {
	var subject *lems.Component
	for _, c := range model.Components {
		switch {
		case directive(c, "Run") != nil:
			return `add <Target component="` + c.ID + `"/>`
		case c.Type.Is("network"), c.Type.Is("baseCell") && (subject == nil || !subject.Type.Is("network")):
			subject = c
		}
	}
	target, quantity := "COMPONENT", "VARIABLE"
	if subject != nil {
		target, quantity = subject.ID, cmp.Or(firstRecordable(subject), quantity)
	}
	file := filepath.Base(model.Path)
	name, _, _ := strings.Cut(file, ".")
	advice := "Save this beside it as LEMS_" + name + ".xml, and run that"
	if _, err := os.Stat(filepath.Join(filepath.Dir(model.Path), "LEMS_"+name+".xml")); err == nil {
		advice = "Run LEMS_" + name + ".xml, which is beside it, or save this there under a new name"
	}
	return fmt.Sprintf(`a LEMS file says what to run, for how long, and what to record. %s:
    <Lems>
      <Target component="sim"/>
      <Include file="Cells.xml"/> <Include file="PyNN.xml"/> <Include file="Networks.xml"/> <Include file="Simulation.xml"/>
      <Include file="%s"/>
      <Simulation id="sim" target="%s" length="100ms" step="0.01ms">
        <OutputFile id="out" fileName="%s.dat"><OutputColumn id="first" quantity="%s"/></OutputFile>
      </Simulation>
    </Lems>`, advice, html.EscapeString(file), html.EscapeString(target), html.EscapeString(name), html.EscapeString(quantity))
}

// firstRecordable is the path of a cell's potential or else of its first exposure; in a network, of the first cell that has one.
func firstRecordable(c *lems.Component) string {
	exposures := c.Type.Exposures
	if slices.ContainsFunc(exposures, func(q *lems.Quantity) bool { return q.Name == "v" }) {
		return "v"
	} else if len(exposures) > 0 {
		return exposures[0].Name
	}
	for _, population := range c.Children {
		cell := population.Reference("component")
		if !population.Type.Is("basePopulation") || cell == nil || len(cell.Type.Exposures) == 0 {
			continue
		}
		if i := slices.IndexFunc(population.Children, func(c *lems.Component) bool { return c.Type.Is("instance") }); i >= 0 {
			return population.ID + "/" + population.Children[i].ID + "/" + cell.ID + "/" + firstRecordable(cell)
		}
		return population.ID + "[0]/" + firstRecordable(cell)
	}
	return ""
}
