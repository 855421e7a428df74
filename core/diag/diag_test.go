package diag

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestMessageShowsTheLine(t *testing.T) {
	file := &File{Path: "a.xml", Text: []byte("<a>\r\n\t<é x=\"1\"/>\r\n</a>")}
	got := Errorf(Pos{file, 10}, "wrong").Hintf("mend it").Error()
	if want := "a.xml:2:5: wrong\n    <é x=\"1\"/>\n       ^\n  mend it"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestSuggest(t *testing.T) {
	for name, want := range map[string]string{"pf": `did you mean "pF"?`, "voltge": `did you mean "voltage"?`, "zzz": "pick one (known: pF, voltage)"} {
		if got := Suggest(name, []string{"voltage", "pF"}, "pick one"); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestIncludesAndColour(t *testing.T) {
	main := &File{Path: "main.xml", Text: []byte("\n<include/>")}
	middle := &File{Path: "middle.xml", Text: []byte("<include/>"), IncludedAt: Pos{main, 2}}
	inner := &File{Path: "inner\x1b.xml", Text: []byte("<a/>"), IncludedAt: Pos{middle, 0}}
	m := Errorf(Pos{inner, 1}, "wrong\x1b[2J").Hintf("mend it")
	const plain = "inner .xml:1:2: wrong [2J\n    <a/>\n     ^\n  mend it\n  included from middle.xml:1:1\n  included from main.xml:2:2"
	if m.Error() != plain {
		t.Errorf("got %q", m.Error())
	}
	coloured := Coloured(fmt.Errorf("while loading: %w", List{m}))
	if !strings.Contains(coloured, "\x1b[1;31mwrong") || regexp.MustCompile("\x1b\\[[0-9;]+m").ReplaceAllString(coloured, "") != "while loading: "+plain {
		t.Errorf("got %q", coloured)
	}
}
