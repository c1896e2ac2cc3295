// Package forest is a random forest (Breiman, Machine Learning 45, 2001) made for
// tables in which one class is common and the rest are rare.
//
// Each tree grows in full on a bootstrap sample of at most 5,000 rows. A split is
// the best by Gini impurity among a random share of the columns; it compares a
// number with a threshold or a category with one value, and learns which way
// missing values go.
//
// A plain forest answers with the common class too often, so this one departs
// from it twice. While a tree grows, a row weighs its class's frequency to the
// power −½, so that splits attend to rare classes. And the mean of the trees'
// leaves is multiplied by
//
//	frequency[class] ^ −tilt
//
// with the tilt that does best on the rows that each tree did not see.
package forest

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/parallel"
)

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// Trees is the number of trees; 500 by default.
	Trees int
	// ColumnShare is the share of the columns that each split tries. By default
	// it tries twice the square root of their number, and at most half of them.
	ColumnShare float64
	Seed        uint64
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	if l.ColumnShare > 1 {
		return nil, errors.New("a forest's share of the columns is at most 1")
	}
	table, columns := rankTable(data), float64(data.Columns())
	tries := int(math.Ceil(cmp.Or(l.ColumnShare*columns, min(2*math.Sqrt(columns), columns/2))))
	trees := make([]tree, cmp.Or(l.Trees, 500))
	unseen := make([][]int, len(trees))
	err := parallel.Parts(ctx, slices.Repeat([]float64{1}, len(trees)), func(_ context.Context, i int) error {
		trees[i], unseen[i] = table.grow(tries, rand.New(rand.NewPCG(l.Seed, uint64(i))))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return newModel(storedModel{data.Columns(), trees, bestFactors(data, table.frequencies, outOfBag(trees, data, unseen))}), nil
}

// outOfBag sums, for each row, the leaves of the trees that did not see it.
func outOfBag(trees []tree, data models.Dataset, unseen [][]int) [][]float64 {
	votes := numeric.Matrix(len(data.Rows), data.Classes)
	for i, tree := range trees {
		for _, row := range unseen[i] {
			tree.leaf(data.Rows[row]).addShares(votes[row])
		}
	}
	return votes
}

// bestFactors tries tilts on the out-of-bag votes. A row counts as more right
// the further its class leads, which is steadier than a plain count.
func bestFactors(data models.Dataset, frequencies []float64, votes [][]float64) []float64 {
	const softness = 0.05
	var best []float64
	mostRight, shares := math.Inf(-1), make([]float64, data.Classes)
	for _, tilt := range []float64{0, 0.1, -0.1, 0.2, -0.2, 0.3, -0.3, 0.4, 0.5, 0.6} {
		factors := make([]float64, data.Classes)
		for class, frequency := range frequencies {
			if frequency > 0 {
				factors[class] = math.Pow(frequency, -tilt)
			}
		}
		var right float64
		for row, label := range data.Labels {
			numeric.Normalise(floats.MulTo(shares, votes[row], factors))
			own := shares[label]
			shares[label] = 0
			right += numeric.Weight(data, row) * math.Tanh((own-floats.Max(shares))/softness)
		}
		if best == nil || right > mostRight {
			best, mostRight = factors, right
		}
	}
	return best
}
