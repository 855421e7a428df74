package robust

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"html"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"lemshub/core"
	"lemshub/importers"
)

// Each sample has a subfolder that its files name, so that a wrong decoding cannot go unnoticed.
var samples = []struct {
	format, dir, main, subfolder string
	options                      importers.Options
	decimals                     []string // one of each way in which the format gives a number
}{
	{"LEMS", "testdata/lems", "main.xml", "lib", importers.Options{}, []string{`"2.5mM`, `"0.5mM`}},
	{"NeuroML", "testdata/neuroml", "main.xml", "lib", importers.Options{}, []string{`"2.5nS`}},
	{"SBML", "testdata/sbml", "main.xml", "lib", importers.Options{Duration: "2", Step: "0.1"}, []string{`"2.5`, `>0.75`}},
	{"NineML", "../../importers/testdata/nineml", "net.9ml", "lib", importers.Options{Duration: "10ms", Record: []string{"small/u", "large/u"}}, []string{`>0.5`}},
	{"SpineML", "../../importers/testdata/spineml", "buckets.proj", "parts", importers.Options{}, []string{`"0.5`, `"0.02`}},
}

type form struct {
	change  func(text string) string
	folder  string // what the subfolder is called, if not the usual
	warning string
}

const usualFolder = "pièces détachées"

func replacing(pattern, by string) func(string) string {
	return func(text string) string { return regexp.MustCompile(pattern).ReplaceAllString(text, by) }
}

func encoded(declared string, e encoding.Encoding) func(string) string {
	return func(text string) string {
		return must(encoding.ReplaceUnsupported(e.NewEncoder()).String(strings.Replace(text, `"UTF-8"`, `"`+declared+`"`, 1)))
	}
}

// inBody keeps a change away from the XML declaration.
func inBody(changes ...func(string) string) func(string) string {
	return func(text string) string {
		declaration, body, _ := strings.Cut(text, "?>")
		for _, change := range changes {
			body = change(body)
		}
		return declaration + "?>" + body
	}
}

// inValues changes the value of each attribute but those that declare a namespace.
func inValues(change func(string) string) func(string) string {
	attribute := regexp.MustCompile(`\s([\w:]+)="([^"]*)"`)
	return func(text string) string {
		return attribute.ReplaceAllStringFunc(text, func(match string) string {
			if parts := attribute.FindStringSubmatch(match); !strings.HasPrefix(parts[1], "xmlns") {
				return fmt.Sprintf(` %s="%s"`, parts[1], change(parts[2]))
			}
			return match
		})
	}
}

// inTexts changes the text in each element that has some.
func inTexts(change func(string) string) func(string) string {
	return func(text string) string {
		return regexp.MustCompile(`>[^<\s][^<]*<`).ReplaceAllStringFunc(text, func(match string) string { return ">" + change(match[1:len(match)-1]) + "<" })
	}
}

func asReferences(text string) string {
	var b strings.Builder
	for i, r := range html.UnescapeString(text) {
		fmt.Fprintf(&b, []string{"&#%d;", "&#x%X;"}[i%2], r)
	}
	return b.String()
}

func withOwnEntities(text string) string {
	var declarations strings.Builder
	count := 0
	declare := func(value string) string {
		count++
		fmt.Fprintf(&declarations, "<!ENTITY e%d \"%s\">\n", count, value)
		return fmt.Sprintf("&e%d;", count)
	}
	text = inBody(inValues(declare), inTexts(declare))(text)
	return strings.Replace(text, "?>", "?>\n<!DOCTYPE model [\n"+declarations.String()+"]>", 1)
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	must(w.Write([]byte(text)))
	w.Close()
	return b.String()
}

func padded(text string) string { return " " + text + "\n\t" }

var forms = map[string]form{
	"UTF-8 with a mark":     {change: func(text string) string { return "\uFEFF" + text }},
	"UTF-8, undeclared":     {change: replacing(`<\?xml.*\n`, "")},
	"UTF-16LE":              {change: encoded("UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))},
	"UTF-16BE":              {change: encoded("UTF-16", unicode.UTF16(unicode.BigEndian, unicode.UseBOM))},
	"UTF-16 with no mark":   {change: encoded("UTF-8", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM))},
	"Latin-1":               {change: encoded("ISO-8859-1", charmap.ISO8859_1)},
	"Windows-1252":          {change: encoded("windows-1252", charmap.Windows1252), folder: "cœur à 5 €"},
	"Windows-1250":          {change: encoded("cp1250", charmap.Windows1250), folder: "části buňky"},
	"Windows-1251":          {change: encoded("Windows-1251", charmap.Windows1251), folder: "части модели"},
	"a code page, unsaid":   {change: encoded("UTF-8", charmap.Windows1252), warning: "read as Windows-1252"},
	"gzip":                  {change: gzipped},
	"CRLF":                  {change: replacing(`\n`, "\r\n")},
	"CR":                    {change: replacing(`\n`, "\r")},
	"one long line":         {change: replacing(`\n\s*`, " ")},
	"single quotes":         {change: replacing(`"`, "'")},
	"CDATA":                 {change: inBody(inTexts(func(text string) string { return "<![CDATA[" + html.UnescapeString(text) + "]]>" }))},
	"character references":  {change: inBody(inValues(asReferences), inTexts(asReferences))},
	"entities of one's own": {change: withOwnEntities},
	"comments": {change: inBody(
		inTexts(func(text string) string { return text[:1] + "<!-- in a word -->" + text[1:] }),
		replacing(`>\n`, `><!-- <Include file="gone.xml"/> & so on --><?editor fold?>`+"\n"))},
	"namespace prefixes":      {change: inBody(replacing(`<(/?)(\w+[\s/>])`, "<${1}p:$2"), replacing(`xmlns=`, "xmlns:p="))},
	"tags over several lines": {change: inBody(replacing(` ([\w:]+)="`, "\n\t$1\n =\n\""), replacing(`"(/?>)`, "\"\n$1"))},
	"end tags":                {change: replacing(`<([\w:]+)([^<>]*)/>`, "<$1$2>\n</$1 >")},
	"spaces around values":    {change: inBody(inValues(padded), inTexts(padded))},
	// Only LEMS and NeuroML write a unit after a number. The others have an attribute for it.
	"spaces before units": {change: inBody(replacing(`="(-?[\d.]+)([a-zA-Z]\w*")`, `="$1  $2`), replacing(`(units|dimension|spatialDimensions)="`, `$1=" `))},
	"backslashes":         {change: replacing(usualFolder+"/", usualFolder+`\`)},
}

func TestEachFormGivesTheCleanResult(t *testing.T) {
	for _, sample := range samples {
		t.Run(sample.format, func(t *testing.T) {
			run := func(t *testing.T, all files, warning string) *recording {
				model, warnings, err := load(all.save(t, sample.main), sample.options)
				if err != nil {
					t.Fatal(err)
				}
				if (len(warnings) > 0) != (warning != "") || !strings.Contains(warnings.Error(), warning) {
					t.Errorf("want the warning %q, got %v", warning, warnings)
				}
				return simulate(t, model, core.SimulateOptions{})
			}
			clean := readFolder(sample.dir)
			want := run(t, clean, "")
			for name, form := range forms {
				t.Run(name, func(t *testing.T) {
					rename := strings.NewReplacer(sample.subfolder+"/", cmp.Or(form.folder, usualFolder)+"/").Replace
					saved, changed := files{}, false
					for path, text := range clean {
						text = rename(text)
						saved[rename(path)] = form.change(text)
						changed = changed || saved[rename(path)] != text
					}
					if !changed {
						t.Fatal("the form changes nothing in this sample")
					}
					if !reflect.DeepEqual(run(t, saved, form.warning), want) {
						t.Error("the result differs")
					}
				})
			}
		})
	}
}

func TestADecimalCommaIsNamed(t *testing.T) {
	for _, sample := range samples {
		for _, number := range sample.decimals {
			saved := readFolder(sample.dir)
			for path, text := range saved {
				saved[path] = strings.Replace(text, number, strings.Replace(number, ".", ",", 1), 1)
			}
			_, _, err := load(saved.save(t, sample.main), sample.options)
			if err == nil || !regexp.MustCompile(`(?s):\d+:\d+: .*(comma|decimal point)`).MatchString(err.Error()) {
				t.Errorf("%s with a comma in %s gives %v", sample.format, number[1:], err)
			}
		}
	}
}
