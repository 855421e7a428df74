package circuit

import (
	"slices"

	"lemshub/core/flat"
	"lemshub/core/system"
)

// entry is a receive port for events. Events carry no value here, so impulses get a port for each of their values,
// which is a parameter of the receiver.
type entry struct {
	inlet        *flat.Inlet
	into, amount *flat.Var // nil for plain events
}

// arrival is the connections of a route that reach one entry: with a nil index, all of them.
type arrival struct {
	flat.Route
	entry
	index []int32
}

// maxAmounts bounds the ports that stand for the impulses of one route.
const maxAmounts = 64

func (u *unit) findArrivals() {
	for _, route := range u.routes {
		impulse := route.Projection.Impulse
		switch {
		case impulse == nil:
			u.arrivals = append(u.arrivals, arrival{Route: route, entry: entry{inlet: route.To}})
		case impulse.From != nil:
			if amount, known := u.units[route.Projection.Source].relayed(impulse.From); known {
				u.addImpulses(route, amount, nil)
			} else {
				u.refuse("events that carry a changing value", route.Projection.Pos)
			}
		case impulse.Values == nil:
			u.addImpulses(route, impulse.Value, nil)
		default:
			u.sortImpulses(route, impulse.Values)
		}
	}
}

// relayed returns the value of the impulses that a unit sends, if it only passes on impulses that all have one value.
func (u *unit) relayed(sent *system.Var) (amount float64, known bool) {
	if len(u.rules) > 0 || len(u.inlets) != 1 || len(u.routes) != 1 || u.inlets[0].ByRegime != nil {
		return 0, false
	}
	impulse, steps := u.routes[0].Projection.Impulse, u.inlets[0].Steps
	if impulse == nil || impulse.From != nil || impulse.Values != nil || len(steps) != 2 || steps[0].Var != u.find(sent) || steps[1].Send == nil {
		return 0, false
	}
	return impulse.Value, flat.VarOf(steps[0].Value) == u.find(impulse.Into)
}

func (u *unit) sortImpulses(route flat.Route, values []float64) {
	var amounts []float64
	connections := map[float64][]int32{}
	for k, x := range values {
		if connections[x] == nil {
			if amounts = append(amounts, x); len(amounts) > maxAmounts {
				u.refuse("events that carry more than 64 different values in one projection", route.Projection.Pos)
				return
			}
		}
		connections[x] = append(connections[x], int32(k))
	}
	for _, x := range amounts {
		u.addImpulses(route, x, connections[x])
	}
}

func (u *unit) addImpulses(route flat.Route, amount float64, index []int32) {
	into := u.find(route.Projection.Impulse.Into)
	same := slices.IndexFunc(u.arrivals, func(a arrival) bool { return a.inlet == route.To && a.into == into && a.amount.Value == amount })
	if same >= 0 {
		u.arrivals = append(u.arrivals, arrival{route, u.arrivals[same].entry, index})
		return
	}
	parameter := u.helper(into.Name+"_value", flat.Parameter, into.Dimension)
	parameter.Value = amount
	u.arrivals = append(u.arrivals, arrival{route, entry{route.To, into, parameter}, index})
}

// handle returns the effect of an event.
func (u *unit) handle(e entry) *effect {
	f := newEffect()
	if e.into != nil {
		f.set(e.into, e.amount.Ref())
		u.optional[e.into] = true
	}
	u.receive(f, e.inlet, nil)
	return f
}

// connectEvents links the arrivals, unless their events are never sent or do nothing.
func (u *unit) connectEvents() {
	for _, a := range u.arrivals {
		receive, source, p := u.eventsIn[a.entry], u.units[a.From.Population], a.Projection
		if receive == nil {
			continue
		}
		if source.include(); source.eventsOut[a.From] == nil {
			continue
		}
		l := &link{
			source: source, target: u, send: source.eventsOut[a.From], receive: receive, event: true,
			from: p.From, to: p.To, delays: p.Delays, origin: idOf(p.Origin),
		}
		if a.index != nil {
			if l.from, l.to = pick(l.from, a.index), pick(l.to, a.index); l.delays != nil {
				l.delays = pick(l.delays, a.index)
			}
		}
		u.links = append(u.links, l)
	}
}
