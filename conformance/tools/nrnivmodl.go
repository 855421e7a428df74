package tools

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// stampName is the file, beside the library of mechanisms, that tells what the library was built from.
const stampName = "jnml.stamp"

// mechanism is a mod file.
type mechanism struct {
	name string
	text []byte
}

// compileNeuron builds the export's own mod files, and no others in its folder, into the library that NEURON loads
// from there. It builds in a temporary folder, because nrnivmodl hands its working directory to make and the shell
// without proper quoting.
func compileNeuron(ctx context.Context, job Job) error {
	n, err := findNeuron(job.Home)
	if err != nil {
		return err
	}
	mechanisms, err := readMechanisms(job)
	if err != nil {
		return err
	}
	inputs := n.digest(mechanisms)
	for _, library := range libraries(job.Dir) {
		stamp, err := os.ReadFile(filepath.Join(filepath.Dir(library), stampName))
		if err == nil && string(stamp) == stampOf(library, inputs) {
			return nil
		}
	}

	scratch, err := plainTempDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	library, err := n.compile(ctx, scratch, mechanisms)
	if err != nil {
		return err
	}
	built := filepath.Dir(library)
	if err := os.WriteFile(filepath.Join(built, stampName), []byte(stampOf(library, inputs)), 0o666); err != nil {
		return err
	}
	if err := install(built, filepath.Join(job.Dir, filepath.Base(built))); err != nil {
		return fmt.Errorf("cannot keep the compiled mechanisms: %w", err)
	}
	return nil
}

func readMechanisms(job Job) ([]mechanism, error) {
	var mechanisms []mechanism
	for _, file := range job.Files {
		if name := filepath.Base(file); filepath.Ext(name) == ".mod" {
			text, err := os.ReadFile(filepath.Join(job.Dir, name))
			if err != nil {
				return nil, err
			}
			mechanisms = append(mechanisms, mechanism{name, text})
		}
	}
	return mechanisms, nil
}

// compile runs nrnivmodl, which itself runs make in parallel, and returns the library.
func (n neuron) compile(ctx context.Context, scratch string, mechanisms []mechanism) (string, error) {
	for _, m := range mechanisms {
		if err := os.WriteFile(filepath.Join(scratch, m.name), m.text, 0o666); err != nil {
			return "", err
		}
	}
	// The flags of a make that started us would reach nrnivmodl's own.
	p := process{argv: []string{filepath.Join(n.bin, "nrnivmodl")}, dir: scratch, env: []string{"MAKEFLAGS="}}
	linked := !isPlainPath(n.bin) && n.inVirtualEnvironment()
	if linked {
		// nrnivmodl cannot quote its own place either, so it is called through a link. The library must not
		// remember that link; it needs no search path, since NEURON is loaded before it.
		link := filepath.Join(scratch, "environment")
		if err := os.Symlink(filepath.Dir(n.bin), link); err != nil {
			return "", err
		}
		p.argv = []string{filepath.Join(link, "bin", "python"), filepath.Join(link, "bin", "nrnivmodl")}
		p.env = []string{"MAKEFLAGS=NRNLIB_RPATH_FLAGS="}
	}
	err := p.run(ctx)
	built := libraries(scratch)
	if err == nil && len(built) == 0 {
		err = errors.New("it made no library")
	}
	if err != nil {
		return "", p.failure("NEURON's nrnivmodl failed to compile the mod files", err)
	}
	if linked { // the stand-alone programs do depend on the link
		os.Remove(filepath.Join(filepath.Dir(built[0]), "special"))
		os.Remove(filepath.Join(filepath.Dir(built[0]), "special.nrn"))
	}
	return built[0], nil
}

// libraries lists the libraries of mechanisms in dir. Each is in a folder named after the machine, such as x86_64.
func libraries(dir string) []string {
	var found []string
	entries, _ := os.ReadDir(filepath.Clean(dir))
	for _, entry := range entries {
		for _, name := range []string{"libnrnmech.so", "libnrnmech.dylib"} {
			path := filepath.Join(dir, entry.Name(), name)
			if _, err := os.Stat(path); err == nil {
				found = append(found, path)
			}
		}
	}
	return found
}

// digest sums up what a library depends on: the mod files and the installation, whose date changes with an upgrade.
func (n neuron) digest(mechanisms []mechanism) string {
	sum := sha256.New()
	if info, err := os.Stat(filepath.Join(n.bin, "nrnivmodl")); err == nil {
		fmt.Fprintf(sum, "%q %d\n", n.bin, info.ModTime().UnixNano())
	}
	for _, m := range mechanisms {
		fmt.Fprintf(sum, "%q %q\n", m.name, m.text)
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

// stampOf covers the library too, because a user's own nrnivmodl may have replaced it since.
func stampOf(library, inputs string) string {
	data, _ := os.ReadFile(library)
	return fmt.Sprintf("inputs %s\nlibrary %x\n", inputs, sha256.Sum256(data))
}

// install copies nrnivmodl's products. It leaves out the intermediate files, which name the temporary folder and
// would mislead a later nrnivmodl.
func install(from, to string) error {
	return filepath.WalkDir(from, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		destination := to + strings.TrimPrefix(path, from)
		switch name := entry.Name(); {
		case entry.IsDir():
			return os.MkdirAll(destination, 0o777)
		case strings.HasPrefix(name, "libnrnmech.") && filepath.Ext(name) != ".o",
			name == "special", name == "special.nrn", name == stampName:
			return copyFile(path, destination)
		}
		return nil
	})
}

// copyFile replaces the destination in one step, since a running NEURON may have it loaded.
func copyFile(from, to string) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	partial := fmt.Sprintf("%s.%d.part", to, os.Getpid())
	defer os.Remove(partial)
	if err := os.WriteFile(partial, data, info.Mode().Perm()); err != nil {
		return err
	}
	return os.Rename(partial, to)
}
