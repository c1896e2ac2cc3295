package simd

import "math"

// The functions here work on pairs of values that lie side by side in a slice.

// Bands sets each pair of dst to the size of the bend and of the slope at the
// sample three places later in src.
func Bands(dst, src []float64) {
	src = src[:len(dst)/2+6]
	for i := bandsWide(dst, src); i < len(dst)/2; i++ {
		x := (*[7]float64)(src[i:])
		dst[2*i], dst[2*i+1] = math.Abs(2*x[3]-x[0]-x[6]), math.Abs(x[5]-x[1])
	}
}

// SlidePairs replaces each pair by the mean of the window pairs after it. The
// first window pairs must be zero, the rest not negative, and the last window
// pairs are left as they are.
func SlidePairs(pairs []float64, window int) {
	ahead, scale := pairs[2*window:], 1/float64(window)
	var first, second float64
	for i := 2 * slidePairsWide(pairs, ahead, scale); i+1 < len(ahead); i += 2 {
		first += ahead[i] - pairs[i]
		second += ahead[i+1] - pairs[i+1]
		pairs[i], pairs[i+1] = math.Abs(first)*scale, math.Abs(second)*scale
	}
}

// PairRanges cuts the pairs into blocks, and sets a pair of highs and of lows to
// the extremes of every step-th pair in each. No value may be NaN or -0.
func PairRanges(highs, lows, pairs []float64, blockLength, step int) {
	lows, pairs = lows[:len(highs)], pairs[:len(highs)*blockLength]
	for i := 2 * pairRangesWide(highs, lows, pairs, blockLength, step); i < len(highs); i++ {
		block := pairs[(i-i%2)*blockLength+i%2:]
		high, low := block[0], block[0]
		for at := 2 * step; at < 2*blockLength; at += 2 * step {
			high, low = max(high, block[at]), min(low, block[at])
		}
		highs[i], lows[i] = high, low
	}
}

// AddPairs adds to each value of dst the weighted sum of a pair.
func AddPairs(dst, pairs []float64, first, second float64) {
	pairs = pairs[:2*len(dst)]
	for i := addPairsWide(dst, pairs, first, second); i < len(dst); i++ {
		dst[i] += first*pairs[2*i] + second*pairs[2*i+1]
	}
}
