package neuroml

import (
	"slices"

	"lemshub/core/lems"
)

// Biophysics is what a cell's membrane and interior hold. Lists are in document order.
type Biophysics struct {
	Capacitances      []Setting // specific
	Resistivities     []Setting
	InitialPotentials []Setting
	Thresholds        []Setting
	Channels          []*Placement
	Species           []*Species
	NonUniform        []*lems.Component // channel densities that vary over the cell
}

// Setting is a value, in SI units, on a region.
type Setting struct {
	Value     float64
	Region    Region
	Component *lems.Component
}

// Placement puts a channel on a region. Its current law is the dynamics of its component.
type Placement struct {
	Component *lems.Component
	Channel   *lems.Component // nil if the placement has all the equations itself
	Region    Region
	Ion       string // empty for a current that no ion carries
	// Current is the exposure that gives the inward current: a density if PerArea, else that of the whole cell.
	Current string
	PerArea bool
	// Variations make the density non-uniform. Component is then a stand-in; see Cell.Equivalent and Cell.LocalValues.
	Variations []*Variation
}

// Species is an ion whose concentrations follow a model.
type Species struct {
	Component *lems.Component
	Model     *lems.Component
	Region    Region
	Ion       string
}

// The members through which NeuroML's types pass potentials, currents and concentrations.
const (
	Potential           = "v"
	SurfaceArea         = "surfaceArea"
	Temperature         = "temperature"
	InnerConcentration  = "concentration"
	OuterConcentration  = "extConcentration"
	MaximalConductance  = "condDensity"
	OpenConductance     = "gDensity"
	Permeability        = "permeability"
	ReversalPotential   = "erev"
	SpecificCapacitance = "totSpecCap"
	InitialPotential    = "initMembPot"
	Threshold           = "thresh"
)

// Valence gives an ion's charge, which NeuroML leaves to convention. The ion ca2 is calcium in a second pool.
func Valence(ion string) int {
	switch ion {
	case "ca", "ca2":
		return 2
	case "cl":
		return -1
	}
	return 1
}

// PointChannels lists the channel populations of a cell without a morphology.
func PointChannels(c *lems.Component) []*Placement {
	var b Biophysics
	for _, child := range children(c, "baseChannelPopulation") {
		b.add(child)
	}
	return b.Channels
}

func (b *Biophysics) settings() []Setting {
	return slices.Concat(b.Capacitances, b.Resistivities, b.InitialPotentials, b.Thresholds)
}

// regions lists each region on which something lies.
func (b *Biophysics) regions() []Region {
	var regions []Region
	add := func(region Region) {
		if !slices.Contains(regions, region) {
			regions = append(regions, region)
		}
	}
	for _, setting := range b.settings() {
		add(setting.Region)
	}
	for _, species := range b.Species {
		add(species.Region)
	}
	for _, p := range b.Channels {
		add(p.Region)
		for _, v := range p.Variations {
			add(v.Region)
		}
	}
	return regions
}

func (b *Biophysics) read(properties *lems.Component) {
	for _, holder := range properties.Children {
		for _, c := range holder.Children {
			b.add(c)
		}
	}
}

func (b *Biophysics) add(c *lems.Component) {
	setting := func(list *[]Setting) {
		value, _ := c.Value("value")
		*list = append(*list, Setting{Value: value, Region: readRegion(c), Component: c})
	}
	switch t := c.Type; {
	case t.Is("specificCapacitance"):
		setting(&b.Capacitances)
	case t.Is("resistivity"):
		setting(&b.Resistivities)
	case t.Is("initMembPotential"):
		setting(&b.InitialPotentials)
	case t.Is("spikeThresh"):
		setting(&b.Thresholds)
	case t.Is("species"):
		b.Species = append(b.Species, &Species{
			Component: c, Model: c.Reference("concentrationModel"), Region: readRegion(c), Ion: text(c, "ion"),
		})
	case t.Is("baseChannelDensity"):
		b.Channels = append(b.Channels, readPlacement(c, "iDensity", true))
		if len(children(c, "variableParameter")) > 0 {
			b.NonUniform = append(b.NonUniform, c)
		}
	case t.Is("baseChannelPopulation"):
		b.Channels = append(b.Channels, readPlacement(c, "i", false))
	}
}

func readPlacement(c *lems.Component, current string, perArea bool) *Placement {
	ion := text(c, "ion")
	if ion == "non_specific" {
		ion = ""
	}
	return &Placement{
		Component: c, Channel: c.Reference("ionChannel"), Region: readRegion(c), Ion: ion,
		Current: current, PerArea: perArea,
	}
}

// RegionOf returns where a component lies, if it is one of the channel placements or species.
func (b *Biophysics) RegionOf(c *lems.Component) (Region, bool) {
	if i := slices.IndexFunc(b.Channels, func(p *Placement) bool { return p.Component == c }); i >= 0 {
		return b.Channels[i].Region, true
	}
	if i := slices.IndexFunc(b.Species, func(s *Species) bool { return s.Component == c }); i >= 0 {
		return b.Species[i].Region, true
	}
	return Region{}, false
}
