package record

// Recorder takes a run's results as they come.
type Recorder interface {
	// Row takes the columns of all data files, one file after another. The slice is reused.
	Row(t float64, values []float64) error
	// Event takes an event of one source of one event file, both given by their index.
	Event(file, source int, t float64)
}

// Discard is a Recorder that keeps nothing.
type Discard struct{}

func (Discard) Row(float64, []float64) error { return nil }
func (Discard) Event(int, int, float64)      {}
