package lems

import (
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/xmlread"
)

const (
	extensionNamespace = "urn:lemshub:lems"
	extensionPrefix    = "hub" // the one that we write; a file may use any
	declareExtensions  = `add xmlns:hub="` + extensionNamespace + `" hub:version="1" to the root element`
)

// The format versions, each named for what it added.
const (
	equationsVersion = 1
	networksVersion  = 2
	extensionVersion = networksVersion // the latest
)

var (
	extensionTags      = []string{"hub:Equation", "hub:DelayedVariable", "hub:Event", "hub:Check"}
	extensionFunctions = []string{"asin", "acos", "atan"}
)

// kind is the element's tag, with the prefix hub if it is one of our extensions.
func (n node) kind() string {
	if n.builtin() || n.NamespaceURI() != extensionNamespace {
		return n.Tag
	}
	// Where ours is the default namespace, the plain elements inside an extension are in it too.
	if _, plain := definitions[n.Tag]; plain && n.Space == "" {
		return n.Tag
	}
	return extensionPrefix + ":" + n.Tag
}

// extensionPrefixes lists the prefixes that an element binds to our namespace; "" is the default namespace.
func extensionPrefixes(e *etree.Element) (prefixes []string) {
	for _, a := range e.Attr {
		switch {
		case a.Value != extensionNamespace:
		case a.Space == "xmlns":
			prefixes = append(prefixes, a.Key)
		case a.Space == "" && a.Key == "xmlns":
			prefixes = append(prefixes, "")
		}
	}
	return prefixes
}

// versionFault is nil if a file's root element states a format version that we read, and that has what is needed.
func versionFault(doc *xmlread.Document, needed int) *diag.Message {
	prefixes := extensionPrefixes(doc.Root)
	for _, a := range doc.Root.Attr {
		if a.Key != "version" || a.Space == "" || !slices.Contains(prefixes, a.Space) {
			continue
		}
		at := xmlread.ValuePos(doc.Pos(doc.Root), a.FullKey(), 0)
		switch version, err := strconv.Atoi(strings.TrimSpace(a.Value)); {
		case err != nil || version < 1:
			return diag.Errorf(at, "the extensions have no format version %q", a.Value).Hintf(`write %s="%d"`, a.FullKey(), needed)
		case version > extensionVersion:
			return diag.Errorf(at, "the extensions in this file have format version %d, but this release reads only up to %d", version, extensionVersion).
				Hintf("use a later release of jnml")
		case version < needed:
			return diag.Errorf(at, "the file has elements of format version %d, but states version %d", needed, version).Hintf(`write %s="%d"`, a.FullKey(), needed)
		}
		return nil
	}
	fault := diag.Errorf(doc.Pos(doc.Root), "the file uses the namespace %s, but gives no format version", extensionNamespace)
	if len(prefixes) > 0 && prefixes[0] != "" {
		return fault.Hintf(`add %s:version="%d" to this element`, prefixes[0], needed)
	}
	return fault.Hintf("%s", declareExtensions)
}

// extensionCall returns the first function in e that plain LEMS lacks, or "".
func extensionCall(e *expr.Expr) (function string) {
	e.Walk(func(part *expr.Expr) {
		if function == "" && part.Op == expr.Call && slices.Contains(extensionFunctions, part.Name) {
			function = part.Name
		}
	})
	return function
}

// checkFunctions refuses a function of the extensions in a file that does not declare them.
func (n node) checkFunctions(e *expr.Expr, attribute string, note func(gravity, *diag.Message)) {
	if function := extensionCall(e); function != "" && extensionPrefixes(n.doc.Root) == nil {
		text, _ := n.raw(attribute)
		note(fatal, diag.Errorf(xmlread.ValuePos(n.pos(), attribute, wordOffset(text, function, 0)), "plain LEMS has no function %q", function).
			Hintf("%s; jLEMS will not run the file", declareExtensions))
	}
}

func (r typeReader) readExtension(d *Dynamics, n node) {
	if fault := versionFault(n.doc, equationsVersion); fault != nil {
		r.report(fault)
	}
	switch x := &d.Extensions; n.Tag {
	case "Equation":
		x.Equations = append(x.Equations, &Assignment{
			Variable: n.attr("unknown"), Value: parseExpression(n, "zero", false, r.t.note), Pos: n.pos(), Relaxes: r.flag(n, "relaxes", false),
		})
	case "DelayedVariable":
		v := &DerivedVariable{Variable: r.variable(n)}
		value, delay := parseExpression(n, "value", false, r.t.note), parseExpression(n, "delay", false, r.t.note)
		if value != nil && delay != nil {
			v.Value = expr.New(expr.Delay, value, delay)
		}
		d.Derived = declare(r.t, d.Derived, v)
	case "Event":
		x.Events = append(x.Events, r.event(n))
		return
	case "Check":
		x.Checks = append(x.Checks, &Check{Test: parseExpression(n, "test", true, r.t.note), Message: n.attr("message"), Pos: n.pos()})
	}
	r.parts(n)
}

func (r typeReader) event(parent node) *Event {
	optional := func(attribute string) *expr.Expr {
		if parent.attr(attribute) == "" {
			return nil
		}
		return parseExpression(parent, attribute, false, r.t.note)
	}
	e := &Event{
		Name: parent.attr("name"), Description: parent.attr("description"), Pos: parent.pos(),
		Trigger: parseExpression(parent, "trigger", true, r.t.note), Delay: optional("delay"), Priority: optional("priority"),
		InitialValue:   r.flag(parent, "initialValue", true),
		Persistent:     r.flag(parent, "persistent", true),
		UseTriggerTime: r.flag(parent, "useValuesFromTriggerTime", true),
	}
	for _, n := range r.parts(parent, "StateAssignment", "hub:Assignment") {
		if n.Tag == "StateAssignment" {
			e.Assignments = append(e.Assignments, r.assignment(n, "variable"))
		} else {
			e.Afterwards = append(e.Afterwards, r.assignment(n, "variable"))
		}
	}
	return e
}
