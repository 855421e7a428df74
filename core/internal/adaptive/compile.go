package adaptive

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/internal/kernel"
	"lemshub/core/internal/sparse"
)

// What a value depends on between instants.
const (
	onTime kernel.Tags = 1 << iota
	onState
)

// program is a model compiled. Its memory starts with the integrated variables, differential ones first.
type program struct {
	machine *kernel.Machine
	vars    []*flat.Var // by slot
	slots   []int       // by Var.Index
	size    int         // of the integrated vector

	rates, jacobian    *kernel.Kernel
	derive, observe    *kernel.Kernel // store the derived variables that instants read; those that are recorded
	lock, monitor      *kernel.Kernel // store what the switches are now: for the rates; for comparison
	rateOut, jacobiOut kernel.Column
	entries            []sparse.Entry

	timeSwitches, stateSwitches []*toggle
	forcings                    []forcing
	remembered                  []int // the slots whose past is read
	lags                        []float64
	lagVaries                   bool
}

// toggle is a switch: a comparison or a ceiling. The rates see the value that it had at the last instant, so
// they stay smooth within a step, and a step ends where the two part.
type toggle struct {
	live      *kernel.Value
	locked    kernel.Column
	enclosure *kernel.Enclosure // if it depends on time alone

	// Those that depend on the state have:
	gap          *kernel.Value // the difference of the two sides; nil for a ceiling
	seen, gapOut kernel.Column
	tested       bool // some rule, trigger or check depends on it
	periodic     bool
	owner        *flat.Var
}

// pair is a value as it is, and as the rates see it.
type pair struct {
	live, locked *kernel.Value
	periodic     bool // it is made from a sine or the like of something that changes
}

type purpose uint8

const (
	forTests purpose = iota
	forRates
	forInstants // switches no longer matter
)

type compiler struct {
	*program
	b        *kernel.Builder
	purpose  purpose
	toggles  map[*kernel.Value]*toggle
	known    map[moment]pair
	unlocked *kernel.Value // whether the rates see the state's switches live
	owner    *flat.Var
}

// moment is a variable at the present or, for a delay, at an earlier time.
type moment struct {
	v    *flat.Var
	time pair
}

func compile(m *flat.Model, machine *kernel.Machine) (*program, kernel.Column) {
	p := &program{machine: machine, slots: make([]int, len(m.Vars)), size: len(m.States) + len(m.Unknowns)}
	p.vars = slices.Concat(m.States, m.Unknowns, []*flat.Var{m.Time}, m.Discretes, m.Parameters, m.Derived)
	for slot, v := range p.vars {
		p.slots[v.Index] = slot
	}
	machine.NewColumn(len(p.vars))
	unlocked := machine.NewColumn(1)
	c := &compiler{program: p, b: kernel.NewBuilder(), toggles: map[*kernel.Value]*toggle{}, known: map[moment]pair{}}
	c.unlocked = c.b.Load(unlocked)

	for _, test := range tests(m) {
		c.expr(test, pair{})
	}
	c.purpose = forRates
	rates := c.compileRates()
	c.purpose = forInstants
	p.derive, p.observe = c.storeDerived(readAtInstants(m)), c.storeDerived(slices.Concat(m.Columns...))
	c.compileSwitches(rates)
	return p, unlocked
}

func tests(m *flat.Model) []*expr.Expr {
	var all []*expr.Expr
	for _, rule := range m.Rules {
		all = append(all, rule.Test)
	}
	for _, trigger := range m.Triggers {
		all = append(all, trigger.Test)
	}
	for _, check := range m.Checks {
		all = append(all, check.Test)
	}
	return all
}

// readAtInstants lists the variables that tests and steps name.
func readAtInstants(m *flat.Model) []*flat.Var {
	all := tests(m)
	add := func(steps []flat.Step) {
		for _, step := range steps {
			all = append(all, step.Value)
		}
	}
	for _, rule := range m.Rules {
		add(rule.Steps)
	}
	for _, t := range m.Triggers {
		all = append(all, t.Delay, t.Priority)
		add(slices.Concat(t.Assignments, t.Afterwards))
	}
	for _, out := range m.Outlets {
		for _, wire := range out.Wires {
			add(wire.To.Steps)
			for _, rule := range wire.To.ByRegime {
				add(rule.Steps)
			}
		}
	}
	if len(m.Unknowns) > 0 {
		add(m.Start)
	}
	var vars []*flat.Var
	for _, e := range slices.DeleteFunc(all, func(e *expr.Expr) bool { return e == nil }) {
		e.Walk(func(node *expr.Expr) {
			if v := flat.VarOf(node); v != nil {
				vars = append(vars, v)
			}
		})
	}
	return vars
}

func (c *compiler) kernel(stores []kernel.Store) *kernel.Kernel {
	return c.machine.Compile(c.b.Extract(stores))
}

func (c *compiler) storeDerived(vars []*flat.Var) *kernel.Kernel {
	var stores []kernel.Store
	stored := map[*flat.Var]bool{}
	for _, v := range vars {
		if v.Kind == flat.Derived && !stored[v] {
			stored[v] = true
			stores = append(stores, kernel.Store{Column: kernel.Column(c.slots[v.Index]), Value: c.variable(v, pair{}).live})
		}
	}
	return c.kernel(stores)
}

func (c *compiler) compileRates() []*kernel.Value {
	var rates, partials []*kernel.Value
	differentiator := c.b.Differentiator(onState)
	for row, v := range c.vars[:c.size] {
		c.owner = v
		rates = append(rates, c.expr(v.Expr, pair{}).locked)
		for _, partial := range differentiator.Gradient(rates[row]) {
			c.entries, partials = append(c.entries, sparse.Entry{Row: row, Column: int(partial.Column)}), append(partials, partial.Value)
		}
		if own := (sparse.Entry{Row: row, Column: row}); v.Relaxes && !slices.Contains(c.entries, own) {
			c.entries, partials = append(c.entries, own), append(partials, c.expr(expr.Num(0), pair{}).locked)
		}
	}
	c.rates, c.rateOut = c.storeAll(rates)
	c.jacobian, c.jacobiOut = c.storeAll(partials)
	return rates
}

func (c *compiler) storeAll(values []*kernel.Value) (*kernel.Kernel, kernel.Column) {
	first := c.machine.NewColumn(len(values))
	stores := make([]kernel.Store, len(values))
	for i, v := range values {
		stores[i] = kernel.Store{Column: first + kernel.Column(i), Value: v}
	}
	return c.kernel(stores), first
}

func (c *compiler) compileSwitches(rates []*kernel.Value) {
	time := kernel.Column(c.size)
	var locks, watches []kernel.Store
	for _, t := range c.timeSwitches {
		t.enclosure = c.machine.Enclose(t.live, time)
		locks = append(locks, kernel.Store{Column: t.locked, Value: t.live})
	}
	for _, t := range c.stateSwitches {
		t.seen, t.gapOut = c.machine.NewColumn(1), c.machine.NewColumn(1)
		locks, watches = append(locks, kernel.Store{Column: t.locked, Value: t.live}), append(watches, kernel.Store{Column: t.seen, Value: t.live})
		if t.gap != nil {
			rates, watches = append(rates, t.gap), append(watches, kernel.Store{Column: t.gapOut, Value: t.gap})
		}
	}
	c.lock, c.monitor = c.kernel(locks), c.kernel(watches)
	for _, part := range kernel.Parts(rates, onTime) {
		slope := c.b.Derivative(part, c.b.Tagged(time, onTime))
		c.forcings = append(c.forcings, forcing{c.machine.Enclose(part, time), c.machine.Enclose(slope, time)})
	}
}

func same(v *kernel.Value) pair { return pair{v, v, false} }

// variable gives a variable at a time; the zero time is the present.
func (c *compiler) variable(v *flat.Var, time pair) pair {
	slot, past := c.slots[v.Index], time.live != nil
	switch {
	case v.Kind == flat.Parameter:
		return same(c.b.Number(v.Value))
	case v.Kind == flat.Derived:
		at := moment{v, time}
		if _, known := c.known[at]; !known {
			c.known[at] = c.expr(v.Expr, time)
		}
		return c.known[at]
	case v.Kind == flat.Time && past:
		return time
	case v.Kind == flat.Time:
		return same(c.b.Tagged(kernel.Column(slot), onTime))
	case past:
		i := slices.Index(c.remembered, slot)
		if i < 0 {
			i, c.remembered = len(c.remembered), append(c.remembered, slot)
		}
		return pair{c.b.Past(i, time.live, onState), c.b.Past(i, time.locked, onState), false}
	case v.Kind == flat.Discrete:
		return same(c.b.Load(kernel.Column(slot)))
	}
	return same(c.b.Tagged(kernel.Column(slot), onState))
}

func (c *compiler) binary(op expr.Op, x, y pair) pair {
	live := c.b.Binary(op, x.live, y.live)
	locked := live
	if x.live != x.locked || y.live != y.locked {
		locked = c.b.Binary(op, x.locked, y.locked)
	}
	return pair{live, locked, x.periodic || y.periodic}
}

func (c *compiler) expr(e *expr.Expr, time pair) pair {
	b := c.b
	switch e.Op {
	case expr.Number:
		return same(b.Number(e.Value))
	case expr.Name:
		return c.variable(flat.VarOf(e), time)
	case expr.Delay:
		return c.delayed(e, time)
	}
	x := c.expr(e.Args[0], time)
	zero := same(b.Number(0))
	switch {
	case e.Op == expr.Neg:
		return c.binary(expr.Sub, zero, x)
	case e.Op == expr.If:
		yes, no := c.expr(e.Args[1], time), c.expr(e.Args[2], time)
		return pair{b.Select(x.live, yes.live, no.live), b.Select(x.locked, yes.locked, no.locked), yes.periodic || no.periodic}
	case e.Op == expr.Call && e.Name == "H":
		both := c.binary(expr.Add, c.compare(expr.Greater, x, zero), c.compare(expr.GreaterEq, x, zero))
		return c.binary(expr.Mul, both, same(b.Number(0.5)))
	case e.Op == expr.Call && e.Name == "ceil":
		return c.toggle(pair{b.Call(e.Name, x.live), b.Call(e.Name, x.locked), false}, nil)
	case e.Op == expr.Call:
		periodic := (e.Name == "sin" || e.Name == "cos" || e.Name == "tan") && x.live.Tags() != 0
		return pair{b.Call(e.Name, x.live), b.Call(e.Name, x.locked), periodic || x.periodic}
	case e.Op.IsComparison():
		return c.compare(e.Op, x, c.expr(e.Args[1], time))
	}
	return c.binary(e.Op, x, c.expr(e.Args[1], time))
}

func (c *compiler) compare(op expr.Op, x, y pair) pair {
	if op != expr.Equal && op != expr.NotEqual {
		return c.toggle(c.binary(op, x, y), c.b.Binary(expr.Sub, x.live, y.live))
	}
	// In a rate an equality guards a single point, as against 0/0, and must see that point. A test waits for it.
	if c.purpose == forTests {
		c.compare(expr.Less, x, y)
		c.compare(expr.Greater, x, y)
	}
	return c.binary(op, x, y)
}

func (c *compiler) toggle(value pair, gap *kernel.Value) pair {
	tags := value.live.Tags()
	if tags == 0 || c.purpose == forInstants {
		return value
	}
	t := c.toggles[value.live]
	if t == nil {
		t = &toggle{live: value.live, locked: c.machine.NewColumn(1), gap: gap, tested: c.purpose == forTests, periodic: value.periodic, owner: c.owner}
		c.toggles[value.live] = t
		if tags == onTime {
			c.timeSwitches = append(c.timeSwitches, t)
		} else {
			c.stateSwitches = append(c.stateSwitches, t)
		}
	}
	if tags == onTime {
		return pair{value.live, c.b.Load(t.locked), false}
	}
	return pair{value.live, c.b.Select(c.unlocked, value.locked, c.b.Load(t.locked)), false}
}

func (c *compiler) delayed(e *expr.Expr, time pair) pair {
	lag := c.expr(e.Args[1], time)
	fixed, known := lag.live.Constant()
	if known && fixed == 0 {
		return c.expr(e.Args[0], time)
	}
	c.lagVaries = c.lagVaries || !known || time.live != nil
	if known && !slices.Contains(c.lags, fixed) {
		c.lags = append(c.lags, fixed)
	}
	return c.expr(e.Args[0], c.binary(expr.Sub, c.variable(c.vars[c.size], time), lag))
}
