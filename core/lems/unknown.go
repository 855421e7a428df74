package lems

import (
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
)

// withoutType says what to do about the elements that NeuroML's schema allows and its LEMS types leave out, where they
// might matter to a run.
var withoutType = map[string]string{
	"layout":                  "list the instances, or give the population a size and no type",
	"extracellularProperties": "give each species of the cell an initialExtConcentration instead",
}

func (l *loader) unknownType(name string, pos diag.Pos) *diag.Message {
	fault := diag.Errorf(pos, "unknown type %q", name)
	if file := l.missingLibraryFile(name); file != "" {
		return fault.Hintf(`it is one of NeuroML's core types; add <Include file="%s"/>`, file)
	}
	if remedy := withoutType[name]; remedy != "" && l.types["network"] != nil {
		return fault.Hintf("NeuroML allows it, but gives it no meaning in a simulation; %s", remedy)
	}
	known := func() []string {
		list := make([]string, len(l.model.Types))
		for i, t := range l.model.Types {
			list[i] = t.Name
		}
		return list
	}
	return fault.Hintf("%s", l.suggest(name, known, "define it with <ComponentType>, or include the file that does"))
}

// missingLibraryFile names the file of the library that defines a type, unless the model has a file of that name.
func (l *loader) missingLibraryFile(typeName string) string {
	if l.options.Library == nil {
		return ""
	}
	if l.homes == nil {
		l.homes = map[string]string{}
		files, _ := fs.Glob(l.options.Library, "*.xml")
		for _, file := range files {
			if !l.read[location{file, true}] && !slices.ContainsFunc(l.paths, func(own string) bool { return filepath.Base(own) == file }) {
				l.noteHomes(file, file)
			}
		}
	}
	return l.homes[typeName]
}

// noteHomes notes the types in a file of the library, or in a part of one.
func (l *loader) noteHomes(file, part string) {
	data, _ := fs.ReadFile(l.options.Library, part)
	doc, err := xmlread.Parse(&diag.File{}, data, xmlread.Options{Defer: "ComponentType"})
	if err != nil {
		return
	}
	for e := range doc.Root.ChildElementsSeq() {
		if n := (node{e, doc}); n.Tag == "ComponentType" {
			l.homes[n.attr("name")] = file
		} else if n.Tag == "Include" && file == part && path.Dir(n.attr("file")) != "." {
			l.noteHomes(file, n.attr("file"))
		}
	}
}

func (l *loader) unknownElement(c *Component, n node) *diag.Message {
	fault := l.unknownType(c.Element, c.Pos)
	var expected []string
	if c.Parent != nil {
		expected = names(c.Parent.Type.Child)
	} else {
		expected = []string{"Include", "Target", "Dimension", "Unit", "Constant", "Assertion", "ComponentType", anyComponent}
	}
	if form, misplaced := definitions[n.Tag]; misplaced && form.topLevel {
		fault.Text, fault.Hint = "<"+n.Tag+"> cannot stand in a component", "move it to the top level of the file"
	} else if misplaced && n.Tag != "Simulation" {
		fault.Text, fault.Hint = "<"+n.Tag+"> cannot stand here", "move it into a <ComponentType>"
	} else if isNear(c.Element, expected) {
		fault.Hint = diag.Suggest(c.Element, expected, "")
	}
	return fault
}
