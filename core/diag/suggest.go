package diag

import (
	"fmt"
	"slices"
	"strings"
)

// listedAtMost is how many known names a hint spells out.
const listedAtMost = 8

// longestName bounds the work, which grows with the square of the length.
const longestName = 200

// slipsAtMost is how many wrong letters still make a misspelling, and not another name.
const slipsAtMost = 4

// Suggest words a hint for an unknown name: the nearest known spelling, else the known names if they are few,
// else the fallback.
func Suggest(name string, known []string, fallback string) string {
	best, bestDistance := "", min(max(len(name)/3, 1)+1, len(name), slipsAtMost+1)
	for _, candidate := range known {
		if max(len(name)-len(candidate), len(candidate)-len(name)) > slipsAtMost || len(name) > longestName {
			continue
		}
		if d := distance(strings.ToLower(name), strings.ToLower(candidate)); d < bestDistance && candidate != name {
			best, bestDistance = candidate, d
		}
	}
	known = slices.Compact(slices.Sorted(slices.Values(known)))
	switch {
	case best != "":
		return fmt.Sprintf("did you mean %q?", best)
	case len(known) > 0 && len(known) <= listedAtMost:
		return fmt.Sprintf("%s (known: %s)", fallback, strings.Join(known, ", "))
	}
	return fallback
}

// distance is the Levenshtein distance over bytes.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			substitution := diagonal
			if a[i] != b[j] {
				substitution++
			}
			diagonal = row[j+1]
			row[j+1] = min(substitution, row[j]+1, diagonal+1)
		}
	}
	return row[len(b)]
}
