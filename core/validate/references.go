package validate

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/internal/grammar"
)

type element = grammar.Element

// references checks what NeuroML's elements say of each other. It reads the XML and not the loaded model, so that
// one fault does not hide the next.
type references struct {
	top      map[string]element
	partial  bool // a file is missing, so an unknown top-level id proves nothing
	shapes   map[element]*shape
	findings []Finding
	faults   int
	warnings int
}

func checkReferences(roots []element, loaded *lems.Inspection) []Finding {
	r := &references{top: map[string]element{}, partial: loaded.Partial, shapes: map[element]*shape{}}
	var top []element
	for _, root := range roots {
		top = slices.AppendSeq(top, root.Children())
	}
	slices.SortStableFunc(top, func(a, b element) int { return a.Pos().Compare(b.Pos()) })
	for _, e := range top {
		if e.Tag == "include" || e.Tag == "Include" {
			r.include(e, loaded.Messages)
		} else {
			r.unique(topLevelIDs, r.top, e)
		}
	}
	for _, root := range roots {
		if root.Tag != "neuroml" {
			continue
		}
		for e := range root.Children() {
			switch e.Tag {
			case "morphology":
				r.shapeOf(e)
			case "biophysicalProperties":
				r.biophysics(e, nil)
			case "cell", "cell2CaPools":
				r.cell(e)
			case "ionChannel", "ionChannelHH", "ionChannelVShift", "ionChannelKS":
				r.channel(e)
			case "network":
				r.network(e)
			}
		}
	}
	return r.findings
}

func (r *references) report(check Check, m *diag.Message) {
	count := &r.faults
	if m.Warning {
		count = &r.warnings
	}
	repeats := func(f Finding) bool { return f.Pos == m.Pos && f.Text == m.Text }
	if *count < maxFindings && !slices.ContainsFunc(r.findings, repeats) {
		*count++
		r.findings = append(r.findings, Finding{m, check})
	}
}

func (r *references) full() bool { return r.faults == maxFindings }

// include gives the loader's complaint about a directive its number.
func (r *references) include(e element, messages diag.List) {
	here := spotOf(e.Pos())
	for _, m := range messages {
		if !m.Warning && spotOf(m.Pos).covers(here) {
			r.report(includedFiles, m)
		}
	}
}

// canonical lets the id 07 be 7, as it is where ids are numbers.
func canonical(id string) string {
	if len(id) > 1 && (id[0] == '0' || id[0] == '+') {
		if n, err := strconv.Atoi(id); err == nil {
			return strconv.Itoa(n)
		}
	}
	return id
}

// unique adds an element to a scope, unless its id is taken.
func (r *references) unique(check Check, scope map[string]element, e element) {
	id := canonical(e.Get("id"))
	if earlier, taken := scope[id]; !taken && id != "" {
		scope[id] = e
	} else if taken && !r.full() {
		m := diag.Errorf(e.ValuePos("id"), "the id %q is already taken, at %s", id, earlier.Pos()).Hintf("rename or remove one of the two")
		m.Warning = check == partIDs // such a model runs, but a path reaches only one of the two
		r.report(check, m)
	}
}

// lookUp finds what an attribute names in a scope. An absent attribute is the schema's concern.
func (r *references) lookUp(check Check, e element, attribute, what string, scope map[string]element) (element, bool) {
	id := e.Get(attribute)
	target, known := scope[canonical(id)]
	if !known && id != "" && !r.full() {
		r.report(check, diag.Errorf(e.ValuePos(attribute), "unknown %s %q", what, id).Hintf("%s", suggest(id, scope)))
	}
	return target, known
}

func suggest(id string, scope map[string]element) string {
	const otherwise = "name one that is defined"
	if _, err := strconv.Atoi(id); err == nil {
		return otherwise // a near number is no better a guess than a far one
	}
	return diag.Suggest(id, slices.Sorted(maps.Keys(scope)), otherwise)
}

// roles tell which of the standard's elements can be what a reference needs.
var roles = map[string]func(tag string) bool{
	"ion channel":         func(tag string) bool { return strings.HasPrefix(tag, "ionChannel") },
	"concentration model": func(tag string) bool { return strings.HasSuffix(tag, "ConcentrationModel") },
	"synapse":             func(tag string) bool { return strings.HasSuffix(tag, "Synapse") || tag == "gapJunction" },
	"morphology":          func(tag string) bool { return tag == "morphology" },
}

// component finds the top-level element that an attribute names, and sees that it is of the right sort.
func (r *references) component(check Check, e element, attribute, what string) (element, bool) {
	if _, known := r.top[e.Get(attribute)]; !known && r.partial {
		return element{}, false
	}
	target, known := r.lookUp(check, e, attribute, what, r.top)
	if fits := roles[what]; known && fits != nil && !fits(target.Tag) && grammar.Knows(target.Tag) && target.Get("type") == "" {
		r.report(check, diag.Errorf(e.ValuePos(attribute), "%q is a <%s>, which is no %s", e.Get(attribute), target.Tag, what).Hintf("name another component"))
		return target, false
	}
	return target, known
}

func child(e element, tag string) (element, bool) {
	for c := range e.Children() {
		if c.Tag == tag {
			return c, true
		}
	}
	return element{}, false
}
