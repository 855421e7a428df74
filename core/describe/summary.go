package describe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"lemshub/core/lems"
)

// summary is text in the making, with tabs between the cells of its tables.
type summary struct {
	table *tabwriter.Writer
	types []*lems.Type // those whose equations are to be shown
}

// Summary describes each top-level component of a model, and ends with the equations of its gates' rates and of its own types.
func Summary(model *lems.Model) (string, error) {
	var text strings.Builder
	s := &summary{table: tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)}
	for _, c := range withoutRemarks(model.Components) {
		var err error
		switch t := c.Type; {
		case t.Is("baseIonChannel"):
			s.channel(c)
		case t.Is("cell"), t.Is("morphology"):
			err = s.cell(c)
		case t.Is("network"):
			s.network(c)
		default:
			s.heading(kindOf(c).name, c)
			s.settings(c)
			s.outline(c, "  ")
		}
		if err != nil {
			return "", err
		}
	}
	for _, t := range model.Types {
		if t.Dynamics != nil && (slices.Contains(s.types, t) || t.Pos.File != nil && !t.Pos.File.Builtin) {
			s.equations(t)
		}
	}
	s.table.Flush()
	var trimmed strings.Builder
	for line := range strings.Lines(strings.TrimSpace(text.String())) {
		trimmed.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return cmp.Or(trimmed.String(), "The file holds no components.\n"), nil
}

// row writes one line of a table.
func (s *summary) row(indent string, cells ...string) {
	for i := range cells {
		cells[i] = oneLine(cells[i])
	}
	fmt.Fprintln(s.table, indent+strings.Join(cells, "\t"))
}

// rows writes a table under its heading, if it has any rows.
func (s *summary) rows(heading []string, rows [][]string) {
	if len(rows) > 0 {
		s.row("")
		for _, row := range append([][]string{heading}, rows...) {
			s.row("  ", row...)
		}
	}
}

func (s *summary) heading(kind string, c *lems.Component) {
	s.row("")
	title := kind + " " + nameOf(c)
	if !strings.EqualFold(kind, c.Type.Name) {
		title += " (" + c.Type.Name + ")"
	}
	if c.Pos.File != nil {
		line, _ := c.Pos.LineColumn()
		title += fmt.Sprintf(", %s:%d", c.Pos.Source().File.Path, line)
	}
	s.row("", title)
	if notes := []rune(oneLine(c.Notes())); len(notes) > 200 {
		s.row("  ", string(notes[:200])+"…")
	} else if len(notes) > 0 {
		s.row("  ", string(notes))
	}
}

// settings writes a component's attributes, a few to a line.
func (s *summary) settings(c *lems.Component) {
	for some := range slices.Chunk(settings(c), 5) {
		s.row("  ", strings.Join(some, ", "))
	}
}

// outline writes all that is nested in a component, one part a line.
func (s *summary) outline(c *lems.Component, indent string) {
	for _, part := range bunches(c) {
		name := strings.TrimSpace(part.Element + " " + part.ID)
		if part.Type.Name != part.Element {
			name += " (" + part.Type.Name + ")"
		}
		s.row(indent, name, strings.Join(settings(part.Component), ", "))
		s.outline(part.Component, indent+"  ")
		if part.count > 1 {
			s.row(indent, part.more(), "")
		}
	}
}

func (s *summary) channel(c *lems.Component) {
	s.heading(kindOf(c).name, c)
	s.settings(c)
	var factors []string
	for _, gate := range partsOf(c) {
		if power, ok := gate.Value("instances"); ok {
			factors = append(factors, strings.TrimSuffix(fmt.Sprintf("%s^%g", nameOf(gate), power), "^1"))
			for _, part := range partsOf(gate) {
				if len(part.Children) == 0 {
					s.types = append(s.types, part.Type)
				}
			}
		}
	}
	if factors != nil {
		s.row("  ", "open fraction = "+strings.Join(factors, " * "))
	} else {
		s.row("  ", "no gates")
	}
	s.outline(c, "  ")
}

func (s *summary) equations(t *lems.Type) {
	if d := t.Dynamics; len(d.States)+len(d.Derived)+len(d.Regimes)+len(d.OnEvents)+len(d.OnConditions) == 0 {
		return
	}
	s.row("")
	s.row("", "Type "+t.Name)
	s.behaviour(&t.Dynamics.Behaviour, "  ")
	for _, regime := range t.Dynamics.Regimes {
		s.row("  ", "in the regime "+regime.Name+":")
		s.behaviour(&regime.Behaviour, "    ")
	}
	if x := t.Dynamics.Extensions; len(x.Equations)+len(x.Events) > 0 {
		s.row("  ", "and "+counted(len(x.Equations), "algebraic equation")+" and "+counted(len(x.Events), "event")+" in extension elements")
	}
}

func (s *summary) behaviour(b *lems.Behaviour, indent string) {
	for _, v := range b.Derived {
		if v.Value != nil {
			s.row(indent, v.Name+" = "+v.Value.String())
		} else if v.Select != "" {
			s.row(indent, v.Name+" = "+map[string]string{"add": "sum of ", "multiply": "product of "}[v.Reduce]+v.Select)
		}
		for _, c := range v.Cases {
			when := ", otherwise"
			if c.Condition != nil {
				when = ", if " + c.Condition.String()
			}
			s.row(indent, v.Name+" = "+c.Value.String()+when)
		}
	}
	for _, d := range b.Derivatives {
		s.row(indent, "d("+d.Variable+")/dt = "+d.Value.String())
	}
	for _, block := range slices.Concat(b.OnStart, b.OnEvents, b.OnConditions) {
		s.row(indent, blockText(block))
	}
}

func blockText(block *lems.Block) string {
	when := "at the start"
	if block.Test != nil {
		when = "if " + block.Test.String()
	} else if block.Port != "" {
		when = "on " + block.Port
	}
	var acts []string
	for _, a := range block.Assignments {
		acts = append(acts, a.Variable+" = "+a.Value.String())
	}
	for _, port := range block.EventOuts {
		acts = append(acts, "send "+port)
	}
	if block.Transition != "" {
		acts = append(acts, "go to "+block.Transition)
	}
	return when + ": " + strings.Join(acts, "; ")
}
