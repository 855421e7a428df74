// Command jnml simulates LEMS, NeuroML 2, SBML, NineML and SpineML models and exports them to other simulators.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"lemshub/conformance/verify"
	"lemshub/core/diag"
	"lemshub/exporters"
)

// The exit statuses.
const (
	exitDone    = 0
	exitFailed  = 1 // bad input or a failed run
	exitUsage   = 2
	exitRefused = 3 // the target cannot represent the model
)

func main() {
	paceCollector()
	c := console{out: os.Stdout, err: os.Stderr}
	os.Exit(c.interruptibly(func(ctx context.Context) error { return c.dispatch(ctx, os.Args[1:]) }))
}

func (c console) dispatch(ctx context.Context, args []string) error {
	root := c.rootCommand()
	completing := len(args) > 0 && isCompletionRequest(args[0])
	if completing {
		if err := addCompletions(root); err != nil {
			return err
		}
	}
	if completing || len(args) > 0 && isCommand(root, args[0]) {
		root.SetArgs(args)
		return root.ExecuteContext(ctx)
	}
	return c.classic(ctx, root, args)
}

// statusOf does the work, reports its failure and returns the exit status.
func (c console) statusOf(work func() error) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintf(c.err, "jnml: internal error: %v\n  this is a fault of jnml; please report it with the model\n", cause)
			if os.Getenv("LEMSHUB_TRACE") != "" {
				c.err.Write(debug.Stack())
			}
			status = exitFailed
		}
	}()
	err := work()
	if err == nil {
		return exitDone
	}
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(c.err, "jnml: %v\nRun `jnml -h` for the usage.\n", err)
		return exitUsage
	}
	if _, ok := errors.AsType[*exporters.Refusal](err); ok {
		fmt.Fprintln(c.err, c.shown(err))
		return exitRefused
	}
	if errors.Is(err, verify.ErrRefused) {
		fmt.Fprintln(c.err, "jnml:", err)
		return exitRefused
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(c.err, "jnml: interrupted")
	} else if message, ok := errors.AsType[*diag.Message](err); ok && message.Pos.File != nil {
		fmt.Fprintln(c.err, c.shown(err))
	} else {
		fmt.Fprintln(c.err, "jnml:", c.shown(err))
	}
	return exitFailed
}
