package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// reportName is the file in which a program tells its phases, in the form of LEMS's reportFile.
const reportName = "report.txt"

// sample is what a run cost, or the medians of several. Times are seconds of wall time.
type sample struct {
	Whole, Compile, Stepping float64
	PeakMB                   float64
	Runs                     int
}

func (s sample) withoutCompile() float64 { return s.Whole - s.Compile }

// entrant is a program that is ready to run one model in a folder of its own.
type entrant struct {
	dir       string
	argv, env []string
	// phases fills in what the program tells of its time. If it is nil, that is in its report.
	phases func(output string, s *sample) error
	// compiled is the time of a compiler that has been run beforehand.
	compiled float64
}

// run runs the program once, in a folder cleared of earlier results.
func (e entrant) run() (sample, error) {
	for _, name := range append(namesIn(e.dir, ".dat"), reportName) {
		if err := os.RemoveAll(filepath.Join(e.dir, name)); err != nil {
			return sample{}, err
		}
	}
	s, output, err := timed(e.dir, e.env, e.argv...)
	switch {
	case err != nil:
	case e.phases != nil:
		err = e.phases(output, &s)
	default:
		err = readReport(filepath.Join(e.dir, reportName), &s)
	}
	s.Whole, s.Compile = s.Whole+e.compiled, s.Compile+e.compiled
	return s, err
}

func readReport(path string, s *sample) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	fields := map[string]float64{}
	for line := range strings.Lines(string(text)) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		fields[key], _ = strconv.ParseFloat(value, 64)
	}
	if s.Compile, s.Stepping = fields["CompileTime"], fields["RealSimulationTime"]; s.Stepping <= 0 {
		return fmt.Errorf("%s does not tell the time of stepping", path)
	}
	return nil
}

// repeat gives the medians of some runs of each command. The commands take turns, so that a change in the machine's
// speed meets them alike. It stops early when they have used up the patience.
func (b *bench) repeat(commands ...func() (sample, error)) ([]sample, error) {
	samples := make([][]sample, len(commands))
	for began, n := time.Now(), 0; n == 0 || n < b.runs && (b.patience == 0 || time.Since(began) < b.patience); n++ {
		for i, run := range commands {
			s, err := run()
			if err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], s)
		}
	}
	var all []sample
	for _, own := range samples {
		all = append(all, medians(own))
	}
	return all, nil
}

func medians(samples []sample) sample {
	middle := func(of func(sample) float64) float64 {
		var values []float64
		for _, s := range samples {
			values = append(values, of(s))
		}
		return median(values)
	}
	// The compiler's time varies far more than the rest, and must not blur it.
	compile := middle(func(s sample) float64 { return s.Compile })
	return sample{
		Whole: compile + middle(sample.withoutCompile), Compile: compile, Runs: len(samples),
		Stepping: middle(func(s sample) float64 { return s.Stepping }), PeakMB: middle(func(s sample) float64 { return s.PeakMB }),
	}
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

const (
	// stopwatchFlag makes this program run a command and print its cost. A child's peak memory starts from that of
	// its parent, which therefore has to be small.
	stopwatchFlag = "-stopwatch"
	longestRun    = 20 * time.Minute
)

// timed runs a command under the stopwatch, and also returns what it printed.
func timed(dir string, env []string, argv ...string) (s sample, output string, err error) {
	self, err := os.Executable()
	if err != nil {
		return s, "", err
	}
	var printed strings.Builder
	cmd := exec.Command(self, append([]string{stopwatchFlag}, argv...)...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), &printed
	cost, err := cmd.Output()
	if output = printed.String(); err != nil {
		return s, output, &failure{filepath.Base(argv[0]), strings.TrimSpace(string(cost)), output}
	}
	return s, output, json.Unmarshal(cost, &s)
}

// failure is a command that did not end well.
type failure struct{ program, cause, output string }

func (f *failure) Error() string {
	return fmt.Sprintf("%s: %s\n%s", f.program, f.cause, f.output[max(len(f.output)-1000, 0):])
}

func stopwatch(argv []string) (status int) {
	ctx, cancel := context.WithTimeout(context.Background(), longestRun)
	defer cancel()
	cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
	cmd.Stdout, cmd.Stderr = os.Stderr, os.Stderr
	began := time.Now()
	err := cmd.Run()
	if err == nil {
		err = json.NewEncoder(os.Stdout).Encode(sample{Whole: time.Since(began).Seconds(), PeakMB: peakBytes(cmd.ProcessState) / 1e6})
	}
	if err != nil {
		fmt.Println(err)
		return 1
	}
	return 0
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
