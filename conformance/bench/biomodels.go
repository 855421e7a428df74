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
	for _, t := range timings {
		_, err := b.importAndRun(ourDir, files[t.Index], t.Names)
		if err == nil {
			err = sameQuantities(filepath.Join(ourDir, "model.dat"), filepath.Join(theirDir, strconv.Itoa(t.Index)+".dat"))
		}
		if err != nil {
			fmt.Fprintf(os.Stderr, "%s is left out: %v\n", filepath.Base(filepath.Dir(files[t.Index])), err)
		} else {
			agreeing = append(agreeing, t)
		}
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
	o.ours, err = b.repeat(func() (total sample, err error) {
		for _, t := range agreeing {
			s, err := b.importAndRun(ourDir, files[t.Index], t.Names)
			if err != nil {
				return total, err
			}
			total = total.then(s)
		}
		return total, nil
	})
	return o, err
}

func (s sample) then(next sample) sample {
	return sample{Whole: s.Whole + next.Whole, Stepping: s.Stepping + next.Stepping, PeakMB: max(s.PeakMB, next.PeakMB)}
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

// importAndRun times our two commands, each a whole process, which leave model.dat.
func (b *bench) importAndRun(dir, sbml string, names []string) (sample, error) {
	importing, _, err := timed(dir, ourLimit(1), b.ours, "import", sbml, "-o", "model.xml", "--record", strings.Join(names, ","),
		"--duration", fmt.Sprint(bioDuration), "--step", fmt.Sprint(bioDuration/bioIntervals))
	if err != nil {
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
	running, err := entrant{dir: dir, env: ourLimit(1), argv: []string{b.ours, "run", "model.xml", "--rtol", bioRelative, "--atol", bioAbsolute}}.run()
	return importing.then(running), err
}

// sameQuantities passes over the times, since ours are in seconds and the peer's in the model's unit.
func sameQuantities(ours, peer string) error {
	got, want, err := readTables(ours, peer)
	if err != nil {
		return err
	}
	for i := range min(len(got), len(want)) {
		got[i][0] = want[i][0]
	}
	_, err = compareWithin(got, want, bioTolerance)
	return err
}
