package robust

import (
	"archive/zip"
	"encoding/json"
	"encoding/xml"
	"html"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/conformance/verify"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/exporters"
	"lemshub/importers"
)

// Each way of leaving a string, comment or tag is followed by the word canary, which means nothing in any language.
const (
	hostileName = "\"canary'canary\\\"canary\ncanary$(canary)`canary`;canary%s{0}<canary>\\ncanary\\"
	hostileText = hostileName + "\r*/canary]]>canary-->canary'''canary\"\"\"canary??/\n%}\nENDCOMMENT\nVERBATIM canary\u2028canary"
	// Python would read the rest of a script in this encoding, where +AAo- is a line break.
	hostileFile = "coding=utf-7 +AAo-canary " + hostileName + ".xml"
)

var canary = regexp.MustCompile(`\bcanary\b`)

// hostileModels are a network, and the same less what some targets refuse.
func hostileModels(t *testing.T) []*lems.Model {
	if runtime.GOOS == "windows" {
		t.Skip("Windows allows no such file name")
	}
	escape := func(text string) string {
		return strings.NewReplacer("\n", "&#10;", "\r", "&#13;").Replace(html.EscapeString(text))
	}
	whole := string(must(os.ReadFile("testdata/hostile.xml")))
	var models []*lems.Model
	for _, text := range []string{whole, replacing(`(?s)<projection .*</projection>|<EventOutputFile.*</EventOutputFile>`, "")(whole)} {
		text = strings.NewReplacer("NAME", escape(hostileName), "TEXT", escape(hostileText)).Replace(text)
		model, _, err := load(files{hostileFile: text}.save(t, hostileFile), importers.Options{})
		if err != nil {
			t.Fatal(err)
		}
		models = append(models, model)
	}
	return models
}

// The comments and strings of each language.
const (
	quoted       = `"(?:[^"\\\n]|\\.)*"`
	singleQuoted = `'(?:[^'\\\n]|\\.)*'`
	likeC        = `//[^\n\r]*|/\*(?s:.*?)\*/|` + quoted
)

var inert = map[string]string{
	".py": `#[^\n\r]*|"""(?s:.*?)"""|` + quoted + `|` + singleQuoted,
	".c":  likeC + `|'\\?.'`, ".h": likeC + `|'\\?.'`, ".hoc": likeC, ".mo": likeC, ".mos": likeC,
	".mod": `:[^\n\r]*`, ".ode": `#[^\n\r]*`, "": `#[^\n\r]*`,
	".m": `%[^\n\r]*|[\w)\]}.]'|'[^'\n]*'`,
}

// codeOf returns what is left of a file without its comments, strings and values.
func codeOf(t *testing.T, name, text string) string {
	if pattern, known := inert[filepath.Ext(name)]; known {
		if strings.HasSuffix(name, ".py") && regexp.MustCompile(`^(.*\n)?.*coding[:=]`).MatchString(text) {
			t.Errorf("%q declares an encoding", name)
		}
		return regexp.MustCompile(pattern).ReplaceAllString(text, "")
	}
	var code strings.Builder
	switch {
	case strings.HasPrefix(text, "PK"):
		for _, file := range must(zip.NewReader(strings.NewReader(text), int64(len(text)))).File {
			code.WriteString(codeOf(t, file.Name, string(must(io.ReadAll(must(file.Open()))))))
		}
	case strings.HasPrefix(text, "<"):
		for decoder := xml.NewDecoder(strings.NewReader(text)); ; {
			token, err := decoder.Token()
			if start, ok := token.(xml.StartElement); ok {
				code.WriteString(" " + start.Name.Local)
				for _, a := range start.Attr {
					code.WriteString(" " + a.Name.Local)
				}
			} else if err == io.EOF {
				break
			} else if err != nil {
				t.Fatalf("%q is not well-formed: %v", name, err)
			}
		}
	case !json.Valid([]byte(text)):
		return text
	}
	return code.String()
}

func TestAUsersTextIsNeverCodeInAnExport(t *testing.T) {
	models := hostileModels(t)
	for _, target := range exporters.Targets() {
		t.Run(target, func(t *testing.T) {
			var refusal error
			exports := 0
			for _, model := range models {
				result, err := exporters.Export(t.Context(), model, target, exporters.Options{})
				if err != nil {
					refusal = err
					continue
				}
				exports++
				for _, path := range result.Files {
					code := codeOf(t, filepath.Base(path), string(must(os.ReadFile(path))))
					if at := canary.FindStringIndex(code); at != nil {
						t.Errorf("%q has the code %q", filepath.Base(path), code[max(at[0]-100, 0):at[1]])
					}
				}
			}
			if exports == 0 {
				t.Errorf("nothing was exported: %v", refusal)
			}
		})
	}
}

func TestHostileOutputNamesComeBackFromNineMLAndSpineML(t *testing.T) {
	model := hostileModels(t)[0]
	for _, target := range []string{"nineml", "spineml"} {
		back, _, err := load(must(exporters.Export(t.Context(), model, target, exporters.Options{})).Files[0], importers.Options{})
		if err != nil {
			t.Fatal(err)
		}
		e := must(system.Lower(back, system.Options{})).Experiment
		if data, events := e.DataFiles[0].Name, e.EventFiles[0].Name; data != "data"+hostileName+".dat" || events != "events"+hostileName+".spikes" {
			t.Errorf("from %s, the outputs are %q and %q", target, data, events)
		}
	}
}

// A string may be read as code once more, as Brian's equations and NEURON's hoc calls are. Only a run shows that.
func TestExportsOfHostileTextRunRight(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs every tool")
	}
	t.Setenv("PATH", filepath.Join(testenv.Root(t), ".tools", "bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	models := hostileModels(t)
	for _, target := range verify.Targets() {
		t.Run(target, func(t *testing.T) {
			var outcome verify.Outcome
			for _, model := range models {
				if outcome = must(verify.Verify(t.Context(), model, verify.Options{Targets: []string{target}})).Outcomes[0]; outcome.Verdict != verify.Refused {
					break
				}
			}
			if outcome.Verdict == verify.ToolMissing {
				testenv.Skip(t, outcome.Reason)
			}
			if outcome.Verdict != verify.Agrees {
				t.Errorf("%s: %s", outcome.Verdict, outcome.Reason)
			}
		})
	}
}
