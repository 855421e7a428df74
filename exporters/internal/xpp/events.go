package xpp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/scalar"
	"lemshub/exporters/internal/sweep"
)

// XPP sets a global off when its condition is negative at one step and positive at the next, and interpolates
// between the two. It misses a condition that is true already, that lands on 0, or that moves by less than 1e-10,
// and it does not compute the fixed variables first. So each condition is written out in full, scaled, and passed
// through the function when, which keeps it away from 0 and shows it as just below 0 at the time of an event.
// Whatever still holds after an event is then set off at once, as the next sweep.
const whenFormula = "when(ok,gap)=if(ok&gap>0)then(if(t>%s)then(gap+1e-6)else(-1e-30))else(min(gap,0)-1e-6)"

const (
	maxAssignments = 20 // in one global
	// nudge, in steps, puts a time that falls on a row on the proper side of it, whatever the rounding.
	nudge = 1e-7
)

// flag is a global. If it has a test, that reads no derived variables; otherwise it has a plain condition.
type flag struct {
	about     string
	test      *expr.Expr
	also      *expr.Expr // must hold too, but has no part in finding the time
	sign      int
	condition *expr.Expr
	steps     []flat.Step
}

// snapshot keeps a derived variable as it was at the start of a sweep.
type snapshot struct {
	of, value *flat.Var
	taken     *flat.Var // nil if each rule can take its own
}

// addRuleFlags makes a flag of each rule. XPP runs those that are set off together in order, as a sweep does.
func (x *export) addRuleFlags() {
	snapshots, takes, reads := x.planSnapshots()

	for _, s := range snapshots {
		if s.taken != nil {
			x.marks = append(x.marks, s.taken)
		}
	}
	var ran, proceed *flat.Var
	if slices.ContainsFunc(x.Rules, func(rule *sweep.Rule) bool { return rule.Recheck != nil }) {
		ran = x.NewDiscrete(x.Time, "acted", "1 once an event has run in this sweep")
		proceed = x.NewDiscrete(x.Time, "proceed", "1 if an event's test still holds after those before it")
		x.marks = append(x.marks, ran)
	}
	for _, rule := range x.Rules {
		bind := func(e *expr.Expr) *expr.Expr {
			return x.Inline(x.shift(e, nil).Rewrite(func(node *expr.Expr) *expr.Expr {
				if i := slices.IndexFunc(reads[rule], func(s *snapshot) bool { return s.of == flat.VarOf(node) }); i >= 0 {
					return reads[rule][i].value.Ref()
				}
				return node
			}))
		}
		var steps []flat.Step
		for _, s := range takes[rule] {
			if value := x.Inline(s.of.Ref()); s.taken == nil {
				steps = append(steps, flat.Step{Var: s.value, Value: value})
			} else {
				steps = append(steps, flat.Step{Var: s.value, Value: expr.New(expr.If, sweep.IsSet(s.taken), s.value.Ref(), value)}, sweep.Set(s.taken, 1))
			}
		}
		var body []flat.Step
		var done *flat.Var
		if rule.Enablers != nil {
			done = x.NewDiscrete(x.Time, "done", "1 once a certain event has run in this sweep")
			x.marks, body = append(x.marks, done), []flat.Step{{Var: done, Value: expr.Apply("max", done.Ref(), proceed.Ref())}}
		}
		for _, step := range rule.Steps {
			if step.Value = bind(step.Value); rule.Recheck != nil {
				step.Value = expr.New(expr.If, proceed.Ref(), step.Value, step.Var.Ref())
			}
			body = append(body, step)
		}
		if slices.ContainsFunc(x.Rules, func(later *sweep.Rule) bool { return slices.Contains(later.Rivals, rule) }) {
			body = append(body, sweep.Set(ran, 1))
		}
		own := flag{about: rule.About, test: x.Inline(rule.Test), steps: slices.Concat(steps, body)}
		if rule.Recheck != nil {
			own.steps = slices.Concat(steps, []flat.Step{{Var: proceed, Value: expr.New(expr.Or, sweep.IsClear(ran), bind(rule.Recheck))}}, body)
		}
		x.flags = append(x.flags, own)
		// A rule that another may enable is set off with that one too, so as to run in the same sweep.
		for _, origin := range rule.Origins() {
			check := flat.Step{Var: proceed, Value: expr.New(expr.And, sweep.IsClear(done), bind(rule.Recheck))}
			follower := flag{about: rule.About + ", if an event of " + origin.About + " makes its test true", test: x.Inline(origin.Test)}
			if follower.steps = slices.Concat(steps, []flat.Step{check}, body); rule.Rest != nil {
				follower.also = x.Inline(x.shift(rule.Rest, nil))
			}
			if x.flags = append(x.flags, follower); len(x.flags) > maxGlobals {
				return // too many, as the count will show
			}
		}
	}
}

// planSnapshots finds the derived variables that a rule reads after they may have changed in the same sweep.
func (x *export) planSnapshots() (all []*snapshot, takes, reads map[*sweep.Rule][]*snapshot) {
	takes, reads = map[*sweep.Rule][]*snapshot{}, map[*sweep.Rule][]*snapshot{}
	writers, snapshots := map[*flat.Var][]*sweep.Rule{}, map[*flat.Var]*snapshot{}
	add := func(lists map[*sweep.Rule][]*snapshot, rule *sweep.Rule, s *snapshot) {
		if !slices.Contains(lists[rule], s) {
			lists[rule] = append(lists[rule], s)
		}
	}
	read := func(rule *sweep.Rule, v *flat.Var) {
		for _, source := range x.Sources(v.Ref()) {
			for _, writer := range writers[source] {
				if writer != rule && sweep.Exclusive(writer, rule) {
					continue
				}
				if snapshots[v] == nil {
					snapshots[v] = &snapshot{of: v, value: x.NewDiscrete(v, v.Name+"_was", "its value before the events of a sweep")}
					snapshots[v].value.Dimension, all = v.Dimension, append(all, snapshots[v])
				}
				s := snapshots[v]
				if writer != rule && s.taken == nil {
					s.taken = x.NewDiscrete(v, v.Name+"_kept", "1 once that value is kept")
				}
				add(takes, writer, s)
				add(takes, rule, s)
				add(reads, rule, s)
			}
		}
	}
	for _, rule := range x.Rules {
		for _, step := range append([]flat.Step{{Value: rule.Recheck}}, rule.Steps...) {
			if step.Value == nil {
				continue
			}
			for _, v := range sweep.Reads(step.Value) {
				if v.Kind == flat.Derived {
					read(rule, v)
				}
			}
			if !slices.Contains(writers[step.Var], rule) {
				writers[step.Var] = append(writers[step.Var], rule)
			}
		}
	}
	return all, takes, reads
}

// closeFlags has each event note its time, and adds the flags that XPP sets off in answer to the others.
func (x *export) closeFlags() {
	if len(x.flags) == 0 {
		return
	}
	x.instant = x.NewDiscrete(x.Time, "t_event", "the time of the last event")
	x.instant.Dimension = units.Time
	var copies []flat.Step
	for _, v := range x.Discretes {
		if mirror := x.mirrors[v]; mirror != nil {
			copies = append(copies, flat.Step{Var: mirror, Value: v.Ref()})
		}
	}
	closing, ending := slices.Clone(copies), []flat.Step{{Var: x.instant, Value: x.Time.Ref()}}
	for _, mark := range x.marks {
		closing = append(closing, sweep.Set(mark, 0))
	}
	var busy *flat.Var
	if closing != nil {
		busy = x.NewDiscrete(x.Time, "busy", "1 from an event until the end of its sweep")
		ending = append(ending, sweep.Set(busy, 1))
	}
	for i := range x.flags {
		x.flags[i].steps = append(x.flags[i].steps, ending...)
	}
	halfway := func(v *flat.Var) *expr.Expr { return expr.New(expr.Sub, v.Ref(), expr.Num(0.5)) }
	if busy != nil {
		x.flags = append(x.flags, flag{about: "the end of a sweep", sign: 1, condition: halfway(busy), steps: append(closing, sweep.Set(busy, 0))})
	}
	if copies != nil {
		x.flags = append(x.flags, flag{about: "the start of a run", condition: x.Time.Ref(), steps: copies})
	}
	if x.Overflow != nil {
		var stop []flat.Step
		for _, name := range []string{"out_put", "arret"} { // XPP's words for a last row, and for halting
			stop = append(stop, flat.Step{Var: &flat.Var{Name: name}, Value: expr.Num(1)})
		}
		x.flags = append(x.flags, flag{about: "stop if " + sweep.OverflowMessage, sign: 1, condition: halfway(x.Overflow), steps: stop})
	}
}

// global writes a flag, as several with one condition if its assignments do not fit in one.
func (x *export) global(f flag) entry {
	head := ""
	if f.test == nil {
		head = fmt.Sprintf("global %d %s {", f.sign, x.print(f.condition))
	} else {
		if !x.called["when"] {
			x.called["when"] = true
			x.file.Functions = append(x.file.Functions, entry{
				"Sets an event off whenever ok holds and gap is positive, and also if that is so just after another event",
				[]string{fmt.Sprintf(whenFormula, x.names[x.instant])},
			})
		}
		gate, gap := x.separate(f.test)
		ok, distance := x.fit(orOne(formula.Join(expr.And, gate, f.also)), shortFormula/2, x.asFunction), x.fit(orOne(gap), shortFormula/2, x.asFunction)
		head = fmt.Sprintf("global 1 when(%s,%s) {", x.print(ok), x.print(distance))
	}
	var lines, pending []string
	flush := func() { lines, pending = append(lines, head+strings.Join(pending, ";")+"}"), nil }
	for _, step := range f.steps {
		text := cmp.Or(x.names[step.Var], step.Var.Name) + "=" + x.short(step.Value.Rewrite(withoutEqualsSign))
		if len(pending) == maxAssignments || len(head)+len(strings.Join(pending, ";"))+len(text) > maxLine-10 {
			flush()
		}
		pending = append(pending, text)
	}
	flush()
	return entry{f.about, lines}
}

// withoutEqualsSign respells comparisons for a global's assignments, which XPP cuts at each =.
func withoutEqualsSign(node *expr.Expr) *expr.Expr {
	differs := func() *expr.Expr {
		return expr.New(expr.Or, expr.New(expr.Less, node.Args...), expr.New(expr.Greater, node.Args...))
	}
	switch node.Op {
	case expr.LessEq, expr.GreaterEq:
		return expr.New(expr.Sub, expr.Num(1), flat.Negate(node))
	case expr.Equal:
		return expr.New(expr.Sub, expr.Num(1), differs())
	case expr.NotEqual:
		return differs()
	}
	return node
}

func orOne(e *expr.Expr) *expr.Expr {
	if e == nil {
		return expr.Num(1)
	}
	return e
}

// separate splits a test into a gate, which only events change, and a gap that is positive where the rest holds.
// Either may be nil.
func (x *export) separate(test *expr.Expr) (gate, gap *expr.Expr) {
	if !x.drifts(test) {
		return test, nil
	}
	if test.Op.IsComparison() {
		return nil, x.gap(test)
	}
	var gates, gaps [2]*expr.Expr
	for i, part := range test.Args {
		gates[i], gaps[i] = x.separate(part)
	}
	if test.Op == expr.And {
		if gaps[0] == nil || gaps[1] == nil {
			return formula.Join(expr.And, gates[:]...), formula.Join(expr.And, gaps[:]...)
		}
		return formula.Join(expr.And, gates[:]...), expr.Apply("min", gaps[:]...)
	}
	for i, gate := range gates {
		if gate != nil {
			gaps[i] = expr.New(expr.If, gate, orOne(gaps[i]), expr.Num(-1e4))
		}
	}
	return nil, expr.Apply("max", gaps[:]...)
}

func (x *export) drifts(e *expr.Expr) bool { return x.Drifts(e) || e.Calls("delay") }

func (x *export) gap(test *expr.Expr) *expr.Expr {
	high, low := test.Args[0], test.Args[1]
	switch test.Op {
	case expr.NotEqual:
		return expr.Apply("max", x.gap(expr.New(expr.Less, high, low)), x.gap(expr.New(expr.Greater, high, low)))
	case expr.Less, expr.LessEq:
		high, low = low, high
	}
	gap := expr.New(expr.Sub, high, low)
	if low.IsNumber(0) {
		gap = high
	}
	scale, margin := x.scale(gap, high, low)
	if scale != 1 {
		gap = expr.New(expr.Div, gap, expr.Num(scale))
	}
	if test.Op == expr.LessEq || test.Op == expr.GreaterEq {
		return expr.New(expr.Add, gap, expr.Num(max(margin, 1e-30)))
	}
	if margin > 0 {
		return expr.New(expr.Sub, gap, expr.Num(margin))
	}
	return gap
}

// scale gives the size against which a gap is measured: what it moves in a step if it is a matter of time alone,
// and otherwise a hundredth of what is compared.
func (x *export) scale(gap *expr.Expr, sides ...*expr.Expr) (scale, margin float64) {
	sources := x.Sources(gap)
	if !gap.Calls("delay") && !slices.ContainsFunc(sources, func(v *flat.Var) bool { return v.Kind == flat.State || v.Kind == flat.Unknown }) {
		at := func(t float64) float64 {
			return gap.Eval(func(name *expr.Expr) float64 {
				if v := flat.VarOf(name); v == x.Time {
					return t
				} else if math.Abs(v.Value) < 1e29 { // not the time of an event that is never due
					return v.Value
				}
				return 0
			}, nil)
		}
		if moved := math.Abs(at(2*x.dt) - at(x.dt)); moved > 0 {
			return roughly(moved), nudge
		}
	}
	for _, side := range sides {
		scale = max(scale, math.Abs(scalar.Value(side)))
	}
	for _, v := range sources {
		if !(scale > 0) {
			scale = x.sizes[v]
		}
	}
	return roughly(scale / 100), 0
}
