package neuron

import (
	"slices"
	"strconv"

	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/exporters/internal/neuron/nmodl"
)

type sourceKey struct {
	group *group
	port  *system.Port
}

// source returns the Python variable that makes NetCons from a port, or "" if the port never sends.
func (w *scriptWriter) source(g *group, port *system.Port) (string, error) {
	key := sourceKey{g, port}
	if name, ok := w.sources[key]; ok {
		return name, nil
	}
	var value string
	threshold, crosses := g.crossings[port]
	switch i := slices.Index(g.sent, port); {
	case crosses:
		thresholds := g.Properties[offered(g.own.root, neuroml.Threshold)]
		if len(g.Unit.Cell.Thresholds) <= 1 || thresholds == nil {
			thresholds = []float64{threshold}
		}
		value = call("_crossings", w.variables[g]+".segments", w.numbers(thresholds, nmodl.UnitOf(nmodl.Voltage).FromSI)) + unitComment("mV")
	case i == 0 && g.own.file.Sends:
		value = call("_emissions", w.variables[g]+".objects")
	case g.own.counters[port] != nil:
		m, counter := relay()
		file, err := nmodl.Prepare(m)
		if err != nil {
			return "", err
		}
		shared, err := w.mechanismFor(mechanismKey{text: file.Key()}, "event_relay", file, true)
		if err != nil {
			return "", err
		}
		value = call("self._relays", pythonString(shared.name), pythonString(counter.Name), w.variables[g], pythonString(g.own.counters[port].Name))
	default:
		return "", nil
	}
	w.sources[key] = w.python.Claim(w.variables[g] + "_" + port.Name)
	w.say(w.sources[key] + " = " + value)
	return w.sources[key], nil
}

func (w *scriptWriter) connect(p *system.Projection) error {
	from, to := w.groupOf[p.Source], w.groupOf[p.Target]
	w.begin("%s: events from %s to %s", nameOf(p.Origin), w.variables[from], w.variables[to])
	source, err := w.source(from, p.SourcePort)
	if source == "" {
		return err
	}
	args := []string{source, w.integers(p.From), w.variables[to], w.integers(p.To)}
	if p.Delays != nil {
		args = append(args, "delays="+w.numbers(p.Delays, milliseconds.FromSI))
	}
	if impulse := p.Impulse; impulse != nil {
		sizes := impulse.Values
		if sizes == nil {
			sizes = []float64{impulse.Value}
		}
		args = append(args, "impulses="+w.numbers(sizes, nmodl.UnitOf(impulse.Into.Dimension).FromSI))
	} else if weight := to.own.weight; weight != nil {
		args = append(args, "weight="+pythonString(weight.Name))
	}
	if port := slices.Index(to.received, p.TargetPort); port > 0 {
		args = append(args, "port="+strconv.Itoa(port))
	}
	made := call("self._connect", args...)

	f := w.families[to]
	if f == nil || f.unit == nil || f.origin != p.Origin {
		w.say(made)
		return nil
	}
	if f.netCons == "" {
		f.netCons = w.hoc.Claim("netConn_" + f.stem())
		w.say(call("_declare", pythonString(f.netCons), strconv.Itoa(len(f.serials))))
	}
	ranks, slots := f.ranks(to), make([]int32, len(p.To))
	for i, instance := range p.To {
		slots[i] = ranks[instance]
	}
	w.say(call("_fill", pythonString(f.netCons), w.integers(slots), made))
	return nil
}
