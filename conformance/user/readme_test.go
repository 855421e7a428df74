package user

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
)

// commandsOf returns the lines of a page's sh blocks. A comment `<!-- CI skips: A; B -->` above a block leaves out
// its commands that start with A or B, and `<!-- CI skips -->` all of them.
func commandsOf(page string) []string {
	var commands []string
	for _, block := range regexp.MustCompile("(?ms)(<!-- CI skips:?([^>]*)-->\\s*)?^```sh\n(.*?)^```").FindAllStringSubmatch(page, -1) {
		for line := range strings.Lines(strings.ReplaceAll(block[3], "\\\n", " ")) {
			skips := func(start string) bool { return strings.HasPrefix(line, strings.TrimSpace(start)) }
			if block[1] == "" || !slices.ContainsFunc(strings.Split(block[2], ";"), skips) {
				commands = append(commands, strings.TrimSpace(line))
			}
		}
	}
	return commands
}

func TestCommandsOfAPage(t *testing.T) {
	page := strings.ReplaceAll("'''sh\na \\\n-b\n'''\n<!-- CI skips: make test; pip -->\n'''sh\nmake\nmake test\npip x\n'''\n"+
		"'''go\nc\n'''\n<!-- CI skips -->\n\n'''sh\nd\n'''\n'''sh\npip y\n'''\n", "'''", "```")
	if got, want := commandsOf(page), []string{"a  -b", "make", "pip y"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The README's commands run one after another, in a copy of the checkout where nothing is built or installed.
func TestReadme(t *testing.T) {
	s, root, installed := newShell(t), testenv.Root(t), t.TempDir()
	for name := range strings.FieldsFuncSeq(s.in(root).run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"), func(r rune) bool { return r == 0 }) {
		data, err := os.ReadFile(filepath.Join(root, name))
		if os.IsNotExist(err) {
			continue
		}
		if name = filepath.Join(s.dir, name); err != nil || os.MkdirAll(filepath.Dir(name), 0o777) != nil || os.WriteFile(name, data, 0o777) != nil {
			t.Fatalf("cannot copy to %s", name)
		}
	}
	commands := commandsOf(s.read("README.md"))
	if !slices.ContainsFunc(commands, func(command string) bool { return strings.Contains(command, "jnml ") }) {
		t.Fatalf("none of the README's commands calls jnml: %q", commands)
	}
	t.Log(s.withTools(installed).with("GOBIN="+installed).run("bash", "-exo", "pipefail", "-c", strings.Join(commands, "\n")))
}
