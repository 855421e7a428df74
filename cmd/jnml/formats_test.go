package main

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
)

var update = flag.Bool("update", false, "rewrite the tables of docs/formats.md")

func TestFormatsPageIsCurrent(t *testing.T) {
	const marker = "<!-- The tables below are generated: go test ./cmd/jnml -run FormatsPage -update -->\n"
	path := filepath.Join(testenv.Root(t), "docs", "formats.md")
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	prose, _, _ := strings.Cut(string(page), marker)
	want := prose + marker
	for _, rows := range declaredFormats().tables() {
		want += "\n"
		for i, row := range rows {
			want += "| " + strings.Join(row, " | ") + " |\n"
			if i == 0 {
				want += strings.Repeat("|---", len(row)) + "|\n"
			}
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if string(page) != want {
		t.Error("docs/formats.md differs from the exporters' declarations; run: go test ./cmd/jnml -run FormatsPage -update")
	}
}
