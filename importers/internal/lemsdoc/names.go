package lemsdoc

import (
	"strconv"
	"strings"
)

const (
	// reservedVariables are time, the functions of jLEMS and our own, and the attributes that any component has.
	reservedVariables = "t sin cos tan sinh cosh tanh exp sqrt abs ceil ln log H random factorial sum product asin acos atan " +
		"id type extends role name description xmlns"
	reservedTypes = "Simulation Display Line OutputFile OutputColumn EventOutputFile EventSelection Meta Component ComponentType"
	reservedIDs   = simulationID + " " + displayID + " " + outputID
)

// Names hands out names that are safe in LEMS, each once.
type Names struct {
	reserved map[string]bool
	uses     map[string]int // the last number that was put after a name; 1 for the name alone
}

// NewNames starts a set of names, in which the given words are reserved.
func NewNames(reserved string) *Names {
	n := &Names{reserved: map[string]bool{}, uses: map[string]int{}}
	for name := range strings.FieldsSeq(reserved) {
		n.reserved[name] = true
	}
	return n
}

// VariableNames starts the names of one type's parameters and variables.
func VariableNames() *Names { return NewNames(reservedVariables) }

// free reports whether Claim would give the name as it is.
func (n *Names) free(name string) bool {
	return !n.reserved[name] && n.uses[name] == 0 && identifier(name) == name
}

// Claim returns the wanted name if it can; else with an underscore after a reserved word, or a number after a taken one.
func (n *Names) Claim(wanted string) string {
	stem := identifier(wanted)
	if n.reserved[stem] {
		stem += "_"
	}
	name := stem
	for n.uses[name] > 0 {
		n.uses[stem]++
		name = stem + "_" + strconv.Itoa(n.uses[stem])
	}
	n.uses[name] = 1
	return name
}

func identifier(text string) string {
	name := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, text)
	if name == "" || name[0] >= '0' && name[0] <= '9' {
		return "_" + name
	}
	return name
}
