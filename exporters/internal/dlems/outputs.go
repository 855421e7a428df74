package dlems

import (
	"slices"
	"strconv"

	"lemshub/core/system"
	"lemshub/exporters/internal/target"
)

func (w *writer) outputs() object {
	e := &w.System.Experiment
	doc := object{{"t_end", number(e.Length)}, {"t_start", "0"}}
	if len(e.DataFiles) > 0 {
		doc.add("dump_to_file", e.DataFiles[0].Name)
	}
	return append(doc, object{{"spike_file", w.spikeFiles()}, {"output_file", w.dataFiles()}, {"display", w.displays()}}...)
}

// member names the cell that an instance is or belongs to, if there is one.
func member(p *system.Population, index int) object {
	for p.Role == system.Attached {
		p, index = p.Host, int(p.HostIndex[index])
	}
	if p.Origin == nil {
		return nil
	}
	return object{{"population", p.Origin.ID}, {"population_index", strconv.Itoa(index)}}
}

func (w *writer) dataFiles() []object {
	files := []object{}
	for i, file := range w.System.Experiment.DataFiles {
		columns := []object{{{"name", "t"}, {"variable", "t"}}}
		for k, probe := range file.Columns {
			columns = append(columns, slices.Concat(object{{"name", probe.ID}}, member(probe.Population, probe.Index),
				object{{"variable", w.name(w.Columns[i][k])}, {"quantity", probe.Path}}))
		}
		files = append(files, object{{"name", file.ID}, {"file_name", file.Name}, {"output_columns", columns}})
	}
	return files
}

func (w *writer) spikeFiles() []object {
	files := []object{}
	for i, file := range w.System.Experiment.EventFiles {
		selections := []object{}
		for k, probe := range file.Sources {
			selections = append(selections, slices.Concat(object{{"event_selection_id", probe.ID}, {"select", probe.Path}}, member(probe.Population, probe.Index),
				object{{"variable", probe.Port.Name}, {"quantity", probe.Path + "/" + probe.Port.Name}, {"count", w.name(w.Tallies[i][k].Count)}}))
		}
		files = append(files, object{{"name", file.ID}, {"file_name", file.Name}, {"spike_file_format", target.EventFormat(file)}, {"event_selections", selections}})
	}
	return files
}

func (w *writer) displays() []object {
	displays := []object{}
	for i, display := range w.System.Experiment.Displays {
		doc, curves := object{{"name", display.ID}, {"title", display.Title}}, []object{}
		for _, axis := range [][2]string{{"abscissa_axis", "x"}, {"ordinate_axis", "y"}} {
			low, hasLow := display.Component.Value(axis[1] + "min")
			if high, hasHigh := display.Component.Value(axis[1] + "max"); hasLow && hasHigh {
				doc.add(axis[0], object{{"min", number(low)}, {"max", number(high)}})
			}
		}
		for k, line := range display.Lines {
			curve := slices.Concat(object{{"name", line.ID}, {"abscissa", "t"}, {"quantity", line.Path}, {"ordinate", w.name(w.Lines[i][k])}}, member(line.Population, line.Index))
			if colour, given := line.Component.Text("color"); given {
				curve.add("colour", colour)
			}
			curves = append(curves, curve)
		}
		doc.add("curves", curves)
		displays = append(displays, doc)
	}
	return displays
}
