package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beevik/etree"

	"lemshub/conformance/tools"
	"lemshub/conformance/verify"
	"lemshub/core/system"
)

// The labels of jNeuroML's results, beside "agrees" and "disagrees".
const (
	peerRuns     = "runs, not judged"
	peerSlow     = "out of time"
	peerFails    = "does not run"
	peerNoExport = "no export"
)

// errNoExport is wrapped by the error of a model that jNeuroML does not export.
var errNoExport = errors.New("jNeuroML did not export it")

// peerRecipe is how one of jNeuroML's exports is run.
type peerRecipe struct {
	ending string // of the file to run
	script string // for sh, which has that file as $1; empty for NEURON
	// judged is set if the export writes the model's own output files, so that its numbers can be compared.
	judged bool
}

var peerRecipes = map[string]peerRecipe{
	"neuron": {ending: "_nrn.py", judged: true},
	"brian2": {ending: "_brian2.py", script: `exec python "$1" -nogui`, judged: true},
	// The script always plots, which needs a display.
	"matlab": {ending: ".m", script: `for f in figure hold plot; do echo "function $f(varargin), end" >$f.m; done
		exec octave --no-gui --quiet --eval "${1%.m}"`},
	"xpp":   {ending: ".ode", script: `xppaut "$1" -silent && test "$(wc -l <output.dat)" -gt 2`},
	"cvode": {ending: ".c", script: `make && exec "./${1%.c}"`},
	"modelica": {ending: ".mo", script: `exec python -c 'import rumoca, sys
model = rumoca.Session().loads(open(sys.argv[1]).read(), model=sys.argv[1][:-3], filename=sys.argv[1])
model.simulate(t=float(sys.argv[2]), dt=float(sys.argv[2]) / 1000, config=rumoca.SimConfig(solver="rk-like"))' "$1" "$LENGTH"`},
	"sbml": {ending: ".sbml", script: `exec python -c 'import roadrunner, sys
roadrunner.RoadRunner(sys.argv[1]).simulate(0, float(sys.argv[2]), 1001)' "$1" "$LENGTH"`},
	"sbml-sedml": {ending: ".sedml", script: `exec python -c 'import sys, tellurium.sedml.tesedml as engine
engine.SEDMLCodeFactory(open(sys.argv[1]).read(), workingDir=".", createOutputs=False).executePython()' "$1"`},
}

func (m *matrix) verifyPeer(ctx context.Context, model model) error {
	if m.peer == "" {
		return nil
	}
	for _, target := range m.pending(peers, model) {
		if _, has := peerRecipes[target]; !has {
			continue
		}
		started := time.Now()
		label, reason, err := m.judgePeer(ctx, model, target)
		if ctx.Err() != nil {
			return nil
		}
		if err == nil {
			err = m.keep(peers, model, target, result{Label: label, Reason: reason, Seconds: time.Since(started).Seconds()})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// judgePeer compares numbers if it can. An SBML model goes through jNeuroML's own import, whose columns differ.
func (m *matrix) judgePeer(ctx context.Context, model model, target string) (label, reason string, err error) {
	var firstRun error
	var ran bool
	produce := func(ctx context.Context, sys *system.System, _, dir string) error {
		err := m.runPeer(ctx, model, target, sys, dir)
		if !ran {
			firstRun, ran = err, true
		}
		return err
	}
	if model.isSBML {
		dir, err := os.MkdirTemp("", "jnml-matrix-")
		if err != nil {
			return "", "", err
		}
		defer os.RemoveAll(dir)
		ctx, cancel := context.WithTimeout(ctx, m.budget)
		defer cancel()
		_ = produce(ctx, nil, target, dir) // firstRun has it
	} else {
		loaded, err := model.read()
		if err != nil {
			return "", "", err
		}
		report, err := verify.Verify(ctx, loaded, verify.Options{Targets: []string{target}, Budget: m.budget, Produce: produce})
		if err != nil {
			return "", "", err
		}
		o := report.Outcomes[0]
		if reason = o.Reason; o.Verdict == verify.Agrees || o.Verdict == verify.Disagrees && o.Basis != verify.Shape {
			return string(o.Verdict), reason, nil
		}
	}
	switch {
	case firstRun == nil:
		return peerRuns, reason, nil
	case errors.Is(firstRun, context.DeadlineExceeded):
		return peerSlow, "", nil
	case errors.Is(firstRun, errNoExport):
		return peerNoExport, firstRun.Error(), nil
	}
	return peerFails, firstRun.Error(), nil
}

// runPeer exports and runs in a copy of the model's project, and moves the results that can be judged to dir.
func (m *matrix) runPeer(ctx context.Context, model model, target string, sys *system.System, dir string) (err error) {
	defer func() { err = cmp.Or(ctx.Err(), err) }()
	project := filepath.Join(dir, "project")
	defer os.RemoveAll(project)
	within, err := filepath.Rel(model.project, model.path)
	if err != nil {
		return err
	}
	if err := os.CopyFS(project, os.DirFS(model.project)); err != nil {
		return err
	}
	folder, file := filepath.Split(filepath.Join(project, within))
	length := bioDuration
	if model.isSBML {
		if err := call(ctx, folder, nil, m.peer, "-sbml-import", file, bioDuration, bioStep); err != nil {
			return fmt.Errorf("%w: %w", errNoExport, err)
		}
		file = strings.TrimSuffix(file, ".xml") + "_LEMS.xml"
	} else {
		length = fmt.Sprint(sys.Experiment.Length)
		if err := setExperiment(folder, file, &sys.Experiment); err != nil {
			return err
		}
	}

	recipe := peerRecipes[target]
	files, err := m.exportByPeer(ctx, folder, file, target)
	if err != nil {
		return fmt.Errorf("%w: %w", errNoExport, err)
	}
	os.Mkdir(filepath.Join(folder, "results"), 0o777) // where the standard's examples write
	if recipe.script == "" {
		err = tools.Run(ctx, target, tools.Job{Dir: folder, Files: files})
	} else {
		err = call(ctx, folder, []string{"LENGTH=" + length, "MPLBACKEND=Agg"}, "sh", "-c", recipe.script, "sh", filepath.Base(files[0]))
	}
	if err == nil && recipe.judged && !model.isSBML {
		for _, name := range outputNames(&sys.Experiment) {
			// One that is missing shows when the results are read.
			os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777)
			os.Rename(filepath.Join(folder, name), filepath.Join(dir, name))
		}
	}
	return err
}

// exportByPeer returns the files that jNeuroML adds to a folder, the one to run first.
func (m *matrix) exportByPeer(ctx context.Context, folder, file, target string) ([]string, error) {
	args := []string{file, "-" + target}
	if target == "neuron" {
		args = append(args, "-nogui")
	}
	started := time.Now()
	if err := call(ctx, folder, nil, m.peer, args...); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var files []string
	for _, entry := range entries {
		// Java takes far longer to start than a file's time stamp can lag.
		if info, err := entry.Info(); err == nil && info.ModTime().After(started) {
			files = append(files, filepath.Join(folder, entry.Name()))
		}
	}
	i := slices.IndexFunc(files, func(name string) bool { return strings.HasSuffix(name, peerRecipes[target].ending) })
	if i < 0 {
		return nil, errors.New("it wrote no file to run")
	}
	files[0], files[i] = files[i], files[0]
	return files, nil
}

func outputNames(e *system.Experiment) []string {
	var names []string
	for _, file := range e.DataFiles {
		names = append(names, file.Name)
	}
	for _, file := range e.EventFiles {
		names = append(names, file.Name)
	}
	return names
}

// setExperiment writes a step and a seed into a model's file, and makes the folders of its results.
func setExperiment(folder, file string, e *system.Experiment) error {
	for _, name := range outputNames(e) {
		if err := os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o777); err != nil {
			return err
		}
	}
	document := etree.NewDocument()
	if err := document.ReadFromFile(filepath.Join(folder, file)); err != nil {
		return err
	}
	for _, element := range document.FindElements("/*/*[@step]") {
		if element.SelectAttrValue("id", "") == e.Simulation.ID {
			element.CreateAttr("step", strconv.FormatFloat(e.Step, 'f', -1, 64)+"s")
			if e.SeedGiven {
				element.CreateAttr("seed", fmt.Sprint(e.Seed))
			}
			return document.WriteToFile(filepath.Join(folder, file))
		}
	}
	return errors.New("the Simulation is not in the model's main file")
}

// call runs a program, and words a failure with the end of its output.
func call(ctx context.Context, dir string, env []string, program string, args ...string) error {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.WaitDelay = dir, time.Second
	cmd.Env = append(cmd.Environ(), env...)
	output, err := cmd.CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w: %s", err, output[max(0, len(output)-1500):])
	}
	return nil
}
