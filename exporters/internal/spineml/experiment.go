package spineml

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/circuit"
	"lemshub/exporters/internal/markup"
)

func (w *writer) experiment(network string, sys *system.System) *etree.Element {
	root := etree.NewElement("SpineML")
	root.CreateAttr("xmlns", experimentLayer)
	experiment := markup.Add(root, "Experiment", "name", cmp.Or(sys.Experiment.Simulation.ID, w.base),
		"description", "Exported by lemshub from "+filepath.Base(sys.Source))
	markup.Add(experiment, "Model", "network_layer_url", network)
	simulation := markup.Add(experiment, "Simulation", "duration", markup.Number(w.Duration()))
	markup.Add(simulation, "EulerIntegration", "dt", markup.Number(w.Step(power(units.Time))))

	// A log is one port, of any number of instances.
	var logs []circuit.Probe
	indices := map[circuit.Probe][]int{}
	for _, probe := range slices.Concat(slices.Concat(w.Columns...), w.Drawn, slices.Concat(w.Sources...)) {
		log := circuit.Probe{Group: probe.Group, Port: probe.Port}
		if indices[log] == nil && probe.Group != nil {
			logs = append(logs, log)
		}
		indices[log] = append(indices[log], probe.Index)
	}
	for _, log := range logs {
		slices.Sort(indices[log])
		var words []string
		for _, i := range slices.Compact(indices[log]) {
			words = append(words, strconv.Itoa(i))
		}
		output := markup.Add(experiment, "LogOutput", "name", log.Group.Name+"_"+log.Port, "target", log.Group.Name, "port", log.Port)
		if len(words) < log.Group.Size {
			output.CreateAttr("indices", strings.Join(words, ","))
		}
	}
	return root
}

// drawing places the populations on a circle for SpineCreator, with straight lines for the projections.
func (w *writer) drawing() *etree.Element {
	root, places := etree.NewElement("modelMetaData"), map[*circuit.Group][2]string{}
	n := float64(len(w.Populations))
	for i, g := range w.Populations {
		y, x := math.Sincos(2 * math.Pi * float64(i) / n)
		radius := max(2, n/2)
		places[g] = [2]string{strconv.FormatFloat(radius*x, 'f', 2, 64), strconv.FormatFloat(radius*y, 'f', 2, 64)}
		population := markup.Add(root, "population", "name", g.Name)
		markup.Add(population, "xPos", "value", places[g][0])
		markup.Add(population, "yPos", "value", places[g][1])
		markup.Add(population, "size", "value", "1")
		markup.Add(population, "aspectRatio", "value", "1.67")
	}
	drawn := map[[2]*circuit.Group]bool{}
	for _, p := range w.Projections {
		if ends := [2]*circuit.Group{p.Source, p.Target}; p.Synapse != nil && !drawn[ends] {
			drawn[ends] = true
			from, to := places[p.Source], places[p.Target]
			projection := markup.Add(root, "projection", "source", p.Source.Name, "destination", p.Target.Name)
			markup.Add(projection, "start", "x", from[0], "y", from[1])
			curve := markup.Add(markup.Add(projection, "curves"), "curve")
			markup.Add(curve, "C1", "xpos", from[0], "ypos", from[1])
			markup.Add(curve, "C2", "xpos", to[0], "ypos", to[1])
			markup.Add(curve, "end", "xpos", to[0], "ypos", to[1])
		}
	}
	return root
}
