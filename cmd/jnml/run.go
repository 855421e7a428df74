package main

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"lemshub/core"
	"lemshub/core/chart"
	"lemshub/core/diag"
	"lemshub/core/system"
	"lemshub/core/units"
)

var methods = []string{"euler", "implicit", "adaptive"}

// plotSuffix ends the name of the picture that stands in for jNeuroML's windows.
const plotSuffix = "_plot.png"

// runRequest is a call for a simulation, in either form of the command line.
type runRequest struct {
	source
	options   core.SimulateOptions
	seed      *int64
	checkOnly bool
	plot      string
	windows   bool // the user expects to see the model's Displays
}

func (c console) runCommand() *cobra.Command {
	var request runRequest
	var seed int64
	var every string
	command := &cobra.Command{
		Use:   "run FILE [--method M] [--rtol X] [--atol X] [--seed N] [--every T] [--threads N] [--plot FILE] [-I DIR] [--duration T] [--step T] [--record LIST]",
		Short: "Simulate a model, and write its output files relative to the working directory",
		Example: `  jnml run LEMS_network.xml --seed 7 --plot network.png
  jnml run LEMS_cell.xml --method adaptive --rtol 1e-8
  jnml run enzyme.sbml --duration 100 --record '[S],[P]' --plot enzyme.pdf`,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := checkMethod(command, request.options); err != nil {
				return err
			}
			if command.Flags().Changed("plot") {
				if err := checkPlotName(request.plot); err != nil {
					return err
				}
			}
			if request.options.Threads < 0 {
				return usagef("--threads must be a positive number, or 0 to leave it to the size of the model")
			}
			if command.Flags().Changed("seed") {
				request.seed = &seed
			}
			if command.Flags().Changed("every") {
				var ok bool
				if request.options.Every, ok = units.Seconds(every, 0); !ok || request.options.Every <= 0 {
					return usagef("--every must be a positive time with its unit, such as 0.5ms")
				}
			}
			return c.run(command.Context(), request)
		},
	}
	request.bind(command)
	command.Flags().BoolVar(&request.options.ExactGates, "exact-gates", false, "with the implicit method, step gates more accurately than published NEURON runs did")
	command.Flags().StringVar(&request.options.Method, "method", "", "integrate by method `M`, not by the model's: "+strings.Join(methods, ", "))
	command.Flags().Float64Var(&request.options.RelTolerance, "rtol", 0, "for the method adaptive: the relative tolerance `X`")
	command.Flags().Float64Var(&request.options.AbsTolerance, "atol", 0, "for the method adaptive: the absolute tolerance `X`")
	command.Flags().Int64Var(&seed, "seed", 0, "start the random numbers from `N`, not from the model's seed")
	command.Flags().StringVar(&every, "every", "", "write a row only after each time `T`, a whole number of steps such as 0.5ms")
	command.Flags().IntVar(&request.options.Threads, "threads", 0, "step on at most `N` threads, with the same results; by default, on as many as pay")
	command.Flags().StringVar(&request.plot, "plot", "", "draw the Displays, or else the output, and the spikes in `FILE`: "+strings.Join(chart.Endings(), " or "))
	return command
}

func checkMethod(command *cobra.Command, options core.SimulateOptions) error {
	if options.Method != "" {
		if err := checkChoice("method", options.Method, methods); err != nil {
			return err
		}
	}
	switch relative, absolute := command.Flags().Changed("rtol"), command.Flags().Changed("atol"); {
	case relative && !(options.RelTolerance > 0 && options.RelTolerance < 1):
		return usagef("--rtol must lie between 0 and 1, such as 1e-6")
	case absolute && !(options.AbsTolerance > 0 && options.AbsTolerance <= math.MaxFloat64):
		return usagef("--atol must be a positive number, such as 1e-12")
	case (relative || absolute) && options.Method == "euler":
		return usagef("--rtol and --atol do not apply to the method euler, whose step is fixed")
	}
	return nil
}

func (c console) run(ctx context.Context, request runRequest) error {
	model, err := c.load(request.source)
	if err != nil {
		return err
	}
	sys, err := system.Lower(model, system.Options{Seed: request.seed})
	if err != nil {
		return err
	}
	c.warn(sys.Warnings)

	if request.checkOnly {
		result, err := core.Check(sys, request.options)
		if err != nil {
			return err
		}
		c.warn(result.Warnings)
		fmt.Fprintf(c.out, "Checked %s: it is ready to run\n", request.file)
		return nil
	}

	plot, plots := request.plot, (*chart.Plots)(nil)
	if e := sys.Experiment; request.windows && plot == "" && len(e.Displays)+len(e.EventFiles) > 0 {
		plot = pictureStem(request.file) + plotSuffix
	}
	if plot != "" {
		if plots, err = chart.NewPlots(sys, model.Units); err == nil {
			request.options.Watcher = plots
		} else if request.plot != "" {
			return err
		}
	}
	files, err := c.simulate(ctx, sys, request.options)
	if err != nil {
		return err
	}
	for _, file := range files {
		fmt.Fprintln(c.out, "Wrote", file)
	}
	if plots == nil {
		if len(files) == 0 {
			c.warn(diag.List{diag.Warnf(model.Target.Pos, "the run wrote nothing").Hintf("add an OutputFile to the Simulation, or draw its Displays with --plot")})
		}
		return nil
	}
	if err := writePicture(plot, model, plots.Encode); err == nil {
		fmt.Fprintln(c.out, "Drew", plot)
	} else if request.plot != "" {
		return err
	} else { // the run was asked for, and the picture was not
		fmt.Fprintln(c.err, "jnml:", err)
	}
	return nil
}

// simulate runs a system, with its progress on a terminal, and returns the files that it wrote.
func (c console) simulate(ctx context.Context, sys *system.System, options core.SimulateOptions) ([]string, error) {
	stop := func() {}
	if isTerminal(c.err) {
		options.Progress = &core.Progress{}
		stop = showProgress(c.err, options.Progress, sys.Experiment.Length)
	}
	result, err := core.Simulate(ctx, sys, options)
	if stop(); result == nil {
		return nil, err
	}
	c.warn(result.Warnings)
	return result.Files, err
}
