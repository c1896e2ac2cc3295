package vfi5

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
)

func TestContract(t *testing.T) {
	modeltest.Contract(t, Learner{})
	modeltest.Contract(t, Learner{Generations: 3, Population: 6})
}

// Class 0 has four rows and spans 1 to 6; class 1 has three and spans 4 to 9.
func workedExample(t *testing.T, weights ...float64) *Model {
	return modeltest.Fit(t, Learner{ColumnWeights: weights}, models.Dataset{
		Rows:    [][]float64{{1, 0}, {3, 0}, {5, 2}, {6, math.NaN()}, {4, 2}, {5.5, 2}, {9, 7}},
		Labels:  []int{0, 0, 0, 0, 1, 1, 1},
		Classes: 2, Nominal: []bool{false, true},
	}).(*Model)
}

func TestVotesOfAWorkedExample(t *testing.T) {
	model := workedExample(t)
	for _, c := range []struct {
		column   int
		value    float64
		interval Interval
		votes    []float64
	}{
		{0, 2, Interval{Low: 1, High: 4}, []float64{1, 0}},
		{0, 4, Interval{Low: 4, High: 4}, []float64{0, 1}},
		{0, 4.1, Interval{Low: 4, High: 6}, []float64{3.0 / 7, 4.0 / 7}}, // 1/4 against 1/3
		{0, 6, Interval{Low: 6, High: 6}, []float64{1, 0}},
		{1, 2, Interval{Low: 2, High: 2}, []float64{3.0 / 11, 8.0 / 11}}, // 1/4 against 2/3
		{column: 0, value: 7}, {column: 0, value: 0}, {column: 0, value: 10}, {column: 0, value: math.NaN()}, {column: 1, value: 1},
	} {
		interval, votes := model.Vote(c.column, c.value)
		if !floats.EqualApprox(votes, c.votes, 1e-12) || c.votes != nil && interval != c.interval {
			t.Errorf("column %d at %v votes %v in %v, want %v in %v", c.column, c.value, votes, interval, c.votes, c.interval)
		}
	}
}

func TestScoresAreWeightedVotesAndEvidenceAddsUp(t *testing.T) {
	model, row, scores := workedExample(t, 1, 0.5), []float64{5, 2}, make([]float64, 2)
	model.Scores(row, scores)
	if want := (4.0/7 + 0.5*8/11) / 1.5; math.Abs(scores[1]-want) > 1e-12 {
		t.Errorf("class 1 scores %v, want %v", scores[1], want)
	}
	if sum := floats.Sum(model.Evidence(row, 1)); math.Abs(0.5+sum-scores[1]) > 1e-12 {
		t.Errorf("the evidence sums to %v for a score of %v", sum, scores[1])
	}
}

func TestLearnedWeightsSilenceNoise(t *testing.T) {
	train, test := modeltest.Blobs(60, 60, 3, 4, 1), modeltest.Blobs(600, 60, 3, 4, 2)
	plain := modeltest.Accuracy(t, modeltest.Fit(t, Learner{}, train), test)
	model := modeltest.Fit(t, Learner{Generations: 40}, train).(*Model)
	if weighted := modeltest.Accuracy(t, model, test); weighted < plain+0.05 {
		t.Errorf("on new rows, weights give %.3f and none give %.3f", weighted, plain)
	}
	for column, weight := range model.ColumnWeights()[:3] {
		if weight < 0.8 {
			t.Errorf("telling column %d has weight %.2f", column, weight)
		}
	}
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, Learner{Generations: 5, Population: 4})
}
