// Package importers turns models in other formats into LEMS.
package importers

import (
	"errors"

	"lemshub/core/diag"
	"lemshub/core/lems"
)

// Options say what experiment an import gets.
type Options struct {
	Duration, Step string
	Record         []string
	Output         string
	Classic        bool
	Units          bool
	IncludeDirs    []string
}

// Result is an imported model.
type Result struct {
	LEMS       []byte
	Sources    []string
	Extensions []string
	Warnings   diag.List
}

// Detect tells the format of a file from its content.
func Detect(data []byte) (format string, ok bool) { return "", false }

// Import translates the file at path.
func Import(path string, options Options) (*Result, error) {
	return nil, errors.New("no importer is registered")
}

// Load reads the imported model. Its positions are those of the source files.
func (r *Result) Load() (*lems.Model, error) { return nil, errors.New("no importer is registered") }
