package nmodl

import (
	_ "embed"
	"slices"

	"lemshub/exporters/internal/names"
)

//go:embed reserved.txt
var reservedText string

var reserved = names.Words(reservedText)

// IsReserved reports whether a mod file cannot use the name.
func IsReserved(name string) bool { return slices.Contains(reserved, name) }

// maxNameLength leaves room for a mechanism's suffix within the translator's buffers.
const maxNameLength = 100

// libraryZeros are functions of the C library. The translator declares x0 for each state x, which may hide none.
var libraryZeros = []string{"j0", "y0", "exp10", "log10", "pow10"}

// settleNames gives each variable a name that NMODL and the C++ made of it accept, the strongest claims first.
func (p *plan) settleNames() {
	table := names.New(names.Rules{Reserved: reserved, ReservedPrefixes: []string{"nrn", "hoc_"}, MaxLength: maxNameLength})
	for _, ion := range p.Ions {
		n := ion.Name
		table.Take("i"+n, "e"+n, n+"i", n+"o", "D"+n+"i", "D"+n+"o", n+"i0", n+"o0", "di"+n+"dv")
	}
	rank := func(v *Var) int {
		return slices.Index([]bool{v.Naming == Interface, v.Class == Parameter, p.integrated[v], !p.made[v], true}, true)
	}
	parameters := map[string]bool{}
	for _, v := range slices.SortedStableFunc(slices.Values(p.Vars), func(a, b *Var) int { return rank(a) - rank(b) }) {
		if v.Naming == Builtin {
			continue
		}
		v.Name = table.ClaimWith(v.Name, func(name string) []string {
			companions := []string{name + "_columnindex"}
			if p.integrated[v] {
				companions = append(companions, "D"+name)
			}
			if p.integrated[v] && !parameters[name+"0"] {
				companions = append(companions, name+"0")
			}
			return companions
		})
		parameters[v.Name] = v.Class == Parameter
		if zero := v.Name + "0"; p.integrated[v] && !parameters[zero] && slices.Contains(libraryZeros, zero) {
			p.add(&Var{Name: zero, Class: Parameter, Unit: v.Unit, Note: "unused; it hides the C function of this name"})
		}
	}
}
