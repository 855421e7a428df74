package flat

import (
	"lemshub/core/internal/fixedstep"
	"lemshub/core/system"
)

// InitialValues computes the state that Build starts from, for a target that keeps the populations. The function
// that it returns gives a state variable, or the active regime, of each instance of a population.
func InitialValues(sys *system.System) (func(*system.Population, *system.Var) []float64, error) {
	start, err := fixedstep.Initialise(sys)
	if err != nil {
		return nil, err
	}
	return start.Values, nil
}
