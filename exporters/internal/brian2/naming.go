package brian2

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"

	"lemshub/core/system"
	"lemshub/exporters/internal/names"
)

//go:embed reserved.txt
var reservedText string

// escape marks a name that Brian has a use for. An underscore alone will not do: group.v_ is v without its unit.
const escape = "_lems"

// namer settles the names of a script.
type namer struct {
	empty   *names.Table   // has only the reserved words
	special *regexp.Regexp // the endings that mean something to Brian, and the full names of units
}

func newNamer() *namer {
	return &namer{
		empty: names.New(names.Rules{Reserved: names.Words(reservedText), ReservedPrefixes: []string{"xi_"}, Escape: escape, MaxLength: 120}),
		special: regexp.MustCompile(`[^a-zA-Z0-9](pre|post)?$|` +
			`^(da|[yzafpnumcdhkMGTPEZY])?(met(re|er)|gram(me)?|kilogram(me)?|second|amp(ere)?|kelvin|mole?|` +
			`candle|lit(re|er)|molar|radian|steradian|hertz|newton|pascal|joule|watt|coulomb|volt|farad|ohm|siemens|weber|tesla|` +
			`henry|lumen|lux|becquerel|gray|sievert|katal)[23]?$`),
	}
}

func (n *namer) claim(table *names.Table, id string) string {
	if id == "xi" { // with any suffix it would still be one of Brian's noise terms
		id = "x_xi"
	}
	if n.special.MatchString(id) {
		id += escape
	}
	return table.Claim(id)
}

// nameVariables names those of every group. Where one group's code runs in a Synapses object that also sees another
// group's variables, the two share no name, since a variable there would hide a constant.
func (n *namer) nameVariables(net *network, groups []*group) {
	for _, g := range groups {
		g.names = n.empty.Inner()
		var met []*group
		if g.synapse != nil {
			met = append(met, g.synapse.pre, g.synapse.post)
		}
		for _, w := range net.wires {
			if v := variableOf(w.value); v != nil && v.kind == state {
				continue
			}
			if w.from == g {
				met = append(met, w.to)
			} else if w.to == g {
				met = append(met, w.from)
			}
		}
		for _, other := range met {
			for _, v := range other.variables {
				if v.name != "" && (v.kind != constant && v.kind != temporary || g.synapse == nil) {
					g.names.Take(v.name)
				}
			}
		}
		n.nameGroup(g)
	}
}

// nameGroup gives each variable as much of its path as tells its scope from the others. The cell's own come first.
func (n *namer) nameGroup(g *group) {
	prefixes := scopePrefixes(g)
	for _, own := range []bool{true, false} {
		for _, v := range g.variables {
			if own != (v.scope != nil && v.scope.Parent == nil && v.kind != temporary) {
				continue
			}
			id := prefixes[v.scope] + v.id
			if g.population.Role == system.Attached && own && g.names.Has(id) {
				id += "_" + g.population.Unit.Component.ID
			}
			v.name = n.claim(g.names, id)
		}
	}
}

func scopePrefixes(g *group) map[*system.Scope]string {
	paths := map[*system.Scope][]string{}
	for _, v := range g.variables {
		if _, done := paths[v.scope]; !done {
			for scope := v.scope; scope != nil && scope.Parent != nil; scope = scope.Parent {
				name := scope.Name
				if name == "" {
					name = scope.Member
				}
				paths[v.scope] = slices.Insert(paths[v.scope], 0, name)
			}
		}
	}
	tail := func(path []string, length int) string {
		return strings.Join(path[max(0, len(path)-length):], "_") + "_"
	}
	uses := map[string]int{}
	for _, path := range paths {
		for length := 1; length <= len(path); length++ {
			uses[tail(path, length)]++
		}
	}
	prefixes := map[*system.Scope]string{}
	for scope, path := range paths {
		length := 1
		for length < len(path) && uses[tail(path, length)] > 1 {
			length++
		}
		prefixes[scope] = tail(path, length)
	}
	return prefixes
}

// populationID is the name that the model's author would know a population by.
func populationID(p *system.Population) string {
	switch {
	case p.Host != nil && p.Origin != nil && p.Origin.ID != "" && p.Origin != rootOf(p).Unit.Component:
		return p.Origin.ID
	case p.Unit.Component.ID != "":
		return p.Unit.Component.ID
	}
	return "component"
}

func rootOf(p *system.Population) *system.Population {
	for p.Host != nil {
		p = p.Host
	}
	return p
}
