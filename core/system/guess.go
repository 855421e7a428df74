package system

import (
	"cmp"
	"slices"
	"strings"
)

// guessPath looks for the recording that a faulty path was meant to be: the shortest path to its variable that passes
// all the names in it. So pop/v gives pop[0]/v, and pop[2]/na/m/q gets the steps that lead to the channel.
func (l *lowering) guessPath(path string) (best string) {
	words := strings.FieldsFunc(path, func(r rune) bool { return strings.ContainsRune("/[].\\ ", r) })
	if len(words) == 0 {
		return ""
	}
	variable, number := words[len(words)-1], "0"
	if i := slices.IndexFunc(words, startsWithDigit); i >= 0 {
		if number = words[i]; slices.ContainsFunc(words[i+1:], startsWithDigit) {
			return "" // a guess might lose the segment
		}
	}
	var visit func(s *Scope, prefix string, missing []string)
	visit = func(s *Scope, prefix string, missing []string) {
		missing = slices.DeleteFunc(slices.Clone(missing), func(word string) bool { return word == s.Name || word == s.Component.ID })
		if len(missing) == 0 && s.own(variable) != nil && (best == "" || strings.Count(prefix, "/") < strings.Count(best, "/")) {
			if at, fault := l.locate(strings.TrimSuffix(prefix, "/")); fault == nil && at.scope == s {
				best = prefix + variable
			}
		}
		for _, child := range s.Children {
			if name := cmp.Or(child.Component.ID, child.Name); name != "" {
				visit(child, prefix+name+"/", missing)
			}
		}
		for _, set := range s.members {
			member := strings.TrimSuffix(prefix, "/") + "[" + number + "]/"
			if set.listed != nil {
				member = prefix + number + "/" + set.unit.Component.ID + "/"
			}
			if s.Unit == l.sys.Populations[0].Unit { // populations within populations could take too long
				visit(set.unit.Scopes[0], member, slices.DeleteFunc(slices.Clone(missing), func(word string) bool { return word == number }))
			}
		}
	}
	visit(l.sys.Populations[0].Unit.Scopes[0], "", words[:len(words)-1])
	return best
}
