package lems

import (
	"slices"
	"strings"

	"github.com/beevik/etree"
)

// A model uses few of the library's types, and reading all of them would be much of a short run. With
// LoadOptions.Lean, each therefore has only its name until something needs it.

// typeNamed returns the type of a name, ready for use, or nil.
func (l *loader) typeNamed(name string) *Type {
	t := l.types[name]
	if t != nil && t.progress == waiting {
		l.prepareTypes([]*Type{t})
	}
	return t
}

// allTypes lists the types, each ready for use.
func (l *loader) allTypes() []*Type {
	l.prepareTypes(l.model.Types)
	return l.model.Types
}

// prepareTypes resolves and checks some types, and all that they lead to.
func (l *loader) prepareTypes(types []*Type) {
	for _, t := range types {
		l.resolveType(t)
	}
	for i := 0; i < len(l.unchecked); i++ {
		t := l.unchecked[i]
		for _, slots := range t.slots() {
			for _, slot := range slots {
				if !t.isAnnotation() || !slices.Contains(t.Child, slot) { // prepareProse sees to those
					l.resolveType(slot.Type)
				}
			}
		}
		for _, text := range t.texts {
			l.resolveType(l.types[text.typeName])
		}
		// Package neuroml gives a non-uniform channel density the equations of the uniform one.
		l.resolveType(l.types[strings.Replace(t.Name, "NonUniform", "", 1)])
	}
	slices.SortFunc(l.unchecked, func(a, b *Type) int { return a.index - b.index })
	for _, t := range l.unchecked {
		l.checkType(t)
	}
	l.unchecked = l.unchecked[:0]
}

// isAnnotation tells NeuroML's type whose Child leads to the many types of RDF's elements, which few models need.
func (t *Type) isAnnotation() bool { return t.Name == "annotation" && len(t.Parameters) == 0 }

// proseTypeName is the type that jLEMS takes an element in an annotation for, such as rdf_li.
func proseTypeName(e *etree.Element) string { return strings.Replace(e.FullTag(), ":", "_", 1) }

// prepareProse prepares the types that the canonical form needs for the elements in notes or an annotation.
func (l *loader) prepareProse(prose *etree.Element) {
	for e := range prose.ChildElementsSeq() {
		if prose.Tag == "annotation" {
			l.prepareAnnotation()
		}
		l.typeNamed(proseTypeName(e))
		l.prepareProse(e)
	}
}

func (l *loader) prepareAnnotation() {
	if t := l.typeNamed("annotation"); t != nil {
		for _, slot := range t.Child {
			l.typeNamed(slot.typeName)
		}
	}
}
