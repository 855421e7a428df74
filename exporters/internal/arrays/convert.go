package arrays

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
)

type builder struct {
	*Model
	source   *flat.Vectors
	unrolled bool // the source has a variable for each instance

	vars    map[moment]*Var
	indices map[*int32]*Table
	sets    map[*system.Population]*Table
	epochs  map[*Var]*Var
	helpers map[flat.Var]int // how many have been made, by scope and name
	derived []*Var
}

// moment is a variable at the present or, for a delayed value, at the time that another variable has.
type moment struct {
	v    *flat.Var
	when *Var
}

func newBuilder() *builder {
	return &builder{
		Model: &Model{}, vars: map[moment]*Var{}, indices: map[*int32]*Table{}, sets: map[*system.Population]*Table{},
		epochs: map[*Var]*Var{}, helpers: map[flat.Var]int{},
	}
}

func (b *builder) count(p *system.Population) int {
	if b.unrolled {
		return 1
	}
	return p.Count
}

// convertVariables keeps all that is assigned or integrated, recorded or not: each may use up random numbers.
func (b *builder) convertVariables() {
	m := b.source
	b.Time = &Var{Kind: flat.Time, Size: 1, origin: m.Time, varies: true, timed: true}
	b.vars[moment{v: m.Time}] = b.Time
	stored := func(list []*flat.Var) (vars []*Var) {
		for _, v := range list {
			made := &Var{Kind: v.Kind, Size: b.count(v.Population), Relaxes: v.Relaxes, origin: v, varies: v.Kind != flat.Discrete}
			made.setValues(v.Value, m.Values[v])
			b.vars[moment{v: v}], vars = made, append(vars, made)
		}
		return vars
	}
	b.States, b.Unknowns, b.Discretes = stored(m.States), stored(m.Unknowns), stored(m.Discretes)
	b.Tick = b.vars[moment{v: m.Tick}]
	b.Discretes = slices.DeleteFunc(b.Discretes, func(v *Var) bool { return v == b.Tick })
	for _, v := range b.Integrated() {
		v.Expr = b.convert(v.origin.Expr, v.origin, nil)
	}
	if len(b.States) == 0 {
		idle := b.helper(m.Time, "idle", expr.Num(0))
		idle.Kind, idle.origin.Description = flat.State, "the solver needs at least one state"
		b.States = []*Var{idle}
	}
	b.setFloors()
}

func (v *Var) setValues(first float64, all []float64) {
	if v.Value = first; slices.ContainsFunc(all, func(x float64) bool { return x != all[0] }) {
		v.Size, v.Table = len(all), &Table{Values: slices.Clone(all), Width: 1}
	}
}

// setFloors gives each state an absolute tolerance of its own, since one cannot suit both volts and nanosiemens.
func (b *builder) setFloors() {
	typical := flat.TypicalSize(slices.Concat(b.source.States, b.source.Unknowns), b.source.Parameters)
	for _, v := range b.Integrated() {
		v.Floor = math.Pow10(int(math.Round(math.Log10(typical(v.origin)))) - 3)
	}
}

// helper makes a derived variable that the model does not have, beside another.
func (b *builder) helper(beside *flat.Var, name string, e *expr.Expr) *Var {
	origin := flat.Var{Name: name, Population: beside.Population, Instance: beside.Instance, Scope: beside.Scope, AnyDimension: true}
	if b.helpers[origin]++; b.helpers[origin] > 1 {
		origin.Name = fmt.Sprint(name, b.helpers[origin])
	}
	return computed(&origin, e)
}

func computed(origin *flat.Var, e *expr.Expr) *Var {
	return &Var{Kind: flat.Derived, Size: sizeOf(e), Expr: e, origin: origin, varies: varies(e)}
}

func eachRef(e *expr.Expr, visit func(*Ref)) {
	if e == nil {
		return
	}
	e.Walk(func(node *expr.Expr) {
		if ref := RefOf(node); ref != nil {
			visit(ref)
		}
	})
}

func sizeOf(e *expr.Expr) int {
	size := 1
	eachRef(e, func(ref *Ref) { size = max(size, ref.Size()) })
	return size
}

func varies(e *expr.Expr) (some bool) {
	eachRef(e, func(ref *Ref) { some = some || ref.Var.varies })
	return some
}

// convert rewrites an expression that belongs with the variable owner, for the present if when is nil.
func (b *builder) convert(e *expr.Expr, owner *flat.Var, when *Var) *expr.Expr {
	switch {
	case e == nil || e.Op == expr.Number:
		return e
	case e.Op == expr.Name:
		return b.read(e, when).node()
	case e.Op == expr.Delay:
		now := b.Time
		if when != nil {
			now = when
		}
		earlier := b.helper(owner, owner.Name+"_time", expr.New(expr.Sub, now.Ref(), b.convert(e.Args[1], owner, when)))
		b.epochs[earlier] = b.helper(owner, owner.Name+"_epoch", expr.Apply("epoch", earlier.Ref()))
		return b.convert(e.Args[0], owner, earlier)
	}
	node := &expr.Expr{Op: e.Op, Name: e.Name}
	for _, arg := range e.Args {
		node.Args = append(node.Args, b.convert(arg, owner, when))
	}
	// The cases x != 0 and x == 0, which many rates have, leave no third.
	if rest := node.Args[len(node.Args)-1]; e.Op == expr.If && rest.Op == expr.If {
		first, second := node.Args[0], rest.Args[0]
		if first.Op == expr.NotEqual && second.Op == expr.Equal && key(first.Args...) == key(second.Args...) {
			node.Args[2] = rest.Args[1]
		}
	}
	return node
}

// key is the same for expressions that are the same.
func key(list ...*expr.Expr) string {
	var text strings.Builder
	for _, e := range list {
		e.Walk(func(node *expr.Expr) {
			if fmt.Fprint(&text, node.Op, node.Name, node.Value, ";"); node.Op == expr.Name {
				ref := RefOf(node)
				fmt.Fprintf(&text, "%p %p %p %d;", ref.Var, ref.Via, ref.Sets, ref.Reduce)
			}
		})
	}
	return text.String()
}

func (b *builder) read(name *expr.Expr, when *Var) *Ref {
	v := flat.VarOf(name)
	var ref *Ref
	if through, ok := b.source.Across[v.Expr]; ok && through.Index != nil {
		ref = b.read(v.Expr, when)
	} else {
		ref = &Ref{Var: b.variable(v, when)}
	}
	switch source, across := b.source.Across[name]; {
	case !across:
		return ref
	case source.Index != nil:
		return b.gather(ref, source.Index)
	default:
		return b.reduce(ref, source)
	}
}

func (b *builder) variable(v *flat.Var, when *Var) *Var {
	if v.Kind == flat.Parameter {
		when = nil
	}
	if made := b.vars[moment{v, when}]; made != nil {
		return made
	}
	var made *Var
	switch {
	case v.Kind == flat.Parameter:
		made = b.parameter(v)
	case when == nil:
		made = computed(v, b.convert(v.Expr, v, nil))
	case v.Kind == flat.Time:
		made = when
	case v.Kind == flat.Derived:
		made = b.helper(v, v.Name+"_then", b.convert(v.Expr, v, when))
	default:
		present := b.vars[moment{v: v}]
		if !slices.Contains(b.Remembered, present) {
			b.Remembered = append(b.Remembered, present)
		}
		slot := expr.Num(float64(slices.Index(b.Remembered, present)))
		made = b.helper(v, v.Name+"_then", expr.Apply("past", slot, when.Ref(), b.epochs[when].Ref(), present.Ref()))
	}
	b.vars[moment{v, when}] = made
	return made
}

func (b *builder) parameter(v *flat.Var) *Var {
	made := &Var{Size: 1, origin: v}
	if values := b.source.Values[v]; v.Expr == nil || values != nil || v.Expr.Calls(expr.Random) {
		made.setValues(v.Value, values)
	} else {
		made = computed(v, b.convert(v.Expr, v, nil))
		made.Value = v.Value
	}
	made.Kind = flat.Parameter
	return made
}

func (b *builder) gather(ref *Ref, index []int32) *Ref {
	if ref.Size() == 1 {
		return ref
	}
	if table := b.indices[&index[0]]; table != nil && len(table.Values) == len(index) && ref.Via == nil {
		return &Ref{Var: ref.Var, Via: table}
	}
	table, same := &Table{Kind: Indices, Width: 1}, len(index) == ref.Var.Size
	for i, k := range index {
		place := float64(k)
		if ref.Via != nil {
			place = ref.Via.Values[k]
		}
		table.Values, same = append(table.Values, place), same && place == float64(i)
	}
	if same {
		return &Ref{Var: ref.Var}
	}
	if ref.Via == nil {
		b.indices[&index[0]] = table
	}
	return &Ref{Var: ref.Var, Via: table}
}

func (b *builder) reduce(ref *Ref, source flat.Source) *Ref {
	members := source.Population
	if members.Count == members.Host.Count && len(slices.Compact(slices.Clone(members.HostIndex))) == members.Count {
		return ref
	}
	if b.sets[members] == nil {
		table := &Table{Kind: Bounds, Width: 1}
		for host := range members.Host.Count + 1 {
			first, _ := slices.BinarySearch(members.HostIndex, int32(host))
			table.Values = append(table.Values, float64(first))
		}
		b.sets[members] = table
	}
	v := ref.Var
	if ref.Via != nil || v.Size != members.Count {
		v = b.helper(v.origin, v.origin.Name+"_each", ref.node())
		if v.Size = members.Count; ref.Var.Kind == flat.Parameter {
			v.Kind = flat.Parameter
		}
	}
	return &Ref{Var: v, Sets: b.sets[members], Reduce: source.Reduce}
}
