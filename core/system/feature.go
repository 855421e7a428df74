package system

import "lemshub/core/diag"

// Feature is something that a model may use and a target may lack. Its value is the name that users see.
type Feature string

// The features of a system. Plain differential equations need none.
const (
	Events             Feature = "events on conditions"
	HeldAssignments    Feature = "held assignments"
	StepDependence     Feature = "conditions that act on every step"
	Regimes            Feature = "regimes"
	KineticSchemes     Feature = "kinetic schemes"
	RandomNumbers      Feature = "random numbers"
	Populations        Feature = "populations"
	NestedPopulations  Feature = "populations within populations"
	Attachments        Feature = "synapses and inputs"
	EventConnections   Feature = "event connections"
	Delays             Feature = "connection delays"
	Tunnels            Feature = "gap junctions and continuous connections"
	AlgebraicLoop      Feature = "derived variables in a loop across components"
	Compartments       Feature = "cells of several segments"
	NonUniformChannels Feature = "non-uniform channel densities"
	EventFiles         Feature = "event files"
	Noise              Feature = "random numbers drawn on every step"
	AlgebraicEquations Feature = "algebraic equations"
	FastReactions      Feature = "fast reactions"
	DelayedValues      Feature = "delayed values"
	Triggers           Feature = "events with SBML's delays, priorities or persistence"
	Impulses           Feature = "events that carry a value"
	QueuedValues       Feature = "delayed events that carry a changing value"
	Wires              Feature = "analogue connections made by a rule"
)

// AllFeatures lists every feature, in the order in which tables show them.
func AllFeatures() []Feature {
	return []Feature{
		Events, HeldAssignments, StepDependence, Regimes, KineticSchemes, RandomNumbers, Populations,
		NestedPopulations, Attachments, EventConnections, Delays, Tunnels, AlgebraicLoop, Compartments,
		NonUniformChannels, EventFiles, Noise, AlgebraicEquations, FastReactions, DelayedValues, Triggers,
		Impulses, QueuedValues, Wires,
	}
}

// FeatureUse is a feature with the place that first brought it in.
type FeatureUse struct {
	Feature Feature
	Pos     diag.Pos
}
