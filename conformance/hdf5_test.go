package conformance_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core"
	"lemshub/core/system"
)

// lastRow keeps the end of a run.
type lastRow []float64

func (r *lastRow) Row(_ float64, values []float64) error { *r = slices.Clone(values); return nil }
func (r *lastRow) Event(int, int, float64)               {}

func lowerIncluded(t *testing.T, network, target string, paths ...string) (*system.System, error) {
	columns := ""
	for i, path := range paths {
		columns += fmt.Sprintf(`<OutputColumn id="c%d" quantity="%s"/>`, i, path)
	}
	text := `<Lems><Target component="s"/><Include file="PyNN.xml"/><Include file="Networks.xml"/><Include file="Simulation.xml"/><Include file="` + network +
		`"/><Simulation id="s" length="15ms" step="0.1ms" target="` + target + `"><OutputFile id="o" fileName="o.dat">` + columns + `</OutputFile></Simulation></Lems>`
	model, err := core.Load(writeModel(t, "main.xml", text), core.LoadOptions{})
	if err != nil {
		return nil, err
	}
	return system.Lower(model, system.Options{})
}

func TestHDF5GivesWhatXMLGives(t *testing.T) {
	dir := t.TempDir()
	python := testenv.Python(t, "h5py", "neuroml", "tables")
	write := exec.Command(python, filepath.Join(testenv.Root(t), "conformance", "testdata", "hdf5", "write.py"))
	write.Dir = dir
	if said, err := write.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	run := func(name string) (lastRow, error) {
		sys, err := lowerIncluded(t, filepath.Join(dir, name), "net", "q/0/leaky/iSyn", "q/1/leaky/v", "q/2/leaky/iSyn", "p59[1]/iSyn", "temperature")
		var row lastRow
		if err == nil {
			_, err = core.Stream(t.Context(), sys, &row, core.SimulateOptions{})
		}
		return row, err
	}
	want, err := run("net.nml")
	if err != nil || slices.Contains(want, 0) {
		t.Fatalf("the XML gives %v, %v", want, err)
	}
	for _, name := range []string{"net.nml.h5", "contiguous.h5", "dense.h5", "latest.h5"} {
		if got, err := run(name); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s gives %v, %v; want %v", name, got, err, want)
		}
	}
	if _, err := run("lzf.h5"); err == nil || !strings.Contains(err.Error(), "neither shuffle nor deflate") {
		t.Errorf("another filter gives %v", err)
	}
}

func TestHDF5TwinsInTheCorpus(t *testing.T) {
	for name, target := range map[string]string{"complete.nml": "CompleteNet", "testnet.nml": "IafNet"} {
		var shapes [2][]string
		for i, suffix := range []string{"", ".h5"} {
			sys, err := lowerIncluded(t, filepath.Join(testenv.Corpus(t), "hdf5", name+suffix), target)
			if err != nil {
				t.Fatal(err)
			}
			for _, p := range sys.Populations {
				shapes[i] = append(shapes[i], fmt.Sprint(p.Origin.ID, p.Unit.Component.ID, p.HostIndex))
			}
			for _, p := range sys.Projections {
				shapes[i] = append(shapes[i], fmt.Sprintf("%s %v %v %.4g", p.Origin.ID, p.From, p.To, p.Delays))
			}
			// The format has no place for the explicit connections and inputs that the network itself holds.
			shapes[i] = slices.DeleteFunc(shapes[i], func(shape string) bool { return strings.HasPrefix(shape, target) })
			slices.Sort(shapes[i])
		}
		if len(shapes[0]) < 2 || !slices.Equal(shapes[0], shapes[1]) {
			t.Errorf("%s:\nXML  %v\nHDF5 %v", name, shapes[0], shapes[1])
		}
	}
}
