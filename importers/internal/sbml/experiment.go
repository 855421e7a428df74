package sbml

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/lemsdoc"
	"lemshub/importers/internal/sbml/model"
)

// defaultSteps is how many steps a duration has if no step is given.
const defaultSteps = 1000

// column is a recorded quantity of a symbol.
type column struct {
	symbol *model.Symbol
	*quantity
}

func (x *translator) columns() []column {
	var columns []column
	for _, entry := range x.options.Record {
		if c := x.requested(entry); c.quantity != nil {
			columns = append(columns, c)
		}
	}
	if len(x.options.Record) == 0 {
		columns = x.defaultColumns()
	}
	for _, c := range columns {
		c.Recorded = true
	}
	return columns
}

// defaultColumns are jNeuroML's: every species, then the compartments and parameters that are not constant.
func (x *translator) defaultColumns() []column {
	var columns []column
	for _, kind := range []model.Kind{model.Species, model.Compartment, model.Parameter} {
		for _, s := range x.model.Symbols {
			switch {
			case s.Kind != kind || !x.changes(s) && s.Value == nil && s.Initial == nil:
			case kind == model.Species:
				columns = append(columns, column{s, x.species[s].named()})
			case x.changes(s) || !s.Constant && x.model.Level > 1:
				columns = append(columns, column{s, x.values[s]})
			}
		}
	}
	return columns
}

func (x *translator) requested(entry string) column {
	id := strings.TrimSpace(entry)
	isConcentration := strings.HasPrefix(id, "[") && strings.HasSuffix(id, "]")
	if isConcentration {
		id = strings.TrimSpace(id[1 : len(id)-1])
	}
	s := x.model.ByID[id]
	switch sp := x.species[s]; {
	case s == nil:
		x.Errorf(x.model.Pos, "cannot record %q: the model has no such id", id).
			Hintf("%s", diag.Suggest(id, slices.Sorted(maps.Keys(x.model.ByID)), "name a species, compartment, parameter or reaction"))
	case isConcentration && (sp == nil || sp.concentration == nil):
		x.Errorf(s.Pos, "cannot record %q: %s has no concentration", entry, s).Hintf("write %s without the brackets", id)
	case isConcentration:
		return column{s, sp.concentration}
	case sp != nil:
		return column{s, sp.amount}
	default:
		return column{s, x.values[s]}
	}
	return column{}
}

// times reads the duration and step in seconds. The duration is 0 if there is to be no simulation.
func (x *translator) times() (duration, step float64, err error) {
	options, unit := x.options, x.t.TimeUnit
	if options.Classic {
		unit = 1
	}
	if options.Duration == "" {
		if options.Step != "" {
			err = job.ErrNoDuration()
		}
		return 0, 0, err
	}
	if duration, err = job.Seconds("duration", options.Duration, unit); err != nil {
		return 0, 0, err
	}
	if step = duration / defaultSteps; options.Step != "" {
		if step, err = job.Seconds("step", options.Step, unit); err != nil {
			return 0, 0, err
		}
	}
	switch {
	case duration > 0 && step > 0 && (step <= duration || options.Classic):
		return duration, step, nil
	case options.Classic:
		return 0, 0, nil
	}
	return 0, 0, job.ErrTimes()
}

func (x *translator) addExperiment(document *lemsdoc.Document, target string, columns []column, source string) error {
	duration, step, err := x.times()
	if duration == 0 {
		return err
	}
	experiment := lemsdoc.Experiment{Target: target, Duration: duration, Step: step, Method: "adaptive", File: x.options.DataFile(source)}
	if x.options.Classic {
		// An id may be any text in a faulty file, and must not lead out of the folder.
		experiment.File, experiment.Folder = filepath.Base(x.model.ID)+".dat", "."
		experiment.Title = "Simulation of SBML model: " + x.model.ID + " from file: " + filepath.Base(source)
		if filepath.Base(source) != source {
			if experiment.Folder, err = filepath.Abs(filepath.Dir(source)); err != nil {
				return err
			}
		}
	}
	for _, c := range columns {
		written := lemsdoc.Column{ID: c.Name, Path: c.Name, Pos: c.Pos}
		if initial := string(c.symbol.Kind[:1]); x.options.Classic {
			written.ID, written.LineID = "o"+initial+"_"+c.symbol.ID, c.symbol.ID+"__"+strings.ToUpper(initial)
		}
		experiment.Columns = append(experiment.Columns, written)
	}
	return document.AddExperiment(experiment)
}
