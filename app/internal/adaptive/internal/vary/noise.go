package vary

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal/filter"
)

// noiseKind is Gaussian noise in a band, whose greatest standard deviation is a
// share of the lead's QRS height.
type noiseKind struct {
	lowHertz, highHertz, greatest float64
}

var (
	wander   = noiseKind{0.05, 0.7, 0.5}
	muscle   = noiseKind{6, 45, 0.13}
	movement = noiseKind{1, 7, 0.22}
)

// Noisy adds bursts of baseline wander, muscle noise and electrode movement, to
// each lead at its own times.
func (s Strip) Noisy(strength float64, random *rand.Rand) Strip {
	sizes, severity := s.sizes(), strength*between(0.3, 1, random)
	s.Leads = slices.Clone(s.Leads)
	for lead := range s.Leads {
		s.Leads[lead] = slices.Clone(s.Leads[lead])
		for at := random.IntN(s.samples(8)); at < s.length(); at += s.samples(12 * random.ExpFloat64()) {
			burst := s.Leads[lead][at:min(s.length(), at+s.samples(0.5+6*random.ExpFloat64()))]
			kind := pick([]noiseKind{wander, muscle, movement}, random)
			kind.add(burst, s.Rate, sizes[lead]*severity*between(0.2, 1, random), random)
			at += len(burst)
		}
	}
	return s
}

// add fades the noise in and out over a quarter of a second.
func (k noiseKind) add(samples []float64, rate, size float64, random *rand.Rand) {
	noise := make([]float64, len(samples)+2*int(rate))
	for i := range noise {
		noise[i] = random.Float64() - 0.5
	}
	filter.LowPass(noise, rate, min(k.highHertz, 0.4*rate))
	filter.HighPass(noise, rate, k.lowHertz)
	noise = noise[int(rate):][:len(samples)]
	scale := k.greatest * size / (floats.Norm(noise, 2)/math.Sqrt(float64(len(noise))) + 1e-12)
	for i, value := range noise {
		samples[i] += scale * value * min(1, float64(min(i, len(noise)-i))*4/rate)
	}
}
