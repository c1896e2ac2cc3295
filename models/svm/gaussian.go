package svm

import "math"

// halvingSteps is the number of table entries for each halving of exp(−t).
const halvingSteps = 256

var halvings = func() (table [halvingSteps]float64) {
	for i := range table {
		table[i] = math.Exp2(-float64(i) / halvingSteps)
	}
	return table
}()

// gaussians fills dst with exp(−γ|x − row|²), to eleven digits. Nearly all of an
// RBF machine's time goes here, so the loop makes no calls: the exponential is
// a power of two, times a table entry, times a short series.
func gaussians[Value float32 | float64](gamma float64, dst []Value, x []float64, rows [][]float64) {
	const step, largest = math.Ln2 / halvingSteps, 80
	dst = dst[:len(rows)]
	for i, row := range rows {
		var sum float64
		a, b := x, row[:len(x)]
		for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
			d0, d1, d2, d3 := a[0]-b[0], a[1]-b[1], a[2]-b[2], a[3]-b[3]
			sum += (d0*d0 + d1*d1) + (d2*d2 + d3*d3)
		}
		for j, value := range a {
			sum += (value - b[j]) * (value - b[j])
		}
		t := gamma * sum
		// Smaller values would be subnormal in the cache, and slow every step.
		if !(t < largest) {
			dst[i] = 0
			continue
		}
		steps := int64(t * (1 / step))
		rest := t - float64(steps)*step
		power := math.Float64frombits(uint64(1023-steps/halvingSteps) << 52)
		dst[i] = Value(power * halvings[steps&(halvingSteps-1)] * (1 - rest + rest*rest*(0.5-rest*(1.0/6))))
	}
}
