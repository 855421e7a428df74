package lems

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
)

// Type is a ComponentType. Its member lists hold its own declarations and then the inherited ones that it
// does not redeclare.
type Type struct {
	Name        string
	Description string
	Base        *Type
	Pos         diag.Pos

	Parameters        []*Quantity
	DerivedParameters []*DerivedParameter
	Constants         []*Constant
	Properties        []*Constant // Value is the default
	Requirements      []*Quantity
	Exposures         []*Quantity
	EventPorts        []*EventPort
	Child             []*Slot
	Children          []*Slot
	Attachments       []*Slot
	References        []*Slot // ComponentReference
	Links             []*Slot

	Dynamics   *Dynamics  // its own or the nearest ancestor's; nil if there is none
	Structure  []*Builder // in document order
	Simulation []*Directive

	texts []*textMember
	fixed []*Constant // the values that Fixed gives to parameters

	baseName   string
	index      int  // in document order
	unread     node // its element, until that is read; see library.go
	progress   progress
	lineage    int  // the number of its ancestors
	lostMember bool // a declaration could not be read
	incomplete bool // an ancestor is unknown, so missing members are no further fault
	legacy     bool // written as the 2011 proposal has it
	super      bool // its Dynamics adds to its parent's
	findings   []finding
	lateNames  map[lateName]bool
	firstUse   *Component
	simulated  bool // a component of it takes part in the simulation
}

// textMember is a member whose value loading keeps as text: a Text or a Path, for the most part.
type textMember struct {
	Member
	tag      string
	typeName string // of an InstanceRequirement
}

// Is reports whether the type has that name or extends one that has.
func (t *Type) Is(name string) bool {
	for ; t != nil; t = t.Base {
		if t.Name == name {
			return true
		}
	}
	return false
}

// Member is what all declarations have.
type Member struct {
	Name        string
	Description string
	Owner       *Type // the type that declares it; nil at top level
	Pos         diag.Pos
}

func (m *Member) member() *Member { return m }

// declaration is any kind of member.
type declaration interface {
	comparable
	member() *Member
}

// find returns the member of that name, or nil.
func find[M declaration](members []M, name string) (found M) {
	for _, m := range members {
		if m.member().Name == name {
			return m
		}
	}
	return found
}

// shortList is the most members that are searched one by one, over and over. A reaction network has thousands.
const shortList = 32

// finder is find for many names in one list.
func finder[M declaration](members []M) func(name string) M {
	if len(members) <= shortList {
		return func(name string) M { return find(members, name) }
	}
	byName := make(map[string]M, len(members))
	for _, m := range slices.Backward(members) {
		byName[m.member().Name] = m
	}
	return func(name string) M { return byName[name] }
}

// findDeclared is find for a list that is being read, to which the name will be added if it is new.
func findDeclared[M declaration](t *Type, members []M, name string) M {
	if len(members) < shortList {
		return find(members, name)
	}
	key := lateName{members[0].member(), name}
	if t.lateNames[key] {
		return find(members, name)
	}
	if t.lateNames == nil {
		t.lateNames = map[lateName]bool{}
	}
	t.lateNames[key] = true
	return find(members[:shortList], name)
}

// lateName is a name beyond the short start of a list, which is known by its first member.
type lateName struct {
	list *Member
	name string
}

func names[M declaration](members []M) []string {
	list := make([]string, len(members))
	for i, m := range members {
		list[i] = m.member().Name
	}
	return list
}

// Quantity is a member with a dimension.
type Quantity struct {
	Member
	Dimension units.Dimension
	// AnyDimension is set for dimension="*", and where none is declared and none can be inferred.
	AnyDimension bool

	dimensionName string // as declared; empty if it was left out
}

// wanted is the dimension that a value must have, or nil for any.
func (q *Quantity) wanted() *units.Dimension {
	if q.AnyDimension {
		return nil
	}
	return &q.Dimension
}

// Constant is a quantity with a value, in SI units.
type Constant struct {
	Quantity
	Value float64

	text string // the value as it was written
}

// DerivedParameter has either a Value over parameters and constants, which lowering computes, or a Select
// path over components, whose result Component.Value gives.
type DerivedParameter struct {
	Quantity
	Value  *expr.Expr
	Select string
}

// EventPort is where events leave or arrive.
type EventPort struct {
	Member
	Out bool
}

// Slot is a member that holds or names components.
type Slot struct {
	Member
	Type  *Type // nil for any component
	Local bool  // a reference to a sibling

	typeName string
}

// anyComponent is the type name that every component fits.
const anyComponent = "Component"

func (s *Slot) accepts(t *Type) bool { return s.typeName == anyComponent || t.Is(s.typeName) }

// BuilderKind tells the elements of a Structure apart.
type BuilderKind string

// The elements of a Structure.
const (
	ChildInstance    BuilderKind = "ChildInstance"
	MultiInstantiate BuilderKind = "MultiInstantiate"
	ForEach          BuilderKind = "ForEach"
	With             BuilderKind = "With"
	EventConnection  BuilderKind = "EventConnection"
	Tunnel           BuilderKind = "Tunnel"
)

// Builder is one element of a Structure.
type Builder struct {
	Kind       BuilderKind
	Attributes map[string]string // as LEMS spells them today; those that the kind needs are present
	Assigns    []*Assignment     // Variable is the property
	Body       []*Builder        // of a ForEach
	Pos        diag.Pos
}

// walkBuilders visits the elements of a Structure, nested ones too.
func walkBuilders(builders []*Builder, visit func(*Builder)) {
	for _, b := range builders {
		visit(b)
		walkBuilders(b.Body, visit)
	}
}

// Directive is one element of a type's Simulation section: Run, Record, EventRecord, DataDisplay, DataWriter
// or EventWriter. Its attributes name members of the component.
type Directive struct {
	Kind       string
	Attributes map[string]string
	Pos        diag.Pos
}
