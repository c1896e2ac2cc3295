package numeric

import "gonum.org/v1/gonum/floats"

// Affine sets dst to W·x + b, where each row of weights ends with its bias.
func Affine(dst []float64, weights [][]float64, x []float64) {
	for i, row := range weights {
		dst[i] = floats.Dot(row[:len(x)], x) + row[len(x)]
	}
}

// AddAffineGradient adds the gradient of errors·(W·x + b) to gradient.
func AddAffineGradient(gradient [][]float64, errors, x []float64) {
	for i, row := range gradient {
		floats.AddScaled(row[:len(x)], errors[i], x)
		row[len(x)] += errors[i]
	}
}
