package diag

import "testing"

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
