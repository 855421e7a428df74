package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"lemshub/core"
	"lemshub/core/diag"
	"lemshub/core/validate"
	"lemshub/importers"
	"lemshub/schemas"
)

// validateRequest is a call for validation, in either form of the command line.
type validateRequest struct {
	files, includes []string
	asJSON          bool
}

func (c console) validateCommand() *cobra.Command {
	var request validateRequest
	command := &cobra.Command{
		Use:     "validate FILE... [--json] [-I DIR]",
		Short:   "Find the faults of models and of all that they include, without running them",
		Example: "  jnml validate *.nml LEMS_network.xml",
		RunE: func(command *cobra.Command, files []string) error {
			request.files = files
			return c.validate(command.Context(), request)
		},
		DisableFlagsInUseLine: true,
	}
	command.Flags().StringArrayVarP(&request.includes, "include", "I", nil, "also look in `DIR` for included files; may be repeated")
	command.Flags().BoolVar(&request.asJSON, "json", false, "print the report as JSON")
	return command
}

func (c console) validate(ctx context.Context, request validateRequest) error {
	if request.files = expanded(request.files); len(request.files) == 0 {
		return usagef("no file to validate is named")
	}
	document := validationDocument{Format: schemas.Validation, FormatVersion: 1, LemshubVersion: core.Version}
	var warned, failed int
	for _, file := range request.files {
		if err := ctx.Err(); err != nil {
			return err
		}
		report := validateFile(file, source{includes: request.includes}.includeDirs())
		if !report.Valid() {
			failed++
		} else if len(report.Findings) > 0 {
			warned++
		}
		if request.asJSON {
			document.Files = append(document.Files, fileEntryOf(file, report))
		} else {
			c.printValidation(file, report)
		}
	}
	if document.Valid = failed == 0; request.asJSON {
		if err := c.printJSON(schemas.Validation, document); err != nil {
			return err
		}
	} else {
		fmt.Fprintf(c.out, "Validated %d files: %s\n", len(request.files), tally(len(request.files), warned, failed))
	}
	if failed > 0 {
		return fmt.Errorf("validation failed for %d of %d files", failed, len(request.files))
	}
	return nil
}

func validateFile(path string, includeDirs []string) *validate.Report {
	data, err := os.ReadFile(path)
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return validate.Imported("", nil, nil, cmp.Or(misnamed(path), fmt.Errorf("cannot read %s: %w", path, pathError.Err)))
	}
	if _, foreign := importers.Detect(data); foreign {
		return importers.Validate(path, data, includeDirs)
	}
	return validate.Document(path, data, core.LoadOptions{IncludeDirs: includeDirs})
}

// printValidation gives the verdict in jNeuroML's words, which scripts read, after the messages for people.
// A terminal that shows both is told each finding once.
func (c console) printValidation(file string, report *validate.Report) {
	if absolute, err := filepath.Abs(file); err == nil {
		file = absolute
	}
	fmt.Fprintln(c.out, "Validating:", file)
	for _, f := range report.Findings {
		c.warn(diag.List{f.Message})
	}
	forPerson := isTerminal(c.out) && c.isOneStream()
	breaksSchema := func(f validate.Finding) bool { return f.Check == validate.Schema && !f.Warning }
	switch hasSchema := report.Format == "neuroml"; {
	case hasSchema && slices.ContainsFunc(report.Findings, breaksSchema):
		fmt.Fprintf(c.out, "File: %s is not valid against the schema\n", file)
	case hasSchema && report.Valid():
		fmt.Fprintln(c.out, "Valid against schema and all tests")
	case hasSchema:
		fmt.Fprintln(c.out, "Valid against schema")
	case report.Valid():
		fmt.Fprintln(c.out, "Valid against all tests")
	}
	list := func(opening string, warnings bool) (count int) {
		for _, f := range report.Findings {
			if f.Warning != warnings {
				continue
			}
			if count++; !forPerson {
				fmt.Fprintf(c.out, "  %s %d (%s) failed! ... %v\n", opening, f.Check.Number, f.Check.Rule, placed(f.Pos.Source(), f.Text))
			}
		}
		return count
	}
	if failures := list("Test:", false); failures == 1 {
		fmt.Fprintln(c.out, "1 failure in validation!")
	} else if failures > 1 {
		fmt.Fprintln(c.out, failures, "failures in validation!")
	}
	if list("Warning, check:", true) == 0 {
		fmt.Fprintln(c.out, "No warnings")
	}
	fmt.Fprintln(c.out)
}

func tally(files, warned, failed int) string {
	if warned+failed == 0 {
		return "All valid and no warnings"
	}
	counts := fmt.Sprintf("%d passed", files-warned-failed)
	if warned > 0 {
		counts += fmt.Sprintf(", %d passed with warnings", warned)
	}
	if failed > 0 {
		counts += fmt.Sprintf(", %d failed", failed)
	}
	return counts
}

// validationDocument is what `jnml validate --json` prints; schemas.Validation describes it.
type validationDocument struct {
	Format         string      `json:"format"`
	FormatVersion  int         `json:"formatVersion"`
	LemshubVersion string      `json:"lemshubVersion"`
	Valid          bool        `json:"valid"`
	Files          []fileEntry `json:"files"`
}

type fileEntry struct {
	File        string         `json:"file"`
	ModelFormat string         `json:"modelFormat,omitempty"`
	Valid       bool           `json:"valid"`
	Findings    []findingEntry `json:"findings"`
}

type findingEntry struct {
	Severity string `json:"severity"`
	Check    int    `json:"check"`
	placedText
	Hint         string  `json:"hint,omitempty"`
	IncludedFrom []place `json:"includedFrom,omitempty"`
}

type place struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

func fileEntryOf(file string, report *validate.Report) fileEntry {
	entry := fileEntry{File: file, ModelFormat: report.Format, Valid: report.Valid(), Findings: []findingEntry{}}
	for _, f := range report.Findings {
		finding := findingEntry{Severity: "error", Check: f.Check.Number, placedText: placed(f.Pos.Source(), f.Text), Hint: f.Hint}
		if f.Warning {
			finding.Severity = "warning"
		}
		for _, directive := range f.Pos.Includers() {
			line, column := directive.LineColumn()
			finding.IncludedFrom = append(finding.IncludedFrom, place{directive.File.Path, line, column})
		}
		entry.Findings = append(entry.Findings, finding)
	}
	return entry
}
