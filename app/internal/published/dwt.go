package published

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/features/dwt"
	"ecgdesk/models"
	"ecgdesk/models/svm"
)

// rbfBeats bounds the training set of an RBF machine, whose cost grows with its square.
const rbfBeats = 20_000

// DWTBands returns the paper's reduction of [DWTFeatures]: six components each
// of D3 and D4.
func DWTBands() []Band { return []Band{{dwt.D3Length, 6}, {dwt.D4Length, 6}} }

func appendDetails(dst, window []float64) []float64 {
	bands := dwt.Split(window)
	return append(append(dst, bands.D3...), bands.D4...)
}

// DWTFeatures describes a beat by its D3 and then its D4 coefficients.
func DWTFeatures() Features {
	return windowFeatures("db4 D3 and D4 of 200 denoised samples at 360 Hz", dwt.Before, dwt.Samples, dwt.D3Length+dwt.D4Length, appendDetails)
}

// steadyDWTFeatures first centres each window on its largest deflection, since a
// shift of a few samples turns D3 upside down. It also scales the window to one
// size; otherwise a wide beat and a small one both have little in D3 and D4.
func steadyDWTFeatures() Features {
	const (
		summary = "db4 D3 and D4 of 200 denoised samples at 360 Hz, centred on the main peak and scaled to a standard deviation of 1"
		reach   = Rate / 20
	)
	return windowFeatures(summary, dwt.Before+reach, dwt.Samples+2*reach, dwt.D3Length+dwt.D4Length, func(dst, wide []float64) []float64 {
		shift, peaks := reach, wide[dwt.Before:][:2*reach+1]
		for i, value := range peaks {
			if math.Abs(value) > math.Abs(peaks[shift]) {
				shift = i
			}
		}
		return appendDetails(dst, standardised(wide[shift:][:dwt.Samples]))
	})
}

// standardised returns a copy with a mean of 0 and a standard deviation of 1, unless it is flat.
func standardised(samples []float64) []float64 {
	const flattest = 1e-6
	var mean float64
	for _, value := range samples {
		mean += value / float64(len(samples))
	}
	centred := slices.Clone(samples)
	floats.AddConst(-mean, centred)
	floats.Scale(1/max(flattest, math.Sqrt(floats.Dot(centred, centred)/float64(len(samples)))), centred)
	return centred
}

// coarseDWTFeatures trades D3 for A4, which holds the P and T waves and most of a wide QRS.
func coarseDWTFeatures() Features {
	return windowFeatures("db4 A4 and D4 of 200 denoised samples at 360 Hz", dwt.Before, dwt.Samples, 2*dwt.D4Length,
		func(dst, window []float64) []float64 {
			bands := dwt.Split(window)
			return append(append(dst, bands.A4...), bands.D4...)
		})
}

// DWTRecipes returns the product's form of the method of Nayak and others, then
// the paper's own with each of its kernels, then our variant.
func DWTRecipes(seed uint64) []Recipe {
	onComponents := func(bands []Band, machine models.Learner) Learner {
		return storedAs[componentModel](componentSVM{bands, machine})
	}
	paper := func(name, adjective, formula string, machine models.Learner) Recipe {
		return Recipe{
			Name: name, Summary: "Wavelet components and " + adjective + " SVM, as published (Nayak and others)",
			Parameters: map[string]string{"components": "6 + 6, standardised", "kernel": formula, "C": "1"},
			Features:   DWTFeatures(), Learner: onComponents(DWTBands(), machine),
		}
	}
	quadratic := svm.Learner{Kernel: svm.Polynomial(2, 0)}

	product := paper("dwt-svm", "", "(1 + x·y/12)²", quadratic)
	product.Summary = "Wavelet components and a quadratic SVM (Nayak and others), on beats centred and scaled to suit new patients"
	product.Features, product.MostOfPatient = steadyDWTFeatures(), 200

	rbf := paper("dwt-rbf", "an RBF", "exp(−|x−y|²/12)", subsampled(svm.Learner{Kernel: svm.RBF(0)}, rbfBeats, seed))
	rbf.MostBeats = rbfBeats

	return []Recipe{
		product,
		paper("dwt-linear", "a linear", "x·y", svm.Learner{Kernel: svm.Linear()}),
		paper("dwt-quadratic", "a quadratic", "(1 + x·y/12)²", quadratic),
		paper("dwt-cubic", "a cubic", "(1 + x·y/12)³", svm.Learner{Kernel: svm.Polynomial(3, 0)}),
		rbf,
		{
			Name: "dwt-rr-svm", Summary: "Our variant of dwt-svm: A4 and D4 components with RR intervals, and a quadratic SVM", Ours: true,
			Parameters: map[string]string{"components": "9 + 6, standardised", "kernel": "(1 + 0.3 x·y)²", "C": "1"},
			Features:   withRhythm(coarseDWTFeatures()),
			Learner:    onComponents([]Band{{dwt.D4Length, 9}, {dwt.D4Length, 6}}, svm.Learner{Kernel: svm.Polynomial(2, 0.3)}),
		},
	}
}
