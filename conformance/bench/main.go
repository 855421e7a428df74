// Command bench times whole runs of jnml and of jNeuroML side by side, and checks that their results agree.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

type settings struct {
	ours, peer, generator, only string
	runs                        int
	// For the timing of exports.
	neuron, dir  string
	length, step float64
}

func main() {
	var s settings
	flag.StringVar(&s.ours, "jnml", "bin/jnml", "our command")
	flag.StringVar(&s.peer, "peer", ".tools/bin/jneuroml", "jNeuroML's command")
	flag.StringVar(&s.generator, "models", "", "the Python script that writes the models into a folder")
	flag.StringVar(&s.only, "only", "", "time only the models whose names contain this")
	flag.IntVar(&s.runs, "runs", 3, "how many times each command runs each model")
	flag.StringVar(&s.neuron, "neuron", "", "instead, time the two NEURON exports of this LEMS file")
	flag.StringVar(&s.dir, "dir", "out/bench-neuron", "with -neuron: where the exports are kept; one folder for each model")
	flag.Float64Var(&s.length, "length", 100, "with -neuron: the time to simulate, in ms")
	flag.Float64Var(&s.step, "step", 0.01, "with -neuron: the step, in ms")
	flag.Parse()
	if s.generator == "" && s.neuron == "" || s.runs < 1 || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := benchmark(s); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// contender is a command with its own copy of the models.
type contender struct {
	command, dir string
}

func benchmark(s settings) error {
	if s.neuron != "" {
		return benchmarkNeuron(s)
	}
	scratch, err := os.MkdirTemp("", "jnml-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	ours, err := prepare(s.ours, s.generator, filepath.Join(scratch, "ours"))
	if err != nil {
		return err
	}
	peer, err := prepare(s.peer, s.generator, filepath.Join(scratch, "peer"))
	if err != nil {
		return err
	}
	models := slices.DeleteFunc(namesIn(ours.dir, ".xml"), func(name string) bool { return !strings.Contains(name, s.only) })
	if len(models) == 0 {
		return errors.New("there is no model to time")
	}

	fmt.Printf("Whole-process wall time, median of %d runs, taken in turn\n", s.runs)
	fmt.Printf("%-18s %10s %12s %8s  %s\n", "model", "jnml (s)", "jNeuroML (s)", "ratio", "largest difference, of a column's range")
	for _, model := range models {
		if err := race(model, ours, peer, s.runs); err != nil {
			return fmt.Errorf("%s: %w", model, err)
		}
	}
	return nil
}

func prepare(command, generator, dir string) (contender, error) {
	path, err := exec.LookPath(command)
	if err != nil {
		return contender{}, err
	}
	if output, err := exec.Command("python3", generator, dir).CombinedOutput(); err != nil {
		return contender{}, fmt.Errorf("cannot write the models: %w\n%s", err, output)
	}
	path, err = filepath.Abs(path)
	return contender{path, dir}, err
}

// race prints a model's row. A time counts only if the results agree.
func race(model string, ours, peer contender, runs int) error {
	var times [2][]float64
	for range runs {
		for i, c := range []contender{ours, peer} {
			seconds, err := c.time(model)
			if err != nil {
				return err
			}
			times[i] = append(times[i], seconds)
		}
	}
	results := namesIn(peer.dir, ".dat")
	if len(results) == 0 {
		return errors.New("jNeuroML wrote no data file")
	}
	largest := 0.0
	for _, name := range results {
		difference, err := compareFiles(filepath.Join(ours.dir, name), filepath.Join(peer.dir, name), tolerance)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		largest = max(largest, difference)
	}
	our, their := median(times[0]), median(times[1])
	fmt.Printf("%-18s %10.3f %12.2f %8.1f  %.1e\n", model, our, their, their/our, largest)
	return nil
}

// time runs a model in a folder cleared of earlier results.
func (c contender) time(model string) (seconds float64, err error) {
	for _, name := range namesIn(c.dir, ".dat") {
		if err := os.Remove(filepath.Join(c.dir, name)); err != nil {
			return 0, err
		}
	}
	cmd := exec.Command(c.command, model, "-nogui")
	cmd.Dir = c.dir
	start := time.Now()
	if output, err := cmd.CombinedOutput(); err != nil {
		return 0, fmt.Errorf("%s: %w\n%s", c.command, err, output)
	}
	return time.Since(start).Seconds(), nil
}

func namesIn(dir, extension string) []string {
	var names []string
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == extension {
			names = append(names, entry.Name())
		}
	}
	return names
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
