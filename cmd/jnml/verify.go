package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lemshub/conformance/verify"
	"lemshub/core/chart"
	"lemshub/exporters"
)

// verifyRequest is a call for a verification.
type verifyRequest struct {
	source
	options verify.Options
	asJSON  bool
	plot    string
}

func (c console) verifyCommand() *cobra.Command {
	var request verifyRequest
	command := &cobra.Command{
		Use:     "verify FILE [--to TARGET,...] [--json] [--plot FILE] [--budget T] [-I DIR] [--duration T] [--step T] [--record LIST]",
		Short:   "Run a model's exports in the real tools, and compare them with the reference simulator",
		Example: "  jnml verify LEMS_network.xml --to neuron,brian2 --plot overlay.png",
		RunE: func(command *cobra.Command, _ []string) error {
			if command.Flags().Changed("to") && len(request.options.Targets) == 0 {
				return usagef("--to names no target")
			}
			if err := request.check(); err != nil {
				return err
			}
			return c.verify(command.Context(), request)
		},
	}
	request.bind(command)
	flags := command.Flags()
	flags.StringSliceVar(&request.options.Targets, "to", nil, "the `TARGETS`, of "+strings.Join(verify.Targets(), ", ")+"; by default all but nineml and spineml")
	flags.BoolVar(&request.asJSON, "json", false, "print the report as JSON")
	flags.StringVar(&request.plot, "plot", "", "draw the traces over one another in `FILE`: "+strings.Join(chart.Endings(), " or "))
	flags.DurationVar(&request.options.Budget, "budget", verify.DefaultBudget, "leave a target undecided after the time `T`")
	return command
}

// check finds faults in the flags before the long work, not after it.
func (r *verifyRequest) check() error {
	var targets []string
	for _, target := range r.options.Targets {
		target = strings.TrimSpace(target)
		if slices.Contains(exporters.Targets(), target) && !slices.Contains(verify.Targets(), target) {
			return usagef("the target %q has no tool to run it; these have: %s", target, strings.Join(verify.Targets(), ", "))
		}
		if err := checkTarget(target, verify.Targets()); err != nil {
			return err
		}
		if !slices.Contains(targets, target) {
			targets = append(targets, target)
		}
	}
	r.options.Targets = targets
	if r.options.Budget <= 0 {
		return usagef("--budget must be positive")
	}
	if r.plot == "" {
		return nil
	}
	if err := checkPlotName(r.plot); err != nil {
		return err
	}
	if info, err := os.Stat(filepath.Dir(r.plot)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s", r.plot, filepath.Dir(r.plot))
	}
	return nil
}

func (c console) verify(ctx context.Context, request verifyRequest) error {
	model, err := c.load(request.source)
	if err != nil {
		return err
	}
	if err := checkNotSource(request.plot, model); err != nil {
		return err
	}
	if isTerminal(c.err) {
		request.options.Done = func(o verify.Outcome) { fmt.Fprintf(c.err, "%s: %s\n", o.Target, o.Verdict) }
	}
	report, err := verify.Verify(ctx, model, request.options)
	if err != nil {
		return err
	}
	c.warn(report.Warnings)
	report.Model = request.file
	text := []byte(report.Text())
	if request.asJSON {
		if text, err = report.JSON(); err != nil {
			return err
		}
	}
	if _, err := c.out.Write(text); err != nil {
		return err
	}
	if request.plot != "" {
		if err := report.Plot(request.plot); err != nil && report.Err() == nil {
			return err
		} else if err != nil {
			fmt.Fprintln(c.err, "jnml:", err)
		}
	}
	return report.Err()
}
