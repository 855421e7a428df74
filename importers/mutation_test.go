package importers

import (
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/beevik/etree"
)

// mutate moves, copies or removes an element, or gives an attribute or a text the value of another.
func mutate(doc *etree.Document, random *rand.Rand) {
	elements := doc.FindElements("//*")
	a, b := elements[random.IntN(len(elements))], elements[random.IntN(len(elements))]
	switch kind := random.IntN(6); {
	case kind == 0 && a != doc.Root():
		a.Parent().RemoveChild(a)
	case kind == 1 && a != doc.Root():
		a.Parent().InsertChildAt(a.Index(), b.Copy())
		a.Parent().RemoveChild(a)
	case kind == 2 && len(a.Attr) > 0:
		a.RemoveAttr(a.Attr[random.IntN(len(a.Attr))].FullKey())
	case kind == 3 && len(a.Attr) > 0 && len(b.Attr) > 0:
		a.Attr[random.IntN(len(a.Attr))].Value = b.Attr[random.IntN(len(b.Attr))].Value
	case kind == 4 && len(b.Attr) > 0:
		copied := b.Attr[random.IntN(len(b.Attr))]
		a.CreateAttr(copied.FullKey(), copied.Value)
	case a.Tag == "ci" || a.Tag == "cn":
		a.Tag = "ci"
		a.SetText(b.SelectAttrValue("id", b.Text()))
	}
}

// Changed bytes seldom get past the XML reader, so this changes the tree.
func TestMutationsGiveAMessageOrAModel(t *testing.T) {
	random, path, imported := rand.New(rand.NewPCG(1, 2)), filepath.Join(t.TempDir(), "m.xml"), 0
	for round := range 100 * len(closedForms) {
		doc := etree.NewDocument()
		if err := doc.ReadFromString(closedForms[round%len(closedForms)].sbml); err != nil {
			t.Fatal(err)
		}
		for range 1 + random.IntN(3) {
			mutate(doc, random)
		}
		text, _ := doc.WriteToBytes()
		classic := random.IntN(4) == 0
		result, err := translate(path, text, Options{Duration: "1", Classic: classic, Units: classic})
		if err != nil {
			continue
		}
		imported++
		if model, err := result.Load(); err != nil || len(model.Warnings) > 0 {
			t.Fatalf("%v %v\n%s", err, model, text)
		}
	}
	if imported == 0 {
		t.Error("nothing was imported")
	}
}
