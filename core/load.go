// Package core is the way into the hub: load a model, lower it, simulate it.
package core

import (
	"lemshub/core/lems"
	coretypes "lemshub/neuroml2-coretypes"
)

// Version is the hub's version.
const Version = "0.1.0"

// LoadOptions are the settings of Load. The zero value is ready to use.
type LoadOptions struct {
	// IncludeDirs are searched for included files, before the embedded NeuroML types.
	IncludeDirs []string
	// Lean streams large files, and reads only those of the NeuroML types that the model needs; see lems.LoadOptions.
	Lean bool
}

// Load reads a LEMS or NeuroML file with all that it includes, and resolves and checks it.
// Faults in the model come as a *diag.Message or a diag.List.
func Load(path string, options LoadOptions) (*lems.Model, error) {
	return lems.Load(path, lems.LoadOptions{IncludeDirs: options.IncludeDirs, Library: coretypes.Files(), Lean: options.Lean})
}
