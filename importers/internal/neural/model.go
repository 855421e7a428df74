package neural

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/units"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/lemsdoc"
)

// Millisecond is the unit of time of Customary classes.
var Millisecond = lemsdoc.Unit{Name: "ms", Dimension: units.Time, Scale: 1e-3}

// Component is a class with values for its parameters, and first values for its states. What has none is 0.
type Component struct {
	Name   string
	Pos    diag.Pos
	Class  *Class
	Values map[*Variable]*Value
}

// Lacking lists the names of the variables of a role that have no value.
func (c *Component) Lacking(role Role) []string {
	return slices.DeleteFunc(c.Class.Names(role), func(name string) bool { return c.Values[c.Class.Variable(name)] != nil })
}

// UnknownSize is that of a part which has an instance for each connection of a random rule.
const UnknownSize = -1

// Group is a population, or one part of a projection.
type Group struct {
	*Component
	Name string
	Pos  diag.Pos
	Size int

	Owner     *Projection // of a part
	PerTarget bool        // a part has an instance for each target, and not for each connection
}

// The rules of connection, as hub:Projection names them.
const (
	AllToAll    = "allToAll"
	OneToOne    = "oneToOne"
	Probability = "probability"
	FanIn       = "fanIn"
	FanOut      = "fanOut"
	List        = "list"
)

// Rule says which sources are connected to which targets.
type Rule struct {
	Kind   string
	Pos    diag.Pos
	Number float64    // the probability, or how many partners each has
	Pairs  [][2]int32 // of a List: a source and a target
	Seed   string
}

// Projection connects instances, which are numbered on from one group to the next.
type Projection struct {
	Name           string
	Pos            diag.Pos
	Source, Target []*Group
	Rule           Rule
	Delay          *Value // of what leaves the source; it may be nil
	Parts          []*Group
	Wires          []*Wire
}

// Size counts the instances of some groups.
func Size(groups []*Group) (size int) {
	for _, g := range groups {
		size += g.Size
	}
	return size
}

// Count is the number of connections, or UnknownSize.
func (p *Projection) Count() int {
	switch p.Rule.Kind {
	case AllToAll:
		return Size(p.Source) * Size(p.Target)
	case OneToOne:
		return Size(p.Target)
	case List:
		return len(p.Rule.Pairs)
	}
	return UnknownSize
}

// AddPart gives a projection, whose ends and rule are set, instances of a component.
func (p *Projection) AddPart(name string, component *Component, perTarget bool) *Group {
	part := &Group{Component: component, Name: name, Pos: component.Pos, Size: p.Count(), Owner: p, PerTarget: perTarget}
	if perTarget {
		part.Size = Size(p.Target)
	}
	p.Parts = append(p.Parts, part)
	return part
}

// Model is all that one import holds.
type Model struct {
	Language string
	Pos      diag.Pos
	// TimeUnit is the seconds in a time that the user gives as a bare number.
	TimeUnit float64
	// Lenient is for a language in which a state without a value, and a receive port without a wire, are 0.
	Lenient bool

	Classes     []*Class     // to be written even if nothing uses them
	Components  []*Component // likewise; without Populations, each that can run alone stands for a population of one
	Populations []*Group
	Projections []*Projection
	Experiment  Experiment
}

// Groups lists the populations, and then the parts.
func (m *Model) Groups() []*Group {
	groups := slices.Clone(m.Populations)
	for _, p := range m.Projections {
		groups = append(groups, p.Parts...)
	}
	return groups
}

// writer holds a model on its way to LEMS.
type writer struct {
	*job.Report
	*Model
	doc   *lemsdoc.Document
	types map[*Class]*translation
	// summed has the receive ports that some instance leaves unconnected.
	summed     map[*Variable]bool
	components map[*Component]string // the ids
	paths      map[*Group]string
	links      []*link // the projections, if plain LEMS can say them
}

// Write translates the model that was read from some files, unless they had a fault.
func (m *Model) Write(files *Files, options job.Options) (*job.Result, error) {
	if files.Failed() {
		return nil, files.Err()
	}
	source := files.Sources[0]
	w := &writer{
		Report: files.Report, Model: m, doc: lemsdoc.New(fmt.Sprintf("Imported by lemshub from %s, %s.", filepath.Base(source), m.Language), m.Pos),
		types: map[*Class]*translation{}, summed: map[*Variable]bool{}, components: map[*Component]string{}, paths: map[*Group]string{},
	}
	assumed := m.Experiment.Duration == 0 && options.AssumeDuration()
	if err := m.Experiment.setTimes(options, m.TimeUnit); err != nil {
		return nil, err
	}
	var target string
	for _, step := range []func(){
		w.populateComponents, w.warnOfStarts, w.checkSizes, w.delayValues, w.checkFeeds, func() { w.chooseRecordings(options) },
		w.makePlain, w.sendEarlyValues, w.writeTypes, func() { target = w.writeNetwork() },
	} {
		if step(); w.Failed() {
			return nil, w.Err()
		}
	}
	if err := w.writeExperiment(target, options.DataFile(source)); err != nil {
		return nil, err
	}
	return &job.Result{Document: w.doc, Sources: files.Sources, Warnings: w.Warnings(), DurationAssumed: assumed && m.Experiment.Duration > 0}, nil
}

// populateComponents makes something to run of a file that has no populations.
func (w *writer) populateComponents() {
	if len(w.Populations) > 0 || w.Experiment.Duration == 0 {
		return
	}
	for _, c := range w.Components {
		if port := find(c.Class.Variables, func(v *Variable) bool { return v.Role == Receive && c.Class.Uses(v) }); port != nil {
			w.Warnf(c.Pos, "%s is not simulated, since nothing feeds its port %s", c.Name, port.Name).Hintf("use it in a projection")
			continue
		}
		size := 1
		for _, value := range c.Values {
			size = max(size, len(value.List))
		}
		w.Populations = append(w.Populations, &Group{Component: c, Name: c.Name, Pos: c.Pos, Size: size})
	}
	if len(w.Populations) == 0 {
		w.Experiment.Duration = 0
		w.Warnf(w.Pos, "there is nothing here to simulate").Hintf("a component class runs only in a component or population that gives it values")
	}
}

// warnOfStarts names the moving states of cells that start at 0 only because the source says nothing.
func (w *writer) warnOfStarts() {
	for _, g := range w.Populations {
		names := slices.DeleteFunc(g.Lacking(State), func(name string) bool {
			return equationOf(g.Class.Start.Rates, g.Class.Variable(name)) == nil
		})
		if len(names) > 0 && !w.Lenient {
			w.Warnf(g.Component.Pos, "%s has no initial value for %s, so 0 is taken", g.Component.Name, strings.Join(names, ", ")).Hintf("add an <Initial> for each")
		}
	}
}

// writeTypes writes each class once, to suit all its components, and then those.
func (w *writer) writeTypes() {
	classes, components, uses := slices.Clone(w.Classes), slices.Clone(w.Components), map[*Class][]*Component{}
	for _, g := range w.Groups() {
		components = append(components, g.Component)
	}
	for _, c := range components {
		if !slices.Contains(uses[c.Class], c) {
			classes, uses[c.Class] = append(classes, c.Class), append(uses[c.Class], c)
		}
	}
	for _, class := range classes {
		if w.types[class] == nil {
			w.types[class] = w.translate(class, uses[class])
		}
	}
	for _, c := range components {
		if w.components[c] == "" && !w.Failed() {
			w.components[c] = w.types[c.Class].writeComponent(c)
		}
	}
}
