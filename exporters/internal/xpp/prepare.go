package xpp

import (
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/scalar"
	"lemshub/exporters/internal/sweep"
)

// XPP finds events and keeps the past once in each dt, so a run that has them gets at least so many steps.
const (
	stepsForEvents = 20_000
	stepsForDelays = 100_000
	// maxStored bounds the numbers that XPP keeps for the sake of those extra steps.
	maxStored = 40_000_000
	// maxDense is the size beyond which CVODE's dense matrices cost more than they save, unless the model is stiff.
	maxDense = 150
)

// prepare rewrites the program into what XPP has.
func (x *export) prepare() {
	x.eachFormula(func(e *expr.Expr) *expr.Expr { return x.shift(e, nil) })
	for _, rule := range x.Rules {
		rule.Test = x.shift(rule.Test, nil)
	}
	// CVODE is the fastest method, but it steps past the end of dt, where XPP's delayed values and solved variables are wrong.
	if x.method = "5dp"; (x.Stiff() || len(x.States)+len(x.Discretes) <= maxDense) && len(x.history) == 0 && len(x.Unknowns) == 0 {
		x.method = "cvode"
	}
	x.scaleUnknowns()
	x.Settle()
	x.addRuleFlags()
	x.capRunaways()
	if x.method == "cvode" {
		x.lockSwitches()
		x.mirrorDiscretes()
	}
	x.closeFlags()
	if len(x.States)+len(x.Discretes) == 0 {
		x.NewDiscrete(x.Time, "idle", "XPP needs one differential equation")
	}
	x.chooseStep()
	x.fitParameters()
}

func (x *export) chooseStep() {
	wanted := 1
	if len(x.history) > 0 {
		wanted = stepsForDelays
	} else if len(x.flags) > 0 {
		wanted = stepsForEvents
	}
	wanted = min(wanted, maxStored/(1+len(x.States)+len(x.Discretes)))
	e := &x.System.Experiment
	x.rowsPerStep = max(1, wanted/max(e.Steps, 1))
	x.dt = e.Step / float64(x.rowsPerStep)
}

// shift gives what an expression was a time lag ago, or now if that is nil. XPP keeps the past of its
// differential equations alone, so each delay moves inwards to those.
func (x *export) shift(e, lag *expr.Expr) *expr.Expr {
	v := flat.VarOf(e)
	switch {
	case e.Op == expr.Delay:
		return x.shift(x.Inline(e.Args[0]), formula.Join(expr.Add, lag, x.shift(e.Args[1], lag)))
	case len(e.Args) > 0 && (e.Op != expr.Call || e.Name != "delay"):
		node := *e
		node.Args = nil
		for _, arg := range e.Args {
			node.Args = append(node.Args, x.shift(arg, lag))
		}
		return &node
	case lag == nil || e.Op == expr.Number:
		return e
	case v == nil:
		return x.shift(e.Args[0], expr.New(expr.Add, lag, x.shift(e.Args[1], lag)))
	case v.Kind == flat.Parameter:
		return e
	case v.Kind == flat.Derived:
		return x.shift(x.Inline(e), lag)
	case v.Kind == flat.Time:
		return expr.New(expr.Sub, e, lag)
	case v.Kind == flat.Unknown:
		x.Refuse("a delayed value of a variable that an algebraic equation gives", v.Pos)
	}
	x.history[v] = v.Value
	length := x.System.Experiment.Length
	if len(x.Sources(lag)) > 0 || scalar.Value(lag) > length { // before time 0 nothing changes
		x.longestLag, lag = max(x.longestLag, 1.01*length), expr.Apply("min", lag, expr.Num(1.01*length))
	} else {
		x.longestLag = max(x.longestLag, scalar.Value(lag))
	}
	return expr.Apply("delay", e, lag)
}

// scaleUnknowns brings the unknowns near 1 and magnifies their equations, since XPP accepts any residual below 0.001.
func (x *export) scaleUnknowns() {
	residual := func(v *flat.Var) float64 { return scalar.Value(x.Inline(v.Expr)) }
	for _, v := range x.Unknowns {
		steepest, at := 0.0, residual(v)
		for _, moved := range x.Unknowns {
			before := moved.Value
			moved.Value += 1e-6 * x.sizes[moved]
			steepest, moved.Value = max(steepest, 1e6*math.Abs(residual(v)-at)), before
		}
		v.Expr = expr.New(expr.Div, v.Expr, expr.Num(roughly(steepest/1e7)))
	}
	for i, v := range x.Unknowns {
		if size := x.sizes[v]; size < 0.1 {
			scaled := *v
			scaled.Name, scaled.Dimension, scaled.Description, scaled.Value = v.Name+"_s", units.Dimension{}, "scaled", v.Value/size
			v.Kind, v.Expr = flat.Derived, expr.New(expr.Mul, scaled.Ref(), expr.Num(size))
			x.Unknowns[i], x.Derived = &scaled, slices.Insert(x.Derived, 0, v)
		}
	}
	x.Forget()
}

// roughly rounds to a power of ten, and gives 1 for what has no size.
func roughly(size float64) float64 {
	if !(size > 0) || math.IsInf(size, 0) {
		return 1
	}
	return math.Pow10(int(math.Round(math.Log10(size))))
}

// capRunaways has the rates read a state as no higher than the threshold that resets it. XPP integrates to the end
// of dt before it looks for events, by when the spike of an exponential integrate-and-fire cell may be infinite.
func (x *export) capRunaways() {
	for _, rule := range x.Rules {
		test := x.Inline(rule.Test)
		moving := slices.DeleteFunc(formula.Split(expr.And, test), func(part *expr.Expr) bool { return !x.drifts(part) })
		if len(moving) != 1 || moving[0].Op != expr.Greater && moving[0].Op != expr.GreaterEq {
			continue
		}
		v, threshold := flat.VarOf(moving[0].Args[0]), moving[0].Args[1]
		resets := slices.ContainsFunc(rule.Steps, func(step flat.Step) bool { return step.Var == v })
		if !resets || v.Kind != flat.State || x.drifts(threshold) || !x.growsFast(v) {
			continue
		}
		capped := *v
		capped.Name, capped.Kind, capped.Description = v.Name+"_cap", flat.Derived, "no higher than the threshold that resets it"
		capped.Expr = expr.New(expr.If, test, threshold, v.Ref())
		x.eachFormula(func(e *expr.Expr) *expr.Expr {
			if e.Calls("delay") {
				return e
			}
			return e.Rewrite(func(node *expr.Expr) *expr.Expr {
				if flat.VarOf(node) == v {
					return capped.Ref()
				}
				return node
			})
		})
		x.Derived = slices.Insert(x.Derived, 0, &capped)
	}
	x.Forget()
}

// growsFast reports whether a state's rate is other than linear in it.
func (x *export) growsFast(v *flat.Var) (fast bool) {
	reads := func(e *expr.Expr) bool { return slices.Contains(x.Sources(e), v) }
	seen := map[*flat.Var]bool{}
	var visit func(node *expr.Expr)
	visit = func(node *expr.Expr) {
		if read := flat.VarOf(node); read != nil && read.Kind == flat.Derived && !seen[read] {
			seen[read] = true
			read.Expr.Walk(visit)
		}
		switch node.Op {
		case expr.Pow, expr.Call:
			fast = fast || reads(node)
		case expr.Mul:
			fast = fast || reads(node.Args[0]) && reads(node.Args[1])
		}
	}
	v.Expr.Walk(visit)
	return fast
}

// lockSwitches gives each switch in time a variable that events set, so that CVODE cannot step over a pulse.
func (x *export) lockSwitches() {
	locked := map[string]*expr.Expr{}
	var lock func(node *expr.Expr) *expr.Expr
	lock = func(node *expr.Expr) *expr.Expr {
		rounds, isStep := node.Op == expr.Call && node.Name == "ceil", node.Op == expr.Call && node.Name == "H"
		if !rounds && !isStep && (node.Op < expr.Less || node.Op > expr.GreaterEq) {
			return node
		}
		whole := x.Inline(node)
		sources := x.Sources(whole)
		if !slices.Contains(sources, x.Time) || slices.ContainsFunc(sources, func(v *flat.Var) bool { return v.Kind == flat.State }) {
			return node
		}
		if isStep {
			above, below := expr.New(expr.Greater, node.Args[0], expr.Num(0)), expr.New(expr.Less, node.Args[0], expr.Num(0))
			return expr.New(expr.If, lock(above), expr.Num(1), expr.New(expr.If, lock(below), expr.Num(0), expr.Num(0.5)))
		}
		if key := identity(whole); locked[key] == nil {
			locked[key] = x.lock(whole, rounds)
		}
		return locked[identity(whole)]
	}
	x.eachFormula(func(e *expr.Expr) *expr.Expr { return e.Rewrite(lock) })
}

func (x *export) lock(e *expr.Expr, rounds bool) *expr.Expr {
	v := x.NewDiscrete(x.Time, "switch", "the present value of a switch in time")
	v.Value = scalar.Value(e)
	add := func(test, value *expr.Expr) {
		x.flags = append(x.flags, flag{about: "a switch in time", test: test, steps: []flat.Step{{Var: v, Value: value}}})
	}
	if !rounds {
		add(formula.Join(expr.And, sweep.IsClear(v), e), expr.Num(1))
		add(formula.Join(expr.And, sweep.IsSet(v), flat.Negate(e)), expr.Num(0))
		return sweep.IsSet(v)
	}
	next, previous := expr.New(expr.Add, v.Ref(), expr.Num(1)), expr.New(expr.Sub, v.Ref(), expr.Num(1))
	add(expr.New(expr.Greater, e.Args[0], v.Ref()), expr.Apply("max", next, e))
	add(expr.New(expr.LessEq, e.Args[0], previous), expr.Apply("min", previous, e))
	return v.Ref()
}

// mirrorDiscretes has the rates read copies of the discrete variables in parameters. If they read the variables,
// CVODE's linear algebra would leave rounding errors in those, and spoil tests for equality.
func (x *export) mirrorDiscretes() {
	x.eachFormula(func(e *expr.Expr) *expr.Expr {
		return e.Rewrite(func(node *expr.Expr) *expr.Expr {
			v := flat.VarOf(node)
			if v == nil || v.Kind != flat.Discrete {
				return node
			}
			if x.mirrors[v] == nil {
				mirror := *v
				mirror.Name, mirror.Kind, mirror.Expr, mirror.Description = v.Name+"_p", flat.Parameter, nil, "a copy that events keep up"
				x.mirrors[v], x.Parameters = &mirror, slices.Insert(x.Parameters, 0, &mirror)
			}
			return x.mirrors[v].Ref()
		})
	})
	x.checkCount(len(x.mirrors), maxParameters, "variables that events change")
}

// fitParameters writes those that XPP has no room for as numbers.
func (x *export) fitParameters() {
	kept, computed := 0, 0
	for _, v := range x.Parameters {
		if v.Expr != nil && len(sweep.Reads(v.Expr)) == 0 {
			v.Expr = nil
		}
		if v.Expr != nil {
			computed++
		}
		// A later formula would not follow a change in an earlier parameter, so all that it reads become numbers too.
		if kept++; kept > maxParameters || v.Expr != nil && computed > maxComputed {
			x.makeLiteral(v)
		}
	}
}

func (x *export) makeLiteral(v *flat.Var) {
	if x.literals[v] {
		return
	}
	if x.literals[v] = true; v.Expr != nil {
		for _, read := range sweep.Reads(v.Expr) {
			x.makeLiteral(read)
		}
	}
}
