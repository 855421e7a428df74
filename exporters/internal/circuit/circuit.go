// Package circuit rewrites a system in the terms that NineML and SpineML share: classes without nesting, which
// have regimes, transitions and ports; groups of their instances; and projections between the groups.
package circuit

import (
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/printer"
)

// Features are those of a system that Build takes.
func Features() []system.Feature {
	return []system.Feature{
		system.Events, system.HeldAssignments, system.Regimes, system.KineticSchemes, system.RandomNumbers,
		system.Populations, system.NestedPopulations, system.Attachments, system.EventConnections, system.Delays,
		system.Tunnels, system.EventFiles, system.Impulses, system.Wires,
	}
}

// Dialect is what sets one language apart.
type Dialect struct {
	// Language prints the expressions. What it lacks is spelt out in arithmetic where that is possible.
	Language *printer.Language
	Reserved []string
	Random   string // a uniform number between 0 and 1
	// Edges is set if a transition runs when its trigger turns true, and makes all its assignments at once.
	// Otherwise it runs on each step on which the trigger holds, and assigns in order.
	Edges bool
	// Power gives the power of ten of the unit in which a dimension is measured, for a language whose numbers are
	// bare. If it is nil, values are in SI units and every expression must be sound in its dimensions.
	Power func(units.Dimension) int
	// Takes reports whether the language can put a synapse with these wires into a projection. If not, the
	// synapses become a population.
	Takes func(Wiring) bool
}

// Circuit is a whole model. All its expressions are printed, and its values are in the dialect's units.
type Circuit struct {
	Classes     []*Class
	Populations []*Group
	Projections []*Projection
	// Columns and Sources follow the experiment's DataFiles and EventFiles. A source that never sends has no Group.
	Columns, Sources [][]Probe
	// Drawn has the lines of the experiment's Displays.
	Drawn []Probe
	// Names is the namespace of the classes, groups and projections.
	Names *names.Table

	experiment *system.Experiment
}

// Class is equations without values.
type Class struct {
	Name               string
	Parameters, States []Quantity
	Constants          []Value
	Aliases            []Formula // in dependency order
	// Receives take one value each, and Sums any number. Sends name states and aliases.
	Receives, Sums, Sends []Quantity
	EventsIn, EventsOut   []string
	Regimes               []Regime // the first is the initial one
}

// Quantity is a name with a dimension.
type Quantity struct {
	Name      string
	Dimension units.Dimension
}

// Formula gives a quantity's value or, among rates, its derivative.
type Formula struct {
	Quantity
	Text string
}

// Regime is the rates and transitions that hold while it is active.
type Regime struct {
	Name        string
	Rates       []Formula
	Transitions []Transition
}

// Transition runs on its Trigger or, if that is empty, on an event at its Port.
type Transition struct {
	Trigger, Port string
	Assignments   []Formula
	Sends         []string
	Target        string
}

// Group is instances of a class: a population, or the synapses of a projection.
type Group struct {
	Name                string
	Class               *Class
	Size                int
	Parameters, Initial []Value
}

// Value has one number for each instance, or one for all.
type Value struct {
	Quantity
	Numbers []float64
}

// Projection is connections between two populations, sorted by source and then by target. No pair comes twice.
type Projection struct {
	Name           string
	Source, Target *Group
	From, To       []int32
	Delays         []float64 // one for each connection, or one for all
	// Synapse has an instance for each connection, and the projection's name. If it is nil, the one wire of
	// FromSource goes straight to the target.
	Synapse *Group
	Wiring
}

// Wiring is how a synapse is joined to its cells.
type Wiring struct{ FromSource, FromTarget, ToTarget []Wire }

// Wire joins two ports.
type Wire struct {
	Send, Receive string
	Event         bool
	Dimension     units.Dimension
}

// Probe is a send port of one instance.
type Probe struct {
	Group *Group
	Index int
	Port  string
	Power int // of ten, by which the values are multiplied to give SI units
}

// OneToOne reports whether each source is connected to the target of the same index, and to no other.
func (p *Projection) OneToOne() bool {
	for k := range p.From {
		if p.From[k] != p.To[k] {
			return false
		}
	}
	return len(p.From) == p.Source.Size && len(p.From) == p.Target.Size
}

// AllToAll reports whether every pair is connected.
func (p *Projection) AllToAll() bool { return len(p.From) == p.Source.Size*p.Target.Size }

// The ports of a Relay.
const (
	RelayIn  = "incoming"
	RelayOut = "outgoing"
)

// Relay returns a class without a name that sends the sum of the values that it gets.
func Relay(dimension units.Dimension) *Class {
	out := Quantity{RelayOut, dimension}
	return &Class{
		Sums: []Quantity{{RelayIn, dimension}}, Sends: []Quantity{out}, Aliases: []Formula{{out, RelayIn}},
		Regimes: []Regime{{Name: soleRegime}},
	}
}

const soleRegime = "sole"
