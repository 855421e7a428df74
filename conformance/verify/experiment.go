package verify

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/system"
)

// lowerForScratch lowers a model so that it records something, and writes nothing outside its working directory.
func lowerForScratch(model *lems.Model) (*system.System, error) {
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		return nil, err
	}
	e := &sys.Experiment
	e.ReportFile, e.TimesFile = "", ""
	if len(columnsOf(sys)) == 0 {
		drawn := &system.DataFile{ID: "drawn", Name: "drawn.dat", Pos: e.Simulation.Pos}
		for _, display := range e.Displays {
			for _, line := range display.Lines {
				column := *line
				column.ID = fmt.Sprint("line", len(drawn.Columns))
				drawn.Columns = append(drawn.Columns, &column)
			}
		}
		if drawn.Columns != nil {
			e.DataFiles = append(e.DataFiles, drawn)
		}
	}
	if len(columnsOf(sys)) == 0 && len(sourcesOf(sys)) == 0 {
		return nil, diag.Errorf(e.Simulation.Pos, "the simulation records nothing, so there is nothing to compare").
			Hintf("add an OutputFile or a Display to the Simulation")
	}

	taken := map[string]bool{}
	confine := func(name *string) {
		for n := 0; !filepath.IsLocal(*name) || taken[filepath.Clean(*name)]; n++ {
			*name = fmt.Sprintf("%d_%s", n, filepath.Base(*name))
		}
		taken[filepath.Clean(*name)] = true
	}
	for _, file := range e.DataFiles {
		confine(&file.Name)
	}
	for _, file := range e.EventFiles {
		confine(&file.Name)
	}
	return sys, nil
}

func columnsOf(sys *system.System) []*system.Probe {
	var all []*system.Probe
	for _, file := range sys.Experiment.DataFiles {
		all = append(all, file.Columns...)
	}
	return all
}

func sourcesOf(sys *system.System) []*system.EventProbe {
	var all []*system.EventProbe
	for _, file := range sys.Experiment.EventFiles {
		all = append(all, file.Sources...)
	}
	return all
}

func uses(sys *system.System, features ...system.Feature) bool {
	return slices.ContainsFunc(sys.Features, func(use system.FeatureUse) bool { return slices.Contains(features, use.Feature) })
}

// grid is how finely a run steps, and which of its rows are compared.
type grid struct {
	factor int // steps for each of the model's
	stride int // steps for each row that is kept
}

func (g grid) finer() grid { return grid{g.factor * refinement, g.stride * refinement} }

// variant returns a copy of a system with a step that is shorter by a factor, and with a seed some way on.
func variant(sys *system.System, factor, seedOffset int) *system.System {
	copied := *sys
	e := &copied.Experiment
	e.Step, e.Steps = e.Step/float64(factor), e.Steps*factor
	e.Length = float64(sys.Experiment.Steps) * sys.Experiment.Step
	if factor == 1 {
		e.Length = sys.Experiment.Length
	}
	if seedOffset != 0 {
		// Neighbouring seeds of a congruential generator start with nearly the same number.
		e.Seed, e.SeedGiven = int64((uint64(e.Seed)+uint64(seedOffset)*0x9E3779B97F4A7C15)>>34), true
	}
	return &copied
}

// tighten asks error-controlled targets for two more digits at each level, without changing their method.
func tighten(sys *system.System, level int) {
	const usual, tightest = 1e-7, 1e-12
	e := &sys.Experiment
	e.Methods = slices.Clone(e.Methods)
	if !slices.ContainsFunc(e.Methods, func(m system.MethodChoice) bool { return m.For == "jnml" }) {
		e.Methods = append(e.Methods, system.MethodChoice{For: "jnml", Pos: e.Simulation.Pos})
	}
	share := math.Pow(0.01, float64(min(level, 3)))
	for i := range e.Methods {
		m := &e.Methods[i]
		if m.For == "jnml" && (m.RelTolerance == 0 || m.RelTolerance > usual) {
			m.RelTolerance = usual
		}
		m.RelTolerance, m.AbsTolerance = min(m.RelTolerance, max(m.RelTolerance*share, tightest)), m.AbsTolerance*share
	}
}
