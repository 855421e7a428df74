package tools

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

//go:embed neuron_launcher.py
var neuronLauncher []byte

// neuron is an installation of NEURON.
type neuron struct {
	bin string // the absolute folder of nrnivmodl and nrniv
}

// findNeuron looks in home, else in NEURON_HOME, else on PATH. A home that is named but wrong is an error: falling
// back would run another NEURON than the one asked for.
func findNeuron(home string) (neuron, error) {
	program, looked := "nrnivmodl", "on PATH, and NEURON_HOME is not set"
	if home != "" {
		program, looked = filepath.Join(home, "bin", program), "in "+home
	} else if home = os.Getenv("NEURON_HOME"); home != "" {
		program, looked = filepath.Join(home, "bin", program), "in NEURON_HOME, "+home
	}
	path, err := exec.LookPath(program)
	if err != nil {
		return neuron{}, &MissingError{Tool: "NEURON", Looked: looked,
			Install: "install it with `pip install neuron`, or set NEURON_HOME to the folder above bin/nrnivmodl"}
	}
	// A link in a folder such as ~/.local/bin leads to the installation, where the other programs are.
	if target, err := filepath.EvalSymlinks(path); err == nil && filepath.Base(target) == filepath.Base(path) {
		path = target
	}
	bin, err := filepath.Abs(filepath.Dir(path))
	return neuron{bin: bin}, err
}

// inVirtualEnvironment reports whether the Python in the bin folder is the one that has NEURON.
func (n neuron) inVirtualEnvironment() bool {
	_, err := os.Stat(filepath.Join(n.bin, "..", "pyvenv.cfg"))
	return err == nil
}

// python returns the command that runs a script with NEURON at hand.
func (n neuron) python(script string) []string {
	if n.inVirtualEnvironment() {
		return []string{filepath.Join(n.bin, "python"), script}
	}
	return []string{filepath.Join(n.bin, "nrniv"), "-nobanner", "-python", script}
}

func runNeuron(ctx context.Context, job Job) error {
	if len(job.Files) == 0 {
		return errors.New("there is no script for NEURON to run")
	}
	n, err := findNeuron(job.Home)
	if err != nil {
		return err
	}
	scratch, err := plainTempDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	launcher, finished := filepath.Join(scratch, "launcher.py"), filepath.Join(scratch, "finished")
	if err := os.WriteFile(launcher, neuronLauncher, 0o600); err != nil {
		return err
	}

	script := filepath.Base(job.Files[0])
	p := process{argv: n.python(launcher), dir: job.Dir, output: job.Output,
		env: []string{"JNML_SCRIPT=" + script, "JNML_FINISHED=" + finished, "PYTHONUNBUFFERED=1"}}
	err = p.run(ctx)
	if _, missing := os.Stat(finished); err == nil && missing != nil {
		err = errors.New("it stopped before the script's end")
	}
	if err != nil {
		return p.failure(fmt.Sprintf("NEURON failed to run %s", script), err)
	}
	return nil
}
