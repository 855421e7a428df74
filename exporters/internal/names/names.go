// Package names turns a model's ids into identifiers that a target accepts: each is settled once, before any output.
package names

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Rules say what a target allows. Identifiers are always an ASCII letter and then letters, digits and underscores.
type Rules struct {
	Reserved         []string
	ReservedPrefixes []string // no name may start with one of these
	// Escape is appended to a reserved word; by default it is an underscore.
	Escape    string
	MaxLength int  // 0 for no limit
	CaseBlind bool // names that differ only in case are one name
}

// Words splits a list of words, in which a line that starts with # is a comment.
func Words(text string) []string {
	var words []string
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, "#") {
			words = append(words, strings.Fields(line)...)
		}
	}
	return words
}

// Table is one namespace.
type Table struct {
	rules    Rules
	reserved map[string]bool
	taken    map[string]bool
	// tried counts the variants of a name that are known to be taken, so that many equal ids cost linear time.
	tried map[string]int
}

// New makes a namespace that holds only the reserved words.
func New(rules Rules) *Table {
	if rules.Escape == "" {
		rules.Escape = "_"
	}
	t := &Table{rules: rules, reserved: map[string]bool{}, taken: map[string]bool{}, tried: map[string]int{}}
	for _, word := range rules.Reserved {
		t.reserved[t.key(word)] = true
	}
	return t
}

// Inner makes a namespace that sees the names claimed so far, and keeps its own to itself.
func (t *Table) Inner() *Table {
	return &Table{rules: t.rules, reserved: t.reserved, taken: maps.Clone(t.taken), tried: map[string]int{}}
}

// Claim returns a name that nothing else has: id itself if the rules allow, else one close to it.
func (t *Table) Claim(id string) string {
	return t.ClaimWith(id, func(string) []string { return nil })
}

// ClaimWith is Claim for a name from which the target makes others, such as Dx from x. Those must be free too, and
// are claimed with it. For all but finitely many names they must be free.
func (t *Table) ClaimWith(id string, companions func(name string) []string) string {
	base := t.legal(id)
	for n := t.tried[base]; ; n++ {
		name := t.variant(base, n)
		if t.Has(name) {
			if n == t.tried[base] {
				t.tried[base]++
			}
			continue
		}
		if others := companions(name); !slices.ContainsFunc(others, t.Has) {
			t.Take(name)
			t.Take(others...)
			return name
		}
	}
}

// Take marks names as used, as they are.
func (t *Table) Take(names ...string) {
	for _, name := range names {
		t.taken[t.key(name)] = true
	}
}

// Has reports whether a name is reserved or taken.
func (t *Table) Has(name string) bool { return t.taken[t.key(name)] || t.reserved[t.key(name)] }

func (t *Table) key(name string) string {
	if t.rules.CaseBlind {
		return strings.ToLower(name)
	}
	return name
}

func (t *Table) legal(id string) string {
	name := strings.Map(func(r rune) rune {
		if isLetter(r) || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, id)
	hasPrefix := func(prefix string) bool { return strings.HasPrefix(t.key(name), t.key(prefix)) }
	if name == "" || !isLetter(rune(name[0])) || slices.ContainsFunc(t.rules.ReservedPrefixes, hasPrefix) {
		name = "x_" + strings.TrimLeft(name, "_")
	}
	return name
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

// variant gives the choices for a name, best first: base, base_2, base_3 and so on.
func (t *Table) variant(base string, n int) string {
	suffix := ""
	if n > 0 {
		suffix = "_" + strconv.Itoa(n+1)
	} else if t.reserved[t.key(base)] {
		suffix = t.rules.Escape
	}
	if limit := t.rules.MaxLength; limit > 0 && len(base)+len(suffix) > limit {
		base = base[:max(1, limit-len(suffix))]
	}
	return base + suffix
}
