package corpus

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ecgdesk/features/twelvelead"
)

// Quartiles are a column's 25th, 50th and 75th percentiles.
type Quartiles [3]float64

// Comparison sets one of the table's columns beside our measurement of it, on
// the normal ECGs of each, to show a wrong unit or sign.
type Comparison struct {
	twelvelead.Column
	Table, Ours Quartiles
	// Shift is our mean less the table's, in standard deviations of the two pooled.
	Shift float64
}

// Compare returns a comparison for each of the table's columns that we measure.
func (c *Corpus) Compare() []Comparison {
	const firstMeasured = 4
	var comparisons []Comparison
	for i := firstMeasured; i < twelvelead.TableColumns; i++ {
		theirs, ours := normalValues(c.Rows, i), normalValues(c.Records, i)
		comparison := Comparison{Column: twelvelead.Columns()[i], Table: quartiles(theirs), Ours: quartiles(ours)}
		if spread := math.Sqrt((stat.Variance(theirs, nil) + stat.Variance(ours, nil)) / 2); spread > 0 {
			comparison.Shift = (stat.Mean(ours, nil) - stat.Mean(theirs, nil)) / spread
		}
		comparisons = append(comparisons, comparison)
	}
	return comparisons
}

func normalValues(cases []Case, column int) (values []float64) {
	for _, c := range cases {
		if c.Classes[0] == twelvelead.Normal && !math.IsNaN(c.Row[column]) {
			values = append(values, c.Row[column])
		}
	}
	slices.Sort(values)
	return values
}

func quartiles(sorted []float64) (q Quartiles) {
	for i := range q {
		if q[i] = math.NaN(); len(sorted) > 0 {
			q[i] = stat.Quantile(float64(i+1)/4, stat.Empirical, sorted, nil)
		}
	}
	return q
}
