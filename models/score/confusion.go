// Package score measures classifiers: a [Confusion] matrix and its figures,
// seeded folds for cross-validation, ROC curves, and two tests of significance.
//
// A figure that has no value, such as the sensitivity of a class with no
// examples, is NaN.
package score

import "math"

// Confusion counts examples by true class (row) and predicted class (column).
type Confusion [][]int

// NewConfusion returns an empty matrix.
func NewConfusion(classes int) Confusion {
	confusion := make(Confusion, classes)
	for row := range confusion {
		confusion[row] = make([]int, classes)
	}
	return confusion
}

// Count adds one example for each entry of truth and predicted.
func (c Confusion) Count(truth, predicted []int) {
	for i, class := range truth {
		c[class][predicted[i]]++
	}
}

// Add adds the counts of a matrix of the same size.
func (c Confusion) Add(other Confusion) {
	for row := range other {
		for column, count := range other[row] {
			c[row][column] += count
		}
	}
}

// Total returns the number of examples.
func (c Confusion) Total() int {
	total := 0
	for class := range c {
		total += c.Actual(class)
	}
	return total
}

// Actual returns the number of examples that truly are of a class.
func (c Confusion) Actual(class int) int {
	total := 0
	for _, count := range c[class] {
		total += count
	}
	return total
}

// Predicted returns the number of examples that were given a class.
func (c Confusion) Predicted(class int) int {
	total := 0
	for _, row := range c {
		total += row[class]
	}
	return total
}

// Accuracy returns the share of examples that were given their true class.
func (c Confusion) Accuracy() float64 {
	right := 0
	for class := range c {
		right += c[class][class]
	}
	return Share(right, c.Total())
}

// Kappa returns Cohen's kappa, (observed - chance) / (1 - chance). It is NaN
// when both sides use one and the same class throughout, as chance is then 1.
func (c Confusion) Kappa() float64 {
	total := c.Total()
	chance := 0.0
	for class := range c {
		chance += Share(c.Actual(class), total) * Share(c.Predicted(class), total)
	}
	if chance >= 1 {
		return math.NaN()
	}
	return (c.Accuracy() - chance) / (1 - chance)
}

// Sensitivity returns the share of a class's examples that were found.
func (c Confusion) Sensitivity(class int) float64 {
	return Share(c[class][class], c.Actual(class))
}

// Predictivity returns the share of the examples given a class that are of it.
func (c Confusion) Predictivity(class int) float64 {
	return Share(c[class][class], c.Predicted(class))
}

// Specificity returns the share of other classes' examples not given this one.
func (c Confusion) Specificity(class int) float64 {
	others := c.Total() - c.Actual(class)
	return Share(others-(c.Predicted(class)-c[class][class]), others)
}

// FScore returns the harmonic mean of a class's sensitivity and predictivity.
func (c Confusion) FScore(class int) float64 {
	return Share(2*c[class][class], c.Actual(class)+c.Predicted(class))
}

// MeanFScore returns the plain mean of the F-scores that have a value.
func (c Confusion) MeanFScore() float64 {
	sum, classes := 0.0, 0.0
	for class := range c {
		if f := c.FScore(class); !math.IsNaN(f) {
			sum += f
			classes++
		}
	}
	return sum / classes
}

// Share returns part / whole, or NaN if whole is 0.
func Share(part, whole int) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return float64(part) / float64(whole)
}
