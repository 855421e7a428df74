package lems

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

// file is a LEMS file in which each word is an include if it has a dot, a type if it starts with a capital,
// and else a component.
func file(words string) string {
	text := "<Lems>"
	for word := range strings.FieldsSeq(words) {
		switch href, isHref := strings.CutPrefix(word, "href="); {
		case isHref:
			text += `<include href="` + href + `"/>`
		case strings.Contains(word, "."):
			text += `<Include file="` + strings.ReplaceAll(word, "~", " ") + `"/>`
		case word[0] < 'a':
			text += `<ComponentType name="` + word + `"/>`
		default:
			text += `<Component type="T" id="` + word + `"/>`
		}
	}
	return text + "</Lems>"
}

func TestIncludes(t *testing.T) {
	library := fstest.MapFS{
		"Cells.xml":       {Data: []byte(file("Channels.xml parts/cells.xml"))},
		"parts/cells.xml": {Data: []byte(file("Cell libraryCells"))},
		"Channels.xml":    {Data: []byte(file("Channel libraryChannels"))},
	}
	type files = map[string]string
	for _, c := range []struct {
		name, main string
		files      files
		want       string
	}{
		{"in place", "a x.xml c", files{"x.xml": "b"}, "a b c"},
		{"once, by any name", "x.xml ./x.xml sub/../x.xml", files{"x.xml": "x"}, "x"},
		{"circle", "x.xml m", files{"x.xml": "y.xml x", "y.xml": "x.xml main.xml y"}, "y x m"},
		{"href first", "x.xml m href=x.xml", files{"x.xml": "x"}, "m x"},
		{"own folder first", "sub/x.xml", files{"sub/x.xml": "y.xml", "sub/y.xml": "near", "y.xml": "far"}, "near"},
		{"then the main file's", "sub/x.xml", files{"sub/x.xml": "y.xml", "y.xml": "far", "extra/y.xml": "extra"}, "far"},
		{"then those seen", "sub/x.xml y.xml", files{"sub/x.xml": "", "sub/y.xml": "seen", "extra/y.xml": "extra"}, "seen"},
		{"then the given ones", "Channels.xml", files{"extra/Channels.xml": "extra"}, "extra"},
		{"two files of one name", "y.xml sub/x.xml", files{"sub/x.xml": "y.xml", "sub/y.xml": "near", "y.xml": "far"}, "far near"},
		{"a copy in each folder", "y.xml sub/x.xml", files{"sub/x.xml": "y.xml", "sub/y.xml": "y", "y.xml": "y"}, "y"},
		{"spaces and backslashes", `my~cells\é.xml`, files{"my cells/é.xml": "x"}, "x"},
		{"library", "Cells.xml ../NeuroML2CoreTypes/Cells.xml Channels.xml", nil, "libraryChannels libraryCells"},
		{"local copy", "Cells.xml", files{"Channels.xml": "Channel local"}, "local libraryCells"},
		{"local copy by the long name", "../NeuroML2CoreTypes/Channels.xml", files{"Channels.xml": "Channel local"}, "local"},
		{"local copy named later", "Cells.xml old/Channels.xml", files{"old/Channels.xml": "Channel local"}, "local libraryCells"},
		{"own file with a library's name", "Cells.xml mine/Channels.xml", files{"mine/Channels.xml": "mine"}, "libraryChannels libraryCells mine"},
		{"own file with a part's name", "Cells.xml", files{"parts/cells.xml": "mine"}, "libraryChannels libraryCells"},
	} {
		t.Run(c.name, func(t *testing.T) {
			texts := files{"main.xml": file("T " + c.main)}
			for name, words := range c.files {
				texts[name] = file(words)
			}
			dir := writeFiles(t, texts)
			m, err := Load(filepath.Join(dir, "main.xml"), LoadOptions{Library: library, IncludeDirs: []string{filepath.Join(dir, "extra")}})
			if err != nil {
				t.Fatal(err)
			}
			expect(t, "the components", ids(m.Components), c.want)
		})
	}
}

func TestLinkedFileIsReadOnce(t *testing.T) {
	dir := writeFiles(t, map[string]string{"main.xml": file("T x.xml link.xml"), "x.xml": file("x")})
	if err := os.Symlink("x.xml", filepath.Join(dir, "link.xml")); err != nil {
		t.Skip(err)
	}
	t.Chdir(dir)
	m, err := Load("main.xml", LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{filepath.Join(dir, "main.xml"), filepath.Join(dir, "x.xml")}; !slices.Equal(m.Sources, want) {
		t.Errorf("the sources are %v, want %v", m.Sources, want)
	}
}

func TestIncludeInsideAComponent(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"m.nml":        `<neuroml><morphology id="m"><segmentGroup id="g"><include segmentGroup="soma"/><include href="segments.nml"/></segmentGroup></morphology></neuroml>`,
		"segments.nml": `<neuroml><member id="a" segment="0"/><member id="b" segment="1"/></neuroml>`,
	})
	m, err := Load(filepath.Join(dir, "m.nml"), withLibrary)
	if err != nil {
		t.Fatal(err)
	}
	group := top(t, m, "m").Children[0]
	expect(t, "the first child's type", group.Children[0].Type.Name, "include")
	expect(t, "the included children", ids(group.Children[1:]), "a b")
}
