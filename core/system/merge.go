package system

import (
	"maps"
	"slices"

	"lemshub/core/expr"
)

// Merged returns a system in which the linear synapses of one population on one host are one instance, whose states
// are the sums of theirs. Results differ only by rounding. Each event brings its connection's weight as an Impulse
// into the Property; a synapse that is recorded stays by itself. The system itself is not changed.
func (s *System) Merged() *System {
	uses := s.usesOfPopulations()
	merged, copies := s, map[*Population]*Population(nil)
	for _, p := range s.Populations {
		use := uses[p]
		if p.Role != Attached || p.Count < 2 || p.Peer != nil || p.Cable != nil || len(p.Children) > 0 || use.barred {
			continue
		}
		a := superposes(p)
		if a == nil || slices.ContainsFunc(use.summed, func(v *Var) bool { return !a.adds(v.Ref()) }) {
			continue
		}
		if places, kept := mergePlaces(p, use.recorded); len(kept) < p.Count {
			if copies == nil {
				merged, copies = s.shallowCopy()
			}
			merged.merge(copies[p], places, kept, a.weight)
		}
	}
	return merged
}

// populationUse is what the rest of a system does with a population.
type populationUse struct {
	barred   bool // something tells its instances apart
	summed   []*Var
	recorded map[int]bool
}

func (s *System) usesOfPopulations() map[*Population]*populationUse {
	uses := map[*Population]*populationUse{}
	for _, p := range s.Populations {
		uses[p] = &populationUse{recorded: map[int]bool{}}
	}
	for _, p := range s.Populations {
		for v, sources := range p.Sources {
			for _, source := range sources {
				use := uses[source.Population]
				use.summed, use.barred = append(use.summed, source.Var), use.barred || source.Index != nil || v.Origin.Reduce != expr.Add
			}
		}
	}
	for _, p := range s.Projections {
		// Whether such an event comes before or after a synapse's step depends on when each was attached.
		racing := p.Source.Role == Attached && (p.Delays == nil || slices.Contains(p.Delays, 0))
		uses[p.Source].barred = true
		uses[p.Target].barred = uses[p.Target].barred || p.Impulse != nil || racing
	}
	for _, file := range s.Experiment.EventFiles {
		for _, probe := range file.Sources {
			uses[probe.Population].barred = true
		}
	}
	s.Experiment.eachProbe(func(probe *Probe) { uses[probe.Population].recorded[probe.Index] = true })
	return uses
}

func (e *Experiment) eachProbe(visit func(*Probe)) {
	for _, file := range e.DataFiles {
		for _, probe := range file.Columns {
			visit(probe)
		}
	}
	for _, display := range e.Displays {
		for _, probe := range display.Lines {
			visit(probe)
		}
	}
}

// mergePlaces gives each instance's index after merging, and for each of those the first instance that it stands for.
func mergePlaces(p *Population, recorded map[int]bool) (places, kept []int32) {
	places = make([]int32, p.Count)
	shared, sharedHost := int32(0), int32(-1)
	for i, host := range p.HostIndex {
		alone := len(recorded) > 0 && recorded[i]
		if !alone && host == sharedHost {
			places[i] = shared
			continue
		}
		if places[i], kept = int32(len(kept)), append(kept, int32(i)); !alone {
			shared, sharedHost = places[i], host
		}
	}
	return places, kept
}

func picked[T any](items []T, indices []int32) []T {
	if items == nil {
		return nil
	}
	result := make([]T, len(indices))
	for i, index := range indices {
		result[i] = items[index]
	}
	return result
}

func (s *System) merge(p *Population, places, kept []int32, weight *Var) {
	for _, projection := range s.Projections {
		if projection.Target != p {
			continue
		}
		if weight != nil {
			projection.Impulse = &Impulse{Into: weight, Values: picked(p.Properties[weight], projection.To)}
		}
		projection.To = picked(places, projection.To)
	}
	s.Experiment.eachProbe(func(probe *Probe) {
		if probe.Population == p {
			probe.Index = int(places[probe.Index])
		}
	})
	p.Count = len(kept)
	p.HostIndex, p.Serial, p.IDs, p.Sites = picked(p.HostIndex, kept), picked(p.Serial, kept), picked(p.IDs, kept), picked(p.Sites, kept)
	for v, values := range p.Properties {
		p.Properties[v] = picked(values, kept)
	}
	for _, sources := range p.Sources {
		for i := range sources {
			sources[i].Index = picked(sources[i].Index, kept)
		}
	}
}

// shallowCopy copies everything that names a population, but none of the arrays.
func (s *System) shallowCopy() (*System, map[*Population]*Population) {
	c, copies := new(*s), map[*Population]*Population{}
	c.Populations = copied(s.Populations, func(*Population) {})
	for i, p := range s.Populations {
		copies[p] = c.Populations[i]
	}
	for _, p := range c.Populations {
		p.Host, p.Children, p.Properties, p.Sources = copies[p.Host], nil, maps.Clone(p.Properties), redirected(p.Sources, copies)
		if p.Host != nil {
			p.Host.Children = append(p.Host.Children, p)
		}
		if p.Peer != nil {
			p.Peer = &Peer{p.Peer.Name, p.Peer.First, copies[p.Peer.Population], p.Peer.Index}
		}
	}
	c.Projections = copied(s.Projections, func(p *Projection) { p.Source, p.Target = copies[p.Source], copies[p.Target] })
	c.Experiment.copyProbes(func(probe *Probe) { probe.Population = copies[probe.Population] },
		func(probe *EventProbe) { probe.Population = copies[probe.Population] })
	return c, copies
}

// redirected copies the sources of inputs, for a copy of the system.
func redirected(inputs map[*Var][]Source, copies map[*Population]*Population) map[*Var][]Source {
	result := map[*Var][]Source{}
	for v, sources := range inputs {
		for _, source := range sources {
			source.Population = copies[source.Population]
			result[v] = append(result[v], source)
		}
	}
	return result
}

// copyProbes gives the experiment probes of its own, each after a change.
func (e *Experiment) copyProbes(change func(*Probe), changeEvents func(*EventProbe)) {
	e.DataFiles = copied(e.DataFiles, func(file *DataFile) { file.Columns = copied(file.Columns, change) })
	e.Displays = copied(e.Displays, func(display *Display) { display.Lines = copied(display.Lines, change) })
	e.EventFiles = copied(e.EventFiles, func(file *EventFile) { file.Sources = copied(file.Sources, changeEvents) })
}
