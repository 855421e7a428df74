package tools

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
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
	n, err := findNeuron(job.Home)
	if err != nil {
		return err
	}
	scratch, err := launcherDir(job)
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	launcher, finished := filepath.Join(scratch, "launcher.py"), filepath.Join(scratch, "finished")
	if err := errors.Join(os.WriteFile(launcher, neuronLauncher, 0o600), os.Mkdir(finished, 0o700)); err != nil {
		return err
	}

	script, ranks := filepath.Base(job.Files[0]), max(job.Ranks, 1)
	p := process{argv: n.python(launcher), dir: job.Dir, output: job.Output,
		env: []string{"JNML_SCRIPT=" + script, "JNML_FINISHED=" + finished, "JNML_RANKS=" + strconv.Itoa(ranks), "PYTHONUNBUFFERED=1"}}
	if ranks > 1 {
		mpiexec, err := findMPI()
		if err != nil {
			return err
		}
		// The settings go through env, since each mpiexec has its own way to pass them to other machines.
		p.argv, p.endsOwn = slices.Concat([]string{mpiexec, "-n", strconv.Itoa(ranks), "env"}, p.env, p.argv), true
	}
	err = p.run(ctx)
	switch markers, _ := os.ReadDir(finished); {
	case err != nil:
	case len(markers) == 0:
		err = errors.New("it stopped before the script's end")
	case len(markers) != ranks:
		err = fmt.Errorf("only %d of %d ranks reached the script's end", len(markers), ranks)
	}
	if err != nil {
		return p.failure(fmt.Sprintf("NEURON failed to run %s", script), err)
	}
	return nil
}

// launcherDir makes a temporary folder. Ranks on other machines share only the export's own.
func launcherDir(job Job) (string, error) {
	if job.Ranks <= 1 {
		return plainTempDir()
	}
	dir, err := filepath.Abs(job.Dir)
	if err != nil {
		return "", err
	}
	return os.MkdirTemp(dir, ".jnml-run-")
}

func findMPI() (string, error) {
	path, err := exec.LookPath("mpiexec")
	if err != nil {
		return "", &MissingError{Tool: "mpiexec", Looked: "on PATH",
			Install: "install Open MPI, as with `apt-get install openmpi-bin libopenmpi-dev`, or load your cluster's MPI module"}
	}
	return path, nil
}
