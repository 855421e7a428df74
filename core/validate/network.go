package validate

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"lemshub/core/diag"
)

type population struct {
	id, component string
	size          int                // -1 if it is not known
	instances     map[string]element // of a list
	shape         *shape             // nil for cells without a morphology
	point         bool               // the component is known, and has no segments
}

// network is the populations of one network.
type network struct {
	*references
	elements    map[string]element
	populations map[string]*population
}

func (r *references) network(e element) {
	n := &network{r, map[string]element{}, map[string]*population{}}
	ids := map[string]element{}
	for part := range e.Children() {
		r.unique(networkIDs, ids, part)
		if id := part.Get("id"); strings.HasPrefix(part.Tag, "population") && n.populations[id] == nil {
			n.elements[id], n.populations[id] = part, r.population(part)
		}
	}
	for part := range e.Children() {
		switch part.Tag {
		case "projection", "electricalProjection", "continuousProjection":
			n.projection(part)
		case "synapticConnection", "synapticConnectionWD":
			r.component(synapses, part, "synapse", "synapse")
			n.cellAt(linkedCells, part, "from", nil)
			n.cellAt(linkedCells, part, "to", nil)
		case "explicitInput":
			r.component(inputs, part, "input", "input")
			n.cellAt(inputs, part, "target", nil)
		case "inputList":
			n.inputList(part)
		}
	}
}

func (r *references) population(e element) *population {
	p := &population{id: e.Get("id"), component: e.Get("component"), size: -1, instances: map[string]element{}}
	if cell, known := r.component(populationCells, e, "component", "component"); known {
		p.shape = r.shapeOfCell(cell)
		p.point = p.shape == nil && cell.Get("morphology") == "" && cell.Get("extends") == ""
	}
	count := 0
	for instance := range e.Children() {
		if instance.Tag == "instance" {
			r.unique(networkIDs, p.instances, instance)
			count++
		}
	}
	size, err := strconv.Atoi(e.Get("size"))
	switch listed := count > 0 || e.Get("type") == "populationList"; {
	case listed && err == nil && size != count:
		r.report(populationSize, diag.Errorf(e.ValuePos("size"), "the size is %d, but the population lists %d instances", size, count).Hintf("correct the size, or the list"))
	case listed:
		p.size = count
	case err == nil:
		p.size = size
	}
	return p
}

// named returns the population that an attribute names, or nil.
func (n *network) named(check Check, e element, attribute string) *population {
	n.lookUp(check, e, attribute, "population", n.elements)
	return n.populations[e.Get(attribute)]
}

func (n *network) projection(projection element) {
	n.component(synapses, projection, "synapse", "synapse")
	ends := []struct {
		population    *population
		cell, segment string
	}{
		{n.named(projectionEnds, projection, "presynapticPopulation"), "preCell", "preSegment"},
		{n.named(projectionEnds, projection, "postsynapticPopulation"), "postCell", "postSegment"},
	}
	for i := range ends {
		if projection.Tag == "projection" {
			ends[i].cell += "Id"
			ends[i].segment += "Id"
		}
	}
	for link := range projection.Children() {
		if n.full() {
			return
		}
		for _, attribute := range [...]string{"synapse", "preComponent", "postComponent"} {
			n.component(synapses, link, attribute, "synapse")
		}
		for _, end := range ends {
			if end.population != nil {
				n.cellAt(linkedCells, link, end.cell, end.population)
				n.segment(linkedSegments, link, end.segment, end.population)
			}
		}
	}
}

func (n *network) inputList(list element) {
	n.component(inputs, list, "component", "input")
	p := n.named(inputs, list, "population")
	for input := range list.Children() {
		if p != nil && !n.full() {
			n.cellAt(inputs, input, "target", p)
			n.segment(inputs, input, "segmentId", p)
		}
	}
}

func (n *network) segment(check Check, e element, attribute string, p *population) {
	if id := canonical(e.Get(attribute)); p.shape != nil {
		n.lookUp(check, e, attribute, "segment", p.shape.segments)
	} else if p.point && id != "" && id != "0" {
		n.report(check, diag.Errorf(e.ValuePos(attribute), "%q has no morphology, and so no segment %s", p.component, id).Hintf("remove the attribute"))
	}
}

// cellPath is ../pop[3] or ../pop/3/cell in its parts.
type cellPath struct {
	population, index, component string
	climbs, bracketed            bool
}

func splitPath(text string) (p cellPath) {
	text, p.climbs = strings.CutPrefix(text, "../")
	text = strings.TrimPrefix(text, "./")
	if p.population, p.index, p.bracketed = strings.Cut(text, "["); p.bracketed {
		p.index, _, _ = strings.Cut(p.index, "]")
		return p
	}
	p.population, text, _ = strings.Cut(text, "/")
	p.index, text, _ = strings.Cut(text, "/")
	p.component, _, _ = strings.Cut(text, "/")
	return p
}

// cellAt checks the cell that an attribute names, which must be of the given population unless that is nil.
func (n *network) cellAt(check Check, e element, attribute string, p *population) {
	text := e.Get(attribute)
	if text == "" || n.full() {
		return
	}
	complain := func(warning bool, hint, format string, args ...any) {
		n.report(check, &diag.Message{Pos: e.ValuePos(attribute), Text: fmt.Sprintf(format, args...), Hint: hint, Warning: warning})
	}
	path := splitPath(text)
	if p != nil && (e.Tag == "electricalConnection" || e.Tag == "continuousConnection") && path.index == "" {
		path = cellPath{population: p.id, index: text, climbs: true, bracketed: true}
	}
	inList := p != nil
	if !inList {
		if p = n.populations[path.population]; p == nil {
			complain(false, suggest(path.population, n.elements), "the path %q names no population of this network", text)
			return
		}
	}
	index, err := strconv.Atoi(path.index)
	_, listed := p.instances[canonical(path.index)]
	form := func() string {
		return fmt.Sprintf("write ../%s[%s] or ../%[1]s/%[2]s/%s", p.id, strconv.Itoa(max(index, 0)), p.component)
	}
	switch {
	case path.population != p.id:
		complain(false, form(), "the path %q does not lead into the population %q", text, p.id)
	case err != nil || inList && !path.climbs:
		complain(false, form(), "%q is not the path of a cell", text)
	case listed || p.size < 0:
	case len(p.instances) > 0 && !path.bracketed:
		complain(false, "give the id of one of its instances", "the population %q has no instance %s", p.id, path.index)
	case index < 0 || index >= p.size:
		complain(false, fmt.Sprintf("it has %d, counted from 0", p.size), "the population %q has no cell %d", p.id, index)
	}
	// A run finds the cell by its number alone, but jNeuroML refuses a plain connection that misnames it.
	if plain := e.Tag == "connection"; !path.bracketed && err == nil && path.population == p.id && path.component != p.component && (plain || path.component != "") {
		complain(!plain, form(), "the cells of %q are %q, but the path has %s", p.id, p.component, cmp.Or(path.component, "no name"))
	}
}
