package xmlread

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"lemshub/conformance/testenv"
	"lemshub/core/diag"
)

func streamed(text string, pieceSize, fewestRows int) (*Document, error) {
	source := io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))
	return streamer{source, pieceSize, fewestRows}.read(&diag.File{Path: "f"}, options)
}

// account lists all that can be learnt of a document: its text, warnings, elements and rows, and messages about some.
func account(doc *Document, err error) string {
	if err != nil {
		return err.Error()
	}
	var b strings.Builder
	for {
		text, start := doc.File.TextAt(b.Len())
		if n, _ := b.Write(text[b.Len()-start.Offset:]); n == 0 {
			break
		}
	}
	fmt.Fprintln(&b, doc.Warnings)
	seen := 0
	note := func(pos diag.Pos, e *etree.Element) {
		fmt.Fprintln(&b, pos.Offset, e.FullTag())
		if seen++; len(e.Attr) > 0 && seen&(seen-1) == 0 || seen%61 == 0 { // messages are slow
			for _, a := range e.Attr {
				value, _ := Attribute(pos, a.FullKey())
				fmt.Fprintln(&b, diag.Errorf(ValuePos(pos, a.FullKey(), 1), "%s", value))
			}
		}
	}
	var visit func(e *etree.Element)
	visit = func(e *etree.Element) {
		note(doc.Pos(e), e)
		for _, a := range e.Attr {
			fmt.Fprintf(&b, "%s=%q\n", a.FullKey(), a.Value)
		}
		if run := doc.Run(e); run != nil {
			cursor := run.Cursor()
			for row := range run.Len() {
				note(run.Pos(row), e)
				for i := range e.Attr {
					fmt.Fprintln(&b, run.Value(row, i), cursor.Value(row, i), cursor.Pos(row).Offset)
				}
			}
		}
		for _, token := range e.Child {
			switch token := token.(type) {
			case *etree.Element:
				visit(token)
			case *etree.CharData:
				fmt.Fprintf(&b, "%q\n", token.Data)
			}
		}
		b.WriteString("end\n")
	}
	visit(doc.Root)
	return b.String()
}

func expectAgreement(t *testing.T, text string, fewestRows int, pieceSizes ...int) {
	t.Helper()
	want := account(parse(text))
	for _, size := range pieceSizes {
		if got := account(streamed(text, size, fewestRows)); got != want {
			at := 0
			for at < min(len(got), len(want)) && got[at] == want[at] {
				at++
			}
			at = max(at-100, 0)
			t.Fatalf("in pieces of %d, %.300q gives\n%.300s\nin place of\n%.300s", size, text, got[at:], want[at:])
		}
	}
}

func connections(count int) string {
	var b strings.Builder
	for i := range count {
		fmt.Fprintf(&b, "  <r id=\"%d\" to=\"../p[%d]\" d=\"%sms\" s=\"\"/>\n", i, i*37%1000, strings.Repeat("1", i%3))
	}
	return b.String()
}

// longLists has lists in each form that should go into columns.
func longLists(count int) map[string]string {
	list := connections(count)
	plain := "<a x=\"é€\">\n<list>\n" + list + "<é/>" + list + "</list></a>"
	oneLine := strings.ReplaceAll(plain, "\n", "")
	return map[string]string{
		"plain":             plain,
		"a mark":            "\uFEFF" + plain,
		"CRLF":              strings.ReplaceAll(plain, "\n", "\r\n"),
		"one line":          oneLine,
		"accents in a line": strings.ReplaceAll(oneLine, " d=", " µ="),
		"single quotes":     strings.ReplaceAll(plain, `"`, "'"),
		"end tags":          strings.ReplaceAll(plain, `s=""/>`, "\n s = \"\" > </r >"),
		"UTF-16":            encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), plain),
		"Windows-1252":      encoded(charmap.Windows1252, plain),
		"Latin-9":           encoded(charmap.ISO8859_15, `<?xml version='1.0' encoding='ISO-8859-15'?>`+plain),
		"gzip":              gzipped(plain),
		"interruptions":     "<list>" + list + "<!-- - -- -->" + list + `<r id="&#49;" to="é" d="" s=">"/>` + list + "text" + list + "</list>",
		"in a comment":      "<list><!--" + list + "-->" + list + "<![CDATA[" + list + "]]></list>",
		"in notes":          "<a><notes>" + list + "</notes><list>" + list + "</list><notes><br>" + list + "</notes></a>",
		"not compact":       "<a>" + list + "</a>",
	}
}

// unstreamable has lists in files that must be read whole.
func unstreamable(count int) []string {
	list := connections(count)
	return []string{
		list, "<list>" + list, "<list>" + list + "</a>", "<list>" + list + `<r id="1" id="2"/></list>`, "<list x='" + list + "'/>",
		`<!DOCTYPE list [<!ENTITY e "12">]><list x="&e;">` + list + `<r id="&e;"/></list>`, "\uFEFF<list>\xe9" + list + "</list>",
		"<list>" + strings.Repeat(`<r i="1" i="1"/>`, count) + "</list>", gzipped("<list>" + list + "</list>")[:60],
	}
}

func TestStreamedListsAreColumns(t *testing.T) {
	for name, text := range longLists(600) {
		t.Run(name, func(t *testing.T) {
			expectAgreement(t, text, shortestRun, 2000, pieceSize)
			if doc, _ := streamed(text, pieceSize, shortestRun); doc.File.Text != nil || len(doc.File.Pieces) < 4 {
				t.Errorf("%d bytes of text are kept, and %d pieces", len(doc.File.Text), len(doc.File.Pieces))
			}
		})
	}
}

func TestTinyPiecesGiveTheWholeFile(t *testing.T) {
	texts := unstreamable(20)
	for _, group := range []map[string]string{forms, longLists(20)} {
		for _, text := range group {
			texts = append(texts, text)
		}
	}
	for _, c := range tolerated {
		texts = append(texts, c.text)
	}
	for text := range malformed {
		texts = append(texts, text)
	}
	for _, text := range texts {
		expectAgreement(t, text, 1, 4, 5, 7, 16, 61, 97, 128, 129, 250, 1000)
	}
}

func TestDamagedListsStreamAsTheyParse(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	slips := []string{"", " ", "\n", `"`, "'", "<", ">", "/", "&", "é", "\xe9", "<!--", "-->", "<notes>", "</notes>", "<b/>", strings.Repeat("9", 300)}
	for range 1500 {
		text := "<list>" + connections(25) + "</list>"
		for range 1 + r.IntN(2) {
			at := r.IntN(len(text))
			text = text[:at] + slips[r.IntN(len(slips))] + text[at+r.IntN(2):]
		}
		expectAgreement(t, text, 1+r.IntN(3), 4+r.IntN(600))
	}
}

func TestHDF5Streams(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(testenv.Corpus(t), "hdf5", "testnet.nml.h5"))
	if err != nil {
		t.Fatal(err)
	}
	expectAgreement(t, string(data), 1, 500, pieceSize)
	if doc, _ := streamed(string(data), pieceSize, 1); len(doc.File.Pieces) == 0 {
		t.Error("its lists are kept as text")
	}
}

func TestDeferredContent(t *testing.T) {
	const text = `<a><d x="1"><b y="2"/>c</d><d/></a>`
	doc, err := Parse(&diag.File{Path: "f"}, []byte(text), Options{Defer: "d"})
	if err != nil || written(doc.Root) != `<a><d x="1"/><d/></a>` {
		t.Fatalf("got %v, %v", doc, err)
	}
	for range 2 {
		for _, e := range doc.Root.ChildElements() {
			if err := doc.Complete(e); err != nil {
				t.Fatal(err)
			}
		}
	}
	if got := fmt.Sprint(written(doc.Root), doc.Pos(doc.Root.FindElement("d/b"))); got != text+"f:1:13" {
		t.Errorf("got %s", got)
	}
}
