package system

import (
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/neuroml"
)

// instance is one scope of one member of a population. Without a population it is the scope in every member
// at once, from where only the rest of the unit can be reached.
type instance struct {
	population *Population
	index      int32
	scope      *Scope
	site       neuroml.Site // on a cell with a morphology
}

func (at instance) in(scope *Scope) instance {
	return instance{at.population, at.index, scope, at.site}
}

func (at instance) parent() (instance, bool) {
	switch {
	case at.scope.Parent != nil:
		return at.in(at.scope.Parent), true
	case at.population == nil || at.population.Host == nil:
		return instance{}, false
	case at.population.Count == 0: // an outline has no instances
		return instance{population: at.population.Host, scope: at.population.HostScope}, true
	}
	return at.population.hostOf(at.index), true
}

func (p *Population) hostOf(index int32) instance {
	host := p.Host.instance(p.HostIndex[index]).in(p.HostScope)
	if p.Sites != nil {
		host.site = p.Sites[index]
	}
	return host
}

func (p *Population) instance(index int32) instance {
	at := instance{population: p, index: index, scope: p.Unit.Scopes[0]}
	if p.Unit.Cell != nil {
		at.site = p.Unit.Cell.DefaultSite()
	}
	return at
}

// extended reports whether the place on a unit's instances matters.
func (u *Unit) extended() bool { return u.Cell != nil && u.Cell.Extended() }

// member returns the i-th instance that at holds in a set.
func (at instance) member(set *memberSet, i int) instance {
	return at.population.members[set].instance(at.index*int32(set.count) + int32(i))
}

// pathFault says why a path leads nowhere.
type pathFault struct {
	cause, hint string
	step        string // that was not found
	misnamed    bool   // only the component's id in pop/3/cell is wrong
}

func noSuch(cause, hint string) *pathFault { return &pathFault{cause: cause, hint: hint} }

func (f *pathFault) at(pos diag.Pos, path string) *diag.Message {
	return diag.Errorf(pos, "the path %q selects nothing: %s", path, f.cause).Hintf("%s", f.hint)
}

// follow walks a path such as ../pop[3], pop/3/cell or pop[3]/synapses:ampa:0. It allocates nothing on success,
// since a network may have millions of them.
func (at instance) follow(path string) (instance, *pathFault) {
	entered := false // the last step chose a member of a population, whose component id may follow
	bracketed := false
	for path != "" {
		end := 1 + strings.IndexAny(path[1:], "/[")
		if end == 0 {
			end = len(path)
		}
		step := strings.TrimSpace(path[:end])
		path = strings.TrimPrefix(path[end:], "/")
		next, ok := at.step(step)
		if !ok && entered && (step == at.scope.Component.ID || step == "component") {
			next, ok = at, true
		} else if cell := at.scope.Unit.Cell; !ok && cell != nil && at.scope.Parent == nil {
			next = at
			next.site, ok = cell.SiteInPath(step)
		} else if !ok && at.scope.Unit.anySegment && at.scope.Parent == nil {
			next, ok = at, startsWithDigit(step)
		}
		if !ok {
			fault := at.explain(step)
			fault.step, fault.misnamed = step, entered && !bracketed && path == ""
			return at, fault
		}
		bracketed = strings.HasPrefix(step, "[")
		entered = next.population != at.population && next.population.Role == Members
		at = next
	}
	return at, nil
}

func (at instance) step(step string) (instance, bool) {
	switch {
	case step == ".":
		return at, true
	case step == "..":
		return at.parent()
	case strings.HasPrefix(step, "[") && strings.HasSuffix(step, "]"):
		return at.indexed(strings.TrimSpace(step[1 : len(step)-1]))
	}
	if child := at.scope.child(step); child != nil {
		return at.in(child), true
	}
	if at.population == nil {
		return at, false
	}
	if member, ok := at.memberNamed(step); ok {
		return member, true
	}
	if peer := at.population.Peer; peer != nil && at.scope.Parent == nil && peer.Name == step {
		return peer.Population.instance(peer.Index[at.index]), true
	}
	return at.attachment(step)
}

// memberNamed finds a listed member by its id, or one that MultiInstantiate made by its number.
func (at instance) memberNamed(id string) (instance, bool) {
	for _, set := range at.scope.members {
		if i, ok := set.byID[id]; ok {
			return at.member(set, int(i)), true
		}
		if set.listed == nil {
			if i, err := strconv.Atoi(id); err == nil && i >= 0 && i < set.count {
				return at.member(set, i), true
			}
		}
	}
	return at, false
}

func (at instance) indexed(number string) (instance, bool) {
	if at.population == nil {
		return at, false
	}
	if member, ok := at.memberNamed(number); ok {
		return member, true
	}
	i, err := strconv.Atoi(number)
	if err != nil || i < 0 {
		return at, false
	}
	if sets := at.scope.members; len(sets) > 0 { // without listing a whole population
		if i < sets[0].count {
			return at.member(sets[0], i), true
		}
	} else if members := at.onlyList(); i < len(members) {
		return members[i], true
	}
	return at, false
}

// onlyList returns the members of an instance's population, or else of its one list or set that has any.
func (at instance) onlyList() []instance {
	var members []instance
	if len(at.scope.members) > 0 {
		set := at.scope.members[0]
		for i := range set.count {
			members = append(members, at.member(set, i))
		}
		return members
	}
	lists := map[string]bool{}
	for _, child := range at.scope.Children {
		if child.Place == InList {
			members, lists[child.Member] = append(members, at.in(child)), true
		}
	}
	for _, attached := range at.attachments() {
		members, lists[attached.population.Set] = append(members, attached), true
	}
	if len(lists) != 1 {
		return nil
	}
	return members
}

// attachments lists what is attached to an instance, in the order of attaching.
func (at instance) attachments() []instance {
	var found []instance
	for _, p := range at.population.Children {
		if p.Role != Attached || p.HostScope != at.scope {
			continue
		}
		first := 0
		if !p.unsorted {
			first = sort.Search(p.Count, func(i int) bool { return p.HostIndex[i] >= at.index })
		}
		for i := first; i < p.Count && (p.unsorted || p.HostIndex[i] == at.index); i++ {
			if p.HostIndex[i] == at.index && (p.Sites == nil || p.Sites[i].Segment == at.site.Segment) {
				found = append(found, p.instance(int32(i)))
			}
		}
	}
	slices.SortFunc(found, func(a, b instance) int { return int(a.population.Serial[a.index] - b.population.Serial[b.index]) })
	return found
}

// attachment resolves set:id:k, the k-th member of a set or list with that component id, or a bare id.
func (at instance) attachment(step string) (instance, bool) {
	set, id, skip := "", step, 0
	if strings.Count(step, ":") == 2 {
		fields := strings.Split(step, ":")
		k, err := strconv.Atoi(fields[2])
		if err != nil {
			return at, false
		}
		set, id, skip = fields[0], fields[1], k
	} else if !slices.ContainsFunc(at.population.Children, func(p *Population) bool { return p.Unit.Component.ID == id }) {
		return at, false
	}
	var matches []instance
	for _, member := range at.scope.list(set) {
		if member.Name == id {
			matches = append(matches, at.in(member))
		}
	}
	for _, attached := range at.attachments() {
		if attached.scope.Component.ID == id && (set == "" || set == attached.population.Set) {
			matches = append(matches, attached)
		}
	}
	if skip < 0 || skip >= len(matches) {
		return at, false
	}
	return matches[skip], true
}

func (at instance) explain(step string) *pathFault {
	holder := describe(at.scope.Component)
	if step == ".." {
		return noSuch("nothing encloses "+holder, "remove a ../")
	}
	if len(at.scope.members) > 0 {
		set := at.scope.members[0]
		hint := fmt.Sprintf("it has %d, counted from 0", set.count)
		if set.listed != nil {
			hint = fmt.Sprintf("use the id of one of its %d instances", set.count)
		}
		return noSuch(holder+" has no member "+step, hint)
	}
	if cell := at.scope.Unit.Cell; cell != nil && at.scope.Parent == nil && startsWithDigit(step) {
		return noSuch(holder+" has no segment "+step, fmt.Sprintf("give the id of one of its %d segments", len(cell.Segments)))
	}
	known := at.scope.childNames()
	if at.population != nil {
		counts := map[string]int{}
		for _, attached := range at.attachments() {
			id := attached.scope.Component.ID
			known = append(known, id, fmt.Sprintf("%s:%s:%d", attached.population.Set, id, counts[id]))
			counts[id]++
		}
	}
	if at.scope.Parent == nil && at.population != nil && at.population.Role == Members {
		known = append(known, at.scope.Component.ID)
	}
	return noSuch(holder+" has no "+step, diag.Suggest(step, known, "name something that it holds"))
}

func startsWithDigit(step string) bool { return step != "" && step[0] >= '0' && step[0] <= '9' }

// nearest finds the member with an id in the closest enclosing instance that has one.
func (at instance) nearest(id string) (instance, bool) {
	for ok := true; ok; at, ok = at.parent() {
		if child := at.scope.child(id); child != nil {
			return at.in(child), true
		}
	}
	return at, false
}

// Path names one variable of one instance as a recording would, for messages.
func (p *Population) Path(index int, v *Var) string {
	return strings.TrimPrefix(p.scopePath(index, v.Scope)+"/"+v.Name, "/")
}

func (p *Population) scopePath(index int, scope *Scope) string {
	if scope.Parent != nil {
		name := scope.Name
		if name == "" {
			name = fmt.Sprintf("%s[%d]", scope.Member, slices.Index(scope.Parent.list(scope.Member), scope))
		}
		return p.scopePath(index, scope.Parent) + "/" + name
	}
	if p.Cable != nil {
		return p.Cable.path(index)
	}
	if p.Host == nil {
		return ""
	}
	host := p.HostIndex[index]
	above := p.Host.scopePath(int(host), p.HostScope)
	i := index - sort.Search(p.Count, func(i int) bool { return p.HostIndex[i] >= host })
	switch {
	case p.Role == Attached:
		k := 0
		if p.Sites != nil && p.Host.Cable == nil {
			above += "/" + p.Host.Unit.Cell.Segments[p.Sites[index].Segment].ID
		}
		for _, other := range p.hostOf(int32(index)).attachments() {
			if other.population.Unit == p.Unit && other.population.Set == p.Set && other.population.Serial[other.index] < p.Serial[index] {
				k++
			}
		}
		return fmt.Sprintf("%s/%s:%s:%d", above, p.Set, p.Unit.Component.ID, k)
	case p.Listed != nil:
		return above + "/" + p.Listed[i].ID + "/" + p.Unit.Component.ID
	}
	return fmt.Sprintf("%s[%d]", above, i)
}
