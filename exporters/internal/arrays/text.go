package arrays

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/flat"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/scalar"
)

// name claims the names of all variables and tables.
func (b *builder) name(table *names.Table, maxLength int) {
	vars := slices.Concat(b.States, b.Unknowns, b.Discretes, b.derived, b.Parameters)
	// A population is named as its only instance would be.
	single := map[*system.Population]*system.Population{}
	var alone func(p *system.Population) *system.Population
	alone = func(p *system.Population) *system.Population {
		if p == nil || b.unrolled {
			return p
		}
		if single[p] == nil {
			single[p] = &system.Population{Role: p.Role, Unit: p.Unit, Count: 1, Origin: p.Origin, Host: alone(p.Host), HostIndex: []int32{0}}
		}
		return single[p]
	}
	standIns := make([]*flat.Var, len(vars))
	for i, v := range vars {
		standIns[i] = &flat.Var{Name: v.origin.Name, Scope: v.origin.Scope, Population: alone(v.origin.Population), Instance: v.origin.Instance}
	}
	claimed := scalar.Names(standIns, table, maxLength)
	for i, v := range vars {
		v.Name = claimed[standIns[i]]
	}
	if b.Time.Name = "t"; b.Tick != nil {
		b.Tick.Name = "tick"
	}
	nameTables := func(ref *Ref) {
		if ref.Via != nil && ref.Via.Name == "" {
			ref.Via.Name = table.Claim(ref.Var.Name + "_index")
		} else if ref.Sets != nil && ref.Sets.Name == "" {
			ref.Sets.Name = table.Claim(ref.Var.Name + "_sets")
		}
	}
	for _, v := range vars {
		eachRef(v.Expr, nameTables)
	}
	for _, test := range b.tests() {
		eachRef(test, nameTables)
	}
	b.eachStep(func(step Step) { eachRef(step.Value, nameTables) })
}

var unitSymbols = map[units.Dimension]string{
	{M: 1, L: 2, T: -3, I: -1}: "V", {M: -1, L: -2, T: 3, I: 2}: "S", {M: -1, L: -2, T: 4, I: 2}: "F",
	{M: 1, L: 2, T: -3, I: -2}: "ohm", {T: 1, I: 1}: "C", {T: -1}: "1/s", {L: -3, N: 1}: "mol/m^3",
	{M: -1, L: -4, T: 3, I: 2}: "S/m^2", {M: -1, L: -4, T: 4, I: 2}: "F/m^2", {L: -2, I: 1}: "A/m^2", {}: "",
}

// Note gives a variable's unit and description, where it has any.
func (v *Var) Note() string {
	unit, known := unitSymbols[v.origin.Dimension]
	if !known {
		unit = v.origin.Dimension.String()
	}
	if v.origin.AnyDimension || unit == "" {
		return v.origin.Description
	}
	return strings.TrimSpace("[" + unit + "] " + v.origin.Description)
}

// Owner describes the component that a variable belongs to.
func (v *Var) Owner() string { return describe(v.origin.Scope.Component) }

func describe(c *lems.Component) string {
	if c.ID == "" {
		return c.Type.Name
	}
	return c.Type.Name + " " + c.ID
}

func place(pos diag.Pos) string {
	if pos.File == nil || pos.Builtin() {
		return ""
	}
	line, _ := pos.LineColumn()
	return fmt.Sprintf(" (%s, line %d)", filepath.Base(pos.Source().File.Path), line)
}

// Long reports whether a table belongs in the data file and not in the program's text.
func (t *Table) Long() bool { return len(t.Values) > 32 }

// Rows counts a table's rows.
func (t *Table) Rows() int { return len(t.Values) / t.Width }

// DataFile is the text of the long tables, in the order in which a program reads them.
type DataFile struct{ Text []byte }

// Add appends a table: a row a line, or one line if it has one column.
func (f *DataFile) Add(t *Table) {
	for i, x := range t.Values {
		end := byte(' ')
		if i == len(t.Values)-1 || t.Width > 1 && (i+1)%t.Width == 0 {
			end = '\n'
		}
		if x >= 1 && x < 1e6 && x == math.Trunc(x) { // an index, which gives the same text much faster
			f.Text = append(strconv.AppendInt(f.Text, int64(x), 10), end)
		} else {
			f.Text = append(strconv.AppendFloat(f.Text, x, 'g', -1, 64), end)
		}
	}
}

// FileStem makes a name that can stand unquoted in a makefile or a command.
func FileStem(base string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, base)
}
