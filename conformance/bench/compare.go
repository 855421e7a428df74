package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
)

// tolerance is a share of a column's range. It allows for jNeuroML writing single precision.
const tolerance = 1e-4

// exportTolerance is for two NEURON exports. jNeuroML's takes its first step with all gates shut, which leaves an offset.
const exportTolerance = 1e-2

func compareFiles(ours, peer string, tolerance float64) (float64, error) {
	got, err := readTable(ours)
	if err != nil {
		return 0, err
	}
	want, err := readTable(peer)
	if err != nil {
		return 0, err
	}
	return compareWithin(got, want, tolerance)
}

// compareWithin returns the largest difference as a share of its column's range, or an error if that passes the tolerance.
func compareWithin(got, want [][]float64, tolerance float64) (float64, error) {
	if len(want) == 0 {
		return 0, errors.New("jNeuroML wrote no rows")
	}
	if len(got) != len(want) {
		return 0, fmt.Errorf("%d rows, but jNeuroML has %d", len(got), len(want))
	}
	for i := range want {
		if len(got[i]) != len(want[0]) || len(want[i]) != len(want[0]) {
			return 0, fmt.Errorf("row %d does not have %d columns in both", i+1, len(want[0]))
		}
	}
	largest := 0.0
	for column := range want[0] {
		low, high := math.Inf(1), math.Inf(-1)
		for _, row := range want {
			low, high = min(low, row[column]), max(high, row[column])
		}
		span := max(high-low, math.Abs(high)/100, math.SmallestNonzeroFloat64) // a constant column has no range
		for i := range want {
			share := math.Abs(got[i][column]-want[i][column]) / span
			if !(share <= tolerance) {
				return 0, fmt.Errorf("row %d, column %d is %g, but jNeuroML has %g", i+1, column+1, got[i][column], want[i][column])
			}
			largest = max(largest, share)
		}
	}
	return largest, nil
}

func readTable(path string) ([][]float64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var rows [][]float64
	for line := range strings.Lines(string(text)) {
		var row []float64
		for field := range strings.FieldsSeq(line) {
			value, err := strconv.ParseFloat(field, 64)
			if err != nil {
				return nil, err
			}
			row = append(row, value)
		}
		if row != nil {
			rows = append(rows, row)
		}
	}
	return rows, nil
}
