package lems

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"lemshub/core/diag"
	coretypes "lemshub/neuroml2-coretypes"
)

// prelude is the first line of most fixtures.
const prelude = `<Lems><Dimension name="time" t="1"/><Dimension name="per_time" t="-1"/><Dimension name="current" i="1"/>` +
	`<Dimension name="voltage" m="1" l="2" t="-3" i="-1"/><Unit symbol="ms" dimension="time" power="-3"/>` +
	`<Unit symbol="mV" dimension="voltage" power="-3"/><Unit symbol="V" dimension="voltage"/>` +
	`<Unit symbol="nA" dimension="current" power="-9"/>` + "\n"

var withLibrary = LoadOptions{Library: coretypes.Files()}

// complete wraps a fixture that is not a whole file.
func complete(body string) string {
	if strings.HasPrefix(body, "<Lems") || strings.HasPrefix(body, "<neuroml") {
		return body
	}
	return prelude + body + "</Lems>"
}

// mustParse loads a fixture, and checks on the way that it survives the canonical form.
func mustParse(t *testing.T, body string) *Model {
	t.Helper()
	m, err := Parse("m.xml", []byte(complete(body)), withLibrary)
	if err != nil {
		t.Fatal(err)
	}
	roundTrip(t, m)
	return m
}

// writeFiles makes a folder of files, and returns it.
func writeFiles(t testing.TB, files map[string]string) string {
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func top(t *testing.T, m *Model, id string) *Component {
	t.Helper()
	for _, c := range m.Components {
		if c.ID == id {
			return c
		}
	}
	t.Fatalf("no component %q", id)
	return nil
}

func ids(components []*Component) string {
	var list []string
	for _, c := range components {
		list = append(list, c.ID)
	}
	return strings.Join(list, " ")
}

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func value(c *Component, name string) float64 {
	if x, found := c.Value(name); found {
		return x
	}
	return math.NaN()
}

func roundTrip(t *testing.T, m *Model) []byte {
	t.Helper()
	first, err := m.Canonical()
	if err != nil {
		t.Fatal(err)
	}
	again, err := Parse("canonical.xml", first, LoadOptions{})
	if err != nil {
		t.Fatalf("the canonical form does not load: %v", err)
	}
	sameLines(t, "the model read back", meaning(again), meaning(m))
	second, err := again.Canonical()
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(first, second) {
		sameLines(t, "the second export", string(second), string(first))
	}
	return first
}

func sameLines(t *testing.T, what, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got+"\nthe end", "\n"), strings.Split(want+"\nthe end", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Fatalf("%s has\n%s\nin place of\n%s", what, gotLines[i], wantLines[i])
		}
	}
}

// meaning lists all that a simulator can see of a model. It finds a type's fields by reflection, so that a field
// that the writer forgets makes a difference.
func meaning(m *Model) string {
	var b strings.Builder
	seen := map[*Type]bool{}
	if m.Target != nil {
		fmt.Fprintf(&b, "target %q %q %q\n", m.Target.Component.ID, m.Target.ReportFile, m.Target.TimesFile)
	}
	for _, c := range m.Constants {
		fmt.Fprintf(&b, "%q %x\n", c.Name, c.Value)
	}
	var list func(c *Component, depth int)
	list = func(c *Component, depth int) {
		for t := c.Type; t != nil && !seen[t] && t.Name != "annotation"; t = t.Base {
			seen[t] = true
			b.WriteString(fieldsOf(t))
		}
		for row := range c.Rows() {
			fmt.Fprintf(&b, "\n%d %s %q", depth, row.Type.Name, oneLine(row.ID))
			if row.Member != nil {
				b.WriteString(" in " + row.Member.Name)
			}
			for _, name := range append(names(row.Type.Parameters), names(row.Type.DerivedParameters)...) {
				fmt.Fprintf(&b, " %s=%x", name, value(row, name))
			}
			for _, a := range row.attributes {
				if !a.numeric && !row.Type.namesChild(&a) {
					fmt.Fprintf(&b, " %s=%q,%t", a.name, oneLine(a.text), a.reference != nil)
				}
			}
		}
		listFields(&b, reflect.ValueOf(c.Values()))
		listFields(&b, reflect.ValueOf(c.Projections()))
		for _, child := range c.Children {
			list(child, depth+1)
		}
	}
	for _, c := range m.Components {
		list(c, 0)
	}
	return b.String()
}

func fieldsOf(t *Type) string {
	var b strings.Builder
	listFields(&b, reflect.ValueOf(*t))
	return b.String()
}

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func listFields(b *strings.Builder, v reflect.Value) {
	switch x := v.Interface().(type) {
	case diag.Pos:
		return
	case *Type:
		if x != nil {
			b.WriteString(x.Name + " ")
		}
		return
	case *Component:
		if x != nil {
			b.WriteString(oneLine(x.ID) + " ")
		}
		return
	case string:
		fmt.Fprintf(b, "%q ", oneLine(x))
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			listFields(b, v.Elem())
		}
	case reflect.Slice:
		for i := range v.Len() {
			b.WriteString("\n[")
			listFields(b, v.Index(i))
			b.WriteString("]")
		}
	case reflect.Struct:
		for field, content := range v.Fields() {
			if field.IsExported() && field.Name != "Description" && field.Name != "Owner" {
				b.WriteString(field.Name + ":")
				listFields(b, content)
			}
		}
	default:
		b.WriteString(oneLine(fmt.Sprintf("%v ", v)))
	}
}
