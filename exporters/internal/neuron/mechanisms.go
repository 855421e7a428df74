package neuron

import (
	_ "embed"
	"slices"
	"strings"

	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/neuron/nmodl"
	"lemshub/exporters/internal/target"
)

//go:embed reserved.txt
var reservedText string

// escape is what jNeuroML appends to the name of a mechanism that NEURON has already.
const escape = "_nml2"

// maxNameLength keeps a name usable as that of a file, and within hoc's buffers.
const maxNameLength = 200

func newHocNames() *names.Table {
	return names.New(names.Rules{Reserved: names.Words(reservedText), Escape: escape, MaxLength: maxNameLength})
}

// mechanism is a mod file. Parts that translate to the same text share one.
type mechanism struct {
	name string
	file *nmodl.File
}

type mechanismKey struct {
	text string
	// copy tells apart the uses of one mechanism on one section, since a section can hold each only once.
	copy int
}

// ion gives an ion a name from which NEURON makes none that is taken: an ion f would have the current "if".
func (x *export) ion(id string) string {
	if id == "na" || id == "k" || id == "ca" {
		return id
	}
	if x.ions[id] == "" {
		family := func(n string) []string {
			return []string{n + "_ion", "i" + n, "e" + n, n + "i", n + "o", "di" + n + "_dv_", n + "i0_" + n + "_ion", n + "o0_" + n + "_ion"}
		}
		clashes := func(name string) bool { return x.hoc.Has(name) || nmodl.IsReserved(name) }
		variants := names.New(names.Rules{MaxLength: maxMechanismLength})
		for x.ions[id] == "" || nmodl.IsReserved(x.ions[id]) || slices.ContainsFunc(family(x.ions[id]), clashes) {
			x.ions[id] = variants.Claim(id)
		}
		x.hoc.Take(family(x.ions[id])...)
	}
	return x.ions[id]
}

func (x *export) writeMechanisms() error {
	var parts []*part
	for _, g := range x.groups {
		for _, p := range g.allParts() {
			if !p.active || x.isProp(p.subject.Component) {
				continue
			}
			var err error
			if p.file, err = nmodl.Prepare(x.translate(p)); err != nil {
				return err
			}
			parts = append(parts, p)
		}
	}
	for _, p := range parts { // only now, when the ions have their names
		key := mechanismKey{text: p.file.Key()}
		for slices.ContainsFunc(p.group.parts, func(other *part) bool {
			return other.mechanism != nil && other.mechanism == x.mechanisms[key] && (p.isPoint() || p.meets(other))
		}) {
			key.copy++
		}
		id := nameOf(p.subject.Component)
		if p.isPoint() && p.group.hasMorphology() {
			id += "_rest"
		}
		var err error
		if p.mechanism, err = x.mechanismFor(key, id, p.file, p.isPoint()); err != nil {
			return err
		}
		if p.file.FixedStepOnly {
			x.needFixedStep(id + " draws a random number on every step, or mixes a kinetic scheme with other equations")
		}
	}
	return nil
}

// maxMechanismLength leaves room for the names of a mechanism's variables, to which hoc appends it.
const maxMechanismLength = 80

func (x *export) mechanismFor(key mechanismKey, id string, file *nmodl.File, point bool) (*mechanism, error) {
	if known := x.mechanisms[key]; known != nil {
		return known, nil
	}
	id = names.New(names.Rules{MaxLength: maxMechanismLength}).Claim(id)
	if nmodl.IsReserved(id) || slices.Contains(segmentMembers, id) && !point {
		id += escape
	}
	name := x.hoc.ClaimWith(id, func(name string) []string {
		others := []string{strings.ToLower(name) + ".mod"} // some disks do not tell cases apart
		for _, v := range file.Vars {
			if !point && v.Naming != nmodl.Builtin {
				others = append(others, v.Name+"_"+name)
			}
		}
		return others
	})
	text, err := file.Text(name)
	x.files = append(x.files, target.File{Name: name + ".mod", Data: text})
	x.mechanisms[key] = &mechanism{name: name, file: file}
	return x.mechanisms[key], err
}

// segmentMembers would hide a density mechanism of the same name from Python.
var segmentMembers = []string{"sec", "volume", "node_index", "point_processes"}

// hocName is the name of a part's variable on its point process or its segment.
func (p *part) hocName(v *nmodl.Var) string {
	if p.isPoint() || v.Naming == nmodl.Builtin {
		return v.Name
	}
	return v.Name + "_" + p.mechanism.name
}

// setting is a value, in NEURON's units, that is the same in all instances of a part.
type setting struct {
	Name  string
	Value float64
	Unit  string
}

func (p *part) settings() []setting {
	var list []setting
	for _, v := range p.file.Vars {
		if v.NeedsSetting() && p.perInstance[v] == nil || slices.Contains(p.ionSettings, v) {
			list = append(list, setting{p.hocName(v), v.Unit.FromSI(v.Value), v.Unit.String()})
		}
	}
	return list
}
