// Package hdf5 reads the part of HDF5 that NeuroML's writers use: groups, attributes that are text or numbers, and
// tables of numbers. It reads a whole file or none of it, and names any feature that it lacks.
package hdf5

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

const (
	signature = "\x89HDF\r\n\x1a\n"
	maxDepth  = 64
	// maxValues bounds what the tables of a file may unpack to.
	maxValues = 1 << 28
)

// Object is a group, or a table if it has Columns.
type Object struct {
	Name       string
	Attributes map[string]string // a number is given as its text
	Members    []*Object         // by name

	Rows, Columns int
	Values        []float64 // row by row
	Single        bool      // the values were stored in single precision
}

// Member returns the member of that name, or nil.
func (o *Object) Member(name string) *Object {
	if i := slices.IndexFunc(o.Members, func(m *Object) bool { return m.Name == name }); i >= 0 {
		return o.Members[i]
	}
	return nil
}

// Is reports whether data starts as an HDF5 file does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(signature[:4])) }

// Read returns the root group.
func Read(data []byte) (*Object, error) {
	f := &file{data: data, budget: len(data)}
	c := f.at(0)
	c.expect(signature)
	version := c.uint(1)
	if version > 3 {
		f.lacks(fmt.Sprint("superblock version ", version))
	}
	if version < 2 {
		c.skip(4)
	}
	f.offsetSize, f.lengthSize = int(c.uint(1)), int(c.uint(1))
	if f.err == nil && (f.offsetSize < 2 || f.offsetSize > 8 || f.lengthSize < 2 || f.lengthSize > 8) {
		f.damaged("its addresses have an impossible size")
	}
	c.skip(map[uint64]int{0: 9, 1: 13, 2: 1, 3: 1}[version])
	if c.offset() != 0 {
		f.lacks("a user block")
	}
	c.offset()
	if end := c.offset(); f.err == nil && end > uint64(len(data)) {
		f.err = fmt.Errorf("the HDF5 file is truncated: it has %d of its %d bytes", len(data), end)
	}
	if version < 2 {
		c.skip(2 * f.offsetSize) // the driver's block and the root's name
	}
	root := f.object("/", c.offset(), 0)
	if f.err != nil {
		return nil, f.err
	}
	return root, nil
}

// link names an object header.
type link struct {
	name    string
	address uint64
}

func (f *file) object(name string, address uint64, depth int) *Object {
	o := &Object{Name: name, Attributes: map[string]string{}}
	if depth > maxDepth {
		f.lacks(fmt.Sprint("groups nested more than ", maxDepth, " deep"))
	}
	var links []link
	var d dataset
	for _, m := range f.messages(address) {
		switch c := m.body; m.kind {
		case symbolTableMessage:
			tree, heap := c.offset(), c.offset()
			links = append(links, f.symbolTable(tree, heap)...)
		case linkMessage:
			links = append(links, c.link())
		case linkInfoMessage:
			f.eachDense(c, 8, func(item *cursor) { links = append(links, item.link()) })
		case attributeMessage:
			c.attribute(o.Attributes)
		case attributeInfoMessage:
			f.eachDense(c, 2, func(item *cursor) { item.attribute(o.Attributes) })
		case dataspaceMessage:
			d.shape = c.dataspace()
		case datatypeMessage:
			d.element = c.datatype()
		case filterMessage:
			d.filters = c.filters()
		case layoutMessage:
			d.layout = c
		case externalMessage:
			f.lacks("data in other files")
		}
	}
	if d.layout != nil && f.err == nil {
		f.readTable(o, &d)
	}
	slices.SortFunc(links, func(a, b link) int { return strings.Compare(a.name, b.name) })
	for _, l := range links {
		o.Members = append(o.Members, f.object(l.name, l.address, depth+1))
	}
	return o
}
