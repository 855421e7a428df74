package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"
)

const usage = `jnml simulates LEMS, NeuroML 2, SBML, NineML and SpineML models, and exports them to other simulators.

Examples:
  jnml run LEMS_model.xml --plot model.png      simulate, and draw the results
  jnml export LEMS_model.xml --to neuron --run  write NEURON's files, and run them
  jnml verify LEMS_model.xml                    check each export in its installed tool
  jnml run model.sbml --duration 100            simulate SBML
  jnml pyramidal.cell.nml -png                  draw a morphology

Usage:
  jnml run FILE [--method M] [--rtol X] [--atol X] [--seed N] [--every T] [--threads N] [--plot FILE] [-I DIR]
  jnml export FILE --to TARGET [-o DIR] [--run] [--ranks N] [--timeout T] [-I DIR]
  jnml import FILE [--duration T] [--step T] [--record LIST] [-o OUT.xml]
  jnml verify FILE [--to TARGET,...] [--json] [--plot FILE] [--budget T]
  jnml validate FILE... [--json] [-I DIR]
  jnml formats [FILE] [--json]
  jnml conformance sbml DIR [--json]
  jnml completion SHELL
  jnml help COMMAND

run, export, verify and formats take SBML, NineML and SpineML too, with --duration, --step and --record.

jNeuroML's forms, with flags before or after the file:
  jnml FILE -nogui          simulate, and write the model's output files
  jnml FILE                 the same, and draw its Displays and spikes in NAME_plot.png
  jnml FILE -norun          load and check, without simulating
  jnml -validate FILE...    find the faults of NeuroML, LEMS and other files
  jnml FILE -neuron         export to NEURON, beside FILE
      -nogui                  with no windows
      -compile                and compile the mod files
      -run                    and compile and run
      -np N                   with -run: on N MPI ranks
      -outputdir DIR          into DIR
  jnml FILE -brian2         export to Brian 2, with the same options; likewise -matlab, -xpp,
                            -modelica, -cvode, -sbml, -sedml, -sbml-sedml, -nineml,
                            -spineml and -dlems
  jnml FILE -info           summarise its cells, channels and networks
  jnml FILE -lems-graph     draw its components, as NAME.png and NAME.gv beside FILE
  jnml FILE -svg            draw its morphologies, beside FILE; likewise -png
  jnml -sbml-import FILE DURATION DT
                            import SBML, beside FILE; the times are in seconds
  jnml -sbml-import-units FILE DURATION DT
                            the same, with the model's units
  -I DIR[:DIR...]           also look there for included files (or -cp)
  jnml -v                   print the version
  jnml -h                   print this help

Exit status: 0 done, 1 bad input or failed run, 2 wrong usage, 3 the target cannot represent the model.
`

func (c console) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:               "jnml",
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	root.SetOut(c.out)
	root.SetErr(c.err)
	root.SetFlagErrorFunc(flagError)
	root.AddCommand(c.runCommand(), c.exportCommand(), c.importCommand(), c.verifyCommand(), c.validateCommand(), c.formatsCommand(), c.conformanceCommand())
	root.AddCommand(c.completionCommand(root))
	root.SetHelpCommand(&cobra.Command{
		Use:   "help [COMMAND]",
		Short: "Print the usage, or a command's flags and examples",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				_, err := fmt.Fprint(c.out, usage)
				return err
			}
			if !isCommand(root, args[0]) {
				return unknownCommand(root, args[0])
			}
			command, _, _ := root.Find(args[:1])
			command.InitDefaultHelpFlag()
			return command.Help()
		},
	})
	root.InitDefaultHelpCmd()
	return root
}

func commandNames(root *cobra.Command) []string {
	var names []string
	for _, command := range root.Commands() {
		names = append(names, command.Name())
	}
	return names
}

func isCommand(root *cobra.Command, word string) bool {
	return slices.Contains(commandNames(root), word)
}
