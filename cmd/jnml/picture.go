package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lemshub/core/chart"
	"lemshub/core/describe"
	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/outfile"
	coretypes "lemshub/neuroml2-coretypes"
)

// classicViews are jNeuroML's flags that show a model and do not run it.
var classicViews = []string{"-info", "-lems-graph", "-graph", "-svg", "-png"}

// view shows a model as one of the classicViews asks. Files go into dir, or else beside the model.
func (c console) view(s source, flag, dir string) error {
	model, err := c.loadToShow(s)
	if err != nil {
		return err
	}
	if dir == "" {
		dir = filepath.Dir(s.file)
	}
	base, err := filepath.Abs(filepath.Join(dir, pictureStem(s.file)))
	if err != nil {
		return err
	}
	write := func(name string, encode func(string) ([]byte, error)) error {
		err := writePicture(name, model, encode)
		if err == nil {
			c.announce(name)
		}
		return err
	}
	switch flag {
	case "-info":
		summary, err := describe.Summary(model)
		fmt.Fprint(c.out, "\n", summary)
		return err
	case "-svg", "-png":
		return write(base+"."+flag[1:], func(name string) ([]byte, error) { return describe.Morphology(model, name) })
	}
	graph, err := describe.NewGraph(model)
	if err == nil {
		err = write(base+".gv", func(string) ([]byte, error) { return graph.Dot(), nil })
	}
	if err == nil {
		err = write(base+".png", graph.Encode)
	}
	return err
}

// loadToShow also takes a file that is not whole by itself, such as a cell whose channel types another file defines.
func (c console) loadToShow(s source) (*lems.Model, error) {
	model, fault := c.load(s)
	if _, ok := errors.AsType[diag.List](fault); !ok || foreignFormat(s.file) != "" {
		return model, fault
	}
	data, err := os.ReadFile(s.file)
	if err != nil {
		return nil, fault
	}
	draft := lems.Inspect(s.file, data, lems.LoadOptions{IncludeDirs: s.includeDirs(), Library: coretypes.Files()}, false).Draft
	if len(draft.Components) == 0 {
		return nil, fault
	}
	fmt.Fprintf(c.err, "%s\njnml: the model has faults, so it is shown only as far as it could be read\n", c.shown(fault))
	return draft, nil
}

// pictureStem is a model file's name without its folder and its format's ending.
func pictureStem(file string) string {
	return strings.TrimSuffix(strings.TrimSuffix(stem(filepath.Base(file)), ".h5"), ".nml")
}

// checkPlotName finds a fault in the value of --plot before the long work, not after it.
func checkPlotName(name string) error {
	if !slices.Contains(chart.Endings(), strings.ToLower(filepath.Ext(name))) {
		return usagef("the name after --plot must end in %s", strings.Join(chart.Endings(), " or "))
	}
	return nil
}

// checkNotSource keeps a picture from replacing a file of the model.
func checkNotSource(name string, model *lems.Model) error {
	if outfile.IsAmong(name, append([]string{model.Path}, model.Sources...)) {
		return fmt.Errorf("cannot write %s: it is one of the model's own files", name)
	}
	return nil
}

func writePicture(name string, model *lems.Model, encode func(string) ([]byte, error)) error {
	if err := checkNotSource(name, model); err != nil {
		return err
	}
	data, err := encode(name)
	if err != nil {
		return err
	}
	return outfile.Replace(name, data)
}
