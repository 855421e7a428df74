package lems

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
)

// Component is a set of values for a type. One Component may also stand for a long run of childless siblings
// of one type, such as the connections of a projection, which are then stored as arrays: see Rows.
type Component struct {
	ID      string
	Element string // the XML element's name
	Type    *Type
	Parent  *Component // nil at top level
	// Member is the Child or Children declaration of the parent's type that the component fills.
	Member   *Slot
	Children []*Component // in document order
	Pos      diag.Pos

	attributes []attribute // all but id, type and extends, in document order, then those of the prototype
	run        *run
	*extras
	simulated bool
}

// extras is what few components have. A component that has none of it shares noExtras.
type extras struct {
	prototype   *Component
	inserted    []*Component // the top-level components that its Insertions name
	isInsertion bool
	lostChild   bool               // a child could not be built
	selected    map[string]float64 // derived parameters with a select path
	prose       node               // the element, if it is notes or an annotation
	remarks     []node             // children that are no components
	values      []*Values
	projections []*Projection
}

var noExtras = &extras{}

// ownExtras returns extras that may be changed.
func (c *Component) ownExtras() *extras {
	if c.extras == noExtras {
		c.extras = &extras{}
	}
	return c.extras
}

type attribute struct {
	name, text string
	value      float64
	numeric    bool
	reference  *Component
}

// run holds the rows of a component that stands for many. The component itself has the first row's attributes.
type run struct {
	rows     *xmlread.Run
	idColumn int      // or -1
	columns  []column // one for each of the component's attributes
}

type column struct {
	source     int          // the attribute's index in rows
	values     []float64    // of a parameter
	references []*Component // nil where all rows name the same
}

func (c *Component) attribute(name string) *attribute {
	for i := range c.attributes {
		if c.attributes[i].name == name {
			return &c.attributes[i]
		}
	}
	return nil
}

// Text returns an attribute as it was written, declared or not.
func (c *Component) Text(name string) (string, bool) {
	if a := c.attribute(name); a != nil {
		return a.text, true
	}
	if name == "id" {
		return c.ID, c.ID != ""
	}
	return "", false
}

// TextPos returns the position of an attribute's value, or the component's if there is no such attribute.
// It reads the tag again, so a loop over many rows should call it only for a message.
func (c *Component) TextPos(name string) diag.Pos { return c.valuePos(name, 0) }

func (c *Component) valuePos(name string, offset int) diag.Pos {
	pos := xmlread.ValuePos(c.Pos, name, offset)
	if pos == c.Pos && c.attribute(name) != nil && c.prototype != nil {
		return c.prototype.valuePos(name, offset)
	}
	return pos
}

// Value returns a parameter (given, copied from a prototype or fixed), a constant of the type, or a derived
// parameter with a select path, in SI units. An IndexParameter counts as a parameter.
func (c *Component) Value(name string) (float64, bool) {
	if a := c.attribute(name); a != nil && a.numeric {
		return a.value, true
	}
	if constant := c.Type.settled(name); constant != nil {
		return constant.Value, true
	}
	value, found := c.selected[name]
	return value, found
}

// Reference returns what a ComponentReference names, or nil.
func (c *Component) Reference(name string) *Component {
	if a := c.attribute(name); a != nil {
		return a.reference
	}
	return nil
}

// Child returns the component in a Child slot, or nil.
func (c *Component) Child(name string) *Component {
	if slot := find(c.Type.Child, name); slot != nil {
		return c.firstIn(slot)
	}
	return nil
}

func (c *Component) firstIn(slot *Slot) *Component {
	for _, child := range c.Children {
		if child.Member == slot {
			return child
		}
	}
	return nil
}

// Len is the number of siblings that the component stands for: 1, unless it is a run.
func (c *Component) Len() int {
	if c.run == nil {
		return 1
	}
	return c.run.rows.Len()
}

// Rows yields each sibling that the component stands for, as an ordinary component with its own id, position,
// attributes and references. For a run, what is yielded is valid only until the next one.
// Only types without Dynamics, whose Structure does nothing but connect, are ever kept as runs.
func (c *Component) Rows() iter.Seq[*Component] {
	return func(yield func(*Component) bool) {
		if c.run == nil {
			yield(c)
			return
		}
		row := *c
		row.attributes, row.run = slices.Clone(c.attributes), nil
		rows := c.run.rows.Cursor()
		for i := range c.Len() {
			c.run.fill(&row, rows, i)
			if !yield(&row) {
				return
			}
		}
	}
}

func (r *run) fill(row *Component, rows *xmlread.Cursor, index int) {
	row.Pos = rows.Pos(index)
	if r.idColumn >= 0 {
		row.ID = strings.TrimSpace(rows.Value(index, r.idColumn))
	}
	for i := range r.columns {
		column, a := &r.columns[i], &row.attributes[i]
		a.text = strings.TrimSpace(rows.Value(index, column.source))
		if column.values != nil {
			a.value = column.values[index]
		}
		if column.references != nil {
			a.reference = column.references[index]
		}
	}
}

// walk visits the component and all below it, parents first.
func (c *Component) walk(visit func(*Component)) {
	visit(c)
	for _, child := range c.Children {
		child.walk(visit)
	}
}

// label names the component in a message.
func (c *Component) label() string {
	switch {
	case c.ID != "":
		return c.Type.Name + " " + strconv.Quote(c.ID)
	case c.Element == anyComponent:
		return "this " + c.Type.Name
	}
	return "<" + c.Element + ">"
}
