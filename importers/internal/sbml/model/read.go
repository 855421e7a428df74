package model

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/expr"
	"lemshub/core/xmlread"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/sbml/mathml"
)

// reader holds what all files and instances of a model share.
type reader struct {
	*job.Report
	model       *Model
	includeDirs []string
	formulas    mathml.Reader
	files       []opened
	definitions map[*etree.Element]*definition // of each model element, and of each submodel
	elements    int                            // in all instances so far

	gone     map[object]bool // deleted or replaced
	replaced map[object]replacement
	heirs    map[object]object // for an object that replaces one above it, that one
	symbols  map[object]*Symbol
	factors  map[factorUse]*expr.Expr
}

// Read reads a document, and those that it refers to. The model is incomplete if the report has faults.
func Read(doc *xmlread.Document, includeDirs []string, report *job.Report) *Model {
	r := &reader{
		Report: report, model: &Model{ByID: map[string]*Symbol{}}, includeDirs: includeDirs, formulas: mathml.Reader{Report: report},
		definitions: map[*etree.Element]*definition{}, gone: map[object]bool{}, replaced: map[object]replacement{},
		heirs: map[object]object{}, symbols: map[object]*Symbol{}, factors: map[factorUse]*expr.Expr{},
	}
	f := r.open(doc)
	if f == nil {
		return r.model
	}
	if info, err := os.Stat(doc.File.Path); err == nil {
		r.files = append(r.files, opened{info, f})
	}
	element := doc.Root.SelectElement("model")
	if element == nil {
		f.fail(doc.Root, "", "the file has no model").Hintf("add a <model>")
		return r.model
	}
	main := &instance{definition: f.define(element), submodels: map[*etree.Element]*instance{}}
	if main.instantiate(0); r.Failed() {
		return r.model
	}
	r.model.Label = Label{f.id(element), f.describe(element), f.Pos(element)}
	if r.model.ID == "" {
		r.model.ID, _, _ = strings.Cut(filepath.Base(doc.File.Path), ".")
	}
	r.model.Level, r.model.Version, r.model.TimeUnit = f.level, f.version, main.timeUnit()

	instances := main.all()
	for _, step := range []func(*instance){
		(*instance).declareSymbols, (*instance).readFactors, (*instance).placeSpecies, (*instance).readRules,
		(*instance).readReactions, (*instance).readEvents, (*instance).readConstraints, (*instance).addAliases,
	} {
		for _, in := range instances {
			step(in)
		}
	}
	if slices.Contains(f.packages, "fbc") {
		r.Warnf(f.Pos(doc.Root), "the flux bounds and objectives of the package fbc are not imported").Hintf("a time course does not use them")
	}
	return r.model
}

// declare makes the symbol for an element, with its value from the first of the attributes that it has.
func (in *instance) declare(e *etree.Element, kind Kind, constant bool, attributes ...string) *Symbol {
	o := object{in, e}
	s := &Symbol{Label: Label{o.flatID(), in.describe(e), in.Pos(e)}, Kind: kind}
	s.ref = expr.Expr{Op: expr.Name, Name: s.ID, Symbol: s}
	if in.id(e) == "" {
		in.fail(e, "", "the %s has no id", kind).Hintf("give it one")
	}
	s.Constant = in.level > 1 && in.flag(e, "constant", constant) // in Level 1, a rule may change anything
	for _, name := range attributes {
		value, given := in.number(e, name, 0)
		if given && s.Value != nil {
			in.fail(e, name, "%s has both %s and %s", s, attributes[0], name).Hintf("keep one")
		} else if given {
			s.Value, s.ValueIsConcentration = expr.Num(value), name == "initialConcentration"
		}
	}
	in.symbols[o] = s
	in.model.Symbols = append(in.model.Symbols, s)
	return s
}

func (in *instance) declareSymbols() {
	for _, e := range in.list(in.element, "listOfCompartments") {
		s := in.declare(e, Compartment, true, "size", "volume")
		dimensions, _ := in.number(e, "spatialDimensions", 3)
		s.Pointlike, s.Unit = dimensions == 0 && (in.level == 2 || s.Value == nil), in.sizeUnit(e, dimensions)
		if in.level == 1 && s.Value == nil {
			s.Value = one
		}
	}
	for _, e := range in.list(in.element, "listOfSpecies") {
		s := in.declare(e, Species, false, "initialAmount", "initialConcentration")
		s.OnlySubstance, s.Boundary = in.flag(e, "hasOnlySubstanceUnits", false), in.flag(e, "boundaryCondition", false)
		s.Unit = in.unit(attribute(e, "substanceUnits", "units"), "substance")
	}
	for _, e := range in.list(in.element, "listOfParameters") {
		in.declare(e, Parameter, true, "value").Unit = in.unit(attribute(e, "units"), "")
	}
	for _, e := range in.list(in.element, "listOfReactions") {
		in.declareReaction(e)
	}
}

func (in *instance) declareReaction(e *etree.Element) {
	reaction := in.declare(e, Rate, false)
	reaction.Unit = in.rateUnit()
	for _, reference := range slices.Concat(in.list(e, "listOfReactants"), in.list(e, "listOfProducts")) {
		if in.level > 1 && in.id(reference) != "" {
			s := in.declare(reference, Stoichiometry, in.level == 2, "stoichiometry")
			if in.level == 2 && s.Value == nil {
				s.Value = one
			}
		}
	}
	law := in.child(e, "kineticLaw")
	for _, local := range slices.Concat(in.list(law, "listOfParameters"), in.list(law, "listOfLocalParameters")) {
		s := in.declare(local, LocalParameter, true, "value")
		s.Constant, s.Unit = true, in.unit(attribute(local, "units"), "")
		if _, inherits := in.heirs[object{in, local}]; !inherits {
			s.ID = reaction.ID + "." + in.id(local)
		}
	}
}

func (in *instance) readFactors() {
	in.timeFactor, in.extentFactor = one, one
	if parent := in.parent; parent != nil {
		in.timeFactor = formula.Times(parent.timeFactor, parent.factor(in.submodel, "timeConversionFactor"))
		in.extentFactor = formula.Times(parent.extentFactor, parent.factor(in.submodel, "extentConversionFactor"))
	}
}

// reference resolves an attribute that must name a symbol of some kind. It is nil after a fault.
func (in *instance) reference(e *etree.Element, kind Kind, attributes ...string) *Symbol {
	s, _ := in.target(e, attributes...)
	if s != nil && s.Kind != kind {
		in.fail(e, attributes[0], "%s is not a %s", s, kind).Hintf("give the id of one")
		return nil
	}
	return s
}

// target resolves the first of the attributes that the element has.
func (in *instance) target(e *etree.Element, attributes ...string) (s *Symbol, factor *expr.Expr) {
	for _, name := range attributes {
		if id := attribute(e, name); id != "" {
			return scope{instance: in}.resolve(id, e, name)
		}
	}
	in.fail(e, "", "the <%s> has no %s", e.Tag, attributes[0]).Hintf("add the attribute")
	return nil, one
}

func (in *instance) placeSpecies() {
	fallback := one
	for above := in; above != nil && fallback == one; above = above.parent {
		fallback = above.factor(above.element, "conversionFactor")
	}
	for _, e := range in.list(in.element, "listOfSpecies") {
		s := in.symbols[object{in, e}]
		s.Compartment = in.reference(e, Compartment, "compartment")
		if s.ConversionFactor = in.factor(e, "conversionFactor"); s.ConversionFactor == one {
			s.ConversionFactor = fallback
		}
	}
}

// assigned reads what an element sets, and to what. The symbol is nil if it sets nothing.
func (in *instance) assigned(e *etree.Element, attributes ...string) (*Symbol, Rule) {
	s, factor := in.target(e, attributes...)
	value := scope{instance: in}.value(e)
	switch {
	case s == nil || value == nil:
		return nil, Rule{}
	case s.Kind == Rate:
		in.fail(e, attributes[0], "%s cannot be assigned", s).Hintf("change its kinetic law instead")
		return nil, Rule{}
	case s.Constant && e.Tag != "initialAssignment":
		in.fail(e, attributes[0], "%s is constant, but this <%s> changes it", s, e.Tag).Hintf(`give it constant="false"`)
		return nil, Rule{}
	}
	return s, Rule{formula.Times(value, factor), in.Pos(e)}
}

func (in *instance) readRules() {
	for _, e := range slices.Concat(in.list(in.element, "listOfInitialAssignments"), in.list(in.element, "listOfRules")) {
		if e.Tag == "algebraicRule" {
			if zero := (scope{instance: in}).value(e); zero != nil {
				in.model.Algebraic = append(in.model.Algebraic, &Rule{zero, in.Pos(e)})
			}
			continue
		}
		attributes := []string{"variable"}
		if e.Tag == "initialAssignment" {
			attributes = []string{"symbol"}
		} else if in.level == 1 {
			attributes = []string{"name", "species", "specie", "compartment"}
		}
		s, rule := in.assigned(e, attributes...)
		if s == nil {
			continue
		}
		place, rival := &s.Assignment, s.Initial
		if e.Tag == "initialAssignment" {
			place, rival = &s.Initial, nil
		} else if e.Tag == "rateRule" || attribute(e, "type") == "rate" {
			place, rival, rule.Math = &s.Rate, nil, formula.Over(rule.Math, in.timeFactor)
		} else if rival == nil {
			rival = s.Rate
		}
		for _, earlier := range []*Rule{*place, s.Assignment, rival} {
			if earlier != nil {
				in.fail(e, "", "the model is over-determined: %s is already set at %s", s, earlier.Pos).Hintf("keep one of the two")
			}
		}
		*place = &rule
	}
}

func (in *instance) readReactions() {
	for _, e := range in.list(in.element, "listOfReactions") {
		reaction := &Reaction{Symbol: in.symbols[object{in, e}], Fast: in.flag(e, "fast", false)}
		in.model.Reactions = append(in.model.Reactions, reaction)
		law := in.child(e, "kineticLaw")
		s := scope{in, in.locals(law)}
		if rate := s.value(law); rate != nil {
			reaction.Assignment = &Rule{formula.Times(rate, in.rateFactor()), in.Pos(law)}
		}
		for _, side := range []string{"listOfReactants", "listOfProducts"} {
			for _, reference := range in.list(e, side) {
				reaction.Participants = append(reaction.Participants, Participant{
					in.reference(reference, Species, "species", "specie"), in.stoichiometry(reference), side == "listOfProducts", in.Pos(reference),
				})
			}
		}
		for _, modifier := range in.list(e, "listOfModifiers") {
			in.reference(modifier, Species, "species")
		}
		changes := func(p Participant) bool { return p.Species != nil && !p.Species.Boundary }
		if reaction.Assignment == nil && slices.ContainsFunc(reaction.Participants, changes) {
			fault := in.fail(e, "", "%s has no kinetic law", reaction).Hintf("add a <kineticLaw> with its rate")
			if slices.Contains(in.packages, "fbc") {
				fault.Hintf("a flux balance model, of the SBML package fbc, has no time course and is not supported")
			}
		}
	}
}

// locals gives a kinetic law's own parameters. One that is deleted no longer hides a global one.
func (in *instance) locals(law *etree.Element) map[string]*etree.Element {
	locals := map[string]*etree.Element{}
	for _, tag := range []string{"listOfParameters", "listOfLocalParameters"} {
		list := in.child(law, tag)
		if list == nil {
			continue
		}
		for _, e := range in.children(list) {
			o, id := object{in, e}, in.id(e)
			if locals[id] != nil {
				in.fail(e, "id", "the kinetic law has two parameters %q", id).Hintf("keep one")
			}
			if _, replaced := in.replaced[o]; isLocal(e) && (replaced || !in.gone[o]) {
				locals[id] = e
			}
		}
	}
	return locals
}

func (in *instance) stoichiometry(reference *etree.Element) *expr.Expr {
	holder := in.child(reference, "stoichiometryMath")
	value := scope{instance: in}.value(holder)
	if s := in.symbols[object{in, reference}]; s != nil {
		if value != nil {
			s.Assignment, s.Constant = &Rule{value, in.Pos(holder)}, false
		}
		return s.Ref()
	}
	if value != nil {
		return value
	}
	count, given := in.number(reference, "stoichiometry", 1)
	if !given && in.level == 3 {
		in.fail(reference, "", "the reference to %q has no stoichiometry", attribute(reference, "species")).Hintf(`Level 3 has no default: add stoichiometry="1"`)
	}
	denominator, _ := in.number(reference, "denominator", 1)
	return formula.Over(expr.Num(count), expr.Num(denominator))
}

func (in *instance) readEvents() {
	s := scope{instance: in}
	for _, e := range in.list(in.element, "listOfEvents") {
		event := &Event{
			Label:          Label{Description: in.describe(e), Pos: in.Pos(e)},
			Delay:          s.value(in.child(e, "delay")),
			Priority:       s.value(in.child(e, "priority")),
			UseTriggerTime: in.flag(e, "useValuesFromTriggerTime", true),
		}
		if in.id(e) != "" {
			event.ID = object{in, e}.flatID()
		}
		if event.Delay != nil {
			event.Delay = formula.Times(event.Delay, in.timeFactor)
		}
		for _, assignment := range in.list(e, "listOfEventAssignments") {
			target, rule := in.assigned(assignment, "variable")
			if slices.ContainsFunc(event.Assignments, func(a EventAssignment) bool { return a.Target == target }) {
				in.fail(assignment, "variable", "the event assigns %s twice", target).Hintf("keep one assignment")
			} else if target != nil {
				event.Assignments = append(event.Assignments, EventAssignment{target, rule})
			}
		}
		trigger := in.child(e, "trigger")
		test := s.math(trigger)
		if test == nil {
			in.Warnf(event.Pos, "the event has no trigger, so it never happens").Hintf("give it a <trigger> with mathematics, or remove it")
			continue
		}
		event.Trigger = formula.Truth(test)
		event.InitialValue, event.Persistent = in.flag(trigger, "initialValue", true), in.flag(trigger, "persistent", true)
		in.model.Events = append(in.model.Events, event)
	}
}

func (in *instance) readConstraints() {
	for _, e := range in.list(in.element, "listOfConstraints") {
		if test := (scope{instance: in}).math(e); test != nil {
			constraint := &Constraint{Rule{formula.Truth(test), in.Pos(e)}, text(e.SelectElement("message"))}
			in.model.Constraints = append(in.model.Constraints, constraint)
		}
	}
}

// addAliases lets each id find its symbol, or what has replaced that without a conversion.
func (in *instance) addAliases() {
	add := func(id string, s *Symbol) {
		if s != nil && in.model.ByID[id] == nil {
			in.model.ByID[id] = s
		}
	}
	for id, e := range in.ids {
		if survivor, conversions := (object{in, e}).survivor(); len(conversions) == 0 {
			add(in.prefix+id, in.symbols[survivor])
		}
	}
	if in.parent == nil {
		for _, s := range in.model.Symbols {
			add(s.ID, s)
		}
	}
}
