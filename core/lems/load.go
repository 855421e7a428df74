package lems

import (
	"errors"
	"io/fs"
	"os"

	"lemshub/core/diag"
	"lemshub/core/units"
)

// LoadOptions say where included files are looked for.
type LoadOptions struct {
	IncludeDirs []string
	Library     fs.FS // searched last
}

// Load reads, resolves and checks a model. Faults in it come as a diag.List, all at once and in order of position.
func Load(path string, options LoadOptions) (*Model, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, diag.List{diag.Errorf(diag.Pos{}, "cannot read %s: %v", path, cause(err)).Hintf("check the file's name and folder")}
	}
	return Parse(path, data, options)
}

// cause strips the path from a file system's error.
func cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// Parse is Load for a main file that is in memory. The path names it in messages and places its includes.
// The model shares memory with data, which must not change afterwards.
func Parse(path string, data []byte, options LoadOptions) (*Model, error) {
	l := newLoader(readSources(path, data, options, false), path)
	// Without all of its files, a model has nothing but false faults.
	if !l.failed {
		l.load()
	}
	faults, warnings := l.sorted()
	if len(faults) > 0 {
		return nil, faults
	}
	l.model.Warnings = warnings
	return l.model, nil
}

func newLoader(sources *sources, path string) *loader {
	return &loader{
		ofValues: map[*diag.Message]bool{},
		sources:  sources,
		model:    &Model{Path: path, Sources: sources.paths, Units: &units.Table{}},
		types:    map[string]*Type{},
		named:    map[string]*topLevel{},
		warned:   map[typeAttribute]bool{},
		siblings: map[*Component]map[string]*Component{},
	}
}

type loader struct {
	*sources
	model    *Model
	types    map[string]*Type
	named    map[string]*topLevel
	siblings map[*Component]map[string]*Component // children by id, for the parents that local references look into
	decisive map[string]bool                      // see decidesResult
	warned   map[typeAttribute]bool
	ofValues map[*diag.Message]bool // the faults that leave the model's structure whole
	copies   int
}

func (l *loader) load() {
	l.model.Pos = l.root.pos()
	l.model.description = l.root.attr("description")
	byTag := map[string][]node{}
	var components []node
	for _, n := range l.top {
		if definitions[n.Tag].topLevel {
			byTag[n.Tag] = append(byTag[n.Tag], n)
		} else {
			components = append(components, n)
		}
	}
	for _, n := range byTag["Dimension"] {
		l.readDimension(n)
	}
	for _, n := range byTag["Unit"] {
		l.readUnit(n)
	}
	for _, n := range byTag["Constant"] {
		l.readGlobalConstant(n)
	}
	for _, n := range byTag["Assertion"] {
		l.checkAssertion(n)
	}
	for _, n := range byTag["ComponentType"] {
		l.readType(n)
	}
	for _, t := range l.model.Types {
		l.resolveType(t)
	}
	for _, t := range l.model.Types {
		l.checkType(t)
	}
	l.buildComponents(components)
	l.resolveReferences()
	l.readTarget(byTag["Target"])
	l.markUse()
	l.evaluateSelects()
	l.checkInstantiation()
	l.reportFindings()
}

// progress guards a definition that others may need first against a circle.
type progress uint8

const (
	waiting progress = iota
	underway
	done
)
