package published

import (
	"ecgdesk/features/dwt"
	"ecgdesk/models/svm"
)

// DWTBands returns the paper's reduction of [DWTFeatures]: six components each
// of D3 and D4.
func DWTBands() []Band { return []Band{{dwt.D3Length, 6}, {dwt.D4Length, 6}} }

// DWTFeatures describes a beat by its D3 and then its D4 coefficients.
func DWTFeatures() Features {
	return windowFeatures("db4 D3 and D4 of 200 denoised samples at 360 Hz", dwt.Before, dwt.Samples, dwt.D3Length+dwt.D4Length,
		func(dst, window []float64) []float64 {
			bands := dwt.Split(window)
			return append(append(dst, bands.D3...), bands.D4...)
		})
}

// DWTRecipes returns the methods of Nayak and others, and our variant.
func DWTRecipes() []Recipe {
	return []Recipe{{
		Name: "dwt-svm", Summary: "Wavelet components and a quadratic SVM (Nayak and others)",
		Parameters: map[string]string{"components": "6 + 6, standardised", "kernel": "(1 + x·y/12)²", "C": "1"},
		Features:   DWTFeatures(),
		Learner:    storedAs[componentModel](componentSVM{DWTBands(), svm.Learner{Kernel: svm.Polynomial(2, 0)}}),
	}}
}
