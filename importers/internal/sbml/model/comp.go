package model

import (
	"maps"
	"slices"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/expr"
)

// These bound what submodels may multiply to.
const (
	maxElements = 500_000
	maxNesting  = 100
)

// instance is the main model, or one use of a model as a submodel.
type instance struct {
	*definition
	parent    *instance
	submodel  *etree.Element // what made it, in the parent
	prefix    string         // of its ids
	submodels map[*etree.Element]*instance
	// One of its units of time and of extent, in those of the main model.
	timeFactor, extentFactor *expr.Expr
}

// object is an element within one instance.
type object struct {
	in      *instance
	element *etree.Element
}

// replacement tells what stands for an object. Its value is the object's times the factor, if there is one.
type replacement struct {
	by     object
	factor object // a replacedElement that has a conversionFactor
}

// list returns the members of a list that are neither deleted nor replaced.
func (in *instance) list(parent *etree.Element, tag string) []*etree.Element {
	list := in.child(parent, tag)
	if list == nil {
		return nil
	}
	return slices.DeleteFunc(in.children(list), func(e *etree.Element) bool {
		return in.gone[object{in, e}] || e.Tag == "listOfReplacedElements" || e.Tag == "replacedBy"
	})
}

// child returns the child with this tag, unless it or the parent is absent, deleted or replaced.
func (in *instance) child(parent *etree.Element, tag string) *etree.Element {
	if parent == nil {
		return nil
	}
	for _, token := range parent.Child {
		if e, ok := token.(*etree.Element); ok && e.Tag == tag && !in.isForeign(e) && !in.gone[object{in, e}] {
			return e
		}
	}
	return nil
}

// instantiate makes the instance's submodels, and applies its deletions and replacements to them.
func (in *instance) instantiate(depth int) {
	in.elements += in.size + 1
	for _, submodel := range in.list(in.element, "listOfSubmodels") {
		d := in.definitions[submodel]
		if d == nil {
			d = in.findModel(attribute(submodel, "modelRef"), submodel, 0)
			in.definitions[submodel] = d
		}
		switch {
		case d == nil || in.Failed():
			continue
		case in.isWithin(d):
			in.fail(submodel, "modelRef", "the model %q contains itself", attribute(submodel, "modelRef")).Hintf("remove this submodel")
			continue
		case in.elements > maxElements || depth >= maxNesting:
			in.fail(submodel, "", "the submodels come to more than %d elements, or are nested more than %d deep", maxElements, maxNesting).
				Hintf("import a part of the model")
			continue
		}
		child := &instance{definition: d, parent: in, submodel: submodel, prefix: in.prefix + in.id(submodel) + "__",
			submodels: map[*etree.Element]*instance{}}
		in.submodels[submodel] = child
		child.instantiate(depth + 1)
		for _, deletion := range in.list(submodel, "listOfDeletions") {
			if target, found := child.follow(object{in, deletion}); found {
				in.gone[target] = true
			}
		}
	}
	for _, reference := range in.replacements {
		if !in.Failed() {
			in.replace(reference)
		}
	}
}

func (in *instance) isWithin(d *definition) bool {
	return in != nil && (in.definition == d || in.parent.isWithin(d))
}

// findModel finds the model that an element's modelRef names. Without a name, that is the file's main model.
func (f *file) findModel(id string, from *etree.Element, hops int) *definition {
	var ids []string
	for _, top := range f.children(f.doc.Root) {
		candidates := []*etree.Element{top}
		if top.Tag != "model" {
			candidates = f.children(top)
		}
		for _, e := range candidates {
			switch ids = append(ids, f.id(e)); {
			case f.id(e) != id && (id != "" || hops == 0 || e.Tag != "model"):
			case e.Tag == "model" || e.Tag == "modelDefinition":
				return f.define(e)
			case hops >= maxNesting:
				f.fail(e, "source", "the external model %q leads back to itself", id).Hintf("name a file that defines the model")
				return nil
			default:
				return f.findExternal(e, hops)
			}
		}
	}
	if hops == 0 {
		f.fail(from, "modelRef", "there is no model %q", id).Hintf("%s", diag.Suggest(id, ids, "add a modelDefinition with this id"))
	}
	return nil
}

func (f *file) findExternal(e *etree.Element, hops int) *definition {
	other := f.external(e)
	if other == nil {
		return nil
	}
	d := other.findModel(attribute(e, "modelRef"), e, hops+1)
	if d == nil && !f.Failed() {
		f.fail(e, "modelRef", "%s has no model %q", other.doc.File.Path, attribute(e, "modelRef")).Hintf("give the id of a model in that file")
	}
	return d
}

// follow finds what a reference names in this instance, going through ports and into submodels.
func (in *instance) follow(reference object) (target object, found bool) {
	from, e := reference.in, reference.element
	kinds := []struct {
		attribute string
		names     map[string]*etree.Element
	}{{"portRef", in.ports}, {"idRef", in.ids}, {"unitRef", in.units}, {"metaIdRef", in.metaids}}
	for _, kind := range kinds {
		name := attribute(e, kind.attribute)
		if name == "" || kind.attribute == "portRef" && e.Tag == "port" {
			continue
		}
		target = object{in, kind.names[name]}
		if target.element == nil {
			from.fail(e, kind.attribute, "the model %q has nothing for the %s %q", in.id(in.element), kind.attribute, name).
				Hintf("%s", suggest(name, kind.names, "name one of its elements"))
			return object{}, false
		}
		if kind.attribute == "portRef" {
			if target, found = in.follow(target); !found {
				return object{}, false
			}
		}
		return target.descend(reference)
	}
	from.fail(e, "", "the <%s> names nothing", e.Tag).Hintf("give it a portRef, idRef, unitRef or metaIdRef")
	return object{}, false
}

// descend goes on into the submodel that o is, if the reference to o has a further part.
func (o object) descend(reference object) (target object, found bool) {
	for _, next := range reference.in.children(reference.element) {
		if next.Tag != "sBaseRef" && next.Tag != "sbaseRef" {
			continue
		}
		if submodel := o.in.submodels[o.element]; submodel != nil {
			return submodel.follow(object{reference.in, next})
		}
		reference.in.fail(next, "", "the <%s> looks into a <%s>", next.Tag, o.element.Tag).Hintf("let its parent name a submodel")
		return object{}, false
	}
	return o, true
}

func (in *instance) replace(reference *etree.Element) {
	name := attribute(reference, "submodelRef")
	submodel := in.submodels[in.ids[name]]
	if submodel == nil {
		in.fail(reference, "submodelRef", "there is no submodel %q", name).Hintf("give the id of one of this model's submodels")
		return
	}
	if attribute(reference, "deletion") != "" { // it only documents what stands in for something deleted
		return
	}
	target, found := submodel.follow(object{in, reference})
	if !found {
		return
	}
	target, _ = target.survivor()
	if reference.Tag == "replacedBy" {
		holder, _ := object{in, reference.Parent()}.survivor()
		if holder != target {
			in.gone[holder], in.replaced[holder] = true, replacement{by: target}
			in.heirs[target] = holder
		}
		return
	}
	link := replacement{by: object{in, reference.Parent().Parent()}}
	if attribute(reference, "conversionFactor") != "" {
		link.factor = object{in, reference}
	}
	if survivor, _ := link.by.survivor(); survivor != target {
		in.gone[target], in.replaced[target] = true, link
	}
}

// survivor follows the replacements of an object, and lists those that convert its value.
func (o object) survivor() (survivor object, factors []object) {
	for {
		link, replaced := o.in.replaced[o]
		if !replaced {
			return o, factors
		}
		if o = link.by; link.factor.element != nil {
			factors = append(factors, link.factor)
		}
	}
}

// flatID is an object's id in the flat model. One that an element is replaced by takes that element's id.
func (o object) flatID() string {
	for {
		heir, found := o.in.heirs[o]
		if !found || heir.in.id(heir.element) == "" {
			return o.in.prefix + o.in.id(o.element)
		}
		o = heir
	}
}

// all lists the instance and the submodels that remain below it, parents first.
func (in *instance) all() []*instance {
	all := []*instance{in}
	for _, submodel := range in.list(in.element, "listOfSubmodels") {
		all = append(all, in.submodels[submodel].all()...)
	}
	return all
}

func suggest(name string, known map[string]*etree.Element, fallback string) string {
	return diag.Suggest(name, slices.Sorted(maps.Keys(known)), fallback)
}

// isBelow reports whether the instance is the other, or a submodel of it at any depth.
func (in *instance) isBelow(other *instance) bool {
	return in != nil && (in == other || in.parent.isBelow(other))
}
