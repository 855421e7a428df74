package lems

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/units"
)

// This file turns the spellings of the 2011 proposal into today's. Nothing else knows them.

var oldTags = map[string]string{
	"Behavior": "Dynamics", "Behaviour": "Dynamics", "Build": "Structure", "DefaultRun": "Target",
	"ComponentClass": "ComponentType", "ComponentRef": "ComponentReference", "SetParam": "Fixed",
	"ExternalQuantity": "DerivedParameter",
}

var oldAttributes = map[string]string{"powTen": "power", "Dimension": "dimension"}

// schemeParts maps the attributes of a KineticScheme's old children to its own.
var schemeParts = map[string]map[string]string{
	"Nodes": {"children": "nodes", "variable": "stateVariable"},
	"Edges": {
		"children": "edges", "sourceNodeName": "edgeSource", "targetNodeName": "edgeTarget",
		"forwardRate": "forwardRate", "reverseRate": "reverseRate",
	},
	"Tabulable": {},
}

func currentTag(tag string) string {
	if current, old := oldTags[tag]; old {
		return current
	}
	return tag
}

// modernise rewrites the definitions in a file, and adds the types that had a Behavior to legacy.
func modernise(root *etree.Element, legacy map[*etree.Element]bool) {
	for e := range root.ChildElementsSeq() {
		if !definitions[currentTag(e.Tag)].topLevel {
			continue
		}
		var behaviors []*etree.Element
		for part := range e.ChildElementsSeq() {
			if oldTags[part.Tag] == "Dynamics" {
				behaviors, legacy[e] = append(behaviors, part), true
			}
		}
		respell(e)
		for _, behavior := range behaviors {
			splitBehavior(e, behavior)
		}
	}
}

func respell(e *etree.Element) {
	if isProse(e.Tag) {
		return
	}
	if e.Tag == "ExternalQuantity" {
		renameAttribute(e, "path", "select")
	}
	e.Tag = currentTag(e.Tag)
	for i := range e.Attr {
		if current, old := oldAttributes[e.Attr[i].Key]; old {
			renameAttribute(e, e.Attr[i].Key, current)
		}
	}
	switch e.Tag {
	case "EventPort":
		nameAfter(e, "direction")
	case "Children":
		nameAfter(e, "type")
	case "DerivedVariable":
		respellReduction(e)
	case "KineticScheme":
		flattenScheme(e)
	}
	for child := range e.ChildElementsSeq() {
		respell(child)
	}
}

func renameAttribute(e *etree.Element, old, current string) {
	if a := e.SelectAttr(old); a != nil && e.SelectAttr(current) == nil {
		a.Key = current
	}
}

func nameAfter(e *etree.Element, attribute string) {
	if e.SelectAttr("name") == nil {
		e.CreateAttr("name", e.SelectAttrValue(attribute, ""))
	}
}

// respellReduction turns select="sum(path)" into select="path" reduce="add".
func respellReduction(e *etree.Element) {
	function, path, called := strings.Cut(strings.TrimSpace(e.SelectAttrValue("select", "")), "(")
	if !called || !strings.HasSuffix(path, ")") {
		return
	}
	if reduce, known := map[string]string{"sum": "add", "product": "multiply"}[function]; known {
		e.CreateAttr("select", strings.TrimSuffix(path, ")"))
		e.CreateAttr("reduce", reduce)
	}
}

func flattenScheme(scheme *etree.Element) {
	for _, part := range scheme.ChildElements() {
		if attributes, known := schemeParts[part.Tag]; known {
			for _, a := range part.Attr {
				if current := attributes[a.Key]; current != "" {
					scheme.CreateAttr(current, a.Value)
				}
			}
			scheme.RemoveChild(part)
		}
	}
}

// splitBehavior moves what is not dynamics out of a former Behavior, into the type.
func splitBehavior(owner, dynamics *etree.Element) {
	runs := dynamics.SelectElement("Run") != nil
	simulation := func() *etree.Element {
		if section := owner.SelectElement("Simulation"); section != nil {
			return section
		}
		return owner.CreateElement("Simulation")
	}
	parts := dynamics.ChildElements()
	for _, e := range parts {
		switch {
		case e.Tag == "Structure":
			owner.AddChild(e)
		case e.Tag == "Run", e.Tag == "Record":
			simulation().AddChild(e)
		case e.Tag == "Show" && !runs && owner.FindElement("Simulation/DataDisplay") == nil:
			e.Tag, e.Attr = "DataDisplay", nil
			simulation().AddChild(e)
		case e.Tag == "Show", e.Tag == "GlobalVariable" && e.SelectAttrValue("name", "") == "t":
			dynamics.RemoveChild(e) // a run shows all of its displays, and t is known everywhere
		case e.Tag == "GlobalVariable":
			e.Tag = "Requirement"
			owner.AddChild(e)
		}
	}
	if len(parts) > 0 && len(dynamics.ChildElements()) == 0 {
		owner.RemoveChild(dynamics)
	}
}

// declareImplied adds what a type of 2011 had without saying so: an instance of each reference that it selects
// from, and each Exposure that a variable names.
func (t *Type) declareImplied() {
	for _, behaviour := range t.Dynamics.behaviours() {
		variables := slices.Clone(behaviour.States)
		for _, derived := range behaviour.Derived {
			variables = append(variables, &derived.Variable)
			first, _, _ := strings.Cut(derived.Select, "/")
			instantiates := func(b *Builder) bool { return b.Attributes["component"] == first }
			if find(t.References, first) != nil && !slices.ContainsFunc(t.Structure, instantiates) {
				t.Structure = append(t.Structure, &Builder{Kind: ChildInstance, Attributes: map[string]string{"component": first}, Pos: derived.Pos})
			}
		}
		for _, v := range variables {
			if v.Exposure != "" && find(t.Exposures, v.Exposure) == nil {
				exposure := v.Quantity
				exposure.Name, exposure.Owner = v.Exposure, t
				t.Exposures = slices.Insert(t.Exposures, 0, &exposure)
			}
		}
	}
}

// impliedNumber reads scale="mV" as "1 mV", which displays of 2011 allowed.
func (l *loader) impliedNumber(t *Type, text string) string {
	if !t.legacy || len(t.Simulation) == 0 {
		return text
	}
	if number, symbol := units.Split(text); number == "" && l.model.Units.Unit(symbol) != nil {
		return "1 " + symbol
	}
	return text
}

// impliedTarget returns the one component that can be run, in a model of 2011, which needed no Target.
func (l *loader) impliedTarget() *Target {
	var runnable []*Component
	for _, c := range l.model.Components {
		if c.Type.legacy && c.Type.runs() {
			runnable = append(runnable, c)
		}
	}
	if len(runnable) != 1 {
		return nil
	}
	c := runnable[0]
	for id := "simulation"; c.ID == ""; id += "_" {
		if l.named[id] == nil {
			c.ID = id
		}
	}
	return &Target{Component: c, Pos: c.Pos}
}

// roleOf returns the Child that <Component role="..."> fills, as if that were the element's name.
func roleOf(n node, parent *Component) string {
	if n.Tag == anyComponent && parent != nil {
		if role := n.attr("role"); find(parent.Type.Child, role) != nil {
			return role
		}
	}
	return ""
}
