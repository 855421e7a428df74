package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"lemshub/conformance/tools"
)

// timer is the Python that times an exported script. Saving ends the process, by an exception.
const timer = `import importlib, time
export = importlib.import_module(%q)
began = time.process_time()
simulation = export.NeuronSimulation(tstop=%v, dt=%v)
built = time.process_time()
try:
    simulation.run()
except SystemExit:
    pass
with open("seconds.txt", "w") as file:
    print(built - began, time.process_time() - built, file=file)
`

// contender is a command with its own folder.
type contender struct {
	command, dir string
}

// benchmarkNeuron times our export of a model and jNeuroML's in the same NEURON. The folders stay, so that a second
// call compiles only what has changed.
func benchmarkNeuron(s settings) error {
	var jobs []tools.Job
	for _, c := range []contender{{s.ours, filepath.Join(s.dir, "ours")}, {s.peer, filepath.Join(s.dir, "peer")}} {
		job, err := c.exportToNeuron(s)
		if err != nil {
			return err
		}
		jobs = append(jobs, job)
	}
	var building, running [2][]float64
	for range s.runs {
		for i, job := range jobs {
			if err := tools.Run(context.Background(), "neuron", job); err != nil {
				return err
			}
			seconds, err := readTable(filepath.Join(job.Dir, "seconds.txt"))
			if err != nil {
				return err
			}
			building[i], running[i] = append(building[i], seconds[0][0]), append(running[i], seconds[0][1])
		}
	}
	fmt.Printf("CPU time in NEURON for %v ms of %s, median of %d runs, taken in turn\n", s.length, filepath.Base(s.neuron), s.runs)
	fmt.Printf("%-10s %10s %16s\n", "export", "build (s)", "run and save (s)")
	for i, name := range []string{"jnml", "jNeuroML"} {
		fmt.Printf("%-10s %10.2f %16.2f\n", name, median(building[i]), median(running[i]))
	}

	results := slices.DeleteFunc(namesIn(jobs[1].Dir, ".dat"), func(name string) bool { return name == "time.dat" })
	if len(results) == 0 {
		return errors.New("jNeuroML's export wrote no data file")
	}
	for _, name := range results {
		difference, err := compareFiles(filepath.Join(jobs[0].Dir, name), filepath.Join(jobs[1].Dir, name), exportTolerance)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		fmt.Printf("%s differs by %.1e of a column's range\n", name, difference)
	}
	return nil
}

func (c contender) exportToNeuron(s settings) (tools.Job, error) {
	if err := os.MkdirAll(c.dir, 0o777); err != nil {
		return tools.Job{}, err
	}
	if output, err := exec.Command(c.command, s.neuron, "-neuron", "-nogui", "-outputdir", c.dir).CombinedOutput(); err != nil {
		return tools.Job{}, fmt.Errorf("%s: %w\n%s", c.command, err, output)
	}
	code := fmt.Sprintf(timer, strings.TrimSuffix(filepath.Base(s.neuron), ".xml")+"_nrn", s.length, s.step)
	job := tools.Job{Dir: c.dir, Files: append([]string{"timer.py"}, namesIn(c.dir, ".mod")...)}
	return job, os.WriteFile(filepath.Join(c.dir, "timer.py"), []byte(code), 0o666)
}
