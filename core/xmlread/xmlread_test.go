package xmlread

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"lemshub/core/diag"
)

var options = Options{
	Compact: func(parent *etree.Element) bool { return parent.Tag == "list" },
	Prose:   func(tag string) bool { return tag == "notes" },
}

func parse(text string) (*Document, error) {
	return Parse(&diag.File{Path: "f"}, []byte(text), options)
}

func mustParse(t *testing.T, text string) *Document {
	t.Helper()
	doc, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func written(e *etree.Element) string {
	var b strings.Builder
	e.WriteTo(&b, &etree.WriteSettings{})
	return b.String()
}

func encoded(e encoding.Encoding, text string) string {
	result, _ := e.NewEncoder().String(text)
	return result
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	fmt.Fprint(w, text)
	w.Close()
	return b.String()
}

const clean = `<a x="µ €"><b/>é</a>`

var forms = map[string]string{
	"a mark":                "\uFEFF" + clean,
	"UTF-16LE":              encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
	"UTF-16BE with no mark": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
	"Windows-1252":          encoded(charmap.Windows1252, `<?xml version="1.0" encoding="windows-1252"?>`+clean),
	"Latin-9":               encoded(charmap.ISO8859_15, `<?xml version='1.0' encoding='ISO-8859-15' ?>`+clean),
	"a stale declaration":   `<?xml version="1.0" encoding="UTF-16"?>` + clean,
	"gzip":                  gzipped(clean),
	"layout":                "\r\n<a\r\n  x = 'µ\r\n€'\r\n>\r\n <b >\r\n</b >é</a>\r\n",
	"references":            `<a x="&#181; &#x20AC;"><b/>&eacute;</a>`,
	"CDATA and comments":    `<!-- <a> --><a x="µ €"><!-- --><b/><?pi?><![CDATA[é]]></a><!-- -->`,
	"declared entities":     "<!DOCTYPE a [<!-- ] --><!ENTITY m 'µ'><!ENTITY x \"&m;\n€\"><!ENTITY b '<b/>'><!ENTITY z ']>'>]><a x='&x;'>&b;<!-- &z; -->é</a>",
	"a document type":       `<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY e "x">]>` + clean,
}

func TestFormsGiveTheCleanFile(t *testing.T) {
	for name, text := range forms {
		if doc := mustParse(t, text); written(doc.Root) != clean || len(doc.Warnings) > 0 {
			t.Errorf("%s gives %s, %v", name, written(doc.Root), doc.Warnings)
		}
	}
}

var tolerated = []struct{ text, want, warning string }{
	{`<a><!-- x -- y --></a>`, `<a/>`, "f:1:11: warning: -- inside"},
	{`<a x="p & q < r">s &t; &ampere; &amp;</a>`, `<a x="p &amp; q &lt; r">s &amp;t; &amp;ampere; &amp;</a>`, "f:1:13: warning: a bare <"},
	{`junk <?xml version="1.0"?><a/>`, `<a/>`, "f:1:1: warning: text before"},
	{`<a/></a>`, `<a/>`, "f:1:5: warning: text after"},
	{`<a x="1" x="1"/>`, `<a x="1"/>`, "f:1:10: warning: a repeated"},
	{"<a>\xe9</a>", `<a>é</a>`, "f:1:1: warning: the file is not UTF-8"},
	{`<notes>1 < 2 <b>x</b> <i>y</i></notes>`, `<notes>1 &lt; 2 <b>x</b> <i>y</i></notes>`, "f:1:10: warning: a bare <"},
	{`<a><notes>x<y <br></notes><b/></a>`, `<a><notes>x&lt;y &lt;br&gt;</notes><b/></a>`, "f:1:12: warning: the content of <notes>"},
	{`<!DOCTYPE a [<!ENTITY e SYSTEM "xmlread_test.go">]><a>&e;</a>`, `<a>&amp;e;</a>`, "f:1:55: warning: this entity stands for another file"},
}

func TestSmallFaultsAreWarnings(t *testing.T) {
	for _, c := range tolerated {
		if doc := mustParse(t, c.text); written(doc.Root) != c.want || !strings.HasPrefix(doc.Warnings.Error(), c.warning) {
			t.Errorf("%s gives %s, %v", c.text, written(doc.Root), doc.Warnings)
		}
	}
}

var malformed = map[string]string{
	"":                                    "f:1:1: the file has no XML element",
	"GIF89a\x01\x00<w\x1c":                "f:1:1: the file is not XML",
	" hello":                              "f:1:2: the file is not XML",
	"<a>\n <b>":                           "f:2:2: <b> is never closed",
	"<a>\n<b>\n</a>":                      "f:3:1: </a> does not match <b>, which is open since line 2",
	"<a></a":                              "f:1:4: the end tag </a is never closed",
	`<a x="1" <b/>`:                       "f:1:1: the tag <a is never closed",
	`<a x=1/>`:                            `f:1:6: the value of "x" is not in quotes`,
	`<a x/>`:                              `f:1:4: the attribute "x" has no value`,
	`<a x="1/><b y="2"/>`:                 `f:1:6: the value of "x" is never closed`,
	`<é x="1", y="2"/>`:                   `f:1:9: unexpected ','`,
	`<a x="1" x="2"/>`:                    `f:1:10: the attribute "x" is given twice`,
	`<a>< b/></a>`:                        "f:1:4: this < starts no tag",
	`<a><!-- </a>`:                        "f:1:4: this comment is never closed",
	`<a/><b/>`:                            "f:1:5: this element stands after the end",
	`<a><notes><b/><notes></notes></a>`:   "f:1:30: </a> does not match <notes>",
	"<?xml encoding=\"odd\"?><a>\xe9</a>": `f:1:17: unknown encoding "odd"`,
	`<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>`: "f:1:36: entities are nested deeper than the limit",
	`<!DOCTYPE a [<!ENTITY e "x"><a/>`:           "f:1:1: this document type is never closed",
	gzipped(clean)[:20]:                          "f:1:1: cannot unpack",
	strings.Repeat("<a>\n", 1+maxDepth*10):       "f:2001:1: elements are nested deeper than the limit",
}

func TestMalformedXML(t *testing.T) {
	for text, want := range malformed {
		if _, err := parse(text); err == nil || !strings.HasPrefix(err.Error(), want) || err.(*diag.Message).Hint == "" {
			t.Errorf("%.40q gives %v, want %s", text, err, want)
		}
	}
}

func TestUnpackedSizeIsLimited(t *testing.T) {
	if _, fault := unpack([]byte(gzipped(strings.Repeat(" ", 1<<20+1))), 1<<20, diag.Pos{}); fault == nil || !strings.Contains(fault.Text, "limit of 1 MB") {
		t.Errorf("got %v", fault)
	}
}

func TestPositionsAndNamespaces(t *testing.T) {
	doc := mustParse(t, "<a xmlns='urn:a' xmlns:p='urn:p'>\n  <p:b y='' p:x='&lt;\r\n z'/><u:c/></a>")
	b := doc.Root.ChildElements()[0]
	pos := doc.Pos(b)
	value, _ := Attribute(pos, "p:x")
	got := fmt.Sprintln(pos, ValuePos(pos, "p:x", 0), ValuePos(pos, "p:x", 3), ValuePos(pos, "absent", 0), value,
		doc.Root.NamespaceURI(), b.NamespaceURI(), b.Attr[1].NamespaceURI())
	if want := "f:2:3 f:2:18 f:3:2 f:2:3 <  z urn:a urn:p urn:p\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
}

func rows(from, to int) (text string) {
	for i := from; i < to; i++ {
		text += fmt.Sprintf("<r i='%d' x=''/><!-- -->\n", i)
	}
	return text
}

func TestRuns(t *testing.T) {
	doc := mustParse(t, "<a><list>"+rows(0, 20)+"<r i='20' x='&amp;'/>"+rows(21, 24)+"</list><other>"+rows(0, 20)+"</other></a>")
	list, other := doc.Root.ChildElements()[0].ChildElements(), doc.Root.ChildElements()[1].ChildElements()
	run := doc.Run(list[0])
	if got := fmt.Sprintln(len(list), run.Len(), run.Value(19, 0), run.Pos(19), doc.Run(list[2]), doc.Pos(list[4]), len(other)); got != "5 20 19 f:20:1 <nil> f:23:1 20\n" {
		t.Errorf("got %s", got)
	}
	last := doc.Expand(list[0])[19]
	if got := fmt.Sprint(written(last), doc.Pos(last)); got != `<r i="19" x=""/>f:20:1` {
		t.Errorf("got %s", got)
	}
}

// FuzzParse wants every position to lead back to what was read there, and streaming to change nothing.
func FuzzParse(f *testing.F) {
	f.Add("<list>" + rows(0, 20) + "</list>")
	for _, text := range forms {
		f.Add(text)
	}
	for _, c := range tolerated {
		f.Add(c.text)
	}
	for _, text := range longLists(3) {
		f.Add(text)
	}
	for _, text := range unstreamable(3) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		expectAgreement(t, text, 1, 4+len(text)%151, 1024)
		strict := options
		strict.Strict = true
		doc, err := Parse(&diag.File{Path: "f"}, []byte(text), strict)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") {
				t.Errorf("no position in %v", err)
			}
			return
		}
		for _, head := range append(doc.Root.FindElements(".//*"), doc.Root) {
			for _, e := range doc.Expand(head) {
				for _, a := range e.Attr {
					if again, found := Attribute(doc.Pos(e), a.FullKey()); !found || again != a.Value {
						t.Errorf("%s is %q, and %q when read again", a.FullKey(), a.Value, again)
					}
				}
			}
		}
	})
}
