// Package score measures classifiers: a [Confusion] matrix and its figures,
// seeded folds for cross-validation, ROC curves, and two tests of significance.
//
// A figure that has no value, such as the sensitivity of a class with no
// examples, is NaN.
package score

import (
	"fmt"
	"math"
)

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

// Count adds one example for each entry of truth and predicted. It adds none if
// they differ in length, or hold a class that the matrix does not have.
func (c Confusion) Count(truth, predicted []int) error {
	if len(truth) != len(predicted) {
		return fmt.Errorf("there are %d true classes but %d predicted ones", len(truth), len(predicted))
	}
	for i, class := range truth {
		if min(class, predicted[i]) < 0 || max(class, predicted[i]) >= len(c) {
			return fmt.Errorf("example %d has the classes %d and %d, and the matrix has 0 to %d", i+1, class, predicted[i], len(c)-1)
		}
	}
	for i, class := range truth {
		c[class][predicted[i]]++
	}
	return nil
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

// Share returns part / whole, or NaN if whole is 0.
func Share(part, whole int) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return float64(part) / float64(whole)
}
