package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"lemshub/core"
	"lemshub/core/system"
	"lemshub/exporters"
	"lemshub/schemas"
)

// formatsDocument is what `jnml formats` prints; schemas.Formats describes it.
type formatsDocument struct {
	Format         string           `json:"format"`
	FormatVersion  int              `json:"formatVersion"`
	LemshubVersion string           `json:"lemshubVersion"`
	Features       []system.Feature `json:"features"`
	Model          string           `json:"model,omitempty"`
	Uses           []placedText     `json:"uses,omitempty"`
	Targets        []formatEntry    `json:"targets"`
}

type formatEntry struct {
	Name      string           `json:"name"`
	Summary   string           `json:"summary"`
	Features  []system.Feature `json:"features"`
	Takes     *bool            `json:"takes,omitempty"`
	Obstacles []placedText     `json:"obstacles,omitempty"`
}

func (c console) formatsCommand() *cobra.Command {
	var model source
	var asJSON bool
	command := &cobra.Command{
		Use:     "formats [FILE] [--json] [-I DIR] [--duration T] [--step T] [--record LIST]",
		Short:   "Show what each export target can represent, or which of them take a model",
		Example: "  jnml formats LEMS_network.xml",
		RunE:    func(*cobra.Command, []string) error { return c.formats(model, asJSON) },
	}
	model.bind(command)
	needsFile := command.Args
	command.Args = func(command *cobra.Command, args []string) error {
		if len(args) == 0 {
			return nil
		}
		return needsFile(command, args)
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the answer as JSON")
	return command
}

func (c console) formats(model source, asJSON bool) error {
	document := declaredFormats()
	if model.file != "" {
		if err := c.survey(model, &document); err != nil {
			return err
		}
	}
	switch {
	case asJSON:
		return c.printJSON(schemas.Formats, document)
	case model.file != "":
		return document.writeFits(c.out)
	}
	return document.writeTables(c.out)
}

func declaredFormats() formatsDocument {
	document := formatsDocument{Format: schemas.Formats, FormatVersion: 1, LemshubVersion: core.Version, Features: system.AllFeatures()}
	for _, format := range exporters.Formats() {
		document.Targets = append(document.Targets, formatEntry{
			Name: format.Name, Summary: format.Summary, Features: append([]system.Feature{}, format.Features...),
		})
	}
	return document
}

func (c console) survey(s source, document *formatsDocument) error {
	model, err := c.load(s)
	if err != nil {
		return err
	}
	fits, uses, err := exporters.SurveyWith(model, exporters.Options{NoGUI: true, IncludeDirs: s.includeDirs()})
	if err != nil {
		return err
	}
	document.Model = s.file
	for _, use := range uses {
		document.Uses = append(document.Uses, placed(use.Pos, string(use.Feature)))
	}
	for i, fit := range fits {
		entry := &document.Targets[i]
		entry.Takes = new(len(fit.Obstacles) == 0)
		for _, obstacle := range fit.Obstacles {
			entry.Obstacles = append(entry.Obstacles, placed(obstacle.Pos, obstacle.Text))
		}
	}
	return nil
}

// tables returns the rows of the table of targets and of that of features, each with its heading.
func (d formatsDocument) tables() [2][][]string {
	targets, features := [][]string{{"Target", "Writes"}}, [][]string{{"Feature"}}
	for _, feature := range d.Features {
		features = append(features, []string{string(feature)})
	}
	for _, target := range d.Targets {
		targets = append(targets, []string{target.Name, target.Summary})
		features[0] = append(features[0], target.Name)
		for i, feature := range d.Features {
			mark := "-"
			if slices.Contains(target.Features, feature) {
				mark = "yes"
			}
			features[i+1] = append(features[i+1], mark)
		}
	}
	return [2][][]string{targets, features}
}

func (d formatsDocument) writeTables(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for i, rows := range d.tables() {
		if i > 0 {
			fmt.Fprintln(table)
		}
		for _, row := range rows {
			fmt.Fprintln(table, strings.Join(row, "\t"))
		}
	}
	return table.Flush()
}

func (d formatsDocument) writeFits(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if d.Uses != nil {
		fmt.Fprintln(table, "The model uses:")
		for _, use := range d.Uses {
			fmt.Fprintf(table, "  %v\n", use)
		}
		fmt.Fprintln(table)
	}
	fmt.Fprintln(table, "Target\tTakes it")
	for _, target := range d.Targets {
		if *target.Takes {
			fmt.Fprintf(table, "%s\tyes\n", target.Name)
		}
		for _, obstacle := range target.Obstacles {
			fmt.Fprintf(table, "%s\tno: %v\n", target.Name, obstacle)
		}
	}
	return table.Flush()
}
