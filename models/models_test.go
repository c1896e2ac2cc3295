package models_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"ecgdesk/models"
	"ecgdesk/models/bayes"
)

func TestCheckNamesTheFault(t *testing.T) {
	for cause, spoil := range map[string]func(*models.Dataset){
		"no examples":           func(d *models.Dataset) { d.Rows = nil },
		"60 rows but 59 labels": func(d *models.Dataset) { d.Labels = d.Labels[1:] },
		"but 1 nominal":         func(d *models.Dataset) { d.Nominal = []bool{true} },
		"row 3 has 1 values":    func(d *models.Dataset) { d.Rows[2] = []float64{1} },
		"row 3 has class 3":     func(d *models.Dataset) { d.Labels[2] = 3 },
		"the weight -1":         func(d *models.Dataset) { d.Weights[2] = -1 },
		"the weight NaN":        func(d *models.Dataset) { d.Weights[2] = math.NaN() },
		"no row has any weight": func(d *models.Dataset) { clear(d.Weights) },
	} {
		data := pulses()
		data.Weights = slices.Repeat([]float64{1}, len(data.Rows))
		if spoil(&data); !strings.Contains(fmt.Sprint(data.Check()), cause) {
			t.Errorf("the error is %v, want %q", data.Check(), cause)
		}
	}
}

func TestPredictRefusesRowsOfAnotherShape(t *testing.T) {
	classifier, err := bayes.Learner{}.Fit(t.Context(), pulses())
	if err != nil {
		t.Fatal(err)
	}
	for _, rows := range [][][]float64{{{1, 2}}, {{1, 2, 3, 4}}, {{1, 2, 3}, {1}}} {
		if _, err := models.Predict(classifier, len(classes), rows); err == nil {
			t.Errorf("%v were judged", rows)
		}
	}
	if _, err := models.Predict(classifier, 2, pulses().Rows); err == nil {
		t.Error("three classes passed for two")
	}
}

func TestProgressOnlyRises(t *testing.T) {
	var told []float64
	ctx := models.WithProgress(t.Context(), func(done float64) { told = append(told, done) })
	models.ProgressOf(models.WithProgress(ctx, nil))(0.1)
	for _, done := range []float64{-1, 0.2, 0.20001, math.NaN(), 0.1, 0.5, 7, 1} {
		models.ProgressOf(ctx)(done)
	}
	if !slices.Equal(told, []float64{0.2, 0.5, 1}) {
		t.Errorf("the progress is %v", told)
	}
}
