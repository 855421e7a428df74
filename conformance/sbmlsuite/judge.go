package sbmlsuite

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
)

// readTable reads rows of numbers, parted by commas or white space. The first line may be a header.
func readTable(path string) ([][]float64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var rows [][]float64
	for i, line := range strings.Split(string(text), "\n") {
		var row []float64
		for cell := range strings.FieldsFuncSeq(line, isSeparator) {
			x, err := strconv.ParseFloat(cell, 64)
			if err != nil && i == 0 && row == nil {
				break
			}
			if err != nil {
				return nil, fmt.Errorf("%s:%d: %q is not a number", path, i+1, cell)
			}
			row = append(row, x)
		}
		if row != nil {
			rows = append(rows, row)
		}
	}
	return rows, nil
}

// judge applies the suite's pass rule to a run from time 0.
func (s *settings) judge(got, want [][]float64) error {
	got = got[int(min(math.Round(s.start/s.step()), float64(len(got)))):]
	if len(got) != len(want) || len(want) == 0 {
		return fmt.Errorf("the run has %d rows, and the expected results have %d", len(got), len(want))
	}
	for i, row := range want {
		if width := len(s.record) + 1; len(got[i]) != width || len(row) != width {
			return fmt.Errorf("row %d has %d columns, and in the expected results %d, but the settings name %d", i+1, len(got[i]), len(row), width)
		}
		for k, name := range s.record {
			if !s.close(got[i][k+1], row[k+1]) {
				return fmt.Errorf("%s is %.8g at time %g, not %.8g", name, got[i][k+1], row[0], row[k+1])
			}
		}
	}
	return nil
}

func (s *settings) close(got, want float64) bool {
	switch {
	case math.IsNaN(want):
		return math.IsNaN(got)
	case math.IsInf(want, 0):
		return got == want
	}
	return math.Abs(got-want) <= s.absolute+s.relative*math.Abs(want)
}
