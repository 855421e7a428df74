package lems

import (
	"path/filepath"
	"slices"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
)

// maxIncludeDepth bounds a chain of files that include each other.
const maxIncludeDepth = 200

// neuromlPrelude is what a NeuroML main file gets without asking.
var neuromlPrelude = []string{"NeuroMLCoreDimensions.xml", "Cells.xml", "PyNN.xml", "Networks.xml", "Simulation.xml"}

// sources is the main file and those that it includes, read as one.
type sources struct {
	reporter
	root     node
	top      []node       // the top-level elements of all files, in the order of textual inclusion
	paths    []string     // of the files on disk
	included []*diag.File // of those, all but the main one and mere copies

	options  LoadOptions
	folders  []string                       // of the files read so far; the main file's is the first
	read     map[location]bool              // by identity
	byName   map[string][]*xmlread.Document // by the name that included them
	spliced  map[*etree.Element][]node      // what each directive stands for
	local    map[string]string              // library files that a copy on disk replaces
	restart  bool                           // such a copy turned up after the library's was read
	depth    int
	inLegacy map[*etree.Element]bool // types that were written as the 2011 proposal has them
}

// location is a file on disk or in the library.
type location struct {
	path    string
	builtin bool
}

func readSources(path string, open opener, options LoadOptions, withCoreTypes bool) *sources {
	local := map[string]string{}
	for {
		s := &sources{
			options: options, local: local,
			read: map[location]bool{}, byName: map[string][]*xmlread.Document{},
			spliced: map[*etree.Element][]node{}, inLegacy: map[*etree.Element]bool{},
		}
		if s.readMain(path, open, withCoreTypes); !s.restart {
			return s
		}
	}
}

func (s *sources) readMain(path string, open opener, withCoreTypes bool) {
	file := &diag.File{Path: path}
	s.firstVisit(location{path: path})
	doc := s.parse(file, open)
	if doc == nil {
		return
	}
	s.root = node{Element: doc.Root, doc: doc}
	if doc.Root.Tag != "neuroml" && doc.Root.Tag != "Lems" {
		s.report(diag.Errorf(s.root.pos(), "the root element is <%s>, so this is neither LEMS nor NeuroML 2", doc.Root.FullTag()).
			Hintf("a model starts with <Lems> or <neuroml>"))
		return
	}
	if doc.Root.Tag == "neuroml" || withCoreTypes {
		for _, name := range neuromlPrelude {
			s.top = append(s.top, s.include(name, s.root.pos())...)
		}
	}
	s.top = append(s.top, s.content(doc)...)
}

func (s *sources) parse(file *diag.File, open opener) *xmlread.Document {
	doc, err := open(file)
	if err != nil {
		s.report(openFault(file, err))
		return nil
	}
	if !file.Builtin {
		for _, warning := range doc.Warnings {
			s.report(warning)
		}
		if extensionPrefixes(doc.Root) != nil {
			if fault := versionFault(doc, equationsVersion); fault != nil {
				s.report(fault)
			}
		}
		modernise(doc.Root, s.inLegacy)
	}
	return doc
}

// content reads what a document includes, and returns its top-level elements with theirs.
func (s *sources) content(doc *xmlread.Document) []node {
	var hrefs, files []node
	var search func(parent *etree.Element)
	search = func(parent *etree.Element) {
		for e := range parent.ChildElementsSeq() {
			switch n := (node{Element: e, doc: doc}); {
			case e.Tag == "Include":
				files = append(files, n)
			case e.Tag == "include" && (n.attr("href") != "" || parent == doc.Root):
				hrefs = append(hrefs, n)
			case !isProse(e.Tag):
				search(e)
			}
		}
	}
	search(doc.Root)
	// As in jLEMS, the href kind goes first. That decides where a file that both kinds name is placed.
	for _, n := range hrefs {
		s.splice(n, "href")
	}
	for _, n := range files {
		s.splice(n, "file")
	}
	return s.children(node{Element: doc.Root, doc: doc})
}

func (s *sources) splice(directive node, attribute string) {
	var content []node
	for _, n := range directive.rows() {
		if name := n.attr(attribute); name != "" {
			content = append(content, s.include(name, n.valuePos(attribute))...)
		} else {
			s.report(diag.Errorf(n.pos(), "<%s> names no file", n.Tag).Hintf(`add %s="..."`, attribute))
		}
	}
	s.spliced[directive.Element] = content
}

// children lists the elements in a node, with included content in place of the directives.
func (s *sources) children(parent node) []node {
	list := make([]node, 0, len(parent.Child))
	for e := range parent.ChildElementsSeq() {
		if e.Tag == "Include" || e.Tag == "include" {
			if content, isDirective := s.spliced[e]; isDirective {
				list = append(list, content...)
				continue
			}
		}
		list = append(list, node{Element: e, doc: parent.doc})
	}
	return list
}

func (s *sources) include(name string, at diag.Pos) []node {
	where, found := s.locate(name, at.File)
	if !found {
		s.report(s.notFound(name, at))
		return nil
	}
	if s.restart || !s.firstVisit(where) {
		return nil
	}
	if s.depth == maxIncludeDepth {
		s.report(diag.Errorf(at, "includes are nested deeper than the limit of %d", maxIncludeDepth).Hintf("include the files from the main one"))
		return nil
	}
	open := s.options.fromDisk()
	if where.builtin {
		open = s.options.fromLibrary
	}
	doc := s.parse(&diag.File{Path: where.path, Builtin: where.builtin, IncludedAt: at}, open)
	if doc == nil || s.isCopy(name, doc) {
		return nil
	}
	if !where.builtin {
		s.included = append(s.included, doc.File)
	}
	s.depth++
	defer func() { s.depth-- }()
	return s.content(doc)
}

// firstVisit records a file, and reports whether it is new.
func (s *sources) firstVisit(where location) bool {
	folder := filepath.Dir(where.path)
	if !where.builtin {
		if absolute, err := filepath.Abs(where.path); err == nil {
			where.path = absolute
		}
	}
	identity := where
	if !where.builtin {
		if resolved, err := filepath.EvalSymlinks(where.path); err == nil {
			identity.path = resolved
		}
	}
	if s.read[identity] {
		return false
	}
	s.read[identity] = true
	if !where.builtin {
		s.paths = append(s.paths, where.path)
		if !slices.Contains(s.folders, folder) {
			s.folders = append(s.folders, folder)
		}
	}
	return true
}

// isCopy tells whether a file only repeats one that was read. jLEMS reads a name once, so models that keep a copy
// of a file in each of their folders load there.
func (s *sources) isCopy(name string, doc *xmlread.Document) bool {
	file := doc.File
	if file.Builtin {
		s.byName[file.Path] = append(s.byName[file.Path], doc)
		return false
	}
	if base := filepath.Base(file.Path); s.read[location{base, true}] && s.local[base] == "" && s.redefinesLibrary(base, doc) {
		s.local[base], s.restart = file.Path, true
		return true
	}
	for _, earlier := range s.byName[name] {
		if sharesDefinition(earlier, doc) {
			if !sameText(earlier.File, file) {
				s.report(diag.Warnf(file.IncludedAt, "%s is not read: it defines the same names as %s, but differs", file.Path, earlier.File.Path).
					Hintf("keep one copy, or give their contents different names"))
			}
			return true
		}
	}
	s.byName[name] = append(s.byName[name], doc)
	return false
}

// redefinesLibrary tells a local copy of a library file from a user's own file that happens to have its name.
func (s *sources) redefinesLibrary(base string, doc *xmlread.Document) bool {
	if base == neuromlPrelude[0] {
		return true
	}
	for _, docs := range s.byName {
		if slices.ContainsFunc(docs, func(other *xmlread.Document) bool { return other.File.Builtin && sharesDefinition(other, doc) }) {
			return true
		}
	}
	return false
}

func sharesDefinition(a, b *xmlread.Document) bool {
	key := func(e *etree.Element) string {
		if e.Tag == "ComponentType" {
			return "<" + e.SelectAttrValue("name", "")
		}
		return e.SelectAttrValue("id", "")
	}
	defined := map[string]bool{}
	for e := range a.Root.ChildElementsSeq() {
		defined[key(e)] = true
	}
	delete(defined, "")
	return slices.ContainsFunc(b.Root.ChildElements(), func(e *etree.Element) bool { return defined[key(e)] })
}
