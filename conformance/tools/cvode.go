package tools

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// cvodeProgram returns the program that a C export builds, and its makefile.
func cvodeProgram(job Job) (program, makefile string, err error) {
	i := slices.IndexFunc(job.Files, func(file string) bool { return filepath.Base(file) == "Makefile" || filepath.Ext(file) == ".mk" })
	if i < 1 {
		return "", "", errors.New("there is no C file with a makefile to build")
	}
	return strings.TrimSuffix(filepath.Base(job.Files[0]), ".c") + "_cvode", filepath.Base(job.Files[i]), nil
}

// compileCVODE takes the job's Home, or else SUNDIALS from the environment, as the prefix of the library.
func compileCVODE(ctx context.Context, job Job) error {
	program, makefile, err := cvodeProgram(job)
	if err != nil {
		return err
	}
	needed := []string{"make"}
	if os.Getenv("CC") == "" {
		needed = append(needed, "cc")
	}
	for _, name := range needed {
		if _, err := findProgram(name, "apt-get install build-essential", "", name); err != nil {
			return err
		}
	}
	p := process{argv: []string{"make", "-f", makefile, program}, dir: job.Dir, env: []string{"MAKEFLAGS=", "LC_ALL=C"}}
	if job.Home != "" {
		p.env = append(p.env, "SUNDIALS="+job.Home)
	}
	if err = p.run(ctx); err == nil {
		return nil
	}
	if slices.ContainsFunc(p.tail.lines(), func(line string) bool {
		return strings.Contains(line, "cvode/cvode.h") && (strings.Contains(line, "No such file") || strings.Contains(line, "not found"))
	}) {
		return &MissingError{Tool: "SUNDIALS", Looked: "by the C compiler",
			Install: "install it with `apt-get install libsundials-dev`, or set SUNDIALS to its prefix"}
	}
	return p.failure("make failed to build "+program, err)
}

func runCVODE(ctx context.Context, job Job) error {
	program, _, err := cvodeProgram(job)
	if err != nil {
		return err
	}
	p := process{argv: []string{"./" + program}, dir: job.Dir, output: job.Output}
	if err := p.run(ctx); err != nil {
		return p.failure(program+" failed", err)
	}
	return nil
}
