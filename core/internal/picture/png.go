package picture

import (
	"bytes"
	"image/color"
	"math"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font"
)

const (
	pixelsPerPoint = 2
	mostPixels     = 40e6
	longestSide    = 32000 // browsers show nothing longer
	// The rasteriser's time grows with the square of a path's size, so long ones are drawn in pieces.
	pointsPerPiece = 64
)

type pngSurface struct {
	*gg.Context
	scale float64
}

func newPNG(width, height float64) surface {
	scale := min(pixelsPerPoint, math.Sqrt(mostPixels/(width*height)), longestSide/max(width, height))
	return pngSurface{gg.NewContext(max(int(width*scale), 1), max(int(height*scale), 1)), scale}
}

func (s pngSurface) stroke(pen Pen, lines [][]Point) {
	s.SetColor(pen.Colour)
	s.SetLineWidth(pen.Width * s.scale)
	s.SetDash()
	if pen.dashes() != nil {
		s.SetDash(pen.Dashes[0]*s.scale, pen.Dashes[1]*s.scale)
		s.SetDashOffset(pen.DashOffset * s.scale)
	}
	if s.SetLineCapButt(); pen.RoundEnds {
		s.SetLineCapRound()
	}
	pending := 0
	for _, line := range lines {
		s.NewSubPath()
		for _, p := range line {
			s.LineTo(p.X*s.scale, p.Y*s.scale)
			if pending++; pending >= pointsPerPiece && pen.dashes() == nil {
				s.Stroke()
				s.MoveTo(p.X*s.scale, p.Y*s.scale)
				pending = 0
			}
		}
	}
	s.Stroke()
}

func (s pngSurface) fill(colour color.RGBA, corners []Point) {
	s.SetColor(colour)
	for _, p := range corners {
		s.LineTo(p.X*s.scale, p.Y*s.scale)
	}
	s.Fill()
}

func (s pngSurface) text(at Point, text string, style Style) {
	at = style.start(at, text)
	x, y := math.Round(at.X*s.scale), math.Round(at.Y*s.scale)
	s.Push()
	defer s.Pop()
	if style.Upwards {
		s.RotateAbout(-math.Pi/2, x, y)
	}
	s.SetColor(style.Colour)
	withFace(style.Size*s.scale, style.Bold, func(face font.Face) {
		s.SetFontFace(face)
		s.DrawString(text, x, y)
	})
}

func (s pngSurface) encode() ([]byte, error) {
	var data bytes.Buffer
	err := s.EncodePNG(&data)
	return data.Bytes(), err
}
