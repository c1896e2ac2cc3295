package simd

import "math"

// Unpack12 reads one signed 12-bit sample from every three bytes: the first of
// the two that they hold, or the second. The middle byte has the high bits of both.
func Unpack12(dst []int32, raw []byte, second bool) {
	low, lift := 0, 4
	if second {
		low, lift = 2, 0
	}
	for i := unpack12Wide(dst, raw, low, lift); i < len(dst); i++ {
		dst[i] = int32(int8(raw[3*i+1]<<lift)>>4)<<8 | int32(raw[3*i+low])
	}
}

// Sum adds integers, and wraps around on overflow.
func Sum(values []int32) int32 {
	done, sum := sumWide(values)
	for _, value := range values[done:] {
		sum += value
	}
	return sum
}

// Calibrate sets dst to (value − baseline) / gain, or to NaN for the invalid value.
func Calibrate(dst []float64, values []int32, baseline, gain, invalid float64) {
	dst = dst[:len(values)]
	i := 0
	if ordinary(gain) && (baseline == 0 || ordinary(baseline)) {
		i = calibrateWide(dst, values, baseline, gain, 1/gain, invalid, math.NaN())
	}
	for ; i < len(values); i++ {
		if value := float64(values[i]); value == invalid {
			dst[i] = math.NaN()
		} else {
			dst[i] = (value - baseline) / gain
		}
	}
}

// ordinary numbers can neither overflow nor underflow in a division.
func ordinary(x float64) bool { return math.Abs(x) > 1e-100 && math.Abs(x) < 1e100 }

// NextSpike returns the first index from which on a sample is a sudden peak, or
// -1. Such a sample differs from the one before by more than leap, and lies over
// twice as far from the mean of the samples width to either side as they lie
// from each other. Both from and width are at least 1.
func NextSpike(samples []float64, from, width int, leap float64) int {
	from = max(from, width)
	for i := nextSpikeWide(samples, from, width, leap*leap); i < len(samples)-width; i++ {
		if step := samples[i] - samples[i-1]; step*step > leap*leap {
			before, after := samples[i-width], samples[i+width]
			if 2*math.Abs(after-before) < math.Abs(samples[i]-(before+after)/2) {
				return i
			}
		}
	}
	return -1
}

// FiveTaps fills dst by a symmetric filter. Each value is centred on the sample
// two places later in src.
func FiveTaps(dst, src []float64, outer, inner, centre float64) {
	src = src[:len(dst)+4]
	for i := fiveTapsWide(dst, src, outer, inner, centre); i < len(dst); i++ {
		x := (*[5]float64)(src[i:])
		dst[i] = outer*(x[0]+x[4]) + inner*(x[1]+x[3]) + centre*x[2]
	}
}

// Correlate sets dst[k] to the inner product of the weights with the samples from k on.
func Correlate(dst, samples, weights []float64) {
	samples = samples[:len(dst)+len(weights)-1]
	for k := correlateWide(dst, samples, weights); k < len(dst); k++ {
		dst[k] = Dot(samples[k:], weights)
	}
}

// Dot returns the inner product of the weights with the first samples. It keeps
// four sums, so that they do not wait on each other.
func Dot(samples, weights []float64) float64 {
	var s0, s1, s2, s3 float64
	samples = samples[:len(weights)]
	i := 0
	for ; i+3 < len(weights); i += 4 {
		x, w := (*[4]float64)(samples[i:]), (*[4]float64)(weights[i:])
		s0 += x[0] * w[0]
		s1 += x[1] * w[1]
		s2 += x[2] * w[2]
		s3 += x[3] * w[3]
	}
	sum := s0 + s1 + s2 + s3
	for ; i < len(weights); i++ {
		sum += samples[i] * weights[i]
	}
	return sum
}
