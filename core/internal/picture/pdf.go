package picture

import (
	"bytes"
	"image/color"

	"codeberg.org/go-pdf/fpdf"
)

type pdfSurface struct{ *fpdf.Fpdf }

func newPDF(width, height float64) surface {
	document := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	// The library writes into the fonts that it is given.
	document.AddUTF8FontFromBytes("sans", "", bytes.Clone(fontFile(false)))
	document.AddUTF8FontFromBytes("sans", "B", bytes.Clone(fontFile(true)))
	document.AddPage()
	document.SetLineJoinStyle("round")
	return pdfSurface{document}
}

func (s pdfSurface) trace(points []Point) {
	for i, p := range points {
		if i == 0 {
			s.MoveTo(p.X, p.Y)
		} else {
			s.LineTo(p.X, p.Y)
		}
	}
}

func (s pdfSurface) stroke(pen Pen, lines [][]Point) {
	s.SetDrawColor(int(pen.Colour.R), int(pen.Colour.G), int(pen.Colour.B))
	s.SetLineWidth(pen.Width)
	s.SetDashPattern(pen.dashes(), pen.DashOffset)
	s.SetLineCapStyle(when(pen.RoundEnds, "round"))
	for _, line := range lines {
		s.trace(line)
	}
	s.DrawPath("D")
}

func (s pdfSurface) fill(colour color.RGBA, corners []Point) {
	s.SetFillColor(int(colour.R), int(colour.G), int(colour.B))
	s.trace(corners)
	s.DrawPath("F")
}

func (s pdfSurface) text(at Point, text string, style Style) {
	at = style.start(at, text)
	s.SetFont("sans", when(style.Bold, "B"), style.Size)
	s.SetTextColor(int(style.Colour.R), int(style.Colour.G), int(style.Colour.B))
	if style.Upwards {
		s.TransformBegin()
		defer s.TransformEnd()
		s.TransformRotate(90, at.X, at.Y)
	}
	s.Text(at.X, at.Y, text)
}

func (s pdfSurface) encode() ([]byte, error) {
	var data bytes.Buffer
	err := s.Output(&data)
	return data.Bytes(), err
}
