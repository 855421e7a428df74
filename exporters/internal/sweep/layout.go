package sweep

import (
	"cmp"
	"fmt"
	"net/url"
	"strings"

	"lemshub/core/flat"
	"lemshub/exporters/internal/target"
)

const defaultTolerance = 1e-8

// Stiff reports whether the model needs a solver for stiff equations. One that Euler's method can follow does not.
func (p *Program) Stiff() bool {
	name := p.System.Experiment.OwnMethod().Method
	return name != "" && name != "euler"
}

// Tolerance is the relative tolerance for the target's solver.
func (p *Program) Tolerance() float64 {
	return cmp.Or(p.System.Experiment.OwnMethod().RelTolerance, defaultTolerance)
}

// Layout says how the tool's results become the model's output files, in lines that go into a comment of the export
// for conformance/tools to read. The tool gives so many rows for each of the model's; column names a variable's.
func (p *Program) Layout(rowsPerStep int, column func(*flat.Var) string) []string {
	e := &p.System.Experiment
	var lines []string
	add := func(format string, args ...any) { lines = append(lines, "jnml: "+fmt.Sprintf(format, args...)) }
	add("steps %d %v %d", e.Steps, e.Step, rowsPerStep)
	for i, file := range e.DataFiles {
		add("data %s", escapePath(file.Name))
		for _, v := range p.Columns[i] {
			add("column %s", column(v))
		}
	}
	tallies := map[flat.Listener]tally{}
	for out, t := range p.tallies {
		for _, listener := range out.Listeners {
			tallies[listener] = t
		}
	}
	for i, file := range e.EventFiles {
		add("events %s %s", escapePath(file.Name), target.EventFormat(file))
		for k, source := range file.Sources {
			if t := tallies[flat.Listener{File: i, Source: k}]; t.count.Kind == flat.Discrete {
				add("source %s %s %s %s %s", url.QueryEscape(source.ID), column(t.count), column(t.last), column(t.together), column(t.previous))
			}
		}
	}
	if e.TimesFile != "" {
		add("times %s", escapePath(e.TimesFile))
	}
	if p.Overflow != nil {
		add("overflow %s", column(p.Overflow))
	}
	return lines
}

func escapePath(name string) string { return strings.ReplaceAll(url.QueryEscape(name), "%2F", "/") }
