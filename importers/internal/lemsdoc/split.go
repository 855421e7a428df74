package lemsdoc

import (
	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
)

const (
	// repeatedAtMost is the size, in nodes, of the largest part that is written out at each of its uses.
	repeatedAtMost = 16
	// nestedAtMost keeps an expression within what parsers take.
	nestedAtMost = 150
)

// splitter moves into derived variables what a LEMS expression cannot hold, or should not repeat.
type splitter struct {
	t     *Type
	uses  map[*expr.Expr]int
	parts map[*expr.Expr]part
	// What the expression in hand belongs to.
	owner string
	pos   diag.Pos
}

// part is an expression that LEMS can hold.
type part struct {
	*expr.Expr
	size, depth int
}

// split leaves If and Delay nodes only at the top of a Derived, where If nodes may chain through their last operand.
func (t *Type) split() {
	s := &splitter{t: t, uses: map[*expr.Expr]int{}, parts: map[*expr.Expr]part{}}
	count := formula.Walker(func(e *expr.Expr) bool {
		for _, operand := range e.Args {
			if len(operand.Args) > 0 {
				s.uses[operand]++
			}
		}
		return true
	})
	t.Transform(func(e *expr.Expr) *expr.Expr {
		s.uses[e]++
		count(e)
		return e
	})
	for _, q := range t.Quantities {
		s.owner, s.pos = q.Name, q.EquationPos()
		if q.Expr != nil {
			q.Expr = s.definition(q.Expr)
		}
		q.Initial, q.Rate, q.Zero = s.plain(q.Initial), s.plain(q.Rate), s.plain(q.Zero)
	}
	t.eachAction(func(place **expr.Expr, name string, pos diag.Pos) {
		s.owner, s.pos = name, pos
		*place = s.plain(*place)
	})
}

func (s *splitter) definition(e *expr.Expr) *expr.Expr {
	switch e.Op {
	case expr.Delay:
		return formula.WithOperands(e, s.plain)
	case expr.If:
		rest := s.plain
		if next := e.Args[2]; next.Op == expr.If && s.uses[next] == 1 {
			rest = s.definition
		}
		return expr.New(expr.If, s.plain(e.Args[0]), s.plain(e.Args[1]), rest(e.Args[2]))
	}
	return s.plain(e)
}

func (s *splitter) plain(e *expr.Expr) *expr.Expr { return s.part(e).Expr }

func (s *splitter) part(e *expr.Expr) part {
	if e == nil || len(e.Args) == 0 {
		return part{e, 1, 1}
	}
	p, known := s.parts[e]
	switch {
	case known:
		return p
	case e.Op == expr.If:
		p = s.variable("_case", s.definition(e))
	case e.Op == expr.Delay:
		p = s.variable("_delayed", s.definition(e))
	default:
		p.Expr = formula.WithOperands(e, func(operand *expr.Expr) *expr.Expr {
			below := s.part(operand)
			p.size, p.depth = p.size+below.size, max(p.depth, below.depth)
			return below.Expr
		})
		p.size, p.depth = p.size+1, p.depth+1
		if p.depth > nestedAtMost || p.size > repeatedAtMost && s.uses[e] > 1 {
			if p = s.variable("_part", formula.Number(p.Expr)); e.Op.IsTruth() {
				p = part{expr.New(expr.Greater, p.Expr, expr.Num(0.5)), 3, 2}
			}
		}
	}
	s.parts[e] = p
	return p
}

func (s *splitter) variable(suffix string, value *expr.Expr) part {
	return part{s.t.Add(&Quantity{Name: s.owner + suffix, Pos: s.pos, Kind: Derived, Expr: value}).Ref(), 1, 1}
}

// stage is where a derived quantity is written. jLEMS computes the stages in turn, each in document order.
type stage uint8

const (
	derivedParameter stage = iota
	derivedVariable
	conditionalVariable
)

// stages sorts the derived quantities so that each comes after those that it reads.
func (t *Type) stages() (sorted [conditionalVariable + 1][]*Quantity) {
	stages := map[*Quantity]stage{}
	var stageOf func(e *expr.Expr) stage
	stageOf = func(e *expr.Expr) stage {
		own := derivedParameter
		switch q := QuantityOf(e); {
		case e.Op == expr.If:
			own = conditionalVariable
		case e.Op == expr.Delay, q != nil && (q.Kind == State || q.Kind == Clock):
			own = derivedVariable
		case q != nil && q.Kind == Derived:
			if _, known := stages[q]; !known {
				stages[q] = derivedVariable // ends a circle, which the loader then reports
				stages[q] = stageOf(q.Expr)
				sorted[stages[q]] = append(sorted[stages[q]], q)
			}
			return stages[q]
		}
		for _, operand := range e.Args {
			own = max(own, stageOf(operand))
		}
		return own
	}
	for _, q := range t.Quantities {
		stageOf(q.Ref())
	}
	return sorted
}
