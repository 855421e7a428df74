// Package brian2 exports a system as a Brian 2 script. Each population becomes a NeuronGroup or, if it is a plain
// synapse, a Synapses object; values pass between them as summed variables.
package brian2

import (
	"cmp"

	"lemshub/core/diag"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/target"
)

// Target is the Brian 2 format.
var Target = target.Target{
	Name:    "brian2",
	Summary: "a Brian 2 script",
	Features: []system.Feature{
		system.Events, system.HeldAssignments, system.StepDependence, system.Regimes, system.KineticSchemes,
		system.RandomNumbers, system.Populations, system.NestedPopulations, system.Attachments, system.EventConnections,
		system.Delays, system.Tunnels, system.EventFiles, system.Noise, system.Impulses, system.Wires,
	},
	Build: build,
}

// network is a system in Brian's terms.
type network struct {
	sys     *system.System
	live    *liveness
	initial func(*system.Population, *system.Var) []float64
	groups  []*group
	groupOf map[*system.Population]*group
	wires   []*wire
	limits  target.Unsupported
	stepped bool // the step is part of the model's meaning
}

func build(input target.Input) (target.Output, error) {
	initial, err := flat.InitialValues(input.System)
	if err != nil {
		return target.Output{}, err
	}
	n := &network{sys: input.System, live: findLive(input.System), initial: initial, groupOf: map[*system.Population]*group{}}
	_, counts := n.sys.Uses(system.StepDependence)
	_, noisy := n.sys.Uses(system.Noise)
	n.stepped = counts || noisy
	for _, p := range n.sys.Populations {
		n.groupOf[p] = newGroup(n, p)
		n.groups = append(n.groups, n.groupOf[p])
	}
	for _, p := range n.sys.Projections {
		if p.Impulse != nil && p.Impulse.From != nil {
			n.refuse("an event that carries a state of its sender", p.Pos, p.SourcePort.Scope)
		}
	}
	n.findSynapses()
	for _, g := range n.groups {
		if g.population.Count > 0 {
			g.translate()
		}
	}
	if n.limits != nil {
		return target.Output{}, n.limits
	}
	files, err := writeScript(n, input.Base+"_"+cmp.Or(input.Variant, "brian2"), input.NoGUI)
	return target.Output{Files: files}, err
}

func (n *network) refuse(what string, pos diag.Pos, scope *system.Scope) {
	if pos.Builtin() {
		pos = scope.Component.Pos
	}
	n.limits = append(n.limits, target.Limit{What: what, Pos: pos})
}
