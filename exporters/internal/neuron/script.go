package neuron

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"lemshub/core/diag"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/neuron/nmodl"
	"lemshub/exporters/internal/target"
)

// defaultSeed is the one that jNeuroML's scripts use for a model without a seed.
const defaultSeed = 123456789

// Whatever its tolerances, NEURON's CVODE starts anew after so many seconds. Each time costs some dozens of evaluations.
const (
	cvodeRestart = 100
	manyRestarts = 1e5
)

// script is what the script's template reads. Numbers and statements are Python text.
type script struct {
	Source, Simulation    string
	Length, Step          string
	Seed                  int64
	AbsTolerance          string
	RelTolerance          string
	FixedStepOnly         string
	Polled                bool
	Passes                int
	Mechanism             string   // any one of them
	Lags                  []string // the globals that switch on the lag of each channel
	ListsFile             string
	TimesFile, ReportFile string
	NoGUI                 bool
	Paragraphs            []*paragraph
}

// paragraph is statements that build one thing.
type paragraph struct {
	Comment    string
	Statements []string
}

// scriptWriter fills in a script.
type scriptWriter struct {
	*export
	script
	lists
	python    *names.Table
	dealer    *dealer
	variables map[*group]string // the Python variable that holds each group's instances
	families  map[*group]*family
	sources   map[sourceKey]string
	streams   map[string]bool
	labelled  map[*group]label
	recorded  map[*system.Unit]bool
}

var milliseconds = nmodl.UnitOf(units.Time)

func (x *export) writeScript() error {
	experiment := x.System.Experiment
	w := &scriptWriter{
		export: x, dealer: x.newDealer(), python: newPythonNames(), variables: map[*group]string{}, sources: map[sourceKey]string{},
		streams: map[string]bool{}, labelled: map[*group]label{}, recorded: map[*system.Unit]bool{},
		script: script{
			Source: filepath.Base(x.System.Source), Simulation: nameOf(experiment.Simulation),
			Length: pythonNumber(milliseconds.FromSI(experiment.Length)), Step: pythonNumber(milliseconds.FromSI(experiment.Step)),
			Seed: defaultSeed, Passes: x.passes(), NoGUI: x.NoGUI,
			TimesFile: experiment.TimesFile, ReportFile: experiment.ReportFile,
		},
	}
	if experiment.SeedGiven {
		w.Seed = experiment.Seed
	}
	if err := w.build(); err != nil {
		return err
	}
	w.chooseMethod()
	for _, m := range x.mechanisms {
		w.Mechanism, w.Polled = max(w.Mechanism, m.name), w.Polled || m.file.Polled
		if m.file.Lag != nil {
			w.Lags = append(w.Lags, m.file.Lag.Name+"_"+m.name)
		}
	}
	slices.Sort(w.Lags)
	if w.lines > 0 {
		w.ListsFile = x.Base + "_nrn_lists.txt"
		x.files = append(x.files, target.File{Name: w.ListsFile, Data: w.data.Bytes()})
	}
	text, err := render("script.py.tmpl", w.script)
	x.files = slices.Insert(x.files, 0, target.File{Name: x.Base + "_nrn.py", Data: text})
	return err
}

func (w *scriptWriter) build() error {
	if w.celsius != nil {
		w.begin("The temperature")
		w.say("h.celsius = " + pythonNumber(celsiusOf(w.celsius.Value)))
	}
	for _, probe := range w.probes() {
		w.recorded[probe.Population.Unit] = true
	}
	w.findFamilies()
	for _, g := range w.groups {
		w.makeInstances(g)
	}
	w.nameSynapses()
	for _, g := range w.groups {
		w.setPointers(g)
	}
	for _, p := range w.projections() {
		if err := w.connect(p); err != nil {
			return err
		}
	}
	return w.record()
}

// celsiusOf converts from kelvin, with no more digits than are needed to get back there.
func celsiusOf(kelvin float64) float64 {
	short, _ := strconv.ParseFloat(fmt.Sprintf("%.10f", kelvin-zeroCelsius), 64)
	if short+zeroCelsius == kelvin {
		return short
	}
	return kelvin - zeroCelsius
}

func (w *scriptWriter) begin(format string, args ...any) {
	w.Paragraphs = append(w.Paragraphs, &paragraph{Comment: fmt.Sprintf(format, args...)})
}

func (w *scriptWriter) say(statement string) {
	last := w.Paragraphs[len(w.Paragraphs)-1]
	last.Statements = append(last.Statements, statement)
}

// passes is how often the script initialises. NEURON initialises mechanisms in an order of its own, so a value may
// take a pass to reach each level of the model, on the way down and on the way up.
func (x *export) passes() int {
	depth, deepest := map[*group]int{}, 1
	for _, g := range x.groups {
		depth[g] = depth[g.host] + 1
		deepest = max(deepest, depth[g])
	}
	return 2 * deepest
}

func (w *scriptWriter) chooseMethod() {
	w.AbsTolerance, w.RelTolerance, w.FixedStepOnly = "None", "None", w.fixedStepOnly
	methods := w.System.Experiment.Methods
	ownChoice := slices.ContainsFunc(methods, func(m system.MethodChoice) bool { return m.For == "neuron" })
	for _, choice := range methods {
		// Such a model may be stiff, and its step is only the interval of its rows.
		adaptive := !ownChoice && choice.For == "jnml" && choice.Method == "adaptive"
		switch {
		case adaptive && w.fixedStepOnly != "":
			w.warn(diag.Warnf(choice.Pos, "NEURON takes fixed steps without error control, because %s", w.fixedStepOnly).
				Hintf("make sure that the step is short enough, with jnml verify"))
		case adaptive:
			w.AbsTolerance, w.RelTolerance = "0", pythonNumber(cmp.Or(choice.RelTolerance, 1e-8))
		case choice.For != "neuron":
		case choice.Method != "cvode":
			w.warn(diag.Warnf(choice.Pos, "NEURON has no method %q here, so it takes fixed steps", choice.Method).Hintf(`write method="cvode"`))
		case choice.AbsTolerance == 0 || choice.RelTolerance == 0:
			w.warn(diag.Warnf(choice.Pos, "cvode lacks a tolerance, so NEURON takes fixed steps").Hintf("give both abs_tolerance and rel_tolerance"))
		case w.fixedStepOnly != "":
			w.warn(diag.Warnf(choice.Pos, "NEURON takes fixed steps in place of cvode, because %s", w.fixedStepOnly))
		default:
			w.AbsTolerance, w.RelTolerance = pythonNumber(choice.AbsTolerance), pythonNumber(choice.RelTolerance)
		}
	}
	experiment := &w.System.Experiment
	if restarts := experiment.Length / cvodeRestart; w.RelTolerance != "None" && restarts > manyRestarts {
		w.warn(diag.Warnf(experiment.Simulation.Pos, "NEURON restarts CVODE after every %d s of the model's time, %.0f times in this run, which may take hours", cvodeRestart, restarts).
			Hintf("shorten the run, or export to cvode, which has no such limit"))
	}
}
