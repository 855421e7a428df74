package scalar

import (
	"slices"
	"strconv"
	"strings"

	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/names"
)

// Names claims a name for each variable; earlier ones get the better names. A name is the variable's own, after as
// many enclosing ids as tell it from the others of its instance (m_q), after the instance where the model has
// several (pop3_m_q, pop3_ampa_g). One that is longer than maxLength is abbreviated, unless that is 0.
func Names(vars []*flat.Var, table *names.Table, maxLength int) map[*flat.Var]string {
	byInstance := map[instance][]*flat.Var{}
	var instances []instance
	for _, v := range vars {
		in := instance{v.Population, v.Instance}
		if byInstance[in] == nil {
			instances = append(instances, in)
		}
		byInstance[in] = append(byInstance[in], v)
	}
	labels, words := label(instances), map[*flat.Var][]string{}
	for _, in := range instances {
		for i, local := range distinguish(byInstance[in]) {
			words[byInstance[in][i]] = slices.Concat(labels[in], local)
		}
	}
	claimed := make(map[*flat.Var]string, len(vars))
	for _, v := range vars {
		claimed[v] = table.Claim(abbreviate(words[v], maxLength))
	}
	return claimed
}

type instance struct {
	population *system.Population
	index      int
}

func (in instance) host() instance {
	return instance{in.population.Host, int(in.population.HostIndex[in.index])}
}

// label gives the words that stand for each instance. A model's only cell needs none.
func label(instances []instance) map[instance][]string {
	type family struct {
		host instance
		id   string
	}
	families, familyOf, place := map[family]int{}, map[instance]family{}, map[instance]int{}
	members := 0
	var enter func(in instance)
	enter = func(in instance) {
		p := in.population
		if _, seen := familyOf[in]; seen || p.Host == nil {
			return
		}
		enter(in.host())
		f := family{in.host(), p.Unit.Component.ID}
		if p.Role == system.Members {
			if members++; p.Origin != nil && p.Origin.ID != "" {
				f.id = p.Origin.ID
			}
		}
		familyOf[in], place[in] = f, families[f]
		families[f]++
	}
	for _, in := range instances {
		enter(in)
	}
	var words func(in instance) []string
	words = func(in instance) []string {
		p, f := in.population, familyOf[in]
		if p.Host == nil || p.Role == system.Members && members == 1 {
			return nil
		}
		if p.Role == system.Members && p.Count > 1 {
			first, _ := slices.BinarySearch(p.HostIndex, p.HostIndex[in.index])
			f.id = numbered(f.id, in.index-first)
		} else if families[f] > 1 {
			f.id = numbered(f.id, place[in])
		}
		return append(words(f.host), f.id)
	}
	labels := map[instance][]string{}
	for _, in := range instances {
		labels[in] = words(in)
	}
	return labels
}

const digits = "0123456789"

func numbered(id string, n int) string {
	if strings.TrimRight(id, digits) != id {
		id += "_"
	}
	return id + strconv.Itoa(n)
}

// distinguish gives each variable of one instance the shortest end of its path that no other has.
func distinguish(vars []*flat.Var) [][]string {
	words, scopes := make([][]string, len(vars)), make([]*system.Scope, len(vars))
	for i, v := range vars {
		words[i], scopes[i] = []string{v.Name}, v.Scope
	}
	for grown := true; grown; {
		grown = false
		count := map[string]int{}
		for _, w := range words {
			count[strings.Join(w, "/")]++
		}
		for i, scope := range scopes {
			if count[strings.Join(words[i], "/")] == 1 || scope.Parent == nil {
				continue
			}
			name := scope.Name
			if name == "" {
				name = numbered(scope.Member, slices.Index(scope.Parent.Children, scope))
			}
			words[i], scopes[i], grown = slices.Insert(words[i], 0, name), scope.Parent, true
		}
	}
	return words
}

// abbreviate joins words, cutting letters from the longest until they fit. The last word suffers least, and
// the numbers that end words stay. Where even that is too long, the leading words go.
func abbreviate(words []string, limit int) string {
	words = slices.DeleteFunc(slices.Clone(words), func(w string) bool { return w == "" })
	for limit > 0 && len(strings.Join(words, "_")) > limit {
		longest, most := -1, 0
		for i, word := range words {
			spare := 2 * (len(strings.TrimRight(word, digits)) - 1)
			if i == len(words)-1 {
				spare = (spare - 4) / 2
			}
			if spare > most {
				longest, most = i, spare
			}
		}
		switch {
		case longest >= 0:
			stem := strings.TrimRight(words[longest], digits)
			words[longest] = stem[:len(stem)-1] + words[longest][len(stem):]
		case len(words) > 2:
			words = append([]string{words[0] + words[1]}, words[2:]...)
		case len(words) == 2:
			words = words[1:]
		default:
			return words[0]
		}
	}
	return strings.Join(words, "_")
}
