package neuron

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/neuron/nmodl"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/target"
)

// cellTemplate is the hoc template of a cell with a morphology.
type cellTemplate struct {
	Name, Origin    string
	Sections, Lists []string // Sections goes by neuroml.Section.Index
	Procedures      []procedure
}

// procedure is a hoc procedure. Each of its statements may have several lines.
type procedure struct {
	Name, Comment string
	Statements    []string
}

// maxStatements keeps a procedure well within the length that hoc can compile.
const maxStatements = 200

// hocNumber prints a value for hoc, which has no word for those that are not finite.
func hocNumber(x float64) string {
	switch {
	case math.IsNaN(x):
		return "(1e999 - 1e999)"
	case math.IsInf(x, 0):
		return strings.Replace(printer.NMODL.Number(math.Copysign(1, x)), "1", "1e999", 1)
	}
	return printer.NMODL.Number(x)
}

func (x *export) writeCells() error {
	known := map[string]*cellTemplate{}
	var owners []*group
	for _, g := range x.groups {
		if !g.hasMorphology() || x.isProp(g.Unit.Component) {
			continue
		}
		key := fmt.Sprintf("%p", g.Unit)
		for _, p := range g.activeParts() {
			key += fmt.Sprint(p.mechanism.name, p.settings())
		}
		if known[key] == nil {
			name := x.hoc.ClaimWith(nameOf(g.Unit.Component), func(name string) []string { return []string{strings.ToLower(name) + ".hoc"} })
			known[key], owners = &cellTemplate{Name: name, Origin: x.origin(g.Unit.Component)}, append(owners, g)
		}
		g.template = known[key]
	}
	for _, g := range owners { // only now, since a template sees the names of the others
		w := &cellWriter{cellTemplate: g.template, x: x, g: g, cell: g.Unit.Cell, table: x.hoc.Inner(), lists: map[neuroml.Region]string{}}
		w.write()
		text, err := render("cell.hoc.tmpl", g.template)
		if err != nil {
			return err
		}
		x.files = append(x.files, target.File{Name: g.template.Name + ".hoc", Data: text})
	}
	return nil
}

func (g *group) activeParts() []*part {
	return slices.DeleteFunc(slices.Clone(g.parts), func(p *part) bool { return !p.active })
}

type cellWriter struct {
	*cellTemplate
	x       *export
	g       *group
	cell    *neuroml.Cell
	table   *names.Table
	lists   map[neuroml.Region]string
	subsets []string
}

func (w *cellWriter) write() {
	whole := map[*neuroml.Group]bool{}
	for _, s := range w.cell.Sections {
		w.Sections = append(w.Sections, w.table.Claim(s.Name))
		_, cut := whole[s.Group]
		whole[s.Group] = !cut
	}
	w.addList(neuroml.Region{}, "all")
	for _, group := range w.cell.Groups {
		if !whole[group] && group.ID != "all" {
			w.addList(neuroml.Region{Group: group.ID}, w.table.Claim(group.ID))
		}
	}
	biophysics, potentials, ions := w.biophysics(), w.potentials(), w.ions() // these may add lists
	w.add("basic_shape", "Lengths are in micrometres. A sphere is a cylinder of the same area.", w.shape())
	w.add("subsets", "", w.subsets)
	w.add("biophys", "", biophysics)
	w.add("set_initial_v", "", potentials)
	w.add("set_initial_ion_properties", "", ions)
}

// add writes a procedure, as calls of shorter ones if it is long.
func (w *cellWriter) add(name, comment string, statements []string) {
	for len(statements) > maxStatements {
		var calls []string
		for piece := range slices.Chunk(statements, maxStatements) {
			pieceName := w.table.Claim(fmt.Sprint(name, "_", len(w.Procedures)))
			w.Procedures, calls = append(w.Procedures, procedure{Name: pieceName, Statements: piece}), append(calls, pieceName+"()")
		}
		statements = calls
	}
	w.Procedures = append(w.Procedures, procedure{name, comment, statements})
}

func block(head string, lines ...string) string {
	return head + " {\n        " + strings.Join(lines, "\n        ") + "\n    }"
}

func (w *cellWriter) shape() []string {
	const pointsInBlock = 20
	var statements []string
	for _, s := range w.cell.Sections {
		name := w.Sections[s.Index]
		var lines []string
		if s.Divisions > 1 {
			lines = append(lines, fmt.Sprint("nseg = ", s.Divisions))
		}
		for _, p := range s.Points {
			lines = append(lines, call("pt3dadd", hocNumber(p.X), hocNumber(p.Y), hocNumber(p.Z), hocNumber(p.Diameter)))
		}
		for piece := range slices.Chunk(lines, pointsInBlock) {
			statements = append(statements, block(name, piece...))
		}
		if s.Parent != nil {
			statements = append(statements, fmt.Sprintf("connect %s(0), %s(%s)", name, w.Sections[s.Parent.Index], hocNumber(s.At)))
		}
	}
	return statements
}

func (w *cellWriter) addList(region neuroml.Region, name string) {
	w.lists[region], w.Lists = name, append(w.Lists, name)
	w.subsets = append(w.subsets, name+" = new SectionList()")
	for _, s := range w.cell.SectionsOf(region) {
		w.subsets = append(w.subsets, fmt.Sprintf("%s %s.append()", w.Sections[s.Index], name))
	}
}

// on runs lines in each section of a region.
func (w *cellWriter) on(region neuroml.Region, id string, lines ...string) string {
	if region.Group == "all" && region.Segment == "" {
		region = neuroml.Region{}
	}
	if sections := w.cell.SectionsOf(region); w.lists[region] == "" && len(sections) == 1 {
		return block(w.Sections[sections[0].Index], lines...)
	} else if w.lists[region] == "" {
		w.addList(region, w.table.Claim("with_"+id))
	}
	return block("forsec "+w.lists[region], lines...)
}

func (s setting) hoc() string {
	return s.Name + " = " + hocNumber(s.Value) + map[bool]string{true: " // " + s.Unit}[s.Unit != ""]
}

func (w *cellWriter) settings(list []neuroml.Setting, name, unit string, convert func(float64) float64) []string {
	var statements []string
	for _, s := range list {
		if s.Value > 0 || name == "v" {
			statements = append(statements, w.on(s.Region, name, setting{name, convert(s.Value), unit}.hoc()))
		}
	}
	return statements
}

func (w *cellWriter) biophysics() []string {
	perArea := nmodl.UnitOf(nmodl.Capacitance.Over(nmodl.Area))
	statements := slices.Concat(w.settings(w.cell.Capacitances, "cm", perArea.String(), perArea.FromSI),
		w.settings(w.cell.Resistivities, "Ra", "ohm-cm", func(ohmMetres float64) float64 { return 100 * ohmMetres }))
	for _, p := range w.g.activeParts() {
		id := nameOf(p.root.Component)
		lines := []string{"insert " + p.mechanism.name + " // " + printer.Comment(id)}
		for _, s := range p.settings() {
			lines = append(lines, s.hoc())
		}
		statements = append(append(statements, w.on(p.region(), id, lines...)), w.localValues(p)...)
	}
	return statements
}

// localValues sets, compartment by compartment, the parameters of a channel that vary over the cell.
func (w *cellWriter) localValues(p *part) []string {
	if p.placement == nil || !w.cell.Extended() && p.placement.Variations == nil {
		return nil
	}
	var statements []string
	values := w.cell.LocalValues(p.placement)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		v := p.vars[offered(p.root, name)]
		for i, node := range w.cell.Compartments {
			if v != nil && node.Area > 0 && w.cell.Covers(p.region(), node.Section.Segments[0]) {
				at := fmt.Sprintf("%s.%s(%.6g)", w.Sections[node.Section.Index], p.hocName(v), node.X)
				statements = append(statements, setting{at, v.Unit.FromSI(values[name][i]), v.Unit.String()}.hoc())
			}
		}
	}
	return statements
}

func (w *cellWriter) potentials() []string {
	unit := nmodl.UnitOf(nmodl.Voltage)
	if len(w.cell.InitialPotentials) <= 1 { // the type says what it makes of that
		return []string{w.on(neuroml.Region{}, "", setting{"v", unit.FromSI(w.g.startingFrom), unit.String()}.hoc())}
	}
	return w.settings(w.cell.InitialPotentials, "v", unit.String(), unit.FromSI)
}

func (w *cellWriter) ions() []string {
	var nowhere, statements []string
	for _, p := range w.g.parts {
		var lines []string
		for _, v := range []*system.Var{p.inner, p.outer} {
			value, fixed := w.g.initialValue(v)
			if !fixed {
				continue
			}
			name := p.concentrationName(v, w.x)
			lines = append(lines, setting{name, unitOf(v).FromSI(value), unitOf(v).String()}.hoc())
			zero := fmt.Sprintf("forsec all if (ismembrane(%q)) %s = 0 // where no species lies", w.x.ion(p.species.Ion)+"_ion", name)
			if len(w.cell.SectionsOf(p.region())) < len(w.Sections) && !slices.Contains(nowhere, zero) {
				nowhere = append(nowhere, zero)
			}
		}
		if lines != nil {
			statements = append(statements, w.on(p.region(), nameOf(p.root.Component), lines...))
		}
	}
	return append(nowhere, statements...)
}

// initialValue returns what a state is given at the start, if that is fixed.
func (g *group) initialValue(v *system.Var) (value float64, fixed bool) {
	if v == nil || g.needs[v] == unneeded {
		return 0, false
	}
	for _, block := range v.Scope.OnStart {
		for _, a := range block.Assignments {
			if a.Var == v {
				value, fixed = g.constants.constant(a.Value)
			}
		}
	}
	return value, fixed
}
