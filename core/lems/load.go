package lems

import (
	"io/fs"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/units"
)

// LoadOptions say where included files are looked for, and how much is kept.
type LoadOptions struct {
	IncludeDirs []string
	Library     fs.FS // searched last
	// Lean saves time and memory, for the same results and messages. A large file is streamed, so its diag.File may
	// have Pieces in place of Text, and Model.Types leaves out those of the library that the model does not lead to.
	Lean bool
}

// Load reads, resolves and checks a model. Faults in it come as a diag.List, all at once and in order of position.
func Load(path string, options LoadOptions) (*Model, error) {
	return loadWith(options.fromDisk(), path, options)
}

// Parse is Load for a main file that is in memory. The path names it in messages and places its includes.
// The model shares memory with data, which must not change afterwards.
func Parse(path string, data []byte, options LoadOptions) (*Model, error) {
	return loadWith(fromMemory(data), path, options)
}

func loadWith(open opener, path string, options LoadOptions) (*Model, error) {
	l := newLoader(readSources(path, open, options, false), path)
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
	model     *Model
	types     map[string]*Type
	unchecked []*Type // resolved since types were last checked
	named     map[string]*topLevel
	siblings  map[*Component]map[string]*Component // children by id, for the parents that local references look into
	decisive  map[string]bool                      // see decidesResult
	homes     map[string]string                    // see missingLibraryFile
	warned    map[typeAttribute]bool
	ofValues  map[*diag.Message]bool // the faults that leave the model's structure whole
	copies    int
}

// readDefinitions reads all but the components and the targets, which it returns.
func (l *loader) readDefinitions() (components, targets []node) {
	byTag := map[string][]node{}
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
	l.prepareTypes(slices.DeleteFunc(slices.Clone(l.model.Types), func(t *Type) bool { return t.unread.Element != nil }))
	return components, byTag["Target"]
}

func (l *loader) load() {
	l.model.Pos = l.root.pos()
	l.model.description = l.root.attr("description")
	components, targets := l.readDefinitions()
	l.buildComponents(components)
	l.resolveReferences()
	l.readTarget(targets)
	l.markUse()
	l.evaluateSelects()
	l.checkInstantiation()
	l.reportFindings()
	l.model.Types = slices.DeleteFunc(l.model.Types, func(t *Type) bool { return t.progress == waiting })
}

// progress guards a definition that others may need first against a circle.
type progress uint8

const (
	waiting progress = iota
	underway
	done
)
