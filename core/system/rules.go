package system

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/internal/draw"
	"lemshub/core/lems"
	"lemshub/core/xmlread"
)

// pairsOf gives the source and the target of each connection that a projection's rule makes.
func (l *lowering) pairsOf(p *lems.Projection, sources, targets int) (from, to []int32) {
	expected, fault := expectedPairs(p, sources, targets)
	if fault == nil && expected+float64(l.instances) > maxInstances {
		fault = diag.Errorf(p.Pos, "with the projection %q, the model has more than %d instances and connections", p.ID, maxInstances).Hintf("connect fewer")
	}
	if fault != nil {
		l.report(fault)
		return nil, nil
	}
	l.instances += int(expected)
	from, to = make([]int32, 0, int(expected)), make([]int32, 0, int(expected))
	add := func(source, target int) { from, to = append(from, int32(source)), append(to, int32(target)) }
	stream := l.stream(p.Seed, p.ID)
	switch p.Rule {
	case lems.AllToAll:
		for k := range sources * targets {
			add(k/targets, k%targets)
		}
	case lems.OneToOne:
		for k := range sources {
			add(k, k)
		}
	case lems.Probability:
		// Drawing the gaps between connections costs by the connection, not by the pair.
		for k, all := 0, sources*targets; p.Probability > 0; k++ {
			gap := stream.Failures(p.Probability)
			if gap >= float64(all-k) {
				break
			}
			k += int(gap)
			add(k/targets, k%targets)
		}
	case lems.FanOut:
		fan(stream, p, sources, targets, add)
	case lems.FanIn:
		fan(stream, p, targets, sources, func(target, source int) { add(source, target) })
	case lems.Listed:
		for pair := range slices.Chunk(p.Pairs, 2) {
			add(int(pair[0]), int(pair[1]))
		}
	}
	return from, to
}

// expectedPairs checks a rule against the sizes, and tells about how many connections it makes.
func expectedPairs(p *lems.Projection, sources, targets int) (float64, *diag.Message) {
	fanned := func(each, among int, partners string) (float64, *diag.Message) {
		if p.Number > among && (!p.Repeats || among == 0) {
			return 0, diag.Errorf(xmlread.ValuePos(p.Pos, "number", 0), "the rule asks for %d %s, but there are %d", p.Number, partners, among).Hintf("ask for fewer")
		}
		return float64(each) * float64(p.Number), nil
	}
	all := float64(sources) * float64(targets)
	switch p.Rule {
	case lems.OneToOne:
		if sources != targets {
			return 0, diag.Errorf(p.Pos, "the rule oneToOne has %d sources, but %d targets", sources, targets).Hintf("make the sizes agree, or choose another rule")
		}
		return float64(sources), nil
	case lems.Probability:
		return all * p.Probability, nil
	case lems.FanOut:
		return fanned(sources, targets, "targets")
	case lems.FanIn:
		return fanned(targets, sources, "sources")
	case lems.Listed:
		for i, index := range p.Pairs {
			if size := [2]int{sources, targets}[i%2]; int(index) >= size {
				return 0, diag.Errorf(p.Pos, "connection %d of the list names the %s %d", i/2, [2]string{"source", "target"}[i%2], index).
					Hintf("there are %d, counted from 0", size)
			}
		}
		return float64(len(p.Pairs) / 2), nil
	}
	return all, nil
}

// fan draws the partners of each of some instances from among others.
func fan(stream *draw.Stream, p *lems.Projection, each, among int, add func(instance, partner int)) {
	pool := identity(among)
	for i := range each {
		for k := range p.Number {
			if p.Repeats {
				add(i, stream.Below(among))
				continue
			}
			chosen := k + stream.Below(among-k)
			pool[k], pool[chosen] = pool[chosen], pool[k]
			add(i, int(pool[k]))
		}
	}
}

// stream starts the random numbers of one rule or distribution.
func (l *lowering) stream(seed *int64, place string) *draw.Stream {
	if seed == nil {
		seed = &l.sys.Experiment.Seed
	}
	return draw.New(*seed, place)
}
