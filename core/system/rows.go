package system

import (
	"slices"
	"strconv"
	"strings"

	"lemshub/core/lems"
)

// The rows of a long list of connections or inputs mostly differ in numbers alone. So what one row's paths, sets and
// ports came to is kept, and the rows that are like it go straight into the arrays.

// wiring is what an EventConnection came to. The receiver or the projection may be nil.
type wiring struct {
	from, to   end
	receiver   *Population
	projection *Projection
}

// precedent is a row that later ones may repeat with other members, weights and delays.
type precedent struct {
	wiring
	builder  *lems.Builder
	delay    string
	paths    [2]pathPattern
	settings [][2]string // the names and texts of the attributes that must not differ
}

// pathPattern is a path with a gap for the number or id of a member.
type pathPattern struct {
	attribute, before, after string
	set                      *memberSet
}

func (l *lowering) connectRows(rows *lems.Component, holder instance) {
	ends, left := make([]end, 0, 4), rows.Len()
	var last *precedent
	for row := range rows.Rows() {
		if l.exhausted() {
			return
		}
		s := site{component: row, at: holder, connector: true}
		if left--; last != nil && l.repeat(last, s) {
			continue
		}
		if made := l.connect(s, row.Type.Structure, ends); left > 0 && left == rows.Len()-1 {
			last = newPrecedent(row, made)
			last.reserve(left)
		}
	}
}

// newPrecedent returns nil unless the row's Structure only names two members and connects them.
func newPrecedent(row *lems.Component, made wiring) *precedent {
	structure := row.Type.Structure
	if made.from.population == nil || slices.ContainsFunc(structure[:len(structure)-1], func(b *lems.Builder) bool { return b.Kind != lems.With }) ||
		len(structure) > 3 || structure[len(structure)-1].Kind != lems.EventConnection {
		return nil
	}
	p := &precedent{wiring: made, builder: structure[len(structure)-1]}
	p.delay = p.builder.Attributes["delay"]
	for i, e := range []end{made.from, made.to} {
		if p.paths[i] = patternOf(row, e); p.paths[i].set == nil {
			return nil
		}
	}
	for _, role := range []string{"sourcePort", "targetPort", "receiver", "receiverContainer"} {
		if value, given := row.Text(p.builder.Attributes[role]); given {
			p.settings = append(p.settings, [2]string{p.builder.Attributes[role], value})
		}
	}
	return p
}

// patternOf finds the step of a path that chose a member of a population of the network, which must be its one number.
func patternOf(row *lems.Component, e end) (pattern pathPattern) {
	p, path := e.population, text(row, e.attribute)
	if p.Role != Members || p.Host.Role != Root || p.Unit.extended() || len(p.HostScope.Children) > 0 || len(p.HostScope.members) > 1 {
		return pattern
	}
	found, start := 0, 0
	for _, step := range strings.Split(strings.NewReplacer("[", "/", "]", "/").Replace(path), "/") {
		if wholeID(step) >= 0 {
			found, pattern = found+1, pathPattern{e.attribute, path[:start], path[start+len(step):], p.HostScope.members[0]}
		}
		start += len(step) + 1
	}
	if found != 1 || pattern.before == "" || pattern.member(row) != e.index {
		return pathPattern{}
	}
	return pattern
}

// member returns the index that a row's path gives, or -1 if it does not fit the pattern.
func (p *pathPattern) member(row *lems.Component) int32 {
	id, begins := strings.CutPrefix(text(row, p.attribute), p.before)
	id, ends := strings.CutSuffix(id, p.after)
	switch index, err := strconv.Atoi(id); {
	case !begins || !ends || err != nil || index < 0:
	case index < p.set.count && (p.set.listed == nil || p.set.numbered && (id == "0" || id[0] > '0')):
		return int32(index)
	case p.set.listed != nil:
		if i, known := p.set.byID[id]; known {
			return i
		}
	}
	return -1
}

func (p *precedent) reserve(rows int) {
	if p == nil {
		return
	}
	if r := p.receiver; r != nil {
		r.HostIndex, r.Serial, r.IDs = slices.Grow(r.HostIndex, rows), slices.Grow(r.Serial, rows), slices.Grow(r.IDs, rows)
		for v, values := range r.Properties {
			r.Properties[v] = slices.Grow(values, rows)
		}
	}
	if j := p.projection; j != nil {
		if j.From, j.To = slices.Grow(j.From, rows), slices.Grow(j.To, rows); j.Delays != nil {
			j.Delays = slices.Grow(j.Delays, rows)
		}
	}
}

// repeat connects a row as its precedent was, if it is like it.
func (l *lowering) repeat(p *precedent, s site) bool {
	from, to := p.from.instance, p.to.instance
	from.index, to.index = p.paths[0].member(s.component), p.paths[1].member(s.component)
	if from.index < 0 || to.index < 0 || slices.ContainsFunc(p.settings, func(a [2]string) bool { return text(s.component, a[0]) != a[1] }) {
		return false
	}
	if p.receiver != nil {
		to = l.attachTo(p.receiver, s, to)
		l.assign(s, p.builder, to)
		l.build(to)
	}
	if p.projection != nil {
		p.projection.add(from, to, l.delay(s.component, p.delay))
	}
	return true
}
