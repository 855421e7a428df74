package edges

import (
	"fmt"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
	"lemshub/exporters/internal/scalar"
)

// pulse stands for an outlet that has delayed wires. Sending raises it, which sets off the delayed events, and
// it drops again at once. So any number of events can be under way.
type pulse struct {
	height  *flat.Var
	highest int // one event may send several times
}

// addTallies makes the variables that stand for the outlets.
func (b *builder) addTallies() {
	for _, file := range b.System.Experiment.EventFiles {
		b.Tallies = append(b.Tallies, make([]Tally, len(file.Sources)))
	}
	for _, out := range b.Outlets {
		port := scalar.PortOf(out)
		if len(out.Listeners) > 0 {
			tally := Tally{
				Count: b.Helper(port, out.Port.Name+"_count", "how many events the port has sent"),
				Last:  b.Helper(port, out.Port.Name+"_time", "when the port sent its last event"),
			}
			tally.Last.Dimension, b.tallies[out] = units.Time, tally
			for _, l := range out.Listeners {
				b.Tallies[l.File][l.Source] = tally
			}
		}
		if slices.ContainsFunc(out.Wires, func(w flat.Wire) bool { return w.Delay > 0 }) {
			b.pulses[out] = &pulse{height: b.Helper(port, out.Port.Name+"_sending", "above 0 for the instant at which the port sends")}
		}
	}
}

// wireEvents returns the events that drop the pulses, and then one for each delay of each outlet.
func (b *builder) wireEvents() []*Event {
	type arrival struct {
		from   *pulse
		delay  *flat.Var
		effect *effect
	}
	var events []*Event
	var arrivals []arrival
	for _, out := range b.Outlets {
		p := b.pulses[out]
		if p == nil {
			continue
		}
		events = append(events, &Event{
			Name: p.height.Path() + " ends", Test: compare(expr.Greater, p.height, 0),
			Assignments: []flat.Step{{Var: p.height, Value: expr.Num(0)}},
		})
		byDelay := map[float64]*effect{}
		for _, wire := range out.Wires {
			if wire.Delay == 0 {
				continue
			}
			if byDelay[wire.Delay] == nil {
				byDelay[wire.Delay] = newEffect()
				delay := b.constant(p.height, fmt.Sprint(out.Port.Name, "_delay", len(byDelay)), wire.Delay)
				arrivals = append(arrivals, arrival{p, delay, byDelay[wire.Delay]})
			}
			b.receive(byDelay[wire.Delay], wire.To, nil)
		}
	}
	for _, a := range arrivals {
		steps := a.effect.steps()
		b.checkExprs(a.delay.Pos, steps)
		for k := range a.from.highest {
			events = append(events, &Event{
				Name: "arrival after " + a.delay.Path(), Test: compare(expr.Greater, a.from.height, float64(k)),
				Delay: a.delay.Ref(), Persistent: true, Assignments: steps,
			})
		}
	}
	return events
}

func (b *builder) constant(beside *flat.Var, name string, seconds float64) *flat.Var {
	v := b.Helper(beside, name, "the delay of some of the port's connections")
	v.Kind, v.Value, v.Dimension = flat.Parameter, seconds, units.Time
	b.Discretes, b.Parameters = b.Discretes[:len(b.Discretes)-1], append(b.Parameters, v)
	return v
}
