package published

import (
	"context"
	"fmt"
	"strconv"
	"sync"

	"ecgdesk/features/hermite"
	"ecgdesk/models/knn"
	"ecgdesk/models/scale"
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

// HermiteRecipes returns the methods of Ghomi, and our variant.
func HermiteRecipes(width float64) []Recipe {
	return []Recipe{{
		Name: "hermite-1nn", Summary: "Hermite coefficients and the nearest neighbour (Ghomi)",
		Parameters: map[string]string{"neighbours": "1", "most cluster centres": strconv.Itoa(storedCentres)},
		Features:   HermiteFeatures(width),
		Learner:    storedAs[knn.Model](knn.Learner{Scaling: scale.None, Centres: storedCentres}),
	}}
}
