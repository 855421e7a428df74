package nmodl

import (
	"slices"

	"lemshub/core/expr"
)

// initial prints the INITIAL block: constants, then the states, then all that is derived from them.
func (w *writer) initial() []string {
	var lines []string
	reach(func(v *Var) {
		if v.Class == Constant {
			lines = append(lines, w.constant(v)...)
		}
	}, refs(w.Vars, func(v *Var) bool { return v.Class == Constant })...)
	lines = append(lines, w.redraw()...)

	start := orderedStart(w.Start)
	lines = append(lines, w.assignments(w.zeros(start))...)
	var fresh []string // procedures whose results hold, but for what is in changed
	changed := map[*Var]bool{}
	for _, a := range start {
		calls := w.allCalls(a.Value)
		stale := slices.ContainsFunc(calls, func(call string) bool { return !slices.Contains(fresh, call) })
		if stale || len(calls) > 0 && reads(a.Value, func(v *Var) bool { return changed[v] }) {
			lines, fresh, changed = append(lines, calls...), calls, map[*Var]bool{}
		}
		lines, changed[a.Var] = append(lines, w.assignments([]Assignment{a})...), true
	}
	if fresh != nil { // a follower may have kept what it made of states that had no value yet
		lines = append(lines, w.assignments(slices.DeleteFunc(w.zeros(start), func(a Assignment) bool {
			return a.Var.Class != Follower || slices.ContainsFunc(start, func(b Assignment) bool { return b.Var == a.Var })
		}))...)
	}
	if !w.Point {
		lines = append(lines, w.statements(w.AtStart)...)
	}
	lines = append(lines, w.allCalls(refs(w.Vars, computed)...)...)
	if w.vStart != nil {
		lines = append(lines, w.vStart.Name+" = v")
	}
	return lines
}

// zeros resets whatever has a memory, unless an initial value comes before anything reads it.
func (w *writer) zeros(start []Assignment) []Assignment {
	assigned, readEarly := map[*Var]bool{w.vStart: true}, map[*Var]bool{}
	for _, a := range start {
		reach(func(v *Var) { readEarly[v] = readEarly[v] || !assigned[v] }, a.Value)
		assigned[a.Var] = true
	}
	var list []Assignment
	for _, v := range w.Vars {
		remembers := v.Class == State || v.Class == Follower || w.OwnsPotential && v.Naming == Builtin && v.Name == "v"
		if remembers && (!assigned[v] || readEarly[v]) {
			list = append(list, Assignment{v, expr.Num(0)})
		}
	}
	return append(list, w.emptyInboxes()...)
}

// orderedStart puts each initial value after those that it reads. LEMS repeats its initial assignments until they
// agree, so their order in the model need not be this one.
func orderedStart(start []Assignment) []Assignment {
	places := map[*Var][]int{}
	for i, a := range start {
		places[a.Var] = append(places[a.Var], i)
	}
	var ordered []Assignment
	seen := make([]bool, len(start))
	var place func(i int)
	place = func(i int) {
		if seen[i] {
			return
		}
		seen[i] = true
		need := func(v *Var) {
			for _, j := range places[v] {
				if j < i || places[v][0] > i {
					place(j)
				}
			}
		}
		reach(need, start[i].Value)
		need(start[i].Var)
		ordered = append(ordered, start[i])
	}
	for i := range start {
		place(i)
	}
	return ordered
}
