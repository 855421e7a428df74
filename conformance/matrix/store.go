package main

import (
	"encoding/json"
	"os"
	"path/filepath"

	"lemshub/core/outfile"
)

// The sides of the matrix.
const ours, peers = "lemshub", "jNeuroML"

// result is what is kept of one pair.
type result struct {
	kind
	Label   string  `json:"label"`
	Reason  string  `json:"reason"`
	Seconds float64 `json:"seconds"`
}

// store is a folder with a file for each pair. It is a cache: a file that cannot be read is computed again.
type store string

func (s store) path(side string, m model, target string) string {
	return filepath.Join(string(s), side, target, m.name+".json")
}

func (s store) get(side string, m model, target string) (r result, stored bool) {
	text, err := os.ReadFile(s.path(side, m, target))
	stored = err == nil && json.Unmarshal(text, &r) == nil && r.Label != ""
	return r, stored
}

func (s store) put(side string, m model, target string, r result) error {
	text, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	return outfile.Replace(s.path(side, m, target), append(text, '\n'))
}
