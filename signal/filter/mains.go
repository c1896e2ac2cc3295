package filter

import (
	"math"
	"math/cmplx"
)

const (
	// mainsBandwidth, in Hz, is wide enough to follow a grid's drift and narrow
	// enough not to ring after a QRS.
	mainsBandwidth = 1.5
	// mainsSettling is the time in which the canceller forgets, in seconds.
	mainsSettling = 2.0
)

// RemoveMains learns the height and phase of hum at hertz as they change, and
// subtracts it in place. The samples must be valid. A frequency that the rate
// cannot hold changes nothing.
func RemoveMains(samples []float64, rate, hertz float64) {
	if len(samples) == 0 || !representable(rate, hertz) {
		return
	}
	forward := canceller{turn: cmplx.Rect(1, 2*math.Pi*hertz/rate), gain: 2 * math.Pi * mainsBandwidth / rate}
	forward.rehearse(samples[:min(len(samples), int(mainsSettling*rate)+1)])
	forward.run(samples, 0, 1)
	backward := canceller{turn: forward.turn, gain: forward.gain}
	backward.run(samples, len(samples)-1, -1)
}

// canceller holds its two weights as one phasor that turns with the mains, so
// that the real part is the hum expected at the next sample.
type canceller struct {
	hum, turn complex128
	gain      float64
}

// rehearse learns the hum backward from later samples, so that the first
// samples come out as clean as the rest.
func (c *canceller) rehearse(samples []float64) {
	for i := len(samples) - 1; i > 0; i-- {
		c.cancel(samples[i] - samples[0])
	}
	c.hum = cmplx.Conj(c.hum)
}

func (c *canceller) run(samples []float64, from, step int) {
	level := samples[from] - real(c.hum)
	for i := from; i >= 0 && i < len(samples); i += step {
		samples[i] = level + c.cancel(samples[i]-level)
	}
}

// cancel returns the mean of the errors before and after the weights learn,
// which leaves every other frequency at its true height.
func (c *canceller) cancel(sample float64) float64 {
	residue := sample - real(c.hum)
	c.hum = (c.hum + complex(c.gain*residue, 0)) * c.turn
	return residue * (1 - c.gain/2)
}
