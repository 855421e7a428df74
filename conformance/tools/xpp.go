package tools

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// runXPP judges a run by its results, since XPP ends with status 0 whatever happens.
func runXPP(ctx context.Context, job Job) error {
	xppaut, err := findProgram("XPPAUT", "apt-get install xppaut", job.Home, "xppaut")
	if err != nil {
		return err
	}
	file := filepath.Base(job.Files[0])
	results, err := readTabulation("XPPAUT", filepath.Join(job.Dir, file))
	if err != nil {
		return err
	}
	// XPP has little room for a file's name, and takes some as options; so it runs a copy.
	scratch, err := plainTempDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	text, err := os.ReadFile(filepath.Join(job.Dir, file))
	if err == nil {
		text = regexp.MustCompile(`(?m)^@ output=.*$`).ReplaceAll(text, nil) // it would win over -outfile
		err = os.WriteFile(filepath.Join(scratch, "model.ode"), text, 0o600)
	}
	if err != nil {
		return err
	}
	// Its HOME is the scratch folder, because a user's .xpprc would change the numerics.
	p := process{argv: []string{xppaut, "model.ode", "-silent", "-outfile", "table"}, dir: scratch, env: []string{"HOME=" + scratch}}
	if err = p.run(ctx); err == nil {
		err = results.read(filepath.Join(scratch, "table"), func(row int, _ float64) bool { return row%results.rowsPerStep == 0 })
	}
	if err == nil && slices.ContainsFunc(p.tail.lines(), func(line string) bool { return strings.Contains(line, "Working too hard") }) {
		err = errors.New("it met more events within one step than it can follow")
	}
	return results.conclude(&p, file, job.Dir, err)
}
