package model

import (
	"math"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/sbml/mathml"
)

var one = expr.Num(1)

// scope resolves the ids in an instance's formulas, and converts them to the units of the main model.
type scope struct {
	*instance
	locals map[string]*etree.Element
}

// math reads the formula that an element holds. It is nil if there is no element or no formula.
func (s scope) math(holder *etree.Element) *expr.Expr {
	switch {
	case holder == nil:
		return nil
	case s.level == 1:
		return s.formulas.ReadFormula(holder, s, func(id string) bool { return s.locals[id] != nil || s.ids[id] != nil })
	case findAttribute(holder, "formula") != nil && holder.SelectElement("math") == nil:
		s.fail(holder, "formula", "only Level 1 has formulas as text").Hintf("write it as MathML")
	}
	return s.formulas.Read(holder.SelectElement("math"), s)
}

// value is math for a number.
func (s scope) value(holder *etree.Element) *expr.Expr {
	if e := s.math(holder); e != nil {
		return formula.Number(e)
	}
	return nil
}

// resolve finds the symbol for an id in an element, or in one of its attributes. The symbol's value is the id's
// times the factor. After a fault the symbol is nil.
func (s scope) resolve(id string, used *etree.Element, in string) (symbol *Symbol, factor *expr.Expr) {
	element := s.locals[id]
	if element == nil {
		element = s.ids[id]
	}
	if element == nil {
		if !s.Full() {
			s.fail(used, in, "the symbol %q is not defined", id).Hintf("%s", suggest(id, s.ids, "add a compartment, species or parameter with this id"))
		}
		return nil, one
	}
	survivor, conversions := object{s.instance, element}.survivor()
	if symbol = s.symbols[survivor]; symbol == nil {
		s.fail(used, in, "the <%s> %q has no value, or has been deleted", element.Tag, id).
			Hintf("name a compartment, species, parameter, reaction or species reference that is in the model")
		return nil, one
	}
	factor = one
	for _, conversion := range conversions {
		factor = formula.Times(factor, conversion.in.factor(conversion.element, "conversionFactor"))
	}
	if symbol.Kind == Rate { // it is meant in the units of the nearest model that has both the formula and the reaction
		common := s.instance
		for !survivor.in.isBelow(common) {
			common = common.parent
		}
		factor = formula.Times(factor, common.rateFactor())
	}
	return symbol, factor
}

// factor returns the value of the parameter that an attribute names, or 1 without the attribute.
func (in *instance) factor(e *etree.Element, name string) *expr.Expr {
	id := attribute(e, name)
	if id == "" {
		return one
	}
	key := factorUse{object{in, e}, name}
	value, known := in.factors[key]
	if !known {
		in.factors[key] = nil
		value = scope{instance: in}.named(id, e, name)
		in.factors[key] = value
	} else if value == nil {
		in.fail(e, name, "the conversion factor %q is converted by itself", id).Hintf("name a parameter that is not replaced")
		return one
	}
	return value
}

type factorUse struct {
	holder    object
	attribute string
}

// rateFactor converts the instance's reaction rates to those of the main model.
func (in *instance) rateFactor() *expr.Expr { return formula.Over(in.extentFactor, in.timeFactor) }

func (s scope) named(id string, used *etree.Element, in string) *expr.Expr {
	symbol, factor := s.resolve(id, used, in)
	if symbol == nil {
		return expr.Num(math.NaN())
	}
	return formula.Over(symbol.Ref(), factor)
}

// Name implements mathml.Scope, as do the methods that follow.
func (s scope) Name(id string, used *etree.Element) *expr.Expr { return s.named(id, used, "") }

func (s scope) Time() *expr.Expr { return formula.Over(Time, s.timeFactor) }

func (s scope) Delay(value, delay *expr.Expr) *expr.Expr {
	return expr.New(expr.Delay, value, formula.Times(delay, s.timeFactor))
}

func (s scope) RateOf(value *expr.Expr) *expr.Expr {
	return formula.Times(expr.Apply(RateOf, value), s.timeFactor)
}

func (s scope) Function(id string) *mathml.Function {
	if s.ids[id] == nil {
		return nil
	}
	o, _ := object{s.instance, s.ids[id]}.survivor()
	if o.element.Tag != "functionDefinition" || s.gone[o] {
		return nil
	}
	function := &mathml.Function{Math: o.element.SelectElement("math"), Scope: scope{instance: o.in}}
	if annotation := o.element.SelectElement("annotation"); annotation != nil {
		symbols := annotation.SelectElement("symbols")
		function.IsRateOf = symbols != nil && strings.HasSuffix(attribute(symbols, "definition"), "wiki/Derivative")
	}
	return function
}
