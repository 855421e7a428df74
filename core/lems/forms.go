package lems

import (
	"slices"
	"strings"

	"lemshub/core/diag"
)

// definition is the form of an element that is not a component.
type definition struct {
	required, optional string // attributes, apart from description
	topLevel           bool
}

var definitions = map[string]definition{
	"Target":        {"component", "reportFile timesFile", true},
	"Dimension":     {"name", "m l t i k n j", true},
	"Unit":          {"symbol dimension", "name power scale offset", true},
	"Constant":      {"value", "name symbol dimension", true},
	"Assertion":     {"dimension matches", "", true},
	"ComponentType": {"name", "extends standalone", true},

	"Parameter":              {required: "name", optional: "dimension"},
	"DerivedParameter":       {required: "name", optional: "dimension value select"},
	"Property":               {required: "name", optional: "dimension defaultValue"},
	"Fixed":                  {required: "parameter value"},
	"Requirement":            {required: "name", optional: "dimension"},
	"Exposure":               {required: "name", optional: "dimension"},
	"EventPort":              {required: "name direction"},
	"Child":                  {required: "name", optional: "type"},
	"Children":               {required: "name", optional: "type min max"},
	"Attachments":            {required: "name", optional: "type"},
	"ComponentReference":     {required: "name", optional: "type local required isAny"},
	"Link":                   {required: "name", optional: "type"},
	"Text":                   {required: "name"},
	"Path":                   {required: "name"},
	"PathParameter":          {required: "name"},
	"IndexParameter":         {required: "name"},
	"ComponentTypeReference": {required: "name"},
	"ComponentRequirement":   {required: "name"},
	"InstanceRequirement":    {required: "name", optional: "type"},

	"Dynamics":                   {optional: "simultaneous"},
	"StateVariable":              {required: "name", optional: "dimension exposure"},
	"DerivedVariable":            {required: "name", optional: "dimension exposure value select reduce required"},
	"ConditionalDerivedVariable": {required: "name", optional: "dimension exposure"},
	"Case":                       {required: "value", optional: "condition"},
	"TimeDerivative":             {required: "variable value"},
	"StateAssignment":            {required: "variable value"},
	"OnStart":                    {},
	"OnEntry":                    {},
	"OnEvent":                    {required: "port"},
	"OnCondition":                {required: "test"},
	"EventOut":                   {required: "port"},
	"Transition":                 {required: "regime"},
	"Regime":                     {required: "name", optional: "initial"},
	"KineticScheme":              {required: "nodes stateVariable edges edgeSource edgeTarget forwardRate reverseRate", optional: "name dependency step"},
	"Super":                      {},

	"hub:Equation":        {required: "unknown zero", optional: "relaxes"},
	"hub:DelayedVariable": {required: "name value delay", optional: "dimension exposure"},
	"hub:Event":           {required: "trigger", optional: "name delay priority initialValue persistent useValuesFromTriggerTime"},
	"hub:Assignment":      {required: "variable value"},
	"hub:Check":           {required: "test", optional: "message"},

	"Structure":        {},
	"ChildInstance":    {required: "component"},
	"MultiInstantiate": {required: "number component"},
	"ForEach":          {required: "instances as"},
	"With":             {required: "as", optional: "instance list index"},
	"EventConnection":  {required: "from to", optional: "sourcePort targetPort receiver receiverContainer delay"},
	"Tunnel":           {required: "name endA endB componentA componentB"},
	"Assign":           {required: "property value"},

	"Simulation":  {optional: "idCounter"},
	"Run":         {required: "component increment total", optional: "variable"},
	"Record":      {required: "quantity", optional: "timeScale scale color"},
	"EventRecord": {required: "quantity eventPort"},
	"DataDisplay": {optional: "title dataRegion"},
	"DataWriter":  {required: "fileName", optional: "path"},
	"EventWriter": {required: "fileName", optional: "path format"},
}

func (d definition) attributes() []string { return strings.Fields(d.required + " " + d.optional) }

// wellFormed notes the missing and unknown attributes of a definition, and reports whether none is missing.
func (n node) wellFormed(note func(gravity, *diag.Message)) bool {
	if n.builtin() {
		return true
	}
	form, complete := definitions[n.kind()], true
	known := append(form.attributes(), "description")
	var unknown []string
	for _, a := range n.Attr {
		if a.Space == "" && a.Key != "xmlns" && !slices.Contains(known, a.Key) {
			unknown = append(unknown, a.Key)
			note(advisory, diag.Warnf(n.valuePos(a.Key), "<%s> has no attribute %q, so it is ignored", n.FullTag(), a.Key).
				Hintf("%s", diag.Suggest(a.Key, known, "remove it")))
		}
	}
	for name := range strings.FieldsSeq(form.required) {
		if n.attr(name) == "" {
			complete = false
			note(fatal, diag.Errorf(n.pos(), "<%s> needs the attribute %q", n.FullTag(), name).Hintf(`add %s="..."%s`, name, insteadOf(name, unknown)))
		}
	}
	return complete
}

// insteadOf points out the attribute, if any, that looks like a misspelling of a missing one.
func insteadOf(missing string, unknown []string) string {
	for _, name := range unknown {
		if isNear(name, []string{missing}) {
			return "; " + name + " may be a misspelling of it"
		}
	}
	return ""
}

func isNear(name string, known []string) bool {
	return strings.HasSuffix(diag.Suggest(name, known, ""), "?")
}
