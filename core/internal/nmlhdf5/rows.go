package nmlhdf5

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"lemshub/core/internal/hdf5"
)

// field is one attribute of each row's element, with the text around its number.
type field struct {
	column        string
	before, after string
	otherwise     string // the number if the table has no such column; without one the attribute is left out
	required      bool
}

func plain(column, attribute string) field {
	return field{column: column, before: " " + attribute + `="`, after: `"`}
}

func always(column, attribute, unit, otherwise string) field {
	return field{column: column, before: " " + attribute + `="`, after: unit + `"`, otherwise: otherwise}
}

// cell is an attribute with the path of a member of the population that a group's attribute names.
func (w *writer) cell(column, attribute string, group *hdf5.Object, population string) field {
	id := given(group, population)
	f := field{column: column, before: fmt.Sprintf(` %s="../%s[`, attribute, escaped(id)), after: `]"`, required: true}
	if p := w.populations[id]; p != nil && len(p.Members) > 0 {
		f.before, f.after = fmt.Sprintf(` %s="../%s/`, attribute, escaped(id)), "/"+escaped(given(p, "component"))+`"`
	}
	return f
}

func columnsOf(group *hdf5.Object) []string {
	var names []string
	for _, table := range group.Members[:min(len(group.Members), 1)] {
		for i := range table.Columns {
			names = append(names, table.Attributes["column_"+strconv.Itoa(i)])
		}
	}
	return names
}

// rows writes an element for each row of a group's table. A table without ids is numbered from 0.
func (w *writer) rows(group *hdf5.Object, columns []string, tag, end string, fields ...field) {
	if len(group.Members) == 0 || w.err != nil {
		return
	}
	table := group.Members[0]
	fields = append([]field{plain("id", "id")}, fields...)
	places := make([]int, len(fields))
	for i, f := range fields {
		if places[i] = slices.Index(columns, f.column); places[i] < 0 && f.required {
			w.fail("the HDF5 table of %q has no column %s", group.Name, f.column)
		}
	}
	for _, name := range columns {
		if !slices.ContainsFunc(fields, func(f field) bool { return f.column == name }) {
			w.fail("the HDF5 table of %q has the unknown column %q", group.Name, name)
		}
	}
	for row := 0; row < table.Rows && w.err == nil; row++ {
		line := append(append(w.AvailableBuffer(), '<'), tag...)
		for i, f := range fields {
			switch {
			case places[i] >= 0:
				line = append(appendNumber(append(line, f.before...), table.Values[row*table.Columns+places[i]], table.Single), f.after...)
			case i == 0:
				line = append(strconv.AppendInt(append(line, f.before...), int64(row), 10), f.after...)
			case f.otherwise != "":
				line = append(line, f.before+f.otherwise+f.after...)
			}
		}
		w.Write(append(line, end...))
	}
}

// appendNumber gives a single-precision value its shortest decimal, which is what its writer meant.
func appendNumber(line []byte, x float64, single bool) []byte {
	switch {
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.AppendInt(line, int64(x), 10)
	case single:
		return strconv.AppendFloat(line, x, 'g', -1, 32)
	}
	return strconv.AppendFloat(line, x, 'g', -1, 64)
}

func (w *writer) population(group *hdf5.Object) {
	w.populations[given(group, "id")] = group
	tag, columns := "population", columnsOf(group)
	if len(group.Members) > 0 {
		tag += ` type="populationList"`
	}
	if usual := []string{"id", "x", "y", "z"}; slices.Contains(columns, "") && len(columns) <= len(usual) { // early writers named none
		columns = usual[len(usual)-len(columns):]
	}
	w.open(tag, group, "id", "component", "size")
	w.rows(group, columns, "instance", "/></instance>\n",
		field{column: "x", before: `><location x="`, after: `"`, required: true}, always("y", "y", "", "0"), always("z", "z", "", "0"))
	w.WriteString("</population>\n")
}

func (w *writer) projection(group *hdf5.Object) {
	w.open("projection", group, "id", "presynapticPopulation", "postsynapticPopulation", "synapse")
	tag, columns := "connection", columnsOf(group)
	fields := []field{
		w.cell("pre_cell_id", "preCellId", group, "presynapticPopulation"), plain("pre_segment_id", "preSegmentId"), plain("pre_fraction_along", "preFractionAlong"),
		w.cell("post_cell_id", "postCellId", group, "postsynapticPopulation"), plain("post_segment_id", "postSegmentId"), plain("post_fraction_along", "postFractionAlong"),
	}
	if slices.Contains(columns, "weight") || slices.Contains(columns, "delay") {
		tag, fields = "connectionWD", append(fields, always("weight", "weight", "", "1"), always("delay", "delay", "ms", "0"))
	}
	w.rows(group, columns, tag, "/>\n", fields...)
	w.WriteString("</projection>\n")
}

// tunnels writes an electrical or continuous projection, whose components the file gives once and XML on each row.
func (w *writer) tunnels(group *hdf5.Object, kind string, components ...string) {
	w.open(kind+"Projection", group, "id", "presynapticPopulation", "postsynapticPopulation")
	tag, columns, end := kind+"ConnectionInstance", columnsOf(group), ""
	if slices.Contains(columns, "weight") {
		tag += "W"
	}
	for _, name := range components {
		end += fmt.Sprintf(` %s="%s"`, name, escaped(given(group, name)))
	}
	w.rows(group, columns, tag, end+"/>\n",
		w.cell("pre_cell_id", "preCell", group, "presynapticPopulation"), plain("pre_segment_id", "preSegment"), plain("pre_fraction_along", "preFractionAlong"),
		w.cell("post_cell_id", "postCell", group, "postsynapticPopulation"), plain("post_segment_id", "postSegment"), plain("post_fraction_along", "postFractionAlong"),
		plain("weight", "weight"))
	w.WriteString("</" + kind + "Projection>\n")
}

func (w *writer) inputs(group *hdf5.Object) {
	w.open("inputList", group, "id", "population", "component")
	tag, columns := "input", columnsOf(group)
	if slices.Contains(columns, "weight") {
		tag += "W"
	}
	w.rows(group, columns, tag, " destination=\"synapses\"/>\n",
		w.cell("target_cell_id", "target", group, "population"), plain("segment_id", "segmentId"), plain("fraction_along", "fractionAlong"), plain("weight", "weight"))
	w.WriteString("</inputList>\n")
}
