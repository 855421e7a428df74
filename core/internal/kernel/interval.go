package kernel

import (
	"math"

	"lemshub/core/expr"
)

// Interval is the numbers from Lo to Hi.
type Interval struct{ Lo, Hi float64 }

var everything = Interval{math.Inf(-1), math.Inf(1)}

// between is the interval from one number to another, in either order.
func between(x, y float64) Interval {
	switch {
	case x <= y:
		return Interval{x, y}
	case y < x:
		return Interval{y, x}
	}
	return everything // one is NaN
}

func hull(a, b Interval) Interval { return between(min(a.Lo, b.Lo), max(a.Hi, b.Hi)) }

func (i Interval) has(x float64) bool { return i.Lo <= x && x <= i.Hi }

// point reports whether the interval is one value, which may be NaN.
func (i Interval) point() bool { return !(i.Lo < i.Hi) }

// Enclosure bounds a value of the first lane while one column runs through an interval and the rest stay as they are.
type Enclosure struct {
	machine  *Machine
	varying  Column
	nodes    []enclosed // operands first
	computed []int      // those that are no constants
	bounds   []Interval
	points   []float64
}

// enclosed is a value with all that is needed to compute it looked up beforehand.
type enclosed struct {
	*Value
	operands [3]int
	operator expr.Op
	call     func(float64) float64
}

// Enclose prepares the bounding of a value that is computed from loads alone.
func (m *Machine) Enclose(v *Value, varying Column) *Enclosure {
	e := &Enclosure{machine: m, varying: varying}
	place := map[*Value]int{nil: 0}
	var visit func(v *Value) int
	visit = func(v *Value) int {
		if _, seen := place[v]; !seen {
			node := enclosed{Value: v, operands: [3]int{visit(v.args[0]), visit(v.args[1]), visit(v.args[2])}, operator: operators[v.op]}
			if v.op == opExp || v.op == opCall {
				node.call = expr.Function(v.function)
			}
			place[v], e.nodes = len(e.nodes), append(e.nodes, node)
		}
		return place[v]
	}
	visit(v)
	e.bounds, e.points = make([]Interval, len(e.nodes)), make([]float64, len(e.nodes))
	for i, v := range e.nodes {
		if v.op == opConstant {
			e.bounds[i], e.points[i] = Interval{v.number, v.number}, v.number
		} else {
			e.computed = append(e.computed, i)
		}
	}
	return e
}

// At is the value at one point, exactly as a kernel computes it.
func (e *Enclosure) At(at float64) float64 {
	points := e.points
	for _, i := range e.computed {
		v := &e.nodes[i]
		x := points[v.operands[0]]
		switch v.op {
		case opLoad:
			if x = at; v.column != e.varying {
				x = e.machine.memory[v.column]
			}
		case opAdd:
			x += points[v.operands[1]]
		case opSub:
			x -= points[v.operands[1]]
		case opMul:
			x *= points[v.operands[1]]
		case opExp, opCall:
			x = v.call(x)
		case opSelect:
			if x != 0 {
				x = points[v.operands[1]]
			} else {
				x = points[v.operands[2]]
			}
		default:
			x = expr.Binary(v.operator, x, points[v.operands[1]])
		}
		points[i] = x
	}
	return points[len(points)-1]
}

// Over bounds the value. The bounds are not tight where the varying column is used more than once.
func (e *Enclosure) Over(lo, hi float64) Interval {
	for _, i := range e.computed {
		v := &e.nodes[i]
		x, y, z := e.bounds[v.operands[0]], e.bounds[v.operands[1]], e.bounds[v.operands[2]]
		switch {
		case v.op == opLoad && v.column == e.varying:
			x = Interval{lo, hi}
		case v.op == opLoad:
			x = Interval{e.machine.memory[v.column], e.machine.memory[v.column]}
		case v.op == opExp:
			x = Interval{v.call(x.Lo), v.call(x.Hi)}
		case v.op == opCall:
			x = boundCall(v.function, v.call, x)
		case v.op == opSelect && !x.point():
			x = hull(y, z)
		case v.op == opSelect && x.Lo != 0:
			x = y
		case v.op == opSelect:
			x = z
		case v.op == opMul && v.args[0] == v.args[1] && !x.point():
			x = boundBinary(expr.Pow, x, Interval{2, 2})
		default:
			x = boundBinary(v.operator, x, y)
		}
		e.bounds[i] = x
	}
	return e.bounds[len(e.bounds)-1]
}

var operators = func() map[opcode]expr.Op {
	inverse := map[opcode]expr.Op{}
	for op, code := range opcodes {
		inverse[code] = op
	}
	return inverse
}()

func boundBinary(op expr.Op, x, y Interval) Interval {
	if x.point() && y.point() {
		value := expr.Binary(op, x.Lo, y.Lo)
		return Interval{value, value}
	}
	var corners Interval
	switch op {
	case expr.Add:
		return between(x.Lo+y.Lo, x.Hi+y.Hi)
	case expr.Sub:
		return between(x.Lo-y.Hi, x.Hi-y.Lo)
	case expr.Mul:
		corners = between(x.Lo*y.Lo, x.Hi*y.Hi)
	default:
		corners = between(expr.Binary(op, x.Lo, y.Lo), expr.Binary(op, x.Hi, y.Hi))
	}
	if !x.point() && !y.point() {
		corners = hull(corners, between(expr.Binary(op, x.Lo, y.Hi), expr.Binary(op, x.Hi, y.Lo)))
	}
	switch {
	case op == expr.Div && y.has(0):
		return everything
	case op == expr.Pow && x.has(0):
		return hull(corners, between(math.Pow(0, y.Lo), math.Pow(math.Copysign(0, x.Lo), y.Lo)))
	case (op == expr.Equal || op == expr.NotEqual) && x.Lo <= y.Hi && y.Lo <= x.Hi:
		return Interval{0, 1}
	}
	return corners
}

func boundCall(function string, f func(float64) float64, x Interval) Interval {
	if x.point() {
		return Interval{f(x.Lo), f(x.Lo)}
	}
	// reaches reports whether the interval holds one of the points first + k*period.
	reaches := func(first, period float64) bool { return first+math.Ceil((x.Lo-first)/period)*period <= x.Hi }
	ends := between(f(x.Lo), f(x.Hi))
	switch function {
	case "sin", "cos":
		peak := 0.0
		if function == "sin" {
			peak = math.Pi / 2
		}
		if reaches(peak, 2*math.Pi) || ends == everything {
			ends.Hi = 1
		}
		if reaches(peak+math.Pi, 2*math.Pi) || math.IsInf(ends.Lo, 0) {
			ends.Lo = -1
		}
	case "abs", "cosh":
		if x.has(0) {
			ends.Lo = f(0)
		}
	case "tan":
		if reaches(math.Pi/2, math.Pi) {
			return everything
		}
	}
	return ends
}

// Parts lists the largest values, among those that some others are computed from, that have exactly the given
// tags and are no mere loads.
func Parts(values []*Value, tags Tags) []*Value {
	var parts []*Value
	seen := map[*Value]bool{}
	var visit func(v *Value)
	visit = func(v *Value) {
		if v == nil || seen[v] || v.tags&tags != tags || v.op == opLoad {
			return
		}
		if seen[v] = true; v.tags == tags {
			parts = append(parts, v)
			return
		}
		for _, arg := range v.args {
			visit(arg)
		}
	}
	for _, v := range values {
		visit(v)
	}
	return parts
}
