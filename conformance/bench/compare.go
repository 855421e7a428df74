package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// tolerance is a share of a column's range. It allows for jNeuroML writing single precision.
const tolerance = 1e-4

// exportTolerance is for runs in NEURON. jNeuroML's export takes its first step with all gates shut, which leaves an offset.
const exportTolerance = 1e-2

// spikeTolerance is a share of the run's length. At the same step, jLEMS's lags make the interval of a
// Hodgkin-Huxley cell 1.4% longer than other methods do.
const spikeTolerance = 0.025

// check compares a table of ours with a peer's, and gives the largest difference as a share of something.
type check struct {
	format  string
	compare func(got, want [][]float64) (float64, error)
}

var sameSpikes = check{"spikes within %.1g of the length", compareSpikes}

func sameValues(tolerance float64) check {
	return check{"within %.1g of the range", func(got, want [][]float64) (float64, error) { return compareWithin(got, want, tolerance) }}
}

// on checks each data file in our folder against the peer's, and says how well they agree.
func (c check) on(ours, peer string) (string, error) {
	names := namesIn(ours, ".dat")
	if len(names) == 0 {
		return "", errors.New("jnml wrote no data file")
	}
	largest := 0.0
	for _, name := range names {
		got, want, err := readTables(filepath.Join(ours, name), filepath.Join(peer, name))
		if err != nil {
			return "", err
		}
		difference, err := c.compare(got, want)
		if err != nil {
			return "", fmt.Errorf("%s: %w", name, err)
		}
		largest = max(largest, difference)
	}
	return fmt.Sprintf(c.format, largest), nil
}

// compareSpikes returns the largest shift of a spike as a share of the length. Each column must have some.
func compareSpikes(got, want [][]float64) (float64, error) {
	if len(got) == 0 || len(want) == 0 || len(got[0]) != len(want[0]) {
		return 0, errors.New("the tables do not have the same columns")
	}
	length, largest := got[len(got)-1][0], 0.0
	if end := want[len(want)-1][0]; !(math.Abs(end/length-1) <= spikeTolerance) {
		return 0, fmt.Errorf("the run ends at %g, but the peer's at %g", length, end)
	}
	for column := 1; column < len(got[0]); column++ {
		low, high := columnRange(got, column)
		ours, theirs := falls(got, column, (low+high)/2), falls(want, column, (low+high)/2)
		if len(ours) == 0 || len(theirs) == 0 {
			return 0, fmt.Errorf("column %d has %d spikes, and the peer's %d", column+1, len(ours), len(theirs))
		}
		for k := range max(len(ours), len(theirs)) {
			shift := math.Abs(timeOr(ours, k, length)-timeOr(theirs, k, length)) / length
			if shift > spikeTolerance {
				return 0, fmt.Errorf("column %d has spikes at %.4g, but the peer at %.4g", column+1, ours, theirs)
			}
			largest = max(largest, shift)
		}
	}
	return largest, nil
}

// timeOr lets a spike that one run lacks lie just beyond its end.
func timeOr(times []float64, k int, end float64) float64 {
	if k < len(times) {
		return times[k]
	}
	return end
}

// falls lists the times at which a column drops through a level, as it does after a spike and at a reset.
func falls(table [][]float64, column int, level float64) (times []float64) {
	for i := 1; i < len(table); i++ {
		if table[i-1][column] > level && table[i][column] <= level {
			times = append(times, table[i][0])
		}
	}
	return times
}

func columnRange(table [][]float64, column int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, row := range table {
		low, high = min(low, row[column]), max(high, row[column])
	}
	return low, high
}

func compareFiles(ours, peer string, tolerance float64) (float64, error) {
	got, want, err := readTables(ours, peer)
	if err != nil {
		return 0, err
	}
	return compareWithin(got, want, tolerance)
}

// compareWithin returns the largest difference as a share of its column's range, or an error if that passes the tolerance.
func compareWithin(got, want [][]float64, tolerance float64) (float64, error) {
	if len(want) == 0 {
		return 0, errors.New("the peer wrote no rows")
	}
	if len(got) != len(want) {
		return 0, fmt.Errorf("%d rows, but the peer has %d", len(got), len(want))
	}
	for i := range want {
		if len(got[i]) != len(want[0]) || len(want[i]) != len(want[0]) {
			return 0, fmt.Errorf("row %d does not have %d columns in both", i+1, len(want[0]))
		}
	}
	largest := 0.0
	for column := range want[0] {
		low, high := columnRange(want, column)
		span := max(high-low, math.Abs(high)/100, math.SmallestNonzeroFloat64) // a constant column has no range
		for i := range want {
			share := math.Abs(got[i][column]-want[i][column]) / span
			if !(share <= tolerance) {
				return 0, fmt.Errorf("row %d, column %d is %g, but the peer has %g", i+1, column+1, got[i][column], want[i][column])
			}
			largest = max(largest, share)
		}
	}
	return largest, nil
}

func readTables(ours, peer string) (got, want [][]float64, err error) {
	if got, err = readTable(ours); err == nil {
		want, err = readTable(peer)
	}
	return got, want, err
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
		if row != nil && rows != nil && len(row) != len(rows[0]) {
			return nil, fmt.Errorf("row %d of %s does not have %d columns", len(rows)+1, path, len(rows[0]))
		} else if row != nil {
			rows = append(rows, row)
		}
	}
	return rows, nil
}
