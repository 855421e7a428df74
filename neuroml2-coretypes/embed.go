// Package coretypes embeds the NeuroML 2.3 type library as LEMS files.
//
// Names, dimensions, equations and the order of declarations are the standard's, down to each bracket and
// literal, because order and rounding decide a simulation's numbers. That includes the standard's mistakes,
// which comments in the files point out.
package coretypes

import (
	"embed"
	"io/fs"
)

//go:embed *.xml */*.xml
var files embed.FS

// Files returns the library. Its root holds the files that models include, under the standard's names
// (Cells.xml, Networks.xml and so on). Sub-folders hold parts of those, included by their path from the root.
// Their prefix keeps a model's own folders, which are searched first, from hiding a part.
func Files() fs.FS {
	return files
}
