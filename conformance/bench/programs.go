package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"lemshub/conformance/tools"
)

//go:embed peers/*.py peers/*.mod peers/*.c
var peerFiles embed.FS

// program is a simulator, with the way to make it ready for a model that lies in a folder.
type program struct {
	name    string
	prepare func(b *bench, m model, dir string, threads int) (entrant, error)
}

var (
	ours         = program{"jnml", prepareOurs}
	jNeuroML     = program{"jNeuroML", prepareJNeuroML}
	neuronByHand = program{"NEURON", prepareNeuronByHand}
	neuronExport = program{"NEURON", prepareNeuronExport}
	eden         = program{"EDEN", prepareEDEN}
	brian        = program{"Brian 2", prepareBrian}
	vectorisedC  = program{"C", prepareC}
)

// ourLimit holds our collector and our writing, too, to the threads that a peer has.
func ourLimit(threads int) []string { return []string{"GOMAXPROCS=" + strconv.Itoa(threads)} }

func prepareOurs(b *bench, m model, dir string, threads int) (entrant, error) {
	return entrant{dir: dir, argv: []string{b.ours, "run", m.file(), "--threads", strconv.Itoa(threads)}, env: ourLimit(threads)}, nil
}

func prepareJNeuroML(b *bench, m model, dir string, _ int) (entrant, error) {
	return entrant{dir: dir, argv: []string{b.peer, m.file(), "-nogui"}}, nil
}

// prepareEDEN has the settings of EDEN's own Python wrapper, without the time of starting Python.
// A folder "compiler" beside the program may hold the gcc that it is to use.
func prepareEDEN(b *bench, m model, dir string, threads int) (entrant, error) {
	path := filepath.Join(filepath.Dir(b.eden), "compiler") + string(os.PathListSeparator) + os.Getenv("PATH")
	return entrant{
		dir: dir, argv: []string{b.eden, "nml", m.file(), "gcc"}, phases: edenPhases,
		env: []string{"OMP_NUM_THREADS=" + strconv.Itoa(threads), "OMP_SCHEDULE=static", "PATH=" + path},
	}, nil
}

// edenPhases counts as compiling all that EDEN calls its set-up, since it does not time the compiler alone.
func edenPhases(output string, s *sample) error {
	var reading float64
	_, last, _ := strings.Cut(output, "Config: ")
	if _, err := fmt.Sscanf(last, "%f Setup: %f Run: %f", &reading, &s.Compile, &s.Stepping); err != nil {
		return errors.New("EDEN did not tell its times")
	}
	return nil
}

func copyPeerFiles(dir string) error {
	files, err := fs.Sub(peerFiles, "peers")
	if err != nil {
		return err
	}
	return os.CopyFS(dir, files)
}

// script makes ready one of the networks that are written by hand in Python.
func (b *bench) script(name string, m model, dir string, threads int) (entrant, error) {
	err := copyPeerFiles(dir)
	if err == nil {
		_, _, err = timed(dir, nil, b.python(), "arrays.py", m.file())
	}
	return entrant{dir: dir, argv: []string{b.python(), name, m.name, strconv.Itoa(threads)}}, err
}

func (b *bench) python() string { return filepath.Join(b.tools, "bin", "python") }

func prepareBrian(b *bench, m model, dir string, threads int) (entrant, error) {
	return b.script("in_brian.py", m, dir, threads)
}

func prepareNeuronByHand(b *bench, m model, dir string, threads int) (entrant, error) {
	e, err := b.script("in_neuron.py", m, dir, threads)
	if err != nil || m.name == "hhnet" { // which needs only what NEURON has built in
		return e, err
	}
	return b.compileMechanisms(e)
}

func prepareNeuronExport(b *bench, m model, dir string, _ int) (entrant, error) {
	if _, _, err := timed(dir, nil, b.ours, m.file(), "-neuron", "-nogui"); err != nil {
		return entrant{}, err
	}
	return b.compileMechanisms(entrant{dir: dir, argv: []string{b.python(), "LEMS_" + m.name + "_nrn.py"}})
}

func (b *bench) compileMechanisms(e entrant) (entrant, error) {
	began := time.Now()
	err := tools.Compile(context.Background(), "neuron", tools.Job{Dir: e.dir, Files: namesIn(e.dir, ".mod"), Home: b.tools})
	e.compiled = time.Since(began).Seconds()
	return e, err
}

// prepareC adds -ffast-math, without which the compiler does not use the C library's vector exp.
func prepareC(b *bench, m model, dir string, _ int) (entrant, error) {
	if err := copyPeerFiles(dir); err != nil {
		return entrant{}, err
	}
	compiling, _, err := timed(dir, nil, "cc", "-O3", "-march=native", "-ffast-math", "-o", "squid", "squid.c", "-lm")
	scale, length := b.size(m)
	argv := []string{filepath.Join(dir, "squid"), strconv.Itoa(200 * scale), fmt.Sprint(length)}
	return entrant{dir: dir, argv: argv, compiled: compiling.Whole}, err
}
