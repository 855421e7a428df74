package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"lemshub/core/outfile"
	"lemshub/importers"
)

const importSuffix = "_LEMS.xml"

// importRequest is a call for an import, in either form of the command line.
type importRequest struct {
	file, output string
	options      importers.Options
}

func (c console) importCommand() *cobra.Command {
	var model source
	var output string
	command := &cobra.Command{
		Use:     "import FILE [--duration T] [--step T] [--record LIST] [-o OUT.xml]",
		Short:   "Translate an SBML, NineML or SpineML model into one LEMS file that stands alone",
		Example: "  jnml import enzyme.xml --duration 100 --step 0.1 --record '[S],[P]' -o model.xml",
		RunE: func(command *cobra.Command, _ []string) error {
			if output == "" {
				output = stem(model.file) + importSuffix
			}
			return c.importModel(command.Context(), importRequest{model.file, output, model.importOptions(output)})
		},
	}
	model.bind(command)
	command.Flags().StringVarP(&output, "output", "o", "", "write `OUT.xml`, whose run writes OUT.dat; by default, NAME"+importSuffix+" beside FILE")
	return command
}

func (c console) importModel(ctx context.Context, request importRequest) error {
	if err := misnamed(request.file); err != nil {
		return err
	}
	imported, err := importers.Import(request.file, request.options)
	if err != nil {
		return err
	}
	model, err := imported.Load() // a file that would not load is not written
	if err != nil {
		return err
	}
	c.warn(imported.Warnings)
	if err := ctx.Err(); err != nil {
		return err
	}
	path, err := filepath.Abs(request.output)
	if err != nil {
		return err
	}
	if err := checkOutput(request.output, append([]string{request.file}, imported.Sources...)); err != nil {
		return err
	}
	if err := outfile.Replace(request.output, imported.LEMS); err != nil {
		return err
	}
	c.announce(path)
	if model.Target == nil && !request.options.Classic {
		fmt.Fprintln(c.out, "The file holds the model alone; --duration adds a Simulation, so that it can be run.")
	}
	if len(imported.Extensions) > 0 {
		fmt.Fprintf(c.out, "Plain LEMS cannot say all of this model, so the file uses lemshub's extensions: %s.\n"+
			"jnml runs it; jNeuroML does not.\n", strings.Join(imported.Extensions, ", "))
	}
	return nil
}

func checkOutput(path string, sources []string) error {
	existing, err := os.Stat(path)
	if strings.HasSuffix(path, string(filepath.Separator)) || err == nil && !existing.Mode().IsRegular() {
		return fmt.Errorf("cannot import: %s is not a plain file\n  name the LEMS file to write with -o", path)
	}
	if outfile.IsAmong(path, sources) {
		return fmt.Errorf("cannot import: %s is one of the model's own files\n  name another LEMS file to write with -o", path)
	}
	return nil
}
