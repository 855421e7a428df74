// Command bench times jnml and other simulators side by side, checks that their results agree, and holds the times
// against the project's goals. docs/performance.md gives the method.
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
	ours, peer, eden, tools string
	generator, corpus       string
	rows, only, markdown    string
	runs, threads           int
	patience                time.Duration
	trial                   bool
	// For the timing of exports.
	neuron, dir  string
	length, step float64
}

func main() {
	if len(os.Args) > 2 && os.Args[1] == stopwatchFlag {
		os.Exit(stopwatch(os.Args[2:]))
	}
	var s settings
	flag.StringVar(&s.ours, "jnml", "bin/jnml", "our command")
	flag.StringVar(&s.peer, "peer", ".tools/bin/jneuroml", "jNeuroML's command")
	flag.StringVar(&s.eden, "eden", ".tools/eden/eden", "EDEN's program")
	flag.StringVar(&s.tools, "tools", ".tools", "the Python environment with NEURON, Brian 2 and libRoadRunner")
	flag.StringVar(&s.generator, "models", "", "the Python script that writes the models into a folder")
	flag.StringVar(&s.corpus, "corpus", os.Getenv("LEMSHUB_CORPUS"), "the corpus, for the Hay cell and the BioModels")
	flag.StringVar(&s.rows, "rows", "jneuroml", "the groups of rows, with commas between: all, or of "+strings.Join(groups(), ", "))
	flag.StringVar(&s.only, "only", "", "of those, only the rows whose work or peer has this in its name")
	flag.IntVar(&s.runs, "runs", 3, "how many times each command runs each model")
	flag.DurationVar(&s.patience, "patience", 0, "repeat a command no more once its runs have taken this long")
	flag.BoolFunc("quick", "run slow commands once and fast ones often: -runs 9 -patience 6s", func(string) error {
		s.runs, s.patience = 9, 6*time.Second
		return nil
	})
	flag.IntVar(&s.threads, "threads", 1, "the threads of each program in the rows of networks")
	flag.BoolVar(&s.trial, "trial", false, "only try each program, on tiny models, and judge no goal")
	flag.StringVar(&s.markdown, "markdown", "", "also keep the table in this file")
	flag.StringVar(&s.neuron, "neuron", "", "instead, time the two NEURON exports of this LEMS file")
	flag.StringVar(&s.dir, "dir", "out/bench-neuron", "with -neuron: where the exports are kept; one folder for each model")
	flag.Float64Var(&s.length, "length", 100, "with -neuron: the time to simulate, in ms")
	flag.Float64Var(&s.step, "step", 0.01, "with -neuron: the step, in ms")
	flag.Parse()
	if s.generator == "" && s.neuron == "" || s.runs < 1 || s.threads < 1 || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := benchmark(s); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func groups() []string {
	var names []string
	for _, f := range figures() {
		names = append(names, f.group)
	}
	return slices.Compact(names)
}

func choose(rows, only string) ([]figure, error) {
	wanted := strings.Split(rows, ",")
	if rows == "all" {
		wanted = groups()
	}
	for _, name := range wanted {
		if !slices.Contains(groups(), name) {
			return nil, fmt.Errorf("there are no rows %q; choose of %s", name, strings.Join(groups(), ", "))
		}
	}
	chosen := slices.DeleteFunc(figures(), func(f figure) bool {
		return !slices.Contains(wanted, f.group) || !strings.Contains(f.work+" "+f.against, only)
	})
	if len(chosen) == 0 {
		return nil, errors.New("there is no model to time")
	}
	return chosen, nil
}

// bench is one run of the benchmark.
type bench struct {
	settings
	scratch string
	results map[resultKey][]result
}

func newBench(s settings) (b *bench, err error) {
	b = &bench{settings: s, results: map[resultKey][]result{}}
	// Programs run in folders of their own. One that is missing is reported in its row.
	for _, command := range []*string{&b.ours, &b.peer, &b.eden} {
		if found, err := exec.LookPath(*command); err == nil {
			*command = found
		}
	}
	for _, path := range []*string{&b.ours, &b.peer, &b.eden, &b.tools, &b.corpus} {
		if *path, err = filepath.Abs(*path); err != nil {
			return nil, err
		}
	}
	b.scratch, err = os.MkdirTemp("", "jnml-bench-")
	return b, err
}

// install times a copy of our command, as users have one. The linker's own file is cached in smaller pieces, and
// takes a millisecond longer to start.
func (b *bench) install() error {
	program, err := os.ReadFile(b.ours)
	if err != nil {
		return err
	}
	b.ours = filepath.Join(b.scratch, filepath.Base(b.ours))
	return os.WriteFile(b.ours, program, 0o777)
}

func benchmark(s settings) error {
	if s.neuron != "" {
		return benchmarkNeuron(s)
	}
	chosen, err := choose(s.rows, s.only)
	if err != nil {
		return err
	}
	b, err := newBench(s)
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	if err := b.install(); err != nil {
		return err
	}

	table, verdicts := describeMachine(s.threads)+tableHead, map[string]int{}
	fmt.Print(table)
	for _, f := range chosen {
		o, err := f.measure(b)
		verdict, line := f.judge(o, err, s.trial)
		verdicts[verdict]++
		table += line
		if fmt.Print(line); err != nil {
			fmt.Fprintln(os.Stderr, "bench:", err)
		}
		if err := keep(s.markdown, table); err != nil {
			return err
		}
	}
	fmt.Printf("\nOf %d goals, %d are met, %d missed and %d not measured.\n", len(chosen), verdicts[met], verdicts[missed], verdicts[notMeasured])
	if verdicts[failed] > 0 {
		return fmt.Errorf("in %d rows our run failed or the results differ", verdicts[failed])
	} else if verdicts[notMeasured] == len(chosen) {
		return errors.New("no peer gave a result")
	}
	return nil
}

// keep is called after each row, so that a run which is cut short leaves what it has measured.
func keep(path, table string) error {
	if path == "" {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(table), 0o666)
}
