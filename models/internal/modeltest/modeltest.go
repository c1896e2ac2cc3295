// Package modeltest holds the data and the checks that every learner's tests use.
package modeltest

import (
	"math"
	"math/rand/v2"
	"testing"

	"ecgdesk/models"
)

// Spirals returns three overlapping classes in the plane, from a formula that
// is simple to repeat in another language.
func Spirals(rows int) models.Dataset {
	data := models.Dataset{Classes: 3}
	for i := range rows {
		t, class := float64(i), i%3
		radius := 0.2 + 2*t/float64(rows)
		angle := 2.1*float64(class) + 1.5*radius + 0.9*math.Sin(t*t)
		data.Rows = append(data.Rows, []float64{radius * math.Cos(angle), radius * math.Sin(angle)})
		data.Labels = append(data.Labels, class)
	}
	return data
}

// Blobs returns classes of unit spread whose centres lie apart along one axis each.
func Blobs(rows, columns, classes int, apart float64, seed uint64) models.Dataset {
	random := rand.New(rand.NewPCG(seed, 0))
	data := models.Dataset{Classes: classes}
	for i := range rows {
		row := make([]float64, columns)
		for j := range row {
			row[j] = random.NormFloat64()
		}
		row[i%classes%columns] += apart
		data.Rows, data.Labels = append(data.Rows, row), append(data.Labels, i%classes)
	}
	return data
}

// Fit trains the learner, and fails the test if it cannot.
func Fit(tb testing.TB, learner models.Learner, data models.Dataset) models.Classifier {
	tb.Helper()
	classifier, err := learner.Fit(tb.Context(), data)
	if err != nil {
		tb.Fatal(err)
	}
	return classifier
}

// Predict returns the classes of the rows, and fails the test if it cannot.
func Predict(tb testing.TB, classifier models.Classifier, classes int, rows ...[]float64) []int {
	tb.Helper()
	labels, err := models.Predict(classifier, classes, rows)
	if err != nil {
		tb.Fatal(err)
	}
	return labels
}

// Accuracy returns the share of the rows that the classifier gets right.
func Accuracy(tb testing.TB, classifier models.Classifier, data models.Dataset) float64 {
	tb.Helper()
	right := 0
	for i, label := range Predict(tb, classifier, data.Classes, data.Rows...) {
		if label == data.Labels[i] {
			right++
		}
	}
	return float64(right) / float64(len(data.Rows))
}
