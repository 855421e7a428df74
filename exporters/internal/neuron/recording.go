package neuron

import (
	"fmt"
	"math"
	"strconv"

	"lemshub/core/lems"
	"lemshub/core/system"
)

func (w *scriptWriter) record() error {
	for _, file := range w.System.Experiment.DataFiles {
		w.begin("The data file %s", file.ID)
		table := w.python.Claim(file.ID)
		w.say(table + " = " + call("self._table", pythonString(file.Name)))
		for _, probe := range file.Columns {
			w.say(call(table+".append", w.trace(probe, "name="+pythonString(w.hoc.Claim("v_"+probe.ID+"_"+file.ID)))))
		}
	}
	for _, file := range w.System.Experiment.EventFiles {
		if err := w.recordEvents(file); err != nil {
			return err
		}
	}
	for _, display := range w.displays() {
		w.draw(display)
	}
	return nil
}

// trace returns the Python expression that records a probe.
func (w *scriptWriter) trace(probe *system.Probe, more ...string) string {
	at, instance := w.export.trace(w.groupOf[probe.Population], probe.Var), probe.Index
	values, fixed := at.fixedValues()
	if at.index != nil {
		instance = int(at.index[instance])
	}
	function, unit, source := "self._record", unitOf(at.v), "h._ref_t"
	switch {
	case fixed:
		function, source = "self._constant", pythonNumber(unit.FromSI(values[min(probe.Index, len(values)-1)]))
	case at.v.Kind == system.Time:
		more = append(more, "everywhere=True")
	default:
		var holders, name string
		holders, name, unit = w.locate(at)
		source = call("_ref", fmt.Sprintf("%s[%d]", holders, instance), pythonString(name))
	}
	if at.v.Kind == system.State && (rateOf(at.v) != nil || schemeOf(at.v) != nil) {
		more = append(more, "finite=True")
	}
	return call(function, append([]string{pythonString(probe.Path), source, pythonNumber(math.Pow10(unit.Power))}, more...)...)
}

func (w *scriptWriter) recordEvents(file *system.EventFile) error {
	w.begin("The event file %s", file.ID)
	events := w.python.Claim(file.ID)
	w.say(events + " = " + call("self._event_file", pythonString(file.Name),
		"ids="+pythonString(w.hoc.Claim("spiketimes_"+file.ID)), "times="+pythonString(w.hoc.Claim("t_spiketimes_"+file.ID)),
		"time_first="+map[bool]string{true: "True", false: "False"}[file.TimeFirst]))
	numbers := eventNumbers(file)
	for i, probe := range file.Sources {
		source, err := w.source(w.groupOf[probe.Population], probe.Port)
		if err != nil {
			return err
		}
		if source != "" {
			w.say(call("self._listen", events, source, strconv.Itoa(probe.Index), strconv.Itoa(numbers[i]), pythonString(probe.ID)))
		}
	}
	return nil
}

// eventNumbers stand for a file's sources in a Vector: their ids if those are distinct whole numbers, else their places.
func eventNumbers(file *system.EventFile) []int {
	ids, places, seen := make([]int, len(file.Sources)), make([]int, len(file.Sources)), map[int]bool{}
	for i, probe := range file.Sources {
		if id, err := strconv.ParseUint(probe.ID, 10, 31); err == nil {
			ids[i], seen[int(id)] = int(id), true
		}
		places[i] = i
	}
	if len(seen) == len(ids) {
		return ids
	}
	return places
}

func (w *scriptWriter) draw(display *system.Display) {
	value := func(c *lems.Component, name string, otherwise float64) string {
		if x, ok := c.Value(name); ok && (x != 0 || otherwise == 0) {
			return pythonNumber(x)
		}
		return pythonNumber(otherwise)
	}
	c := display.Component
	w.begin("The display %s", display.ID)
	graph := w.python.Claim(display.ID)
	w.say(graph + " = " + call("self._display", pythonString(display.Title), value(c, "timeScale", 1e-3),
		fmt.Sprintf("(%s, %s, %s, %s)", value(c, "xmin", 0), value(c, "xmax", 0), value(c, "ymin", 0), value(c, "ymax", 0))))
	for _, line := range display.Lines {
		w.say(call(graph+".append", fmt.Sprintf("(%s, %s, %s)", pythonString(line.ID), value(line.Component, "scale", 1), w.trace(line))))
	}
}
