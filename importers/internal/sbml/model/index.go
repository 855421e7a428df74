package model

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
)

const (
	ruleTags = "algebraicRule assignmentRule rateRule " +
		"compartmentVolumeRule speciesConcentrationRule specieConcentrationRule parameterRule"
	referenceTags = "speciesReference specieReference"
	modelTags     = "listOfFunctionDefinitions listOfUnitDefinitions listOfCompartmentTypes listOfSpeciesTypes " +
		"listOfCompartments listOfSpecies listOfParameters listOfInitialAssignments listOfRules listOfConstraints " +
		"listOfReactions listOfEvents listOfSubmodels listOfPorts"
	// anywhereTags may stand in every element.
	anywhereTags = "listOfReplacedElements replacedBy"
)

// contents says what each element may hold. Anything else is a fault, because it might have been meant to change
// the mathematics.
var contents = func() map[string][]string {
	lists := map[string][]string{}
	for holders, tags := range map[string]string{
		"model modelDefinition":                modelTags,
		"listOfFunctionDefinitions":            "functionDefinition",
		"listOfUnitDefinitions":                "unitDefinition",
		"unitDefinition":                       "listOfUnits",
		"listOfUnits":                          "unit",
		"listOfCompartmentTypes":               "compartmentType",
		"listOfSpeciesTypes":                   "speciesType",
		"listOfCompartments":                   "compartment",
		"listOfSpecies":                        "species specie",
		"listOfParameters":                     "parameter",
		"listOfLocalParameters":                "localParameter",
		"listOfInitialAssignments":             "initialAssignment",
		"listOfRules":                          ruleTags,
		"listOfConstraints":                    "constraint",
		"constraint":                           "math message",
		"listOfReactions":                      "reaction",
		"reaction":                             "listOfReactants listOfProducts listOfModifiers kineticLaw",
		"listOfReactants listOfProducts":       referenceTags,
		"listOfModifiers":                      "modifierSpeciesReference",
		referenceTags:                          "stoichiometryMath",
		"kineticLaw":                           "math listOfParameters listOfLocalParameters",
		"listOfEvents":                         "event",
		"event":                                "trigger delay priority listOfEventAssignments",
		"listOfEventAssignments":               "eventAssignment",
		"listOfSubmodels":                      "submodel",
		"submodel":                             "listOfDeletions",
		"listOfDeletions":                      "deletion",
		"listOfPorts":                          "port",
		"listOfReplacedElements":               "replacedElement",
		"replacedElement replacedBy":           "sBaseRef sbaseRef",
		"port deletion sBaseRef sbaseRef":      "sBaseRef sbaseRef",
		ruleTags:                               "math",
		"functionDefinition initialAssignment": "math",
		"trigger delay priority":               "math",
		"eventAssignment stoichiometryMath":    "math",
	} {
		for holder := range strings.FieldsSeq(holders) {
			lists[holder] = strings.Fields(tags + " " + anywhereTags)
		}
	}
	return lists
}()

// definition is a model element, with what its references can name.
type definition struct {
	*file
	element *etree.Element
	// Each kind of identifier has names of its own.
	ids, metaids, ports, units map[string]*etree.Element
	replacements               []*etree.Element // each replacedElement and replacedBy
	size                       int              // in elements, without the mathematics
}

func (f *file) define(element *etree.Element) *definition {
	if d := f.definitions[element]; d != nil {
		return d
	}
	type names = map[string]*etree.Element
	d := &definition{file: f, element: element, ids: names{}, metaids: names{}, ports: names{}, units: names{}}
	f.definitions[element] = d
	d.index(element)
	return d
}

func (d *definition) index(parent *etree.Element) {
	allowed, known := contents[parent.Tag]
	if !known {
		allowed = strings.Fields(anywhereTags)
	}
	isList := strings.HasPrefix(parent.Tag, "listOf")
	children := d.children(parent)
	for i, e := range children {
		switch {
		case d.Full():
			return
		case !slices.Contains(allowed, e.Tag):
			d.fail(e, "", "SBML has no <%s> in a <%s>", e.Tag, parent.Tag).Hintf("%s", diag.Suggest(e.Tag, allowed, "remove it"))
		case !isList && slices.ContainsFunc(children[:i], func(earlier *etree.Element) bool { return earlier.Tag == e.Tag }):
			d.fail(e, "", "the <%s> has a second <%s>", parent.Tag, e.Tag).Hintf("join the two")
		case e.Tag != "math" && e.Tag != "message":
			d.size++
			d.register(e)
			d.index(e)
		}
	}
}

func (d *definition) register(e *etree.Element) {
	if metaid := attribute(e, "metaid"); metaid != "" {
		d.metaids[metaid] = e
	}
	names := d.ids
	switch {
	case e.Tag == "replacedElement" || e.Tag == "replacedBy":
		d.replacements = append(d.replacements, e)
	case e.Tag == "port":
		names = d.ports
	case e.Tag == "unitDefinition":
		names = d.units
	case e.Tag == "parameterRule", isLocal(e): // the name of the first is that of its parameter
		return
	}
	if id := d.id(e); names[id] != nil {
		line, _ := d.Pos(names[id]).LineColumn()
		d.fail(e, "id", "the id %q is taken by the <%s> on line %d", id, names[id].Tag, line).Hintf("rename one")
	} else if id != "" {
		names[id] = e
	}
}

func isLocal(e *etree.Element) bool {
	return e.Tag == "localParameter" || e.Tag == "parameter" && e.Parent().Parent().Tag == "kineticLaw"
}
