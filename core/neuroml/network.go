package neuroml

import "lemshub/core/lems"

// Holder tells what kind of element holds a network's connections or inputs.
type Holder uint8

// The kinds of holder.
const (
	OtherHolder Holder = iota // the network itself, or a type that NeuroML does not know
	ChemicalProjection
	ElectricalProjection
	ContinuousProjection
	InputList
)

// HolderOf classifies the parent of connecting elements.
func HolderOf(c *lems.Component) Holder {
	switch t := c.Type; {
	case t.Is("projection"):
		return ChemicalProjection
	case t.Is("electricalProjection"):
		return ElectricalProjection
	case t.Is("continuousProjection"):
		return ContinuousProjection
	case t.Is("inputList"):
		return InputList
	}
	return OtherHolder
}

// Weight is the Property that a connection's weight is assigned to.
const Weight = "weight"

// IsSynapse reports whether a component is a synapse, as against an electrode or some other source of current.
func IsSynapse(c *lems.Component) bool { return c.Type.Is("baseSynapse") }

// Location returns where an instance of a populationList stands; its Diameter is 0.
func Location(instance *lems.Component) Point {
	if location := instance.Child("location"); location != nil {
		return readPoint(location)
	}
	return Point{}
}
