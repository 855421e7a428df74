package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lemshub/core"
	"lemshub/core/lems"
	"lemshub/importers"
)

// source is a model as the command line names it.
type source struct {
	file     string
	includes []string // each a list of folders, as in PATH
	// The experiment, for a format that is imported.
	duration, step string
	record         []string
}

// bind gives a command its FILE argument, and the flags that say how to read it.
func (s *source) bind(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVarP(&s.includes, "include", "I", nil, "also look in `DIR` for included files; may be repeated")
	flags.StringVar(&s.duration, "duration", "", "for an imported format: simulate until time `T`, such as 500ms; a bare number is in the model's unit")
	flags.StringVar(&s.step, "step", "", "for an imported format: take steps, and write rows, of time `T`")
	flags.StringSliceVar(&s.record, "record", nil, "for an imported format: the `LIST` of columns, such as S1,[S2] for SBML or cells[0]/v,cells/spike for a network")
	command.DisableFlagsInUseLine = true
	command.Args = func(_ *cobra.Command, args []string) error {
		for i, name := range s.record {
			s.record[i] = strings.TrimSpace(name)
		}
		if slices.Contains(s.record, "") {
			return usagef("--record has an empty name; part the names with one comma each")
		}
		return s.setFile(args)
	}
}

func (s *source) setFile(args []string) error {
	switch {
	case len(args) == 0 || args[0] == "":
		return usagef("no model file is named")
	case len(args) > 1:
		return extraWord(args[0], args[1])
	}
	s.file = args[0]
	return nil
}

func (s source) includeDirs() []string {
	var dirs []string
	for _, list := range s.includes {
		dirs = append(dirs, filepath.SplitList(list)...)
	}
	return slices.DeleteFunc(dirs, func(dir string) bool { return dir == "" })
}

// importOptions ask for an experiment whose data file is named after another file.
func (s source) importOptions(namesake string) importers.Options {
	return importers.Options{
		Duration: s.duration, Step: s.step, Record: s.record, IncludeDirs: s.includeDirs(),
		Output: stem(filepath.Base(namesake)) + ".dat",
	}
}

// stem strips the endings of model files, and no other, so that a name made from it differs from the file's own.
func stem(path string) string {
	for _, ending := range []string{".gz", ".xml", ".sbml", ".9ml", ".spineml", ".proj"} {
		if strings.EqualFold(filepath.Ext(path), ending) {
			path = path[:len(path)-len(ending)]
		}
	}
	return path
}

// load reads a model in any format. LEMS is tried first, so that a large network is read only once.
func (c console) load(s source) (*lems.Model, error) {
	if err := misnamed(s.file); err != nil {
		return nil, err
	}
	if s.duration != "" { // which no LEMS file takes
		if format := foreignFormat(s.file); format != "" {
			model, err := c.loadImported(s, format)
			if err == nil {
				c.warn(model.Warnings)
			}
			return model, err
		}
	}
	model, err := core.Load(s.file, core.LoadOptions{IncludeDirs: s.includeDirs(), Lean: true})
	if err != nil {
		if format := foreignFormat(s.file); format != "" {
			model, err = c.loadImported(s, format)
		}
	} else if s.duration != "" || s.step != "" || s.record != nil {
		return nil, usagef("--duration, --step and --record are for SBML, NineML and SpineML; a LEMS file such as %s says these in its Simulation", s.file)
	}
	if err != nil {
		return nil, err
	}
	c.warn(model.Warnings)
	return model, nil
}

// foreignFormat names the format of a file that can be imported, and is empty for any other.
func foreignFormat(path string) string {
	// A pipe cannot be read again.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return ""
	}
	format, _ := importers.Detect(data)
	return format
}

func (c console) loadImported(s source, format string) (*lems.Model, error) {
	options, assumption := s.importOptions(s.file), "the model gives no duration, so it is 100 ms"
	if options.DefaultDuration = "100ms"; format == "sbml" {
		options.DefaultDuration, assumption = "100", "SBML gives no duration, so it is 100 in the model's unit of time"
	}
	imported, err := importers.Import(s.file, options)
	if err != nil {
		return nil, err
	}
	c.warn(imported.Warnings)
	if imported.DurationAssumed {
		fmt.Fprintf(c.err, "jnml: %s; --duration sets another\n", assumption)
	}
	return imported.Load()
}
