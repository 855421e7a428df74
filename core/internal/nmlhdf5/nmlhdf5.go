// Package nmlhdf5 turns NeuroML's HDF5 form into its XML form, from where it is read like any other file.
package nmlhdf5

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"lemshub/core/internal/hdf5"
)

// ToXML returns the document that an HDF5 file holds. The file keeps all but the network as XML already.
func ToXML(data []byte) ([]byte, error) {
	var text bytes.Buffer
	err := WriteXML(&text, data)
	return text.Bytes(), err
}

// WriteXML is ToXML for a reader that takes the text as it comes.
func WriteXML(out io.Writer, data []byte) error {
	root, err := hdf5.Read(data)
	if err != nil {
		return err
	}
	document := root.Member("neuroml")
	if document == nil {
		return errors.New(`the HDF5 file is not NeuroML: it has no group "neuroml"`)
	}
	w := &writer{Writer: bufio.NewWriter(out)}
	head := strings.TrimSpace(document.Attributes["neuroml_top_level"])
	if end := strings.LastIndex(head, "</"); end >= 0 {
		w.WriteString(head[:end] + "\n")
	} else {
		w.open(`neuroml xmlns="http://www.neuroml.org/schema/neuroml2"`, document, "id")
		head = "</neuroml>"
	}
	for _, network := range document.Members {
		w.network(network)
	}
	w.WriteString(head[strings.LastIndex(head, "</"):] + "\n")
	return cmp.Or(w.err, w.Flush())
}

// writer writes text directly, since the rows of a network must not go through a tree.
type writer struct {
	*bufio.Writer
	populations map[string]*hdf5.Object
	err         error
}

func (w *writer) fail(format string, args ...any) { w.err = cmp.Or(w.err, fmt.Errorf(format, args...)) }

// given returns an attribute. libNeuroML stores an absent one as Python's pickle of None.
func given(o *hdf5.Object, name string) string {
	if value := o.Attributes[name]; value != "N." {
		return value
	}
	return ""
}

func escaped(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder does not fail
	return b.String()
}

func (w *writer) open(tag string, o *hdf5.Object, attributes ...string) {
	w.WriteString("<" + tag)
	for _, name := range attributes {
		if value := given(o, name); value != "" {
			fmt.Fprintf(w, ` %s="%s"`, name, escaped(value))
		}
	}
	w.WriteString(">\n")
	if notes := given(o, "notes"); notes != "" {
		w.WriteString("<notes>" + escaped(notes) + "</notes>\n")
	}
	for _, name := range slices.Sorted(maps.Keys(o.Attributes)) {
		if tag, isProperty := strings.CutPrefix(name, "property:"); isProperty {
			fmt.Fprintf(w, "<property tag=\"%s\" value=\"%s\"/>\n", escaped(tag), escaped(o.Attributes[name]))
		}
	}
}

// kinds lists a network's groups in the order that the schema asks for.
var kinds = []string{"population", "projection", "electricalProjection", "continuousProjection", "inputList"}

func kindOf(o *hdf5.Object) string {
	switch prefix, _, _ := strings.Cut(o.Name, "_"); prefix {
	case "projection":
		return cmp.Or(given(o, "type"), prefix)
	case "input": // as early writers spelt it: input_list_
		return "inputList"
	default:
		return prefix
	}
}

func (w *writer) network(network *hdf5.Object) {
	if !strings.HasPrefix(network.Name, "network") {
		w.fail("the HDF5 group %q is no part of NeuroML", network.Name)
		return
	}
	tag := "network"
	if given(network, "temperature") != "" {
		tag += ` type="networkWithTemperature"`
	}
	w.open(tag, network, "id", "temperature")
	w.populations = map[string]*hdf5.Object{}
	byKind := func(a, b *hdf5.Object) int { return slices.Index(kinds, kindOf(a)) - slices.Index(kinds, kindOf(b)) }
	for _, group := range slices.SortedStableFunc(slices.Values(network.Members), byKind) {
		if len(group.Members) > 1 || len(group.Members) == 1 && group.Members[0].Columns == 0 {
			w.fail("the HDF5 group %q holds something other than one table", group.Name)
		}
		switch kind := kindOf(group); kind {
		case "population":
			w.population(group)
		case "projection":
			w.projection(group)
		case "electricalProjection":
			w.tunnels(group, "electrical", "synapse")
		case "continuousProjection":
			w.tunnels(group, "continuous", "preComponent", "postComponent")
		case "inputList":
			w.inputs(group)
		default:
			w.fail("the HDF5 group %q is no part of a NeuroML network", group.Name)
		}
	}
	w.WriteString("</network>\n")
}
