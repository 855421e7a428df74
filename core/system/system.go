// Package system is a LEMS model lowered once, for the simulator and the exporters to read: populations of flat
// units, connections as arrays, recordings, and the features that the model uses. All values are in SI units.
package system

import (
	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/neuroml"
)

// System is a model's simulation, ready to run or export.
type System struct {
	Source      string   // the main file, as it was named
	SourceFiles []string // all that were read from disk
	// Populations has hosts before what they hold. The first is the root: one instance of the simulated component.
	Populations []*Population
	Projections []*Projection // in the order in which they were made
	Experiment  Experiment
	Features    []FeatureUse
	Warnings    diag.List
	// Draws counts the random numbers that building used; the simulator's stream goes on from there.
	Draws int
	// Ruled is set if the model has a hub:Values or hub:Projection. jLEMS cannot run it, so there is no order of
	// random draws to be kept.
	Ruled bool
}

// Role tells how a population belongs to its host.
type Role uint8

// The roles of a population.
const (
	Root     Role = iota
	Members       // made by MultiInstantiate, or listed one by one as a populationList does
	Attached      // receivers of connections and ends of tunnels: synapses, inputs, gap junctions
)

// Population is a number of instances of one unit, each held by an instance of the host population.
// The cells of a network are Members of the root; their synapses and inputs are Attached to them.
type Population struct {
	Role  Role
	Unit  *Unit
	Count int
	// Origin is the component that made the instances: the population, or the one that holds the connecting
	// elements (a projection, an input list, or the network itself for explicit inputs).
	Origin *lems.Component
	Pos    diag.Pos // of the element that made the first instance

	Host      *Population
	HostScope *Scope  // the scope of the host's unit that holds the instances
	HostIndex []int32 // for each instance, its host instance; never decreasing
	Set       string  // the Attachments set or Children list; empty for MultiInstantiate, and for a hub:Part in no set
	Children  []*Population

	// Listed has, for members listed one by one, the element of each (with its id and location).
	Listed []*lems.Component
	// Serial orders Attached instances by when they were made, across all populations.
	Serial []int32
	// IDs has, for Attached instances, the id of the element that made each; -1 where that is not a whole number.
	IDs []int32
	// Sites has, for instances attached to an extended cell, where each sits.
	Sites []neuroml.Site
	// Cable is set in a discretised system, for a population whose instances are the compartments of cells.
	Cable *Cable

	// Properties has per-instance values. A Property variable that is absent has its default everywhere.
	Properties map[*Var][]float64
	Peer       *Peer             // the other ends, if these instances are ends of tunnels
	Sources    map[*Var][]Source // what feeds each Input variable of the unit

	// Plain is set for tunnel ends and for receivers made in a ForEach. jLEMS treats those as it does list members:
	// it runs OnStart half as often, and does not honour Simultaneous.
	Plain bool

	members  map[*memberSet]*Population
	ruled    bool              // made by a hub:Projection, so its host reads only what is wired
	wired    map[*Var][]Source // the sources that wires give
	unsorted bool              // HostIndex decreases somewhere, as it may while connections are being made
}

// Peer pairs each instance of a population with the other end of its tunnel.
type Peer struct {
	Name       string
	First      bool // these instances are end A
	Population *Population
	Index      []int32
}

// Source is a variable of another population that feeds an Input.
type Source struct {
	Population *Population
	Var        *Var
	// Index gives, for each reading instance, the instance that it reads. It is nil for a sum or product over a
	// set, where Population.HostIndex tells which instances count.
	Index []int32
	// Wired is set where a hub:Wire meets a FromHost input otherwise than the hosts would. See the feature Wires.
	Wired bool
}

// Projection is event connections between instances of two populations.
type Projection struct {
	Origin     *lems.Component // as in Population
	Source     *Population
	SourcePort *Port
	Target     *Population
	TargetPort *Port
	From, To   []int32        // instance indices, one pair a connection, in the order in which they were made
	Delays     []float64      // one a connection, never negative; nil if all are zero
	Sites      []neuroml.Site // where each connection leaves its source, if that is an extended cell
	Pos        diag.Pos
	Impulse    *Impulse // nil if the events carry no value
}

// Impulse is a value that each event of a projection puts into a variable of its target, before the handlers run.
// Nothing but those handlers reads that variable.
type Impulse struct {
	Into *Var
	// From is a State of the source, read as the event is sent. Where it is nil, each connection has its own of
	// Values, or else all have Value.
	From   *Var
	Value  float64
	Values []float64
}

// At returns the value of one connection, where From is nil.
func (i *Impulse) At(connection int) float64 { return column{i.Value, i.Values}.at(connection) }

// Experiment is what to run and what to record.
type Experiment struct {
	Simulation *lems.Component
	Step       float64
	Length     float64
	Steps      int // the data files have one more row than this
	Seed       int64
	SeedGiven  bool // by the model or the user; otherwise Seed is the default, 1234
	Methods    []MethodChoice
	DataFiles  []*DataFile
	EventFiles []*EventFile
	Displays   []*Display
	ReportFile string
	TimesFile  string
}

// MethodChoice is a Meta element: how one simulator should integrate. A tolerance that is not given is 0.
type MethodChoice struct {
	For, Method                string
	AbsTolerance, RelTolerance float64
	Pos                        diag.Pos
}

// OwnMethod returns what the model asks of our simulator, and so of a target with a solver. It may be all zeros.
func (e *Experiment) OwnMethod() (own MethodChoice) {
	for _, choice := range e.Methods {
		if choice.For == "jnml" {
			own = choice
		}
	}
	return own
}

// DataFile is a table of time and then one column a probe.
type DataFile struct {
	ID      string
	Name    string // the file name, under the path attribute if there is one
	Columns []*Probe
	Pos     diag.Pos
}

// Display is a plot that the model asks for.
type Display struct {
	ID        string
	Title     string
	Lines     []*Probe
	Component *lems.Component
}

// Probe is one variable of one instance.
type Probe struct {
	ID         string
	Path       string // as the model writes it
	Population *Population
	Index      int
	Var        *Var
	Site       neuroml.Site // if the instance is a cell with a morphology
	Component  *lems.Component
}

// EventFile lists the events of some ports.
type EventFile struct {
	ID        string
	Name      string
	TimeFirst bool // TIME_ID, as against ID_TIME
	Sources   []*EventProbe
	Pos       diag.Pos
}

// EventProbe is one out port of one instance.
type EventProbe struct {
	ID         string
	Path       string
	Population *Population
	Index      int
	Port       *Port
	Site       neuroml.Site // if the instance is a cell with a morphology
	Pos        diag.Pos
}
