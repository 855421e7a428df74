package target

import (
	"slices"
	"strconv"

	"lemshub/core/system"
)

// OwnMethod returns what a model asks of our simulator, which a target with a solver follows. It may be all zeros.
func OwnMethod(e *system.Experiment) system.MethodChoice {
	for _, choice := range slices.Backward(e.Methods) {
		if choice.For == "jnml" {
			return choice
		}
	}
	return system.MethodChoice{}
}

// End returns the time of an experiment's last row.
func End(e *system.Experiment) float64 { return Tidy(float64(e.Steps) * e.Step) }

// Tidy rounds to 15 digits, so that three steps of 0.1 end at 0.3.
func Tidy(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64)
	return rounded
}

// EventFormat returns LEMS's name for the order of an event file's columns.
func EventFormat(file *system.EventFile) string {
	if file.TimeFirst {
		return "TIME_ID"
	}
	return "ID_TIME"
}
