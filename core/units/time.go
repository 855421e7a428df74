package units

import (
	"math"
	"strconv"
)

var secondsIn = map[string]float64{
	"us": 1e-6, "ms": 1e-3, "s": 1, "min": 60, "h": 3600, "hour": 3600, "d": 86400, "day": 86400,
}

// Seconds reads a time as a user gives it outside a model: a number with one of us, ms, s, min, h, hour, d and day.
// A bare number counts units of so many seconds, and is no time if that is 0.
func Seconds(text string, unit float64) (seconds float64, ok bool) {
	digits, symbol := Split(text)
	value, err := strconv.ParseFloat(digits, 64)
	if symbol != "" {
		unit = secondsIn[symbol]
	}
	return value * unit, err == nil && unit != 0 && !math.IsInf(value*unit, 0)
}
