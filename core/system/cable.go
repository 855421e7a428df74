package system

import (
	"maps"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/neuroml"
)

// endShare is the area given to a node without membrane, as a share of its section's first compartment. The
// cell's equation divides by the area, and this is too little to matter.
const endShare = 1e-10

// Cable tells how the instances of a population make up cells. Each instance is one compartment, and follows the
// equations of the whole cell with that compartment's area and properties, which Population.Properties gives in
// place of the variables' own expressions. The axial currents are to be added to the rate of Potential.
type Cable struct {
	Cells     int
	Potential *Var
	// Nodes and Capacitances describe one cell.
	Nodes        []neuroml.Compartment
	Capacitances []float64
	// Instances has, cell by cell, the instance of each node.
	Instances []int32
	// Zones cut the instances into runs that have the same channels and species.
	Zones []Zone

	cells  *Population
	places []int32 // the inverse of Instances
}

// Zone is the instances from First up to End. The variables of its Absent scopes stay 0.
type Zone struct {
	First, End int
	Absent     map[*Scope]bool
}

func (c *Cable) instanceAt(cell int32, site neuroml.Site) int32 {
	return c.Instances[int(cell)*len(c.Nodes)+c.cells.Unit.Cell.CompartmentAt(site)]
}

// ZoneOf returns the zone of an instance.
func (c *Cable) ZoneOf(instance int) *Zone {
	return &c.Zones[slices.IndexFunc(c.Zones, func(z Zone) bool { return instance < z.End })]
}

// Locate returns the cell and the node that an instance is.
func (c *Cable) Locate(instance int) (cell, node int) {
	return int(c.places[instance]) / len(c.Nodes), int(c.places[instance]) % len(c.Nodes)
}

func (c *Cable) path(instance int) string {
	cell, node := c.Locate(instance)
	unit := c.cells.Unit
	path := c.cells.scopePath(cell, unit.Scopes[0])
	if unit.extended() {
		path += "/" + unit.Cell.SegmentAt(node).ID
	}
	return path
}

// Discretise returns a system in which each cell with a morphology is cut into NEURON's compartments, with its
// synapses, inputs, connections and recordings moved to them. The system itself is not changed.
func (s *System) Discretise() (*System, error) {
	if !slices.ContainsFunc(s.Populations, func(p *Population) bool { return p.Unit.Cell != nil }) {
		return s, nil
	}
	d := &discretiser{lowering: &lowering{sys: new(*s), reported: map[reportKey]bool{}}, copies: map[*Population]*Population{nil: nil}}
	d.sys.Populations, d.sys.Projections, d.sys.Warnings = nil, nil, nil
	for _, p := range s.Populations {
		d.copyPopulation(p)
	}
	for _, p := range d.sys.Populations {
		if p.wired = redirected(p.wired, d.copies); p.Peer != nil {
			p.Peer = &Peer{p.Peer.Name, p.Peer.First, d.copies[p.Peer.Population], slices.Clone(p.Peer.Index)}
		}
	}
	for _, old := range s.Projections {
		p := *old
		p.Source, p.Target = d.copies[old.Source], d.copies[old.Target]
		p.From, p.To = p.Source.located(old.From, old.Sites), p.Target.located(old.To, nil)
		d.sys.Projections = append(d.sys.Projections, &p)
	}
	if len(d.errors) == 0 {
		d.moved = d.sys.sortInstances()
		d.feedInputs()
		d.moveProbes(&d.sys.Experiment)
	}
	if len(d.errors) > 0 {
		return nil, d.errors
	}
	return d.sys, nil
}

type discretiser struct {
	*lowering
	copies map[*Population]*Population
	moved  map[*Population][]int32
}

// located turns indices of cells into those of compartments; with no sites, each cell's default one is meant.
func (p *Population) located(indices []int32, sites []neuroml.Site) []int32 {
	result := slices.Clone(indices)
	if p == nil || p.Cable == nil {
		return result
	}
	site := p.Unit.Cell.DefaultSite()
	for i, cell := range indices {
		if sites != nil {
			site = sites[i]
		}
		result[i] = p.Cable.instanceAt(cell, site)
	}
	return result
}

func (d *discretiser) copyPopulation(old *Population) {
	p := new(*old)
	p.Host, p.Children, p.Properties = d.copies[old.Host], nil, maps.Clone(old.Properties)
	p.HostIndex = p.Host.located(old.HostIndex, old.Sites)
	if d.copies[old], d.sys.Populations = p, append(d.sys.Populations, p); p.Host != nil {
		p.Host.Children = append(p.Host.Children, p)
	}
	if p.Unit.Cell == nil {
		return
	}
	root := p.Unit.Scopes[0]
	potential := root.own(neuroml.Potential)
	switch {
	case potential == nil || potential.Kind != State || root.own(neuroml.SurfaceArea) == nil || root.own(neuroml.SpecificCapacitance) == nil:
		if p.Unit.extended() {
			d.report(diag.Errorf(root.Component.Pos, "%s cannot be cut into compartments, since its type has dynamics of its own", describe(root.Component)).
				Hintf("keep the variables v, surfaceArea and totSpecCap of the type cell"))
		}
	case p.Unit.extended() && (p.Role == Attached || p.Host != nil && p.Host.Count > 1):
		d.report(diag.Errorf(p.Pos, "cells of several compartments cannot stand within another population").Hintf("put their population in the network itself"))
	default:
		p.Cable = &Cable{Cells: old.Count, Potential: potential, Nodes: p.Unit.Cell.Compartments, cells: old}
		p.cutIntoZones()
		d.setLocalValues(p)
	}
}

// cutIntoZones numbers the compartments zone by zone, so that one kernel can step each zone of all the cells.
func (p *Population) cutIntoZones() {
	cable, cell := p.Cable, p.Unit.Cell
	var parts []*Scope
	var regions []neuroml.Region
	for _, scope := range p.Unit.Scopes {
		if region, placed := cell.RegionOf(scope.Component); placed {
			parts, regions = append(parts, scope), append(regions, region)
		}
	}
	var keys []string
	nodes := map[string][]int{}
	for k, node := range cable.Nodes {
		absent := make([]byte, len(parts))
		for i, region := range regions {
			if node.Area == 0 && len(cable.Nodes) > 1 || !cell.Covers(region, node.Section.Segments[0]) {
				absent[i] = 1
			}
		}
		if nodes[string(absent)] = append(nodes[string(absent)], k); len(nodes) > len(keys) {
			keys = append(keys, string(absent))
		}
	}
	cable.Instances, p.Count = make([]int32, cable.Cells*len(cable.Nodes)), 0
	for _, key := range keys {
		zone := Zone{First: p.Count, Absent: map[*Scope]bool{}}
		for i, part := range parts {
			zone.Absent[part] = key[i] == 1
		}
		for _, scope := range p.Unit.Scopes {
			zone.Absent[scope] = zone.Absent[scope] || zone.Absent[scope.Parent]
		}
		for c := range cable.Cells {
			for _, k := range nodes[key] {
				cable.Instances[c*len(cable.Nodes)+k] = int32(p.Count)
				p.Count, cable.places = p.Count+1, append(cable.places, int32(c*len(cable.Nodes)+k))
			}
		}
		zone.End = p.Count
		cable.Zones = append(cable.Zones, zone)
	}
	if p.Host != nil && len(cable.Nodes) > 1 {
		p.HostIndex = make([]int32, p.Count)
	}
}

func (d *discretiser) setLocalValues(p *Population) {
	cable, cell, root := p.Cable, p.Unit.Cell, p.Unit.Scopes[0]
	spread := func(v *Var, value func(cell, node int) float64) {
		column := make([]float64, p.Count)
		for i, instance := range cable.Instances {
			column[instance] = value(i/len(cable.Nodes), i%len(cable.Nodes))
		}
		if v != nil {
			p.Properties[v] = column
		}
	}
	for v, values := range cable.cells.Properties {
		spread(v, func(cell, _ int) float64 { return values[cell] })
	}
	byNode := func(v *Var, values []float64) { spread(v, func(_, node int) float64 { return values[node] }) }
	setting := func(name string, settings []neuroml.Setting) []float64 {
		values := make([]float64, len(cable.Nodes))
		for k, node := range cable.Nodes {
			var found bool
			// A threshold is often given for the soma alone, and a connection from elsewhere then takes that.
			if values[k], found = cell.On(node.Section, settings); !found && len(settings) > 0 {
				values[k] = settings[len(settings)-1].Value
			}
		}
		byNode(root.own(name), values)
		return values
	}
	setting(neuroml.InitialPotential, cell.InitialPotentials)
	setting(neuroml.Threshold, cell.Thresholds)
	cable.Capacitances = setting(neuroml.SpecificCapacitance, cell.Capacitances)
	areas := make([]float64, len(cable.Nodes))
	for k, node := range cable.Nodes {
		if areas[k] = node.Area; node.Area == 0 && len(areas) > 1 {
			areas[k] = endShare * cable.Nodes[1].Area
		}
		if cable.Capacitances[k] *= areas[k]; !(cable.Capacitances[k] > 0) {
			d.report(diag.Errorf(node.Section.Pos, "%s has no capacitance", node.Section.Name).Hintf("give it a positive diameter and specificCapacitance"))
		}
	}
	if _, given := cell.On(cell.Sections[0], cell.Resistivities); len(areas) > 1 && !given {
		d.report(diag.Errorf(cell.Sections[0].Pos, "%s is divided, but has no resistivity", cell.Sections[0].Name).Hintf("add a <resistivity>"))
	}
	byNode(root.own(neuroml.SurfaceArea), areas)
	for _, placement := range cell.Channels {
		if i := slices.IndexFunc(p.Unit.Scopes, func(s *Scope) bool { return s.Component == placement.Component }); i >= 0 {
			for name, values := range cell.LocalValues(placement) {
				byNode(p.Unit.Scopes[i].own(name), values)
			}
		}
	}
}

func (d *discretiser) move(old *Population, index int, site neuroml.Site) (*Population, int) {
	p := d.copies[old]
	if p.Cable != nil {
		index = int(p.Cable.instanceAt(int32(index), site))
	}
	if to := d.moved[p]; to != nil {
		index = int(to[index])
	}
	return p, index
}

// copied returns copies of some items, each after a change.
func copied[T any](items []*T, change func(*T)) []*T {
	copies := make([]*T, len(items))
	for i, item := range items {
		copies[i] = new(*item)
		change(copies[i])
	}
	return copies
}

func (d *discretiser) moveProbes(e *Experiment) {
	moveProbe := func(probe *Probe) {
		probe.Population, probe.Index = d.move(probe.Population, probe.Index, probe.Site)
		if cable := probe.Population.Cable; cable != nil && cable.ZoneOf(probe.Index).Absent[probe.Var.Scope] {
			d.report(diag.Errorf(probe.Component.Pos, "the path %q selects nothing: the segment has no %s", probe.Path, probe.Var.Scope.Name).
				Hintf("name a segment of the group on which it lies"))
		}
	}
	e.copyProbes(moveProbe, func(probe *EventProbe) {
		probe.Population, probe.Index = d.move(probe.Population, probe.Index, probe.Site)
	})
}
