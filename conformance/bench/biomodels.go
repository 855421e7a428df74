package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// The experiment is what jnml makes of an SBML file by default, and the tolerances are libRoadRunner's defaults.
const (
	bioDuration, bioIntervals  = 100.0, 1000
	bioRelative, bioAbsolute   = "1e-6", "1e-12"
	bioTolerance, bioAgreeing  = 1e-2, 0.9 // of a column's range; of the models
	bioScript                  = "conformance/biomodels/timing.py"
	bioTrialModels, bioPattern = 4, "biomodels/*/*.xml"
)

// bioTiming is a model that libRoadRunner has run.
type bioTiming struct {
	Index     int // among the files
	Names     []string
	Load, Run float64
}

// bioModels gives the totals over the models in which the two programs agree.
func (b *bench) bioModels() (outcome, error) {
	files, _ := filepath.Glob(filepath.Join(b.corpus, bioPattern))
	if len(files) == 0 {
		return outcome{}, fmt.Errorf("there are no BioModels in %s", b.corpus)
	}
	if b.trial {
		files = files[:min(len(files), bioTrialModels)]
	}
	theirDir, ourDir := filepath.Join(b.scratch, "roadrunner"), filepath.Join(b.scratch, "biomodels")
	if err := errors.Join(os.Mkdir(theirDir, 0o777), os.Mkdir(ourDir, 0o777)); err != nil {
		return outcome{}, err
	}
	timings, peak, err := b.roadRunner(theirDir, files)
	if err != nil {
		return outcome{}, peerError{err}
	}

	var agreeing []bioTiming
	stepping := 0.0
	for _, t := range timings {
		_, err := b.runSBML(ourDir, files[t.Index], t.Names)
		if err == nil {
			err = sameQuantities(ourDir, filepath.Join(theirDir, strconv.Itoa(t.Index)+".dat"))
		}
		if err != nil {
			fmt.Fprintf(os.Stderr, "%s is left out: %v\n", filepath.Base(filepath.Dir(files[t.Index])), err)
			continue
		}
		reported, err := b.runWithReport(ourDir, files[t.Index], t.Names)
		if err != nil {
			return outcome{}, err
		}
		agreeing, stepping = append(agreeing, t), stepping+reported.Stepping
	}
	o := outcome{agreement: fmt.Sprintf("%d of the %d that it runs", len(agreeing), len(timings))}
	if len(agreeing) == 0 || float64(len(agreeing)) < bioAgreeing*float64(len(timings)) {
		return outcome{}, errors.New("the results agree in only " + o.agreement)
	}

	// The peer's time is the sum of so many runs that it needs no repeating.
	o.other = sample{PeakMB: peak, Runs: 1}
	for _, t := range agreeing {
		o.other.Whole, o.other.Stepping = o.other.Whole+t.Load+t.Run, o.other.Stepping+t.Run
	}
	totals, err := b.repeat(func() (total sample, err error) {
		for _, t := range agreeing {
			s, err := b.runSBML(ourDir, files[t.Index], t.Names)
			if err != nil {
				return total, err
			}
			total = sample{Whole: total.Whole + s.Whole, Stepping: stepping, PeakMB: max(total.PeakMB, s.PeakMB)}
		}
		return total, nil
	})
	if err == nil {
		o.ours = totals[0]
	}
	return o, err
}

func (b *bench) roadRunner(dir string, files []string) (timings []bioTiming, peakMB float64, err error) {
	script, err := filepath.Abs(bioScript)
	if err != nil {
		return nil, 0, err
	}
	argv := []string{b.python(), script, fmt.Sprint(bioDuration), fmt.Sprint(bioIntervals), bioRelative, bioAbsolute}
	process, _, err := timed(dir, nil, append(argv, files...)...)
	if err != nil {
		return nil, 0, err
	}
	text, err := os.ReadFile(filepath.Join(dir, "timings.json"))
	if err == nil {
		err = json.Unmarshal(text, &timings)
	}
	return timings, process.PeakMB, err
}

func bioExperiment(sbml string, names []string) []string {
	return []string{sbml, "--record", strings.Join(names, ","), "--duration", fmt.Sprint(bioDuration), "--step", fmt.Sprint(bioDuration / bioIntervals)}
}

// bioRun is our command to run a model.
func (b *bench) bioRun(dir string, model ...string) entrant {
	return entrant{dir: dir, env: ourLimit(1), argv: append([]string{b.ours, "run", "--rtol", bioRelative, "--atol", bioAbsolute}, model...)}
}

// runSBML times the one process that imports a model and runs it. That cannot be asked for a report.
func (b *bench) runSBML(dir, sbml string, names []string) (sample, error) {
	e := b.bioRun(dir, bioExperiment(sbml, names)...)
	e.phases = func(string, *sample) error { return nil }
	return e.run()
}

// runWithReport goes by way of a LEMS file, to learn how much of a run is stepping.
func (b *bench) runWithReport(dir, sbml string, names []string) (sample, error) {
	if _, _, err := timed(dir, nil, append([]string{b.ours, "import", "-o", "model.xml"}, bioExperiment(sbml, names)...)...); err != nil {
		return sample{}, err
	}
	path := filepath.Join(dir, "model.xml")
	lems, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, askForReport(lems), 0o666)
	}
	if err != nil {
		return sample{}, err
	}
	return b.bioRun(dir, "model.xml").run()
}

// sameQuantities passes over the times, since ours are in seconds and the peer's in the model's unit.
func sameQuantities(ourDir, peer string) error {
	written := namesIn(ourDir, ".dat")
	if len(written) != 1 {
		return fmt.Errorf("jnml wrote %d data files", len(written))
	}
	got, want, err := readTables(filepath.Join(ourDir, written[0]), peer)
	if err != nil {
		return err
	}
	for i := range min(len(got), len(want)) {
		got[i][0] = want[i][0]
	}
	_, err = compareWithin(got, want, bioTolerance)
	return err
}
