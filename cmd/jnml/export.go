package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"lemshub/conformance/tools"
	"lemshub/core/system"
	"lemshub/exporters"
)

// exportRequest is a call for an export, in either form of the command line.
type exportRequest struct {
	source
	target       string
	options      exporters.Options
	compile, run bool
	ranks        int
	timeout      time.Duration // for the tool; 0 is none
}

func (c console) exportCommand() *cobra.Command {
	request := exportRequest{options: exporters.Options{NoGUI: true}}
	targets := strings.Join(exporters.Targets(), ", ")
	command := &cobra.Command{
		Use:   "export FILE --to TARGET [-o DIR] [--run] [--ranks N] [--timeout T] [-I DIR] [--duration T] [--step T] [--record LIST]",
		Short: "Write a model in another format: all of it, or else nothing",
		Example: `  jnml export LEMS_network.xml --to neuron -o nrn --run
  jnml export LEMS_cell.xml --to brian2
  jnml export enzyme.sbml --to matlab --duration 100`,
		RunE: func(command *cobra.Command, _ []string) error {
			if request.target == "" {
				return usagef("--to is needed, with one of the targets: %s", targets)
			}
			if request.timeout < 0 {
				return usagef("--timeout must not be negative")
			}
			if command.Flags().Changed("ranks") && (request.ranks < 1 || !request.run) {
				return usagef("--ranks takes a number of 1 or more, and goes with --run")
			}
			return c.export(command.Context(), request)
		},
	}
	request.bind(command)
	command.Flags().StringVar(&request.target, "to", "", "the `TARGET`: "+targets)
	command.Flags().StringVarP(&request.options.Dir, "output", "o", "", "write into `DIR`, not beside FILE")
	command.Flags().BoolVar(&request.run, "run", false, "then run the export in the installed tool")
	command.Flags().IntVar(&request.ranks, "ranks", 1, "with --run: run NEURON on `N` MPI ranks, through mpiexec")
	command.Flags().DurationVar(&request.timeout, "timeout", time.Hour, "end the tool after the time `T`; 0 is never")
	return command
}

func (c console) export(ctx context.Context, request exportRequest) error {
	if err := checkTarget(request.target, exporters.Targets()); err != nil {
		return err
	}
	if (request.run || request.compile) && !tools.CanRun(request.target) {
		return usagef("the target %q has no tool to compile or run it", request.target)
	}
	if request.ranks > 1 && !tools.HasRanks(request.target) {
		return usagef("the target %q does not run on several ranks; only neuron does", request.target)
	}
	model, err := c.load(request.source)
	if err != nil {
		return err
	}
	if request.run && model.Target == nil { // its components might be exported, but not run
		_, err := system.Lower(model, system.Options{})
		return err
	}
	request.options.IncludeDirs = request.includeDirs()
	result, err := exporters.Export(ctx, model, request.target, request.options)
	if err != nil {
		return err
	}
	c.warn(result.Warnings)
	for _, file := range result.Files {
		c.announce(file)
	}

	job := tools.Job{Dir: filepath.Dir(result.Files[0]), Files: result.Files, Output: c.out, Timeout: request.timeout, Ranks: request.ranks}
	switch {
	case request.run:
		err = tools.Run(ctx, request.target, job)
	case request.compile:
		err = tools.Compile(ctx, request.target, job)
	}
	if errors.Is(err, tools.ErrTimeout) {
		return fmt.Errorf("%w\n  if the run only needs more time, raise --timeout", err)
	}
	return err
}
