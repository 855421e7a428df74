package sbml

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
	"lemshub/exporters/internal/edges"
	"lemshub/exporters/internal/markup"
	"lemshub/exporters/internal/target"
	"lemshub/internal/decimal"
)

// Solver is how an error-controlled solver should run a model.
type Solver struct {
	RelTolerance, AbsTolerance float64
	MaxStep                    float64 // 0 for no limit
}

const defaultRelTolerance = 1e-9

// MaxSteps is how many steps a solver may take between two rows, which may be far apart.
const MaxSteps = 500_000

func chooseSolver(m *edges.Model) Solver {
	asked := m.System.Experiment.OwnMethod()
	s := Solver{RelTolerance: cmp.Or(asked.RelTolerance, defaultRelTolerance)}
	s.AbsTolerance = cmp.Or(asked.AbsTolerance, decimal.Tidy(s.RelTolerance*smallestScale(m)))
	// Where all is at rest, a solver would stride over a pulse that only the time brings about.
	for _, v := range slices.Concat(m.States, m.Derived) {
		v.Expr.Walk(func(node *expr.Expr) {
			if flat.VarOf(node) == m.Time {
				s.MaxStep = m.System.Experiment.Step
			}
		})
	}
	return s
}

// smallestScale is the power of ten of the smallest state, at most 1: in SI units a conductance is about 1e-9.
// A state that starts at 0 is judged by the other variables of its dimension.
func smallestScale(m *edges.Model) float64 {
	smallest := map[units.Dimension]float64{}
	for _, v := range slices.Concat(m.States, m.Parameters) {
		if size := math.Abs(v.Value); size > 0 && (v.Kind == flat.State || !v.Dimension.IsNone()) {
			smallest[v.Dimension] = min(size, cmp.Or(smallest[v.Dimension], 1))
		}
	}
	scale := 1.0
	for _, v := range m.States {
		if v.Value == 0 && v.Dimension != units.Time {
			scale = min(scale, cmp.Or(smallest[v.Dimension], 1))
		}
	}
	return math.Pow10(int(math.Floor(math.Log10(max(scale, 1e-15)))))
}

// ID returns the id of a variable, which for the time is that word.
func (d *Document) ID(v *flat.Var) string { return cmp.Or(d.Names[v], "time") }

// writeExperiment keeps the simulation, for which SBML has no place, so that the file alone can be run.
func (w *writer) writeExperiment(parent *etree.Element) {
	e := &w.System.Experiment
	markup.SetAttrs(parent, "end", markup.Number(target.End(e)), "steps", strconv.Itoa(e.Steps), "relativeTolerance", markup.Number(w.Solver.RelTolerance),
		"absoluteTolerance", markup.Number(w.Solver.AbsTolerance), "maximumStep", markup.Number(w.Solver.MaxStep),
		"maximumSteps", strconv.Itoa(MaxSteps))
	for i, file := range e.DataFiles {
		element := markup.Add(parent, "hub:dataFile", "name", file.Name)
		for _, v := range w.Columns[i] {
			markup.Add(element, "hub:column", "value", w.ID(v))
		}
	}
	for i, file := range e.EventFiles {
		element := markup.Add(parent, "hub:eventFile", "name", file.Name, "format", target.EventFormat(file))
		for k, tally := range w.Tallies[i] {
			markup.Add(element, "hub:source", "id", file.Sources[k].ID, "count", w.ID(tally.Count), "last", w.ID(tally.Last))
		}
	}
}
