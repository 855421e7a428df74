package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"lemshub/conformance/sbmlsuite"
)

func (c console) conformanceCommand() *cobra.Command {
	var options sbmlsuite.Options
	var asJSON bool
	command := &cobra.Command{
		Use:                   "conformance sbml DIR [--json] [--timeout T]",
		Short:                 "Import and simulate a copy of the SBML Test Suite, and report what passes",
		Example:               "  jnml conformance sbml sbml-test-suite/cases/semantic",
		DisableFlagsInUseLine: true,
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) != 2 || args[1] == "" {
				return usagef("a suite and its folder are needed, as in `jnml conformance sbml DIR`")
			}
			if err := checkChoice("suite", args[0], []string{"sbml"}); err != nil {
				return err
			}
			if options.Timeout <= 0 {
				return usagef("--timeout must be positive")
			}
			return c.sbmlConformance(command.Context(), args[1], options, asJSON)
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the report as JSON")
	command.Flags().DurationVar(&options.Timeout, "timeout", time.Minute, "fail a file that takes longer than `T`")
	return command
}

func (c console) sbmlConformance(ctx context.Context, dir string, options sbmlsuite.Options, asJSON bool) error {
	const eraseLine = "\r\x1b[K"
	if isTerminal(c.err) {
		options.Progress = func(done, total int) { fmt.Fprintf(c.err, "\r%d of %d files", done, total) }
	}
	report, err := sbmlsuite.Run(ctx, dir, options)
	if options.Progress != nil {
		fmt.Fprint(c.err, eraseLine)
	}
	if err != nil {
		return err
	}
	text := []byte(report.Text())
	if asJSON {
		if text, err = report.JSON(); err != nil {
			return err
		}
	}
	if _, err := c.out.Write(text); err != nil {
		return err
	}
	return report.Err()
}
