package filter

import "math"

// FillGaps replaces each run of NaN or infinite samples with a straight line
// between its neighbours. A run at either end repeats its one neighbour, and
// samples with no valid value among them become zero.
func FillGaps(samples []float64) {
	for i := 0; i < len(samples); i++ {
		if valid(samples[i]) {
			continue
		}
		start := i
		for i < len(samples) && !valid(samples[i]) {
			i++
		}
		bridge(samples, start, i)
	}
}

func bridge(samples []float64, start, end int) {
	var before, after float64
	switch {
	case start > 0 && end < len(samples):
		before, after = samples[start-1], samples[end]
	case start > 0:
		before, after = samples[start-1], samples[start-1]
	case end < len(samples):
		before, after = samples[end], samples[end]
	}
	step := (after - before) / float64(end-start+1)
	for i := start; i < end; i++ {
		samples[i] = before + step*float64(i-start+1)
	}
}

func valid(sample float64) bool { return math.Abs(sample) <= math.MaxFloat64 }
