// Package draw has the random streams and distributions of networks that are given by rules. A stored model must
// give the same network in every release, so the algorithms are our own, over a generator with a fixed definition.
package draw

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
)

// Stream is a sequence of random numbers.
type Stream struct{ source rand.PCG }

// New starts the stream of a seed at a named place. Streams of different places are independent.
func New(seed int64, place string) *Stream {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %s", seed, place))
	return &Stream{*rand.NewPCG(binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:]))}
}

// Uniform draws a number between 0 and 1, both excluded.
func (s *Stream) Uniform() float64 { return (float64(s.source.Uint64()>>12) + 0.5) / (1 << 52) }

// Below draws a whole number from 0 to n - 1.
func (s *Stream) Below(n int) int {
	high, _ := bits.Mul64(s.source.Uint64(), uint64(n))
	return int(high)
}

// Failures counts the trials before the first success.
func (s *Stream) Failures(probability float64) float64 {
	return math.Floor(math.Log(s.Uniform()) / math.Log1p(-probability))
}

func (s *Stream) exponential() float64 { return -math.Log(s.Uniform()) }

func (s *Stream) normal() float64 {
	return math.Sqrt(2*s.exponential()) * math.Cos(2*math.Pi*s.Uniform())
}

// gamma is Marsaglia and Tsang's method.
func (s *Stream) gamma(shape float64) float64 {
	if shape < 1 {
		return s.gamma(shape+1) * math.Pow(s.Uniform(), 1/shape)
	}
	d := shape - 1.0/3
	for {
		x := s.normal()
		v := math.Pow(1+x/math.Sqrt(9*d), 3)
		if v > 0 && -s.exponential() < x*x/2+d*(1-v+math.Log(v)) {
			return d * v
		}
	}
}

func (s *Stream) beta(a, b float64) float64 {
	x := s.gamma(a)
	return x / (x + s.gamma(b))
}

// fewTrials is how many are made one by one. Larger numbers are first cut down, by drawing where one of the
// uniform numbers or arrivals in the middle falls.
const fewTrials = 16

func (s *Stream) binomial(n, p float64) (count float64) {
	for n > fewTrials {
		rank := math.Floor(n/2) + 1
		if x := s.beta(rank, n+1-rank); x >= p {
			n, p = rank-1, p/x
		} else {
			count, n, p = count+rank, n-rank, (p-x)/(1-x)
		}
	}
	for range int(n) {
		if s.Uniform() < p {
			count++
		}
	}
	return count
}

func (s *Stream) poisson(mean float64) (count float64) {
	for mean > fewTrials {
		rank := math.Floor(mean * 0.875)
		arrival := s.gamma(rank)
		if !(arrival < mean) {
			return count + s.binomial(rank-1, mean/arrival)
		}
		count, mean = count+rank, mean-arrival
	}
	for t := s.exponential(); t < mean; t += s.exponential() {
		count++
	}
	return count
}

func (s *Stream) hypergeometric(population, successes, trials float64) (count float64) {
	for i := 0.0; i < trials; i++ {
		if s.Uniform()*(population-i) < successes-count {
			count++
		}
	}
	return count
}
