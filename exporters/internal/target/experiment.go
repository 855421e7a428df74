package target

import (
	"lemshub/core/system"
	"lemshub/internal/decimal"
)

// End returns the time of an experiment's last row.
func End(e *system.Experiment) float64 { return decimal.Tidy(float64(e.Steps) * e.Step) }

// EventFormat returns LEMS's name for the order of an event file's columns.
func EventFormat(file *system.EventFile) string {
	if file.TimeFirst {
		return "TIME_ID"
	}
	return "ID_TIME"
}
