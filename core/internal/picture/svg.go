package picture

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"

	"github.com/beevik/etree"
)

type svgSurface struct {
	document *etree.Document
	root     *etree.Element
}

func newSVG(width, height float64) surface {
	document := etree.NewDocument()
	document.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	return svgSurface{document, add(&document.Element, "svg", "xmlns", "http://www.w3.org/2000/svg",
		"width", short(width)+"pt", "height", short(height)+"pt", "viewBox", "0 0 "+short(width)+" "+short(height),
		"font-family", "Liberation Sans, Arial, Helvetica, sans-serif", "stroke-linejoin", "round")}
}

// add makes a child element from the names and values of its attributes, less those that are empty.
func add(parent *etree.Element, tag string, attributes ...string) *etree.Element {
	element := parent.CreateElement(tag)
	for i := 0; i < len(attributes); i += 2 {
		if attributes[i+1] != "" {
			element.CreateAttr(attributes[i], attributes[i+1])
		}
	}
	return element
}

func short(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64) }

// Hex writes a colour as #rrggbb.
func Hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func when(condition bool, value string) string {
	if condition {
		return value
	}
	return ""
}

func pathData(lines ...[]Point) string {
	var data strings.Builder
	for _, line := range lines {
		data.WriteByte('M')
		for _, p := range line {
			data.WriteString(short(p.X) + "," + short(p.Y) + " ")
		}
	}
	return strings.TrimSpace(data.String())
}

func (s svgSurface) stroke(pen Pen, lines [][]Point) {
	dashed := pen.dashes() != nil
	add(s.root, "path", "fill", "none", "stroke", Hex(pen.Colour), "stroke-width", short(pen.Width),
		"stroke-linecap", when(pen.RoundEnds, "round"),
		"stroke-dasharray", when(dashed, short(pen.Dashes[0])+" "+short(pen.Dashes[1])),
		"stroke-dashoffset", when(dashed, short(pen.DashOffset)), "d", pathData(lines...))
}

func (s svgSurface) fill(colour color.RGBA, corners []Point) {
	add(s.root, "path", "fill", Hex(colour), "d", pathData(corners)+"Z")
}

func (s svgSurface) text(at Point, text string, style Style) {
	x, y := short(at.X), short(at.Y)
	add(s.root, "text", "x", x, "y", y, "font-size", short(style.Size), "fill", Hex(style.Colour),
		"font-weight", when(style.Bold, "bold"),
		"text-anchor", when(style.Anchor == Middle, "middle")+when(style.Anchor == End, "end"),
		"transform", when(style.Upwards, "rotate(-90 "+x+" "+y+")")).SetText(text)
}

func (s svgSurface) encode() ([]byte, error) {
	s.document.Indent(1)
	return s.document.WriteToBytes()
}
