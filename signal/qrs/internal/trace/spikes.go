package trace

import (
	"math"

	"ecgdesk/signal/internal/simd"
)

const (
	// spikeSeconds is the longest that a pacing spike lasts.
	spikeSeconds = 0.004
	// Below spikeRate, a narrow QRS can look like a spike.
	spikeRate = 200
)

// spikeWidth returns the most samples that a spike covers, or 0 at a rate too
// low to tell.
func spikeWidth(rate float64) int {
	if rate < spikeRate {
		return 0
	}
	return int(math.Ceil(spikeSeconds * rate))
}

// removeSpikes draws a line under every deflection that lasts at most width
// samples and dwarfs all change around it. It leaves 3·width samples at either
// end alone.
func removeSpikes(samples []float64, width int) {
	if width == 0 || len(samples) <= 6*width {
		return
	}
	leap, searched := 8*usualStep(samples), samples[:len(samples)-2*width]
	for at := simd.NextSpike(searched, 3*width, width, leap); at >= 0; at = simd.NextSpike(searched, at+1, width, leap) {
		removeSpike(samples[at-3*width:][:6*width+1], width)
	}
}

// usualStep is the mean change from one sample to the next, from a few of them.
func usualStep(samples []float64) float64 {
	var sum, count float64
	for i := 1; i < len(samples); i += 37 {
		if step := math.Abs(samples[i] - samples[i-1]); step < implausible {
			sum, count = sum+step, count+1
		}
	}
	return sum / count
}

// removeSpike looks at the middle sample of a window of 6·width+1.
func removeSpike(window []float64, width int) {
	middle := 3 * width
	before, after := window[middle-width], window[middle+width]
	height := math.Abs(window[middle] - (before+after)/2)
	for _, step := range [...]float64{after - before, before - window[width], before - window[0], after - window[5*width], after - window[6*width]} {
		if !(2*math.Abs(step) < height) {
			return
		}
	}
	for i := 1; i < 2*width; i++ {
		window[middle-width+i] = before + (after-before)*float64(i)/float64(2*width)
	}
}
