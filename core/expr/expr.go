// Package expr is the expression tree that every part of the hub shares, with the LEMS syntax for it.
package expr

// Op is the kind of a node.
type Op uint8

// The kinds of node. The comparisons, And and Or are truth values; the others are numbers.
const (
	Number Op = iota
	Name
	Neg // 0 - x, which never gives -0
	Add
	Sub
	Mul
	Div
	Pow
	Call // the function Name of Args
	If   // Args[1] if Args[0] holds, else Args[2]; only the chosen one is evaluated
	Less
	LessEq
	Greater
	GreaterEq
	Equal
	NotEqual
	And
	Or
	Delay // what Args[0] was a time Args[1] ago
)

// Expr is a node. Trees share nodes, so a node is never changed once it is made.
type Expr struct {
	Op    Op
	Value float64 // of a Number
	Name  string  // of a Name or Call
	// Symbol is what a Name stands for once it is bound; in a lowered system, a *system.Var.
	Symbol any
	Args   []*Expr
}

// Num makes a number.
func Num(value float64) *Expr { return &Expr{Op: Number, Value: value} }

// Ref makes a name that is not bound.
func Ref(name string) *Expr { return &Expr{Op: Name, Name: name} }

// New applies an operator.
func New(op Op, args ...*Expr) *Expr { return &Expr{Op: op, Args: args} }

// Apply calls a function.
func Apply(function string, args ...*Expr) *Expr { return &Expr{Op: Call, Name: function, Args: args} }

// IsComparison reports whether the operator compares two numbers.
func (op Op) IsComparison() bool { return op >= Less && op <= NotEqual }

// IsTruth reports whether the operator gives a truth value.
func (op Op) IsTruth() bool { return op >= Less && op <= Or }

// IsNumber reports whether e is the literal value.
func (e *Expr) IsNumber(value float64) bool { return e.Op == Number && e.Value == value }

// Walk visits e and all below it, parents first.
func (e *Expr) Walk(visit func(*Expr)) {
	visit(e)
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
}

// Calls reports whether the function is called anywhere in e.
func (e *Expr) Calls(function string) bool {
	found := false
	e.Walk(func(node *Expr) { found = found || node.Op == Call && node.Name == function })
	return found
}

// Rewrite returns e with each node replaced by what change makes of it, children first.
func (e *Expr) Rewrite(change func(*Expr) *Expr) *Expr {
	if len(e.Args) == 0 {
		return change(e)
	}
	node := *e
	node.Args = make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		node.Args[i] = arg.Rewrite(change)
	}
	return change(&node)
}
