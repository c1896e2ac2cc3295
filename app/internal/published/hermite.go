package published

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"ecgdesk/features/hermite"
	"ecgdesk/models"
	"ecgdesk/models/knn"
	"ecgdesk/models/logistic"
	"ecgdesk/models/mlp"
	"ecgdesk/models/svm"
)

const (
	// HermiteWidth is the functions' width in samples, outside the study.
	HermiteWidth = 15
	// storedCentres is the most neighbours that a stored model keeps.
	storedCentres = 36000
)

// HermiteFeatures describes a beat by the coefficients of 25 Hermite functions.
func HermiteFeatures(width float64) Features {
	summary := fmt.Sprintf("25 Hermite coefficients (width %g) of 203 denoised samples at 360 Hz", width)
	basis := sync.OnceValues(func() (*hermite.Basis, error) { return hermite.NewBasis(hermite.Functions, width) })
	return Features{summary, hermite.Functions, func(ctx context.Context, s section) ([][]float64, error) {
		b, err := basis()
		if err != nil {
			return nil, err
		}
		return windowFeatures(summary, hermite.Before, hermite.Samples, hermite.Functions, b.Append).describe(ctx, s)
	}}
}

// SampleFeatures describes a beat by the samples that the Hermite functions fit.
func SampleFeatures() Features {
	return windowFeatures("203 denoised samples at 360 Hz", hermite.Before, hermite.Samples, hermite.Samples,
		func(dst, window []float64) []float64 { return append(dst, window...) })
}

// HermiteRecipes returns Ghomi's five learners on coefficients, the same on
// samples, and our variant.
func HermiteRecipes(width float64, seed uint64) []Recipe {
	return slices.Concat(
		ghomiRecipes("hermite", "Hermite coefficients", HermiteFeatures(width), storedCentres, seed),
		ghomiRecipes("raw", "A beat's samples", SampleFeatures(), storedCentres/3, seed),
		[]Recipe{{
			Name: "hermite-rr-svm", Summary: "Our variant of hermite-1nn: Hermite coefficients with RR intervals, and an RBF SVM", Ours: true,
			Parameters: map[string]string{"kernel": "exp(−|x−y|²/28) on standardised features", "C": "10"},
			Features:   withRhythm(HermiteFeatures(width)), MostBeats: rbfBeats,
			Learner: storedAs[svm.Model](subsampled(svm.Learner{Kernel: svm.RBF(0), C: 10}, rbfBeats, seed)),
		}},
	)
}

func ghomiRecipes(prefix, subject string, features Features, centres int, seed uint64) []Recipe {
	recipe := func(suffix, learnerName string, learner Learner, parameters map[string]string) Recipe {
		return Recipe{
			Name: prefix + "-" + suffix, Summary: subject + " and " + learnerName + " (Ghomi)",
			Parameters: parameters, Features: features, Learner: learner,
		}
	}
	nearest := func(k int, learnerName string) Recipe {
		return recipe(strconv.Itoa(k)+"nn", learnerName, storedAs[knn.Model](knn.Learner{Neighbours: k, Scaling: models.ScaleNone, Centres: centres}),
			map[string]string{"neighbours": strconv.Itoa(k), "most cluster centres": strconv.Itoa(centres)})
	}
	network := mlp.Learner{Hidden: []int{64, 32, 16}, Rate: 0.03, Momentum: 0.9, L2: 1e-4, Epochs: 60, MostSteps: 30_000, Seed: seed}
	return []Recipe{
		nearest(1, "the nearest neighbour"),
		nearest(3, "the three nearest neighbours"),
		recipe("mlp", "a 64-32-16 network", storedAs[mlp.Model](network),
			map[string]string{"layers": "64, 32, 16, tanh", "momentum": "0.9", "weight decay": "0.0001", "epochs": "60, or 30000 batches of 32"}),
		recipe("logistic", "logistic regression", storedAs[logistic.Model](logistic.Learner{Iterations: 300}), map[string]string{"L2": "0"}),
		recipe("logistic-l2", "logistic regression with L2", storedAs[logistic.Model](logistic.Learner{L2: 1e-3, Iterations: 300}),
			map[string]string{"L2": "0.001"}),
	}
}
