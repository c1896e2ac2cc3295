package simd

import "math"

// Lanes is the number of units that [Layer] works out at once.
const Lanes = 8

// Layer works out a layer of rectified linear units, whose number is a multiple
// of [Lanes]. The weights are as [Interleave] leaves them.
func Layer(units, weights, bias, inputs []float32) {
	weights, bias = weights[:len(units)*len(inputs)], bias[:len(units)]
	for unit := layerWide(units, weights, bias, inputs); unit < len(units); unit += Lanes {
		rows, b := weights[unit*len(inputs):], (*[Lanes]float32)(bias[unit:])
		s0, s1, s2, s3, s4, s5, s6, s7 := b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7]
		for i, x := range inputs {
			w := (*[Lanes]float32)(rows[i*Lanes:])
			s0, s1, s2, s3 = s0+w[0]*x, s1+w[1]*x, s2+w[2]*x, s3+w[3]*x
			s4, s5, s6, s7 = s4+w[4]*x, s5+w[5]*x, s6+w[6]*x, s7+w[7]*x
		}
		for lane, sum := range [Lanes]float32{s0, s1, s2, s3, s4, s5, s6, s7} {
			// The sign bit decides, since a branch here is a coin toss.
			units[unit+lane] = math.Float32frombits(uint32(max(0, int32(math.Float32bits(sum)))))
		}
	}
}

// Interleave takes one row of weights a unit, and puts side by side those that
// [Lanes] units give to the same input.
func Interleave(dst, rows []float32, inputs int) {
	for i, weight := range rows {
		unit, input := i/inputs, i%inputs
		dst[(unit-unit%Lanes)*inputs+input*Lanes+unit%Lanes] = weight
	}
}

// LogRatio is close to the logarithm of a/b to base 4, and lies between -3 and
// 3 whatever a and b are. It reads the logarithm off the quotient's bits.
func LogRatio(a, b float64) float32 {
	const one, octave = 0x3FF << 20, 1 << 20
	bits := int32(math.Float64bits(a/b)>>32) & math.MaxInt32
	return float32(max(-6*octave, min(bits-one, 6*octave))) * (0.5 / octave)
}

// LogRatios sets each value of dst to the [LogRatio] of a pair.
func LogRatios(dst []float32, pairs [][2]float64) {
	pairs = pairs[:len(dst)]
	for i := logRatiosWide(dst, pairs); i < len(dst); i++ {
		dst[i] = LogRatio(pairs[i][0], pairs[i][1])
	}
}
