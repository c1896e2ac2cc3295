package filter

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// twoPassShift moves a corner so that two passes are 3 dB down where one was.
var twoPassShift = math.Pow(math.Sqrt2-1, 0.25)

// HighPass removes what is slower than hertz, in place. The samples must be
// valid. A frequency that the rate cannot hold changes nothing.
func HighPass(samples []float64, rate, hertz float64) {
	if len(samples) == 0 || !representable(rate, hertz) {
		return
	}
	section := butterworth(math.Tan(math.Pi*hertz/rate)*twoPassShift, 1, -2)
	// A stretch may start on a QRS, so the level before it is taken from a mean.
	level := stat.Mean(samples[:int(min(float64(len(samples)), rate/(2*hertz)+1))], nil)
	section.run(samples, 0, 1, level, 0)
	section.run(samples, len(samples)-1, -1, 0, 0)
}

// LowPass removes what is faster than hertz, in place. The samples must be
// valid. A frequency that the rate cannot hold changes nothing.
func LowPass(samples []float64, rate, hertz float64) {
	if len(samples) == 0 || !representable(rate, hertz) {
		return
	}
	corner, last := math.Tan(math.Pi*hertz/rate)/twoPassShift, len(samples)-1
	section := butterworth(corner, corner*corner, 2)
	section.run(samples, 0, 1, samples[0], samples[0])
	section.run(samples, last, -1, samples[last], samples[last])
}

func representable(rate, hertz float64) bool { return hertz > 0 && hertz < 0.49*rate }

// biquad is y[n] = gain·(x[n] + middle·x[n-1] + x[n-2]) - a1·y[n-1] - a2·y[n-2].
type biquad struct {
	gain, middle, a1, a2 float64
}

// butterworth takes the corner as the bilinear transform warps it.
func butterworth(corner, gain, middle float64) biquad {
	square := corner * corner
	scale := 1 / (1 + math.Sqrt2*corner + square)
	return biquad{gain * scale, middle, 2 * (square - 1) * scale, (1 - math.Sqrt2*corner + square) * scale}
}

// run filters from one end, as if input and output had been steady before it.
func (b biquad) run(samples []float64, from, step int, input, output float64) {
	x1, x2, y1, y2 := input, input, output, output
	for i := from; i >= 0 && i < len(samples); i += step {
		x := samples[i]
		y := b.gain*(x+b.middle*x1+x2) - b.a2*y2 - b.a1*y1
		samples[i], x1, x2, y1, y2 = y, x, x1, y, y1
	}
}
