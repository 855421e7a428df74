package picture

import (
	"fmt"
	"image/color"
	"math"
)

// Key is one entry of a legend.
type Key struct {
	Name string
	Pen  Pen
}

// LineHeight suits the Label style.
const LineHeight = 12

// Heading and Label are the styles of titles and of all other text.
var (
	Heading = Style{Size: 10.5, Bold: true, Colour: color.RGBA{20, 20, 20, 255}}
	Label   = Style{Size: 8.5, Colour: color.RGBA{60, 60, 60, 255}}
)

// Legend writes keys in at most three lines below a point, says how many did not fit, and returns its height.
func (p *Picture) Legend(corner Point, width float64, keys []Key) float64 {
	const sample, gap, mostLines, roomForRest = 16, 12, 3, 70
	x, line := 0.0, 1
	for i, key := range keys {
		name := Label.Fit(key.Name, width-sample-gap-roomForRest)
		needed := sample + 4 + Label.Width(name)
		if x+needed > width && line < mostLines {
			x, line = 0, line+1
		}
		at := Point{corner.X + x, corner.Y + float64(line)*LineHeight}
		if line == mostLines && x+needed > width-roomForRest {
			p.Text(at, fmt.Sprintf("and %d more", len(keys)-i), Label)
			break
		}
		p.Stroke(Pen{Colour: key.Pen.Colour, Width: max(key.Pen.Width, 2)}, []Point{{at.X, at.Y - 3}, {at.X + sample, at.Y - 3}})
		p.Text(Point{at.X + sample + 4, at.Y}, name, Label)
		x += needed + gap
	}
	return float64(min(len(keys), line)) * LineHeight
}

// RoundStep returns the least of 1, 2 and 5 times a power of ten that is no less than a positive number.
func RoundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}
