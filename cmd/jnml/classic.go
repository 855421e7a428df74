package main

import (
	"context"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"lemshub/core"
	"lemshub/core/diag"
	"lemshub/exporters"
	"lemshub/importers"
)

// compatibleWith is the release of jNeuroML whose command line this follows. Scripts read it as the second word
// of our output.
const compatibleWith = "0.14.0"

// classicTargets maps jNeuroML's export flags to targets.
var classicTargets = map[string]string{
	"-neuron": "neuron", "-brian": "brian2", "-brian2": "brian2", "-matlab": "matlab", "-xpp": "xpp",
	"-modelica": "modelica", "-cvode": "cvode", "-sbml": "sbml", "-sedml": "sedml", "-sed-ml": "sedml",
	"-sbml-sedml": "sbml-sedml", "-nineml": "nineml", "-spineml": "spineml", "-dlems": "dlems",
}

// classicImports are jNeuroML's import flags; the second keeps the model's units.
var classicImports = []string{"-sbml-import", "-sbml-import-units"}

// classicLine is a command line in jNeuroML's style: flags with one dash, anywhere around the file.
type classicLine struct {
	words, includes []string
	exportFlag      string
	importFlag      string
	viewFlag        string
	outputDir, plot string
	ranks           int

	help, version, noGUI, noRun, compile, run, validate bool
}

func (l *classicLine) switches() map[string]*bool {
	return map[string]*bool{
		"-h": &l.help, "-help": &l.help, "--help": &l.help, "-?": &l.help,
		"-v": &l.version, "-version": &l.version, "--version": &l.version,
		"-nogui": &l.noGUI, "-norun": &l.noRun, "-compile": &l.compile, "-run": &l.run, "-validate": &l.validate,
	}
}

// classicFlags lists every flag of jNeuroML's forms.
func classicFlags() []string {
	return slices.Concat(slices.Sorted(maps.Keys(new(classicLine).switches())), slices.Sorted(maps.Keys(classicTargets)),
		[]string{"-I", "-cp", "-outputdir", "-np", "--plot"}, classicImports, classicViews)
}

func parseClassic(args []string) (*classicLine, error) {
	line := &classicLine{}
	switches := line.switches()
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case !strings.HasPrefix(arg, "-"), line.importFlag != "" && isNumber(arg):
			line.words = append(line.words, arg)
		case switches[arg] != nil:
			*switches[arg] = true
		case classicTargets[arg] != "":
			if line.exportFlag != "" && classicTargets[line.exportFlag] != classicTargets[arg] {
				return nil, usagef("%s and %s cannot go together", line.exportFlag, arg)
			}
			line.exportFlag = arg
		case slices.Contains(classicImports, arg):
			if line.importFlag != "" && line.importFlag != arg {
				return nil, usagef("%s and %s cannot go together", line.importFlag, arg)
			}
			line.importFlag = arg
		case slices.Contains(classicViews, arg):
			if line.viewFlag != "" && line.viewFlag != arg {
				return nil, usagef("%s and %s cannot go together", line.viewFlag, arg)
			}
			line.viewFlag = arg
		case arg == "--plot", strings.HasPrefix(arg, "--plot="):
			if _, line.plot, _ = strings.Cut(arg, "="); arg == "--plot" && i+1 < len(args) {
				i++
				line.plot = args[i]
			}
			if err := checkPlotName(line.plot); err != nil {
				return nil, err
			}
		case arg == "-I" || arg == "-cp" || arg == "-outputdir":
			if i++; i == len(args) || strings.HasPrefix(args[i], "-") {
				return nil, usagef("%s needs a folder after it", arg)
			}
			if arg == "-outputdir" {
				line.outputDir = args[i]
			} else {
				line.includes = append(line.includes, args[i])
			}
		case arg == "-np":
			if i++; i < len(args) {
				line.ranks, _ = strconv.Atoi(args[i])
			}
			if line.ranks < 1 {
				return nil, usagef("-np needs the number of ranks after it, 1 or more")
			}
		case nearestTo(arg) != "":
			return nil, usagef("jNeuroML's flag %s is not supported; the nearest is %s", arg, nearestTo(arg))
		default:
			return nil, usagef("unknown flag %s; %s", arg,
				diag.Suggest(arg, classicFlags(), "a command such as `run` or `export` must come before its flags"))
		}
	}
	return line, nil
}

// classic translates jNeuroML's forms into the requests of run, export and import.
func (c console) classic(ctx context.Context, root *cobra.Command, args []string) error {
	fmt.Fprintf(c.out, " jNeuroML v%s\n", compatibleWith)
	if len(args) > 0 && looksLikeCommand(args[0]) {
		return unknownCommand(root, args[0])
	}
	line, err := parseClassic(args)
	switch {
	case err != nil:
		return err
	case line.help:
		_, err := fmt.Fprint(c.out, usage)
		return err
	case line.version:
		_, err := fmt.Fprintf(c.out, "    lemshub v%s\n    This is lemshub, not jNeuroML: the first line names the release that it is compatible with.\n", core.Version)
		return err
	case line.ranks != 0 && !line.run:
		return usagef("-np goes with -neuron -run")
	case line.plot != "" && (line.exportFlag+line.importFlag+line.viewFlag != "" || line.noRun):
		return usagef("--plot goes with a simulation by jnml itself, as in `jnml FILE --plot %s`", line.plot)
	case line.viewFlag != "" && (line.exportFlag+line.importFlag != "" || line.noRun || line.compile || line.run):
		return usagef("%s only shows the model; run, export or import it in a second call", line.viewFlag)
	case line.validate && (line.exportFlag+line.importFlag+line.viewFlag+line.plot != "" || line.run || line.compile):
		return usagef("-validate only checks files; export or import them in a second call")
	case line.validate:
		return c.validate(ctx, validateRequest{files: line.words, includes: line.includes})
	case line.importFlag != "":
		return c.classicImport(ctx, line)
	}

	model := source{includes: line.includes}
	if err := model.setFile(line.words); err != nil {
		return err
	}
	if line.viewFlag != "" {
		return c.view(model, line.viewFlag, line.outputDir)
	}
	if line.exportFlag == "" {
		if line.compile || line.run || line.outputDir != "" {
			return usagef("-compile, -run and -outputdir go with an export flag, such as -neuron")
		}
		return c.run(ctx, runRequest{source: model, checkOnly: line.noRun, plot: line.plot, windows: !line.noGUI})
	}
	if line.noRun {
		return usagef("-norun and %s cannot go together; an export runs only with -run", line.exportFlag)
	}
	variant := ""
	if line.exportFlag == "-brian" {
		variant = "brian"
		fmt.Fprintln(c.err, "jnml: Brian 1 does not run on Python 3, so -brian writes a Brian 2 script")
	}
	return c.export(ctx, exportRequest{
		source: model, target: classicTargets[line.exportFlag], compile: line.compile, run: line.run, ranks: line.ranks,
		options: exporters.Options{Dir: line.outputDir, NoGUI: line.noGUI, Variant: variant},
	})
}

func (c console) classicImport(ctx context.Context, line *classicLine) error {
	if line.exportFlag != "" || line.noRun || line.compile || line.run || line.outputDir != "" {
		return usagef("%s only imports; run or export the LEMS file in a second call", line.importFlag)
	}
	if len(line.words) != 3 || !isNumber(line.words[1]) || !isNumber(line.words[2]) {
		return usagef("%s needs a file, then a duration and a step in seconds, as in `jnml %[1]s model.xml 10 0.01`", line.importFlag)
	}
	file := line.words[0]
	return c.importModel(ctx, importRequest{file, strings.TrimSuffix(file, ".xml") + importSuffix, importers.Options{
		Duration: line.words[1], Step: line.words[2], Classic: true, Units: line.importFlag == classicImports[1],
		IncludeDirs: source{includes: line.includes}.includeDirs(),
	}})
}

func isNumber(word string) bool {
	x, err := strconv.ParseFloat(word, 64)
	return err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// looksLikeCommand reports whether a first argument is a bare word that names no file.
func looksLikeCommand(word string) bool {
	if word == "" || strings.HasPrefix(word, "-") || strings.ContainsAny(word, `./\`) {
		return false
	}
	info, err := os.Stat(word)
	return err != nil || info.IsDir()
}
