package nineml

import (
	"math"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/importers/internal/neural"
)

const valueElements = "SingleValue ArrayValue ExternalArrayValue RandomDistributionValue RandomValue"

// valueOf reads a Property or an Initial.
func (d *document) valueOf(e *etree.Element, v *neural.Variable, c *class) *neural.Value {
	u := d.unit(e)
	switch {
	case u == nil:
		u = pure
	case u.Dimension == v.Dimension:
	case e.Tag == "Initial" && v.Dimension.IsNone(): // as in the catalogue itself
		d.Warnf(d.At(e, "units"), "%s is a pure number, so its unit %s is ignored", v.Name, u.Name).Hintf("give it a unit without dimension")
		u = pure
	default:
		d.Fail(e, "units", "%s has the dimension %s, but is given in %s", v.Name, v.Dimension, u.Name).Hintf("give it in a unit of that dimension")
	}
	value := d.value(e, u)
	if u.offset != 0 && !value.Varies() && c.Divides(v) {
		d.Warnf(d.At(e, "units"), "%s divides by %s, which with the offset of %s is %g in SI units", c.Name, v.Name, u.Name, value.Single).
			Hintf("if a difference is meant, give it in a unit without an offset")
	}
	return value
}

// value reads the numbers that an element holds, in a unit.
func (d *document) value(holder *etree.Element, u *unit) *neural.Value {
	value := &neural.Value{Pos: d.Pos(holder)}
	d.Children(holder, valueElements)
	switch e := d.One(holder, valueElements); {
	case e == nil:
	case e.Tag == "SingleValue":
		value.Single = d.Number(e, "")
	case e.Tag == "ArrayValue":
		value.List = d.array(e)
	case e.Tag == "ExternalArrayValue":
		value.List = d.column(e)
	default:
		d.draw(value, e, u)
	}
	return u.apply(value)
}

// apply gives a value its unit. One with an offset, and a multiple of a pure number, are worked into the numbers.
func (u *unit) apply(value *neural.Value) *neural.Value {
	if u.offset == 0 && (!u.Dimension.IsNone() || u.Scale != 1 && value.Distribution != "") {
		value.Unit = &u.Unit
		return value
	}
	value.Single = value.Single*u.Scale + u.offset
	for i, number := range value.List {
		value.List[i] = number*u.Scale + u.offset
	}
	return value
}

func (d *document) array(e *etree.Element) []float64 {
	rows := d.Children(e, "ArrayValueRow")
	list := slices.Repeat([]float64{math.NaN()}, len(rows))
	for _, row := range rows {
		index, attribute := d.Count(row, "index", len(rows)-1), "value"
		if neural.Text(row) != "" {
			attribute = ""
		}
		if !math.IsNaN(list[index]) {
			d.Fail(row, "index", "the index %d has a value already", index).Hintf("number the rows from 0 on, each once")
		}
		list[index] = d.Number(row, attribute)
	}
	return list
}

// column reads a text file that has a row of names, and then rows of numbers.
func (d *document) column(e *etree.Element) []float64 {
	list, name := []float64{}, d.Required(e, "columnName", "column_name")
	if kind := neural.Attribute(e, "mimeType", "mimetype"); strings.Contains(strings.ToLower(kind), "hdf5") {
		d.Fail(e, "", "values cannot be read from HDF5").Hintf("save them as text: a row of column names, then a row for each instance")
		return list
	}
	data, ok := d.Bytes(e, "url")
	if !ok {
		return list
	}
	lines := strings.Split(strings.TrimSpace(strings.TrimPrefix(string(data), "\uFEFF")), "\n")
	header, file := strings.Fields(lines[0]), neural.Attribute(e, "url")
	column := slices.Index(header, name)
	if column < 0 {
		d.Fail(e, "", "%s has no column %q", file, name).Hintf("%s", diag.Suggest(name, header, "its first row must name the columns"))
		return list
	}
	for i, line := range lines[1:] {
		if fields := strings.Fields(line); len(fields) == len(header) {
			list = append(list, d.ParseNumber(fields[column], e, "url"))
		} else if len(fields) > 0 {
			d.Fail(e, "url", "row %d of %s has %d numbers for %d columns", i+2, file, len(fields), len(header)).Hintf("give one for each")
			break
		}
	}
	return list
}

// draw makes a value a drawn one. The distribution's numbers count the value's unit, unless they have one of their own.
func (d *document) draw(value *neural.Value, e *etree.Element, u *unit) {
	c := d.componentIn(e, distribution)
	if c == nil || d.Failed() {
		return
	}
	if c.class.standard == "" || u.offset != 0 {
		d.Fail(e, "", "no value in %s can be drawn from %s", u.Name, c.Class.Name).Hintf("use a distribution of single numbers, and a unit without an offset")
		return
	}
	value.Distribution, value.Arguments = c.class.standard, map[string]float64{}
	for name, v := range c.class.arguments {
		argument := d.single(c, v)
		if own := c.Values[v].Unit; own != nil {
			powers := []float64{1, 2, -1} // as of a mean, a variance and a rate
			i := slices.IndexFunc(powers, func(power float64) bool { raised, _ := u.Dimension.Pow(power); return raised == own.Dimension })
			if i < 0 {
				d.Errorf(c.Values[v].Pos, "%s is given in %s, which does not suit a value in %s", v.Name, own.Name, u.Name).Hintf("give it as a pure number")
				continue
			}
			argument *= own.Scale / math.Pow(u.Scale, powers[i])
		}
		value.Arguments[name] = argument
	}
}

// single returns a parameter of a rule or distribution that must be one number.
func (d *document) single(c *component, v *neural.Variable) float64 {
	if c.Values[v].Varies() {
		d.Errorf(c.Values[v].Pos, "the %s of %s must be one number", v.Name, c.Class.Name).Hintf("give a <SingleValue>")
	}
	return c.Values[v].Single
}
