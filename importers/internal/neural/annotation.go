package neural

import (
	"cmp"

	"github.com/beevik/etree"
)

const (
	experimentNamespace = "urn:lemshub:experiment"
	experimentVersion   = "1"
)

// ReadAnnotation takes the experiment that our own exports keep in the annotations of a file's root, if it has one.
func (m *Model) ReadAnnotation(f *File, annotations string) {
	for _, holder := range f.Root.SelectElements(annotations) {
		for _, e := range holder.SelectElements("Experiment") {
			if e.NamespaceURI() == experimentNamespace {
				m.readExperiment(f, e)
			}
		}
	}
}

func (m *Model) readExperiment(f *File, e *etree.Element) {
	if version := f.Required(e, "version"); version != experimentVersion {
		f.Fail(e, "version", "this experiment has version %q, and only %s is known", version, experimentVersion).Hintf("use a later jnml")
		return
	}
	x := &m.Experiment
	x.Duration, x.Step = f.NumberOr(e, "duration", x.Duration), f.NumberOr(e, "step", x.Step)
	x.Seed, x.Method = Attribute(e, "seed"), cmp.Or(Attribute(e, "method"), x.Method)
	x.RelTolerance, x.AbsTolerance = Attribute(e, "relativeTolerance"), Attribute(e, "absoluteTolerance")
	x.Files = []*Output{}
	groups := map[string]*Group{}
	for _, g := range m.Groups() {
		groups[g.Name] = g
	}
	for _, file := range f.Children(e, "DataFile EventFile") {
		output, entries := &Output{Name: f.Required(file, "name")}, "Column"
		if file.Tag == "EventFile" {
			output.Format, entries = f.Required(file, "format"), "Source"
		}
		x.Files = append(x.Files, output)
		for _, entry := range f.Children(file, entries) {
			if probe, ok := readProbe(f, entry, groups); ok {
				output.Probes = append(output.Probes, probe)
			}
		}
	}
}

func readProbe(f *File, e *etree.Element, groups map[string]*Group) (probe Probe, ok bool) {
	g := Named(f, e, "target", "population or projection", groups)
	if g == nil {
		return probe, false
	}
	if probe, ok = g.Probe(f.Report, f.Count(e, "index", SizeAtMost), f.Required(e, "port"), f.Pos(e)); !ok {
		return probe, false
	}
	if (probe.Port != nil) != (e.Tag == "Source") {
		f.Fail(e, "port", "a <%s> cannot record this kind of port", e.Tag).Hintf("record values in a DataFile, and events in an EventFile")
		return probe, false
	}
	if factor := f.NumberOr(e, "scale", 1); factor != 1 && probe.Variable != nil {
		probe.scale(factor)
	}
	probe.ID = cmp.Or(Attribute(e, "id"), probe.ID)
	return probe, true
}
