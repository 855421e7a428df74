package describe

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"lemshub/core/internal/picture"
	"lemshub/core/lems"
)

// kind is a family of types, with a colour of its own in a graph.
type kind struct {
	name   string
	colour color.RGBA
}

func kindOf(c *lems.Component) kind {
	for _, family := range []struct {
		name, types string
		colour      int
	}{
		{"Network", "network basePopulation", 0},
		{"Cell", "baseCell", 1},
		{"Morphology", "morphology", 1},
		{"Ion channel", "baseIonChannel baseGate", 2},
		{"Synapse", "baseSynapse projection electricalProjection continuousProjection explicitConnection", 3},
		{"Input", "basePointCurrent basePointCurrentDL baseSpikeSource inputList explicitInput", 4},
		{"Simulation", "Simulation", 6},
	} {
		if slices.ContainsFunc(strings.Fields(family.types), c.Type.Is) {
			return kind{family.name, picture.Palette(family.colour)}
		}
	}
	return kind{"Component", picture.Grey(130)}
}

func (k kind) tint() color.RGBA {
	pale := func(part uint8) uint8 { return 255 - (255-part)/9 }
	return color.RGBA{pale(k.colour.R), pale(k.colour.G), pale(k.colour.B), 255}
}

// box is a component in a graph.
type box struct {
	kind     kind
	title    string
	lines    []string
	children []*box
	named    bool   // its parent names it, and does not hold it
	also     []*box // what it names that stands elsewhere
}

// Graph is a model's components as a tree: each holds its parts, and what it is the first to name.
type Graph struct {
	roots []*box
	all   []*box
	shown map[*lems.Component]*box
}

// NewGraph starts from a model's simulation or, without one, from the components that nothing names.
func NewGraph(model *lems.Model) (*Graph, error) {
	g := &Graph{shown: map[*lems.Component]*box{}}
	roots := withoutRemarks(model.Components)
	if model.Target != nil {
		roots = []*lems.Component{model.Target.Component}
	}
	for _, c := range slices.Backward(roots) { // a file defines what it names first
		if g.shown[c] == nil {
			g.roots = append(g.roots, g.add(bunch{c, 1}))
		}
	}
	if len(g.roots) == 0 {
		return nil, errors.New("there is nothing to draw, since the model has no components")
	}
	return g, nil
}

func (g *Graph) add(c bunch) *box {
	const mostLines = 12
	b := &box{kind: kindOf(c.Component), title: nameOf(c.Component), lines: settings(c.Component)}
	if c.Type.Name != b.title {
		b.title += ": " + c.Type.Name
	}
	if rest := len(b.lines) - mostLines; rest > 1 {
		b.lines = append(b.lines[:mostLines], "… "+counted(rest, "other attribute"))
	}
	if c.count > 1 {
		b.title += ", " + c.more()
	}
	g.all, g.shown[c.Component] = append(g.all, b), b
	for name := range c.Attributes() {
		if other := c.Reference(name); g.shown[other] != nil {
			b.also = append(b.also, g.shown[other])
		} else if other != nil && other.Parent == nil {
			child := g.add(bunch{other, 1})
			child.named, b.children = true, append(b.children, child)
		}
	}
	for _, part := range bunches(c.Component) {
		b.children = append(b.children, g.add(part))
	}
	return b
}

// Dot returns the graph in Graphviz's language, with an edge for each reference.
func (g *Graph) Dot() []byte {
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	text := []byte("digraph model {\n  rankdir=LR;\n  node [shape=box, style=filled, fontname=Helvetica, fontsize=10];\n")
	number := map[*box]int{}
	for i, b := range g.all {
		label := ""
		for _, line := range append([]string{b.title}, b.lines...) {
			label += quote.Replace(oneLine(line)) + `\l`
		}
		number[b] = i
		text = fmt.Appendf(text, "  n%d [label=\"%s\", color=%q, fillcolor=%q];\n", i, label, picture.Hex(b.kind.colour), picture.Hex(b.kind.tint()))
	}
	for i, b := range g.all {
		for k, other := range slices.Concat(b.children, b.also) {
			style := "solid"
			if other.named || k >= len(b.children) {
				style = "dashed"
			}
			text = fmt.Appendf(text, "  n%d -> n%d [style=%s];\n", i, number[other], style)
		}
	}
	return append(text, "}\n"...)
}

const margin = 14

// Encode returns the graph's picture, in the format that a file name's ending gives.
func (g *Graph) Encode(name string) ([]byte, error) {
	const caption = "A solid line leads to a part, and a dashed one to a component that is named."
	p := &picture.Picture{Width: margin + picture.Label.Width(caption), Height: margin + picture.LineHeight}
	p.Text(picture.Point{X: margin, Y: margin + 4}, caption, picture.Label)
	for _, root := range g.roots {
		p.Height = root.draw(p, margin, p.Height) + margin
	}
	p.Width += margin
	return p.Encode(name)
}

// draw puts a box at a corner and its children to its right, widens the picture, and returns how far down they reach.
func (b *box) draw(p *picture.Picture, left, top float64) (bottom float64) {
	const padding, widest, across, down, lineHeight = 5, 220, 20, 6, 10
	title, plain := picture.Heading, picture.Label
	title.Size, plain.Size = 8.5, 8
	width := title.Width(b.title)
	for _, line := range b.lines {
		width = max(width, plain.Width(line))
	}
	width = math.Ceil(min(width, widest))
	right, height := left+width+2*padding, float64(1+len(b.lines))*lineHeight+2*padding-2
	outline := picture.Box(left, top, right-left, height)
	p.Fill(b.kind.tint(), outline)
	p.Stroke(picture.Pen{Colour: b.kind.colour, Width: 0.7}, outline)
	p.Text(picture.Point{X: left + padding, Y: top + lineHeight + 2}, title.Fit(b.title, width), title)
	for i, line := range b.lines {
		p.Text(picture.Point{X: left + padding, Y: top + float64(i+2)*lineHeight + 2}, plain.Fit(line, width), plain)
	}
	p.Width = max(p.Width, right)

	bottom = top + height
	from, next := picture.Point{X: right, Y: top + 9}, top
	for _, child := range b.children {
		pen, fork := picture.Pen{Colour: picture.Grey(110), Width: 0.7}, picture.Point{X: right + across/4, Y: next + 9}
		p.Stroke(pen, []picture.Point{from, fork})
		if child.named {
			pen.Dashes = [2]float64{2, 2}
		}
		p.Stroke(pen, []picture.Point{fork, {X: right + across, Y: fork.Y}})
		reach := child.draw(p, right+across, next)
		from, next, bottom = fork, reach+down, max(bottom, reach)
	}
	return bottom
}
