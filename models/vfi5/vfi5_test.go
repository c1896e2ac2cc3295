package vfi5_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
	"ecgdesk/models/vfi5"
)

func TestContract(t *testing.T) {
	modeltest.Contract(t, vfi5.Learner{})
	modeltest.Contract(t, vfi5.Learner{Generations: 3, Population: 6})
}

// Class 0 has four rows and spans 1 to 6; class 1 has three and spans 4 to 9.
func workedExample(t *testing.T) *vfi5.Model {
	return modeltest.Fit(t, vfi5.Learner{}, models.Dataset{
		Rows:    [][]float64{{1, 0}, {3, 0}, {5, 2}, {6, math.NaN()}, {4, 2}, {5.5, 2}, {9, 7}},
		Labels:  []int{0, 0, 0, 0, 1, 1, 1},
		Classes: 2, Nominal: []bool{false, true},
	}).(*vfi5.Model)
}

func TestVotesOfAWorkedExample(t *testing.T) {
	model := workedExample(t)
	for _, c := range []struct {
		column   int
		value    float64
		interval vfi5.Interval
		votes    []float64
	}{
		{0, 2, vfi5.Interval{Low: 1, High: 4}, []float64{1, 0}},
		{0, 4, vfi5.Interval{Low: 4, High: 4}, []float64{0, 1}},
		{0, 4.1, vfi5.Interval{Low: 4, High: 6}, []float64{3.0 / 7, 4.0 / 7}}, // 1/4 against 1/3
		{0, 6, vfi5.Interval{Low: 6, High: 6}, []float64{1, 0}},
		{1, 2, vfi5.Interval{Low: 2, High: 2}, []float64{3.0 / 11, 8.0 / 11}}, // 1/4 against 2/3
		{column: 0, value: 7}, {column: 0, value: 0}, {column: 0, value: 10}, {column: 0, value: math.NaN()}, {column: 1, value: 1},
	} {
		interval, votes := model.Vote(c.column, c.value)
		if !floats.EqualApprox(votes, c.votes, 1e-12) || c.votes != nil && interval != c.interval {
			t.Errorf("column %d at %v votes %v in %v, want %v in %v", c.column, c.value, votes, interval, c.votes, c.interval)
		}
	}
}

func TestScoresAreWeightedVotesAndEvidenceAddsUp(t *testing.T) {
	model, row, scores := workedExample(t), []float64{5, 2}, make([]float64, 2)
	model.Features[1].Weight = 0.5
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
	plain := modeltest.Accuracy(modeltest.Fit(t, vfi5.Learner{}, train), test)
	model := modeltest.Fit(t, vfi5.Learner{Generations: 40}, train).(*vfi5.Model)
	if weighted := modeltest.Accuracy(model, test); weighted < plain+0.05 {
		t.Errorf("on new rows, weights give %.3f and none give %.3f", weighted, plain)
	}
	for column, feature := range model.Features[:3] {
		if feature.Weight < 0.8 {
			t.Errorf("telling column %d has weight %.2f", column, feature.Weight)
		}
	}
}
