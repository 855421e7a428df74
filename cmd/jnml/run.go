package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"lemshub/core"
	"lemshub/core/diag"
	"lemshub/core/system"
)

var methods = []string{"euler"}

// runRequest is a call for a simulation, in either form of the command line.
type runRequest struct {
	source
	method    string
	seed      *int64
	checkOnly bool
	windows   bool // the user expects the model's Displays on screen
}

func (c console) runCommand() *cobra.Command {
	var request runRequest
	var seed int64
	command := &cobra.Command{
		Use:     "run FILE [--method M] [--seed N] [-I DIR]",
		Short:   "Simulate a model, and write its output files relative to the working directory",
		Example: "  jnml run LEMS_network.xml --seed 7",
		RunE: func(command *cobra.Command, _ []string) error {
			if command.Flags().Changed("seed") {
				request.seed = &seed
			}
			return c.run(command.Context(), request)
		},
	}
	request.bind(command)
	command.Flags().StringVar(&request.method, "method", "", "integrate by method `M`: euler")
	command.Flags().Int64Var(&seed, "seed", 0, "start the random numbers from `N`, not from the model's seed")
	return command
}

func (c console) run(ctx context.Context, request runRequest) error {
	if request.method != "" {
		if err := checkChoice("method", request.method, methods, plannedMethods); err != nil {
			return err
		}
	}
	model, err := c.load(request.source)
	if err != nil {
		return err
	}
	sys, err := system.Lower(model, system.Options{Seed: request.seed})
	if err != nil {
		return err
	}
	c.warn(sys.Warnings)

	options := core.SimulateOptions{Method: request.method}
	var result *core.Result
	if request.checkOnly {
		result, err = core.Check(sys, options)
	} else {
		result, err = core.Simulate(ctx, sys, options)
	}
	if result != nil {
		c.warn(result.Warnings)
	}
	if err != nil {
		return err
	}
	if request.checkOnly {
		fmt.Fprintf(c.out, "Checked %s: it is ready to run\n", request.file)
		return nil
	}
	for _, file := range result.Files {
		fmt.Fprintln(c.out, "Wrote", file)
	}
	if len(result.Files) == 0 {
		c.warn(diag.List{diag.Warnf(model.Target.Pos, "the run wrote nothing").Hintf("add an OutputFile to the Simulation")})
	}
	if request.windows && len(sys.Experiment.Displays) > 0 {
		fmt.Fprintln(c.err, "jnml: the model's Displays are not drawn, since plots are not supported yet")
	}
	return nil
}

// checkChoice checks a flag's value against those that work and those that are planned.
func checkChoice(kind, value string, working, planned []string) error {
	switch {
	case slices.Contains(working, value):
		return nil
	case slices.Contains(planned, value):
		return notYet("the %s %q", kind, value)
	}
	return usagef("unknown %s %q; %s", kind, value, diag.Suggest(value, working, "choose another"))
}
