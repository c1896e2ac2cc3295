package trace

// Mean sets dst to the mean of src over half samples to either side. Samples
// past the ends repeat the ends. The two slices must not overlap.
func Mean(dst, src []float64, half int) {
	size := len(src)
	if size == 0 {
		return
	}
	at := func(i int) float64 { return src[max(0, min(i, size-1))] }
	scale, sum := 1/float64(2*half+1), 0.0
	for i := -half - 1; i < half; i++ {
		sum += at(i)
	}
	from := min(half+1, size)
	to := max(from, size-half)
	for i := range from {
		sum += at(i+half) - at(i-half-1)
		dst[i] = sum * scale
	}
	if from < to {
		inner := dst[from:to]
		entering, leaving := src[from+half:][:len(inner)], src[:len(inner)]
		for i := range inner {
			sum += entering[i] - leaving[i]
			inner[i] = sum * scale
		}
	}
	for i := to; i < size; i++ {
		sum += at(i+half) - at(i-half-1)
		dst[i] = sum * scale
	}
}

// Vertex returns how far from the middle of three samples, from -0.5 to 0.5,
// the parabola through them turns.
func Vertex(before, at, after float64) float64 {
	bend := before - 2*at + after
	if bend == 0 {
		return 0
	}
	return max(-0.5, min(0.5, (before-after)/(2*bend)))
}
