package system

import (
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/internal/lcg"
	"lemshub/core/lems"
)

const (
	defaultSeed = 1234
	maxSteps    = 1e15
)

// directive returns the attributes of one element of the Simulation section of a component's type, or nil.
func directive(c *lems.Component, kind string) map[string]string {
	for _, d := range c.Type.Simulation {
		if d.Kind == kind {
			return d.Attributes
		}
	}
	return nil
}

func text(c *lems.Component, attribute string) string {
	value, _ := c.Text(attribute)
	return value
}

// readRun reads the step, length and seed, and returns the component to simulate.
func (l *lowering) readRun(options Options) *lems.Component {
	target := l.model.Target
	if target == nil {
		l.report(diag.Errorf(l.model.Pos, "the model has no simulation to run").Hintf("%s", noTargetHint(l.model)))
		return nil
	}
	c := target.Component
	run := directive(c, "Run")
	if run == nil {
		l.report(diag.Errorf(target.Pos, "the Target names %s, which is not a simulation", describe(c)).
			Hintf(`name a <Simulation id="sim" length="100ms" step="0.01ms" target=%q/>`, c.ID))
		return nil
	}
	e := &l.sys.Experiment
	*e = Experiment{Simulation: c, Seed: defaultSeed, ReportFile: target.ReportFile, TimesFile: target.TimesFile}
	l.readSeed(options)
	e.Step, e.Length = l.mustValue(c, run["increment"]), l.mustValue(c, run["total"])
	steps := math.Floor(e.Length/e.Step + 0.5)
	switch {
	case !(e.Step > 0) || math.IsInf(e.Step, 0):
		l.report(diag.Errorf(c.TextPos(run["increment"]), "the step is not a positive time").Hintf(`give one such as "0.01ms"`))
	case !(e.Length >= 0):
		l.report(diag.Errorf(c.TextPos(run["total"]), "the length is negative").Hintf(`give one such as "100ms"`))
	case steps > maxSteps:
		l.report(diag.Errorf(c.TextPos(run["total"]), "the run has more than %g steps", maxSteps).Hintf("check the units of the length and the step"))
	default:
		if e.Steps = int(steps); e.Steps == 0 && e.Length > 0 {
			l.report(diag.Warnf(c.TextPos(run["increment"]), "the step is longer than the run, so only the start is recorded").Hintf("check the units of the length and the step"))
		}
	}
	return l.referenced(c, run["component"])
}

func (l *lowering) readSeed(options Options) {
	e := &l.sys.Experiment
	if options.Seed != nil {
		e.Seed, e.SeedGiven = *options.Seed, true
	} else if given, ok := e.Simulation.Text("seed"); ok {
		seed, err := strconv.ParseInt(strings.TrimSpace(given), 10, 64)
		if err != nil {
			l.report(diag.Errorf(e.Simulation.TextPos("seed"), "the seed %q is not a whole number", given).Hintf(`give one such as "1234"`))
		}
		e.Seed, e.SeedGiven = seed, true
	}
	l.random = lcg.New(e.Seed)
}

func (l *lowering) readOutputs() { l.readOutputsIn(l.sys.Experiment.Simulation) }

func (l *lowering) readOutputsIn(holder *lems.Component) {
	e := &l.sys.Experiment
	for _, c := range holder.Children {
		if writer := directive(c, "DataWriter"); writer != nil {
			e.DataFiles = append(e.DataFiles, &DataFile{ID: c.ID, Name: l.fileName(c, writer), Columns: l.probes(c), Pos: c.Pos})
		} else if writer := directive(c, "EventWriter"); writer != nil {
			e.EventFiles = append(e.EventFiles, l.eventFile(c, writer))
		} else if display := directive(c, "DataDisplay"); display != nil {
			e.Displays = append(e.Displays, &Display{ID: c.ID, Title: text(c, display["title"]), Lines: l.probes(c), Component: c})
		} else if c.Type.Is("Meta") {
			e.Methods = append(e.Methods, MethodChoice{
				For: text(c, "for"), Method: text(c, "method"), Pos: c.Pos,
				AbsTolerance: l.tolerance(c, "abs_tolerance"), RelTolerance: l.tolerance(c, "rel_tolerance"),
			})
		} else {
			l.readOutputsIn(c)
		}
	}
}

func (l *lowering) tolerance(c *lems.Component, attribute string) float64 {
	given, ok := c.Text(attribute)
	if !ok {
		return 0
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(given), 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 0) {
		l.report(diag.Errorf(c.TextPos(attribute), "the tolerance %q is not a positive number", given).Hintf(`give one such as "1e-6"`))
	}
	return value
}

func (l *lowering) fileName(c *lems.Component, writer map[string]string) string {
	name := text(c, writer["fileName"])
	if name == "" {
		l.report(diag.Errorf(c.Pos, "%s has no file name", describe(c)).Hintf(`add %s="results.dat"`, writer["fileName"]))
	}
	if folder := text(c, writer["path"]); folder != "" {
		return filepath.ToSlash(filepath.Join(folder, name))
	}
	return name
}

func (l *lowering) probes(holder *lems.Component) []*Probe {
	var probes []*Probe
	for _, c := range holder.Children {
		record := directive(c, "Record")
		if record == nil {
			probes = append(probes, l.probes(c)...)
			continue
		}
		path := text(c, record["quantity"])
		cut := strings.LastIndexByte(path, '/') + 1
		name := strings.TrimSpace(path[cut:])
		at, fault := l.locate(strings.TrimSuffix(path[:cut], "/"))
		if l.undecided(at, fault) {
			continue
		}
		if fault == nil && at.scope.own(name) == nil {
			fault = noSuch(describe(at.scope.Component)+" has no variable "+strconv.Quote(name),
				diag.Suggest(name, at.scope.variableNames(), "end the path with the name of a variable"))
		}
		if fault == nil {
			probes = append(probes, &Probe{ID: c.ID, Path: path, Population: at.population, Index: int(at.index), Var: at.scope.own(name), Site: at.site, Component: c})
		} else if !l.exhausted() {
			if meant := l.guessPath(path); meant != "" {
				fault.hint = "did you mean " + strconv.Quote(meant) + "?"
			}
			l.report(fault.at(c.TextPos(record["quantity"]), path))
		}
	}
	return probes
}

func (l *lowering) eventFile(holder *lems.Component, writer map[string]string) *EventFile {
	format := text(holder, writer["format"])
	if format != "TIME_ID" && format != "ID_TIME" {
		l.report(diag.Errorf(holder.TextPos(writer["format"]), "unknown event format %q", format).Hintf(`write format="TIME_ID" or format="ID_TIME"`))
	}
	file := &EventFile{ID: holder.ID, Name: l.fileName(holder, writer), TimeFirst: format == "TIME_ID", Pos: holder.Pos}
	for _, c := range holder.Children {
		record := directive(c, "EventRecord")
		if record == nil {
			continue
		}
		path := text(c, record["quantity"])
		at, fault := l.locate(path)
		if l.undecided(at, fault) {
			continue
		}
		if fault != nil {
			if at.scope != nil && at.scope.own(fault.step) != nil {
				fault.hint = "events come from a component, not from a variable: remove /" + fault.step
			}
			l.report(fault.at(c.TextPos(record["quantity"]), path))
		} else if port := l.choosePort(c, record["eventPort"], at.scope, true); port != nil {
			file.Sources = append(file.Sources, &EventProbe{ID: c.ID, Path: path, Population: at.population, Index: int(at.index), Port: port, Site: at.site, Pos: c.Pos})
		}
	}
	return file
}
