package knn

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
)

func TestTreeFindsWhatAFullSearchFinds(t *testing.T) {
	for _, shape := range [][2]int{{5, 2}, {60, 19}, {1500, 3}, {1500, 19}} {
		points := modeltest.Blobs(shape[0], shape[1], 4, 3, 1).Rows
		tree := plant(points)
		for _, query := range modeltest.Blobs(40, shape[1], 4, 3, 2).Rows {
			order := make([]int, len(points))
			distances := make([]float64, len(points))
			for i, point := range points {
				order[i], distances[i] = i, floats.Distance(query, point, 2)
			}
			slices.SortFunc(order, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
			for rank, got := range tree.nearest(query, 5) {
				if got.point != order[rank] {
					t.Fatalf("%v: neighbour %d is point %d, want %d", shape, rank, got.point, order[rank])
				}
			}
		}
	}
}

func TestVote(t *testing.T) {
	data := models.Dataset{Rows: [][]float64{{0}, {2}, {3}, {9}, {10}}, Labels: []int{2, 1, 1, 0, 0}, Classes: 3}
	for k, want := range map[int]int{1: 2, 2: 2, 3: 1, 50: 1} {
		if got := modeltest.Predict(t, modeltest.Fit(t, Learner{Neighbours: k}, data), 3, []float64{0.5})[0]; got != want {
			t.Errorf("%d neighbours chose class %d, want %d", k, got, want)
		}
	}
}

func TestNominalValuesHaveNoOrder(t *testing.T) {
	data := models.Dataset{
		Rows: [][]float64{{1, 0}, {9, 0.5}, {5, 1}}, Labels: []int{0, 1, 2}, Classes: 3, Nominal: []bool{true, false},
	}
	got := modeltest.Predict(t, modeltest.Fit(t, Learner{Scaling: models.ScaleRange}, data), 3, []float64{2, 0.6}, []float64{1, math.NaN()})
	if !slices.Equal(got, []int{1, 0}) {
		t.Errorf("the classes are %v, want [1 0]", got)
	}
}

func TestCentresAreTheMeansOfGroups(t *testing.T) {
	data := models.Dataset{
		Rows:   [][]float64{{0}, {10}, {1}, {12}, {2}, {5}, {6}, {5}, {6}},
		Labels: []int{0, 0, 0, 0, 0, 1, 1, 1, 1}, Classes: 2,
	}
	model := modeltest.Fit(t, Learner{Scaling: models.ScaleNone, Centres: 3}, data).(*Model)
	if got := slices.Concat(model.stored.Points...); !slices.Equal(got, []float64{1, 0.41, 11, 0.5, 5.5, 0.25}) || !slices.Equal(model.stored.Labels, []int{0, 0, 1}) {
		t.Errorf("the centres and spreads are %v of classes %v", got, model.stored.Labels)
	}
}

func TestContract(t *testing.T) {
	modeltest.Contract(t, Learner{Neighbours: 3})
	modeltest.Contract(t, Learner{Centres: 20})
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, Learner{Centres: 20})
}
