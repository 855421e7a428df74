package picture

import (
	"image/color"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
)

// The parts of a text that can stand at its point, as fractions of its width.
const (
	Start  = 0
	Middle = 0.5
	End    = 1
)

// Style says how a text is written.
type Style struct {
	Size    float64
	Colour  color.RGBA
	Bold    bool
	Anchor  float64 // Start, Middle or End
	Upwards bool    // turned a quarter to the left
}

// Anchored returns the style with another anchor.
func (s Style) Anchored(anchor float64) Style {
	s.Anchor = anchor
	return s
}

// fontFile is Liberation Sans, whose letters are as wide as those of Arial and Helvetica, which stand in for it in SVG.
func fontFile(bold bool) []byte {
	if bold {
		return liberationsansbold.TTF
	}
	return liberationsansregular.TTF
}

// faces keeps each font at each size. A face has a buffer, so the lock is held while one is used.
var faces struct {
	sync.Mutex
	known map[Style]font.Face
}

func withFace(size float64, bold bool, use func(font.Face)) {
	faces.Lock()
	defer faces.Unlock()
	key := Style{Size: size, Bold: bold}
	if faces.known == nil {
		faces.known = map[Style]font.Face{}
	}
	if faces.known[key] == nil { // neither call fails on the embedded fonts
		parsed, _ := opentype.Parse(fontFile(bold))
		faces.known[key], _ = opentype.NewFace(parsed, &opentype.FaceOptions{Size: size, DPI: 72})
	}
	use(faces.known[key])
}

// Width measures a text.
func (s Style) Width(text string) (width float64) {
	const measuredAt = 100
	withFace(measuredAt, s.Bold, func(face font.Face) {
		width = float64(font.MeasureString(face, printable(text))) / 64 * s.Size / measuredAt
	})
	return width
}

// Fit shortens a text that is wider than some room, by leaving out its middle.
func (s Style) Fit(text string, room float64) string {
	letters := []rune(printable(text))
	for kept := min(len(letters), int(room)); kept > 0; kept-- {
		if kept < len(letters) {
			text = string(letters[:kept/2]) + "…" + string(letters[len(letters)-(kept+1)/2:])
		}
		if s.Width(text) <= room {
			break
		}
	}
	return text
}

// printable puts a text on one line, and replaces what XML or a PDF's font cannot hold.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r > 0xffff || !unicode.IsGraphic(r) {
			return '?'
		}
		return r
	}, strings.Join(strings.Fields(text), " "))
}

// start returns where a text begins.
func (s Style) start(at Point, text string) Point {
	if s.Upwards {
		return Point{at.X, at.Y + s.Anchor*s.Width(text)}
	}
	return Point{at.X - s.Anchor*s.Width(text), at.Y}
}
