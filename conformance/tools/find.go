package tools

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
)

// findProgram looks for a tool's program, by any of its names, in home or else on PATH.
func findProgram(tool, installCommand, home string, names ...string) (string, error) {
	folder, looked := "", "on PATH"
	if home != "" {
		folder, looked = filepath.Join(home, "bin"), "in "+home
	}
	for _, name := range names {
		if path, err := exec.LookPath(filepath.Join(folder, name)); err == nil {
			return filepath.Abs(path)
		}
	}
	return "", &MissingError{Tool: tool, Looked: looked, Install: "install it with `" + installCommand + "`"}
}

// pythonTool is a tool that is a Python module, with the packages that bring it.
type pythonTool struct {
	name, module, packages string
}

// python returns the first Python that has the tool: that of home if one is named, or else of a folder on PATH.
func (e pythonTool) python(ctx context.Context, home string) (string, error) {
	folders, looked := filepath.SplitList(os.Getenv("PATH")), "by any Python on PATH"
	if home != "" {
		folders, looked = []string{filepath.Join(home, "bin")}, "in "+home
	}
	for _, folder := range folders {
		for _, name := range []string{"python3", "python"} {
			path, err := exec.LookPath(filepath.Join(folder, name))
			probe := "import importlib.util, sys; del sys.path[0]; sys.exit(not importlib.util.find_spec(sys.argv[1]))"
			if err == nil && exec.CommandContext(ctx, path, "-c", probe, e.module).Run() == nil {
				return filepath.Abs(path)
			}
		}
	}
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	return "", &MissingError{Tool: e.name, Looked: looked, Install: "install it with `pip install " + e.packages + "`"}
}
