package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"lemshub/core"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/importers"
)

// The BioModels are every fifth in order of id, each run over this span in its own unit of time.
const (
	bioModels, bioStride = 50, 5
	bioDuration, bioStep = "100", "0.1"
)

// model is one row of the matrix.
type model struct {
	name    string // a path within project's parent
	path    string
	project string // the folder that holds all its files
	isSBML  bool
}

// kind tells which subsets a model counts in.
type kind struct {
	Deterministic bool `json:"deterministic"`
	SingleCell    bool `json:"singleCell"`
}

func listModels(corpus string) ([]model, error) {
	text, err := os.ReadFile(filepath.Join(corpus, "expected", "traces.json"))
	if err != nil {
		return nil, fmt.Errorf("there is no corpus; see docs/testing.md: %w", err)
	}
	var cases []struct{ Model string }
	if err := json.Unmarshal(text, &cases); err != nil {
		return nil, err
	}
	var models []model
	for _, c := range cases {
		top := c.Model
		for filepath.Dir(top) != "." {
			top = filepath.Dir(top)
		}
		models = append(models, model{name: c.Model, path: filepath.Join(corpus, "models", c.Model), project: filepath.Join(corpus, "models", top)})
	}
	folders, err := os.ReadDir(filepath.Join(corpus, "biomodels"))
	if err != nil {
		return nil, err
	}
	for i := 0; i < len(folders) && i < bioModels*bioStride; i += bioStride {
		folder := filepath.Join(corpus, "biomodels", folders[i].Name())
		files, err := os.ReadDir(folder)
		if err != nil || len(files) != 1 {
			return nil, fmt.Errorf("%s is not a folder with one model", folder)
		}
		name := filepath.Join(folders[i].Name(), files[0].Name())
		models = append(models, model{name: name, path: filepath.Join(folder, files[0].Name()), project: folder, isSBML: true})
	}
	return models, nil
}

// load counts a model that cannot be read in every subset, so that it lowers the shares.
func (m model) load() (*lems.Model, kind, error) {
	k := kind{Deterministic: true, SingleCell: true}
	loaded, err := m.read()
	if err != nil {
		return nil, k, err
	}
	sys, err := system.Lower(loaded, system.Options{})
	if err != nil {
		return nil, k, err
	}
	cells := 0
	for _, p := range sys.Populations {
		if p.Role == system.Members {
			cells += p.Count
		}
	}
	_, random := sys.Uses(system.RandomNumbers)
	return loaded, kind{Deterministic: !random, SingleCell: cells <= 1}, nil
}

func (m model) read() (*lems.Model, error) {
	if !m.isSBML {
		return core.Load(m.path, core.LoadOptions{})
	}
	imported, err := importers.Import(m.path, importers.Options{Duration: bioDuration, Step: bioStep})
	if err != nil {
		return nil, err
	}
	return imported.Load()
}
