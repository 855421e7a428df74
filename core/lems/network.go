package lems

import (
	"lemshub/core/diag"
	"lemshub/core/units"
)

// Values gives one number to each of some instances or connections; docs/extensions.md gives the meaning of this
// and of the other elements of a network. It has a Distribution, a List, or else one Value for all.
type Values struct {
	Property     string // empty for a delay
	Value        float64
	List         []float64 // not nil, if the numbers are listed
	Distribution string
	Parameters   []float64   // of the distribution, in the order of the manual
	Unit         *units.Unit // of the numbers and of what is drawn; nil for SI
	Seed         *int64      // nil for the simulation's
	Pos          diag.Pos
}

// Rule tells which pairs a Projection connects.
type Rule string

// The rules.
const (
	AllToAll    Rule = "allToAll"
	OneToOne    Rule = "oneToOne"
	Probability Rule = "probability"
	FanIn       Rule = "fanIn"
	FanOut      Rule = "fanOut"
	Listed      Rule = "list"
)

// The names by which a Wire means the cells at the ends of a Projection.
const (
	SourceEnd = "source"
	TargetEnd = "target"
)

// Projection connects instances by a rule.
type Projection struct {
	ID             string
	Source, Target []string // each a population's id, or projection.part
	Rule           Rule
	Probability    float64
	Number         int     // of FanIn and FanOut
	Repeats        bool    // they may draw one partner several times
	Pairs          []int32 // of Listed: a source, its target, the next source and so on
	Seed           *int64
	Delay          *Values // may be nil
	Parts          []*Part
	Wires          []*Wire
	// Origin stands for the projection where a component is asked for. It has its id and position, and nothing else.
	Origin *Component
	Pos    diag.Pos
}

// Part is the instances of a component that a Projection makes.
type Part struct {
	Name      string
	Component *Component
	PerTarget bool // as against one a connection
	Values    []*Values
	Pos       diag.Pos

	componentID string
}

// Wire passes a variable's value, or events, within each connection of a Projection.
type Wire struct {
	Events      bool
	From, To    Terminal
	Value, Into string // of an impulse
	// Carrier is a component without members, for the instances that bring values where several must be added.
	Carrier *Component
	Pos     diag.Pos
}

// Terminal is a variable or port of SourceEnd, TargetEnd or a Part.
type Terminal struct{ End, Name string }

func (t Terminal) String() string { return t.End + "." + t.Name }

// Values lists the hub:Values of a population.
func (c *Component) Values() []*Values { return c.values }

// Projections lists the component's hub:Projection elements.
func (c *Component) Projections() []*Projection { return c.projections }

// Part returns the part of a name, or nil.
func (p *Projection) Part(name string) *Part {
	for _, part := range p.Parts {
		if part.Name == name {
			return part
		}
	}
	return nil
}

// placeholder makes a component that is in no model.
func placeholder(id, kind string, pos diag.Pos) *Component {
	t := &Type{}
	t.Name, t.Pos = kind, pos
	return &Component{ID: id, Element: kind, Type: t, Pos: pos, extras: noExtras}
}
