// Package lcg is the 48-bit linear congruential generator that Java specifies, and so jLEMS's random stream.
package lcg

const (
	multiplier = 0x5DEECE66D
	increment  = 11
	stateMask  = 1<<48 - 1
)

// Stream is a sequence of uniform numbers.
type Stream struct {
	state uint64
	Draws int // how many numbers have been drawn
}

// New starts a stream.
func New(seed int64) *Stream { return &Stream{state: (uint64(seed) ^ multiplier) & stateMask} }

// Next draws a number from [0, 1).
func (s *Stream) Next() float64 {
	s.Draws++
	high := s.topBits(26)
	low := s.topBits(27)
	return float64(high<<27|low) / (1 << 53)
}

func (s *Stream) topBits(n uint) uint64 {
	s.state = (s.state*multiplier + increment) & stateMask
	return s.state >> (48 - n)
}
