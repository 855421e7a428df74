package tools

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
)

// modelicaSetting is the environment variable that chooses the tool for Modelica.
const modelicaSetting = "LEMSHUB_MODELICA"

func runModelica(ctx context.Context, job Job) error {
	switch tool := os.Getenv(modelicaSetting); tool {
	case "", "rumoca":
		return runRumoca(ctx, job)
	case "openmodelica":
		return runOpenModelica(ctx, job)
	default:
		return fmt.Errorf("%s is %q, and must be rumoca or openmodelica", modelicaSetting, tool)
	}
}

// readModelicaScript reads the comments of a job's script, whose line "model" has a name, a tolerance and a kind.
func readModelicaScript(tool string, job Job) (*tabulation, error) {
	script := filepath.Join(job.Dir, filepath.Base(job.Files[0]))
	results, err := readTabulation(tool, script)
	if err == nil && len(results.model) != 3 {
		return nil, fmt.Errorf("%s does not say which model to run; export the model again", script)
	}
	return results, err
}
