package lems

import (
	"cmp"
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/xmlread"
)

// typeReader fills a type with its own declarations.
type typeReader struct {
	*loader
	t *Type
}

var (
	textTags = []string{
		"Text", "Path", "PathParameter", "IndexParameter", "ComponentTypeReference", "ComponentRequirement", "InstanceRequirement",
	}
	memberTags = append([]string{
		"Parameter", "DerivedParameter", "Constant", "Property", "Fixed", "Requirement", "Exposure", "EventPort",
		"Child", "Children", "Attachments", "ComponentReference", "Link", "Dynamics", "Structure", "Simulation",
	}, textTags...)
	builderTags   = []string{"ChildInstance", "MultiInstantiate", "ForEach", "With", "EventConnection", "Tunnel"}
	directiveTags = []string{"Run", "Record", "EventRecord", "DataDisplay", "DataWriter", "EventWriter"}
)

func (l *loader) readType(n node) {
	t := &Type{Name: n.attr("name"), Description: n.attr("description"), Pos: n.pos(), baseName: n.attr("extends"), legacy: l.inLegacy[n.Element]}
	if t.Name == "" {
		n.wellFormed(l.note)
		return
	}
	if earlier := l.types[t.Name]; earlier != nil {
		where := "at " + earlier.Pos.String()
		if earlier.Pos.Builtin() || t.Pos.Builtin() {
			where = "among NeuroML's core types"
		}
		l.report(diag.Errorf(l.clashPos(n, "name"), "the type %q is also defined %s", t.Name, where).Hintf("rename or remove one of the two"))
		return
	}
	t.index, l.types[t.Name], l.model.Types = len(l.model.Types), t, append(l.model.Types, t)
	if l.options.Lean && n.builtin() {
		t.unread = n
	} else {
		l.readMembers(t, n)
	}
}

// readUnread reads a type of the library that has only its name so far.
func (l *loader) readUnread(t *Type) {
	n := t.unread
	t.unread = node{}
	if err := n.doc.Complete(n.Element); err != nil {
		l.report(openFault(n.doc.File, err))
	}
	l.readMembers(t, n)
}

func (l *loader) readMembers(t *Type, n node) {
	n.wellFormed(t.note)
	r := typeReader{l, t}
	for _, member := range r.parts(n, memberTags...) {
		r.readMember(member)
	}
}

// parts lists the children of a definition that have one of the tags and their required attributes.
func (r typeReader) parts(parent node, tags ...string) []node {
	return slices.DeleteFunc(r.children(parent), func(n node) bool {
		switch {
		case slices.Contains(tags, n.kind()):
			if n.wellFormed(r.t.note) {
				return false
			}
		case isProse(n.Tag):
			return true
		default:
			r.t.note(fatalIfRun, diag.Errorf(n.pos(), "<%s> cannot stand in <%s>", n.FullTag(), parent.FullTag()).Hintf("%s", placeHint(n.kind(), tags)))
		}
		r.t.lostMember = true
		return true
	})
}

func placeHint(tag string, allowed []string) string {
	if len(allowed) == 0 {
		return "move it out"
	}
	if slices.Contains(allowed, extensionPrefix+":"+tag) {
		return "for the extension of this name, write <hub:" + tag + "> and " + declareExtensions
	}
	if _, known := definitions[tag]; known || !isNear(tag, allowed) {
		return "what can stand here is " + strings.Join(allowed, ", ")
	}
	return diag.Suggest(tag, allowed, "")
}

func (r typeReader) readMember(n node) {
	t := r.t
	switch n.Tag {
	case "Parameter":
		t.Parameters = declare(t, t.Parameters, new(r.quantity(n, t, t.note)))
	case "Requirement":
		t.Requirements = declare(t, t.Requirements, new(r.quantity(n, t, t.note)))
	case "Exposure":
		t.Exposures = declare(t, t.Exposures, new(r.quantity(n, t, t.note)))
	case "DerivedParameter":
		p := &DerivedParameter{Quantity: r.quantity(n, t, t.note)}
		p.Value, p.Select = r.valueOrSelect(n)
		t.DerivedParameters = declare(t, t.DerivedParameters, p)
	case "Constant":
		t.Constants = declare(t, t.Constants, r.constant(n, "value", false))
	case "Property":
		t.Properties = declare(t, t.Properties, r.constant(n, "defaultValue", true))
	case "Fixed":
		fixed := &Constant{Quantity: Quantity{Member: newMember(n, t)}}
		fixed.Name = n.attr("parameter")
		fixed.text, _ = n.raw("value")
		t.fixed = declare(t, t.fixed, fixed)
	case "EventPort":
		port := &EventPort{Member: newMember(n, t), Out: r.choice(n, "direction", "in", "out") == "out"}
		// An in port and an out port may share a name.
		if !slices.ContainsFunc(t.EventPorts, port.same) {
			t.EventPorts = append(t.EventPorts, port)
		}
	case "Child":
		t.Child = declare(t, t.Child, r.slot(n))
	case "Children":
		t.Children = declare(t, t.Children, r.slot(n))
	case "Attachments":
		t.Attachments = declare(t, t.Attachments, r.slot(n))
	case "ComponentReference":
		t.References = declare(t, t.References, r.slot(n))
	case "Link":
		t.Links = declare(t, t.Links, r.slot(n))
	case "Dynamics":
		r.readDynamics(n)
	case "Structure":
		t.Structure = append(t.Structure, r.builders(n)...)
		if t.Structure == nil {
			t.Structure = []*Builder{} // an empty Structure still hides the parent's
		}
	case "Simulation":
		for _, part := range r.parts(n, directiveTags...) {
			t.Simulation = append(t.Simulation, &Directive{Kind: part.Tag, Attributes: knownAttributes(part), Pos: part.pos()})
		}
	default:
		if find(t.texts, n.attr("name")) == nil {
			t.texts = append(t.texts, &textMember{Member: newMember(n, t), tag: n.Tag, typeName: n.attr("type")})
		}
	}
}

func (p *EventPort) same(other *EventPort) bool { return p.Name == other.Name && p.Out == other.Out }

// declare adds a member to a list. A repeat that says the same is harmless; one that differs is a fault.
func declare[M declaration](t *Type, list []M, member M) []M {
	var none M
	m := member.member()
	if m.Name == "" {
		t.note(fatal, diag.Errorf(m.Pos, "this declaration has no name").Hintf(`add name="..."`))
		return list
	}
	earlier := findDeclared(t, list, m.Name)
	if earlier == none {
		return append(list, member)
	}
	if !sameDeclaration(earlier.member().Pos, m.Pos) {
		t.note(fatalIfRun, declaredTwice(m, earlier.member()))
	}
	return list
}

func declaredTwice(later, earlier *Member) *diag.Message {
	line, _ := earlier.Pos.LineColumn()
	return diag.Errorf(later.Pos, "%q is already declared on line %d", later.Name, line).Hintf("rename or remove one of the two")
}

func sameDeclaration(a, b diag.Pos) bool {
	for _, attribute := range []string{"dimension", "value", "defaultValue", "select", "reduce", "type", "exposure", "delay"} {
		first, _ := xmlread.Attribute(a, attribute)
		second, _ := xmlread.Attribute(b, attribute)
		if strings.ReplaceAll(first, " ", "") != strings.ReplaceAll(second, " ", "") {
			return false
		}
	}
	return true
}

func (r typeReader) constant(n node, attribute string, plainIsSI bool) *Constant {
	c := &Constant{Quantity: r.quantity(n, r.t, r.t.note)}
	if n.attr(attribute) != "" {
		c.text, _ = n.raw(attribute)
		if fault := r.setValue(c, attribute, plainIsSI); fault != nil {
			r.t.note(fatal, fault)
		}
	}
	return c
}

func (r typeReader) valueOrSelect(n node) (value *expr.Expr, path string) {
	path = n.attr("select")
	switch hasValue := n.attr("value") != ""; {
	case hasValue == (path != ""):
		r.t.note(fatal, diag.Errorf(n.pos(), "<%s> needs either a value or a select", n.Tag).Hintf("give exactly one of the two"))
	case hasValue:
		value = parseExpression(n, "value", false, r.t.note)
	}
	return value, path
}

// choice reads an optional attribute that has one of a few values, in any case of letters.
func (r typeReader) choice(n node, attribute string, values ...string) string {
	value := strings.ToLower(n.attr(attribute))
	if value != "" && !slices.Contains(values, value) {
		r.t.note(fatal, diag.Errorf(n.valuePos(attribute), "%s cannot be %q", attribute, n.attr(attribute)).
			Hintf("write %s", strings.Join(values, " or ")))
	}
	return value
}

// flag reads an optional attribute that is true or false.
func (r typeReader) flag(n node, attribute string, fallback bool) bool {
	if n.attr(attribute) == "" {
		return fallback
	}
	value := r.choice(n, attribute, "true", "false", "1", "0")
	return value == "true" || value == "1"
}

func (r typeReader) slot(n node) *Slot {
	return &Slot{Member: newMember(n, r.t), Local: r.flag(n, "local", false), typeName: cmp.Or(n.attr("type"), anyComponent)}
}

// knownAttributes returns the attributes that an element's form has, less the empty ones.
func knownAttributes(n node) map[string]string {
	attributes := make(map[string]string, len(n.Attr))
	for _, name := range definitions[n.Tag].attributes() {
		if value := n.attr(name); value != "" {
			attributes[name] = value
		}
	}
	return attributes
}

func (r typeReader) builders(parent node) []*Builder {
	var list []*Builder
	for _, n := range r.parts(parent, builderTags...) {
		b := &Builder{Kind: BuilderKind(n.Tag), Attributes: knownAttributes(n), Pos: n.pos()}
		if b.Kind == ForEach {
			b.Body = r.builders(n)
		} else {
			for _, assign := range r.parts(n, "Assign") {
				b.Assigns = append(b.Assigns, r.assignment(assign, "property"))
			}
		}
		list = append(list, b)
	}
	return list
}
