package conformance_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/conformance/tools"
	"lemshub/core"
	"lemshub/exporters"
)

func TestNeuronBareComponents(t *testing.T) {
	home, dir := filepath.Dir(filepath.Dir(testenv.Tool(t, "nrnivmodl"))), t.TempDir()
	model, err := core.Load(neuronFixture("bare.nml"), core.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := exporters.Export(t.Context(), model, "neuron", exporters.Options{Dir: dir})
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "bare.py"), []byte(readFixture(t, "bare.py")), 0o666); err != nil {
		t.Fatal(err)
	}
	e := &neuronExport{job: tools.Job{Dir: dir, Files: append([]string{"bare.py"}, result.Files...), Home: home}}
	e.checkUnits(t)
	e.run(t)
}

// modlunit calls NEURON's program itself where it can be found, since pip's wrapper starts Python for each file.
func modlunit(t *testing.T, file string) ([]byte, error) {
	t.Helper()
	wrapper := testenv.Tool(t, "modlunit")
	command := exec.CommandContext(t.Context(), wrapper, file)
	if data, _ := filepath.Glob(filepath.Join(filepath.Dir(wrapper), "../lib/python*/site-packages/neuron/.data")); len(data) == 1 {
		command = exec.CommandContext(t.Context(), filepath.Join(data[0], "bin", "modlunit"), file)
		command.Env = append(command.Environ(), "MODLUNIT="+filepath.Join(data[0], "share/nrn/lib/nrnunits.lib"))
	}
	return command.CombinedOutput()
}

func TestModlunitSeesAWrongUnit(t *testing.T) {
	for unit, wantPass := range map[string]bool{"ms": true, "millivolt": false} {
		file := writeModel(t, "m.mod", "NEURON { SUFFIX m }\nASSIGNED { a (ms) b ("+unit+") }\nINITIAL { a = b }\n")
		if said, err := modlunit(t, file); (err == nil) != wantPass {
			t.Errorf("assigning %s to ms: %v\n%s", unit, err, said)
		}
	}
}

func TestModlunitPassesOnTheCorpus(t *testing.T) {
	if testing.Short() {
		t.Skip("a long test")
	}
	models, dir := filepath.Join(testenv.Corpus(t), "models"), t.TempDir()
	comments := regexp.MustCompile(`(?m)^:.*$`)
	checked := map[string]bool{}
	var simulations, bare, others int
	err := filepath.WalkDir(models, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !slices.Contains([]string{".xml", ".nml"}, filepath.Ext(path)) {
			return err
		}
		var result *exporters.Result
		model, err := core.Load(path, core.LoadOptions{})
		if err == nil {
			result, err = exporters.Export(t.Context(), model, "neuron", exporters.Options{Dir: dir, NoGUI: true})
		}
		switch {
		case err != nil && model != nil && model.Target != nil:
			t.Errorf("%s: %v", path, err)
			return nil
		case err != nil: // the corpus also has fragments, bare morphologies and other formats
			others++
			why, _, _ := strings.Cut(err.Error(), "\n")
			t.Logf("not exported (loaded: %v): %s", model != nil, strings.ReplaceAll(why, models, ""))
			return nil
		case model.Target == nil:
			bare++
		default:
			simulations++
		}
		for _, file := range result.Files {
			if filepath.Ext(file) != ".mod" {
				continue
			}
			text, err := os.ReadFile(file)
			if err != nil {
				return err
			}
			if key := string(comments.ReplaceAll(text, nil)); !checked[key] {
				checked[key] = true
				if said, err := modlunit(t, file); err != nil {
					t.Errorf("%s of %s: %v\n%s", filepath.Base(file), path, err, said)
				}
			}
		}
		return nil
	})
	t.Logf("%d distinct mod files, from %d simulations and %d files without one; %d files give none", len(checked), simulations, bare, others)
	if err != nil || simulations < 130 || bare < 340 {
		t.Errorf("too little of the corpus was exported: %v", err)
	}
}
