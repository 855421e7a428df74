package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// hayModel is the Hay layer 5 pyramidal cell within the corpus.
const hayModel = "models/L5bPyrCellHayEtAl2011/neuroConstruct/generatedNeuroML2"

// model is a work to time.
type model struct {
	title       string
	name        string  // its file is LEMS_name.xml
	scale       int     // for the model script; 0 for the Hay cell
	length      float64 // in ms, in place of its own
	unconnected bool
}

func (m model) file() string { return "LEMS_" + m.name + ".xml" }

// size gives the scale and length to use. A trial cuts them down to what shows a spike or two.
func (b *bench) size(m model) (scale int, length float64) {
	if !b.trial {
		return m.scale, m.length
	}
	return min(m.scale, 1), map[string]float64{"cell": 25, "hhnet": 25, "iafnet": 70, "TestL5PC": 2}[m.name]
}

var (
	target     = regexp.MustCompile(`<Target component="(\w+)"[^>]*>`)
	durations  = regexp.MustCompile(` (length|duration)="[\d.]+ms"`)
	projection = regexp.MustCompile(`(?s)<projection .*</projection>`)
)

// askForReport makes a LEMS file's run write a report, and no file of times.
func askForReport(lems []byte) []byte {
	return target.ReplaceAll(lems, []byte(`<Target component="$1" reportFile="`+reportName+`"/>`))
}

// place copies a model into a new folder.
func (b *bench) place(m model) (dir string, err error) {
	scale, length := b.size(m)
	source := filepath.Join(b.corpus, hayModel)
	parts := namesIn(source, ".nml")
	if scale > 0 {
		if source, err = b.generate(scale); err != nil {
			return "", err
		}
		parts = []string{m.name + ".nml"}
	}
	if dir, err = os.MkdirTemp(b.scratch, m.name); err != nil {
		return "", err
	}
	for _, name := range append(parts, m.file()) {
		text, err := os.ReadFile(filepath.Join(source, name))
		if err != nil {
			return "", err
		}
		if name == m.file() {
			text = askForReport(text)
		} else if m.unconnected {
			text = projection.ReplaceAll(text, nil)
		}
		if length > 0 { // the pulses of the script's models last as long as the run
			text = durations.ReplaceAll(text, fmt.Appendf(nil, ` $1="%vms"`, length))
		}
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o666); err != nil {
			return "", err
		}
	}
	return dir, nil
}

// generate has the script write its models at a scale, once.
func (b *bench) generate(scale int) (dir string, err error) {
	dir = filepath.Join(b.scratch, "scale"+strconv.Itoa(scale))
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}
	if output, err := exec.Command("python3", b.generator, dir, strconv.Itoa(scale)).CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot write the models: %w\n%s", err, output)
	}
	return dir, nil
}
