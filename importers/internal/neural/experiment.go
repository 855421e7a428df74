package neural

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/lemsdoc"
)

const (
	defaultStep  = 1e-5
	defaultSteps = 1000
	probesAtMost = 1_000_000
)

// Experiment is a run and what it records. Without a Duration there is none.
type Experiment struct {
	Duration, Step float64 // in seconds
	FixedStep      bool    // the language is simulated in fixed steps
	// These are as LEMS writes them, or empty.
	Seed, Method, RelTolerance, AbsTolerance string

	Logs []Log // go to files that are named after the import
	// Files, unless it is nil, takes their place.
	Files []*Output
}

// Log is a variable or event port of some instances of a group.
type Log struct {
	Group   *Group
	Indices []int // nil for all
	Name    string
	Pos     diag.Pos
}

// Output is a file of data or, if it has a Format, of events.
type Output struct {
	Name, Format string
	Probes       []Probe
	// ending, in a file that has no Name, follows the stem of the import's.
	ending string
}

// Probe is a variable or an event port of one instance.
type Probe struct {
	ID       string
	Group    *Group
	Index    int
	Variable *Variable
	Port     *Port
	Pos      diag.Pos
}

// setTimes lets the user's times override the source's.
func (x *Experiment) setTimes(options job.Options, unit float64) (err error) {
	if options.Duration != "" {
		if x.Duration, err = job.Seconds("duration", options.Duration, unit); err != nil {
			return err
		}
	}
	if x.Step = cmp.Or(x.Step, min(defaultStep, x.Duration/defaultSteps)); options.Step != "" {
		if x.Step, err = job.Seconds("step", options.Step, unit); err != nil {
			return err
		}
	}
	switch {
	case options.Duration == "" && x.Duration == 0 && options.Step != "":
		return job.ErrNoDuration()
	case options.Duration+options.Step != "" && !(x.Step > 0 && x.Step <= x.Duration):
		return job.ErrTimes()
	}
	return nil
}

// chooseRecordings settles the files: from the user's list, from the source, or else with the states of the first
// instance of each population.
func (w *writer) chooseRecordings(options job.Options) {
	x := &w.Experiment
	switch {
	case x.Duration == 0:
		return
	case len(options.Record) > 0:
		x.Logs, x.Files = nil, nil
		for _, entry := range options.Record {
			x.Logs = append(x.Logs, w.parseRecord(entry))
		}
	case x.Files != nil:
		return
	case len(x.Logs) == 0:
		for _, g := range w.Populations {
			for _, name := range g.Class.Names(State) {
				if g.Size > 0 {
					x.Logs = append(x.Logs, Log{g, []int{0}, name, g.Pos})
				}
			}
		}
	}
	if !w.Failed() {
		w.fileLogs()
	}
}

// fileLogs puts all variables in one file, and the events of each port of each group in another.
func (w *writer) fileLogs() {
	x := &w.Experiment
	data := &Output{ending: ".dat"}
	x.Files = []*Output{data}
	endings, count := lemsdoc.NewNames(""), 0
	for _, log := range x.Logs {
		g, file := log.Group, data
		if log.Indices == nil && g.Size == UnknownSize {
			w.Errorf(log.Pos, "not all of %s can be recorded, since its connections are drawn at random", g.Name).Hintf("name the indices to record")
		}
		if count += cmp.Or(len(log.Indices), g.Size); count > probesAtMost {
			w.Errorf(log.Pos, "more is recorded than the limit of %d columns and ports", probesAtMost).Hintf("name the indices to record")
			return
		}
		for i := 0; i < len(log.Indices) || log.Indices == nil && i < g.Size; i++ {
			index := i
			if log.Indices != nil {
				index = log.Indices[i]
			}
			probe, ok := g.Probe(w.Report, index, log.Name, log.Pos)
			if !ok {
				break
			}
			if probe.Port != nil && i == 0 {
				file = &Output{Format: "TIME_ID", ending: "." + endings.Claim(g.Name+"_"+log.Name) + ".spikes"}
				x.Files = append(x.Files, file)
			}
			file.Probes = append(file.Probes, probe)
		}
	}
}

// Probe finds what a name stands for in one instance: an event port, or else a variable.
func (g *Group) Probe(report *job.Report, index int, name string, pos diag.Pos) (probe Probe, ok bool) {
	probe = Probe{ID: strconv.Itoa(index), Group: g, Index: index, Port: g.Class.Port(name, true), Pos: pos}
	if v := g.Class.Variable(name); probe.Port == nil || v != nil && v.Sent {
		probe.ID, probe.Variable, probe.Port = fmt.Sprintf("%s_%d_%s", g.Name, index, name), v, nil
	}
	switch {
	case probe.Port == nil && probe.Variable == nil:
		known := append(g.Class.Names(State, Alias, Parameter, Receive, Reduce), g.Class.EventPorts(true)...)
		report.Errorf(pos, "cannot record %q, since %s has no such variable or port", name, g.Name).Hintf("%s", diag.Suggest(name, known, "it has "+strings.Join(known, ", ")))
	case index < 0 || index >= g.Size && g.Size != UnknownSize:
		report.Errorf(pos, "cannot record instance %d of %s, which has %d", index, g.Name, g.Size).Hintf("indices count from 0")
	default:
		return probe, true
	}
	return probe, false
}

// scale makes a probe record a multiple of its variable.
func (p *Probe) scale(factor float64) {
	c, value := p.Group.Class, expr.New(expr.Mul, p.Variable.Ref(), expr.Num(factor))
	scaled := find(c.Variables, func(v *Variable) bool { return v.added && v.Role == Alias && same(v.Expr, value) })
	if scaled == nil {
		scaled = c.helper(p.Variable.Name+"_SI", Alias, p.Variable.Dimension, p.Pos)
		scaled.Expr = value
	}
	p.Variable = scaled
}

var recordEntry = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:(.*?)(?:\[(\d{1,9}|\*)\])?/)?([^/]*)$`) })

// parseRecord reads group[index]/name. Without an index it means the first instance, or all for an event port; the
// group may be left out if only one population has the name.
func (w *writer) parseRecord(entry string) Log {
	match := recordEntry().FindStringSubmatch(strings.ReplaceAll(entry, "\n", " "))
	group, index, log := match[1], match[2], Log{Name: match[3]}
	var names []string
	for _, g := range w.Groups() {
		has := g.Class.Variable(log.Name) != nil || g.Class.Port(log.Name, true) != nil
		switch names = append(names, g.Name); {
		case group != g.Name && (group != "" || g.Owner != nil || !has && len(w.Populations) > 1):
		case log.Group == nil:
			log.Group = g
		default:
			w.Errorf(diag.Pos{}, "cannot record %q, since both %s and %s have it", entry, log.Group.Name, g.Name).Hintf("write %s[0]/%s", g.Name, log.Name)
		}
	}
	if log.Group == nil {
		w.Errorf(diag.Pos{}, "cannot record %q, since no population has it", entry).
			Hintf("%s", diag.Suggest(group, names, "write population[index]/name, as in "+names[0]+"[0]/v"))
	} else if number, _ := strconv.Atoi(index); index != "*" && (index != "" || log.Group.Class.Port(log.Name, true) == nil) {
		log.Indices = []int{number}
	}
	return log
}

func (w *writer) writeExperiment(target, dataFile string) error {
	x := w.Experiment
	if x.Duration == 0 {
		return nil
	}
	written := lemsdoc.Experiment{
		Target: target, Duration: x.Duration, Step: x.Step,
		Seed: x.Seed, Method: x.Method, RelTolerance: x.RelTolerance, AbsTolerance: x.AbsTolerance,
	}
	for _, output := range x.Files {
		file := lemsdoc.File{Name: cmp.Or(output.Name, strings.TrimSuffix(dataFile, ".dat")+output.ending), Format: output.Format}
		for _, probe := range output.Probes {
			names := w.types[probe.Group.Class]
			column := lemsdoc.Column{ID: probe.ID, Path: w.path(probe.Group, probe.Index), Port: names.portNames[probe.Port], Pos: probe.Pos}
			if probe.Variable != nil {
				column.Path += "/" + names.names[probe.Variable]
			}
			file.Columns = append(file.Columns, column)
		}
		written.Others = append(written.Others, file)
	}
	return w.doc.AddExperiment(written)
}

func (w *writer) path(g *Group, index int) string { return fmt.Sprintf("%s[%d]", w.paths[g], index) }
