package chart

import (
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestThinKeepsPeaksOfOneRow(t *testing.T) {
	values := make([]float64, 1_000_000)
	values[123_457], values[123_459] = 5, -3
	x, y := Thin(0.5, values)
	if len(y) > mostPoints || slices.Min(y) != -3 || x[slices.Index(y, 5)] != 123_457*0.5 || !slices.IsSorted(x) {
		t.Errorf("got %d points between %g and %g", len(y), slices.Min(y), slices.Max(y))
	}
}

func TestSaveDrawsAwkwardValues(t *testing.T) {
	x := []float64{0, 1, 2}
	var panels []Panel
	for _, y := range [][]float64{{0, 1e-12, 0}, {3, 3, 3}, {0, 0, 0}, {math.NaN(), math.Inf(1), math.NaN()}, {1, 1e308, -1e308}} {
		panels = append(panels, Panel{"<a & b>", []Line{{Name: "under", X: x, Y: y, Backdrop: true}, {Name: "over", X: x, Y: y}}})
	}
	path := filepath.Join(t.TempDir(), "p.PNG")
	if err := Save(path, panels); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	blue, size := 0, picture.Bounds().Max
	for i := range size.X * size.Y {
		if picture.At(i%size.X, i/size.X) == (color.RGBA{0, 114, 178, 255}) {
			blue++
		}
	}
	if blue < 2000 {
		t.Errorf("the lines cover %d pixels", blue)
	}
	if Save(path+".gif", panels) == nil {
		t.Error("an unknown format is taken")
	}
}
