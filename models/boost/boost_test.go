package boost

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
)

// quadrants labels a row by the signs of its first two columns, and gives the
// fifth class to the rows whose third is missing.
func quadrants(rows, columns int, seed uint64) models.Dataset {
	random := rand.New(rand.NewPCG(seed, 1))
	data := models.Dataset{Classes: 5}
	for range rows {
		row := make([]float64, columns)
		for i := range row {
			row[i] = random.NormFloat64()
		}
		label := oneIf(row[0] > 0) + 2*oneIf(row[1] > 0)
		if random.IntN(10) == 0 {
			row[2], label = math.NaN(), 4
		}
		data.Rows, data.Labels = append(data.Rows, row), append(data.Labels, label)
	}
	return data
}

func train(tb testing.TB, learner Learner, data models.Dataset) *Model {
	tb.Helper()
	return modeltest.Fit(tb, learner, data).(*Model)
}

func TestContract(t *testing.T) { modeltest.Contract(t, Learner{Trees: 10, Depth: 2}) }

func TestProgress(t *testing.T) { modeltest.ReportsProgress(t, Learner{Trees: 10}) }

func TestLearnsFromAllRowsOrASample(t *testing.T) {
	test := quadrants(1000, 5, 2)
	for _, learner := range []Learner{{Trees: 50}, {Trees: 50, SampleRows: 300}} {
		wrong := 0
		for i, label := range modeltest.Predict(t, train(t, learner, quadrants(2000, 5, 1)), 5, test.Rows...) {
			wrong += oneIf(label != test.Labels[i])
		}
		if wrong > 20 {
			t.Errorf("%+v: %d of 1000 wrong", learner, wrong)
		}
	}
}

func TestMissingValuesJoinEitherSide(t *testing.T) {
	rows := [][]float64{{1}, {2}, {3}, {4}, {math.NaN()}}
	for _, labels := range [][]int{{0, 0, 1, 1, 0}, {0, 0, 1, 1, 1}, {0, 0, 0, 0, 1}} {
		model := train(t, Learner{Trees: 30, Depth: 1}, models.Dataset{Rows: rows, Labels: labels, Classes: 2})
		if got := modeltest.Predict(t, model, 2, rows...); !slices.Equal(got, labels) {
			t.Errorf("got %v, want %v", got, labels)
		}
		if got := modeltest.Predict(t, model, 2, [][]float64{{math.Inf(-1)}, {math.Inf(1)}}...); got[0] != labels[0] || got[1] != labels[3] {
			t.Errorf("%v: infinities gave %v", labels, got)
		}
	}
}

func TestScoresFollowWeights(t *testing.T) {
	data := models.Dataset{Rows: [][]float64{{1}, {1}}, Labels: []int{0, 1}, Weights: []float64{30, 10}, Classes: 3}
	scores := make([]float64, 3)
	train(t, Learner{}, data).Scores([]float64{1}, scores)
	if math.Abs(scores[0]-0.75) > 0.01 || math.Abs(scores[1]-0.25) > 0.01 {
		t.Errorf("scores %v, want 0.75, 0.25 and 0", scores)
	}
}

func TestStoredModelIsTheSame(t *testing.T) {
	data, learner := quadrants(300, 300, 1), Learner{Trees: 7, SampleRows: 100}
	model := train(t, learner, data)
	text, _ := json.Marshal(model)
	if again, _ := json.Marshal(train(t, learner, data)); !slices.Equal(text, again) {
		t.Error("two fits differ")
	}
	var read Model
	if err := json.Unmarshal(text, &read); err != nil {
		t.Fatal(err)
	}
	want, got := make([]float64, 5), make([]float64, 5)
	for _, row := range data.Rows {
		model.Scores(row, want)
		if read.Scores(row, got); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, text := range []string{
		`{}`,
		`{"columns":1,"depth":1,"prior":[0],"trees":[{"columns":[2],"thresholds":[0],"steps":[0,0]}]}`,
		`{"columns":1,"depth":1,"prior":[0],"trees":[{"columns":[0],"thresholds":[0],"steps":[0]}]}`,
	} {
		if err := json.Unmarshal([]byte(text), new(Model)); !errors.Is(err, errDamaged) {
			t.Errorf("%s: %v", text, err)
		}
	}
	if _, err := (Learner{Depth: 11}).Fit(t.Context(), quadrants(10, 3, 1)); err == nil {
		t.Error("depth 11 was accepted")
	}
}

func BenchmarkScores(b *testing.B) {
	data := quadrants(2000, 100, 1)
	model, scores := train(b, Learner{Depth: 6}, data), make([]float64, 5)
	for i := 0; b.Loop(); i++ {
		model.Scores(data.Rows[i%len(data.Rows)], scores)
	}
}

func TestTrendsHoldWhateverTheDataSay(t *testing.T) {
	data := quadrants(2000, 4, 1)
	data.Classes = 2
	for i, row := range data.Rows {
		data.Labels[i] = oneIf(math.Sin(3*row[0])+row[0]-row[1]+row[3] > 0)
	}
	model := train(t, Learner{Trees: 40, Trends: []Trend{Rising, Falling, Free, Unused}}, data)
	share := func(row ...float64) float64 {
		scores := make([]float64, 2)
		model.Scores(row, scores)
		return scores[1]
	}
	for _, row := range data.Rows[:300] {
		a, b, c, base := row[0], row[1], row[2], share(row...)
		if share(a+0.3, b, c, 0) < base-1e-6 || share(a, b+0.3, c, 0) > base+1e-6 || share(a, b, c, 9) != base {
			t.Fatalf("a trend is broken at %v", row)
		}
	}
	if low, high := share(-2, 2, 0, 0), share(2, -2, 0, 0); low > 0.1 || high < 0.9 {
		t.Errorf("the clearest cases score %.2f and %.2f", low, high)
	}
}

func TestManyRowsScoreAsSingleOnesDo(t *testing.T) {
	data := quadrants(500, 5, 1)
	for i, row := range data.Rows[:200] {
		row[i%len(row)] = []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e300}[i%4]
	}
	for depth := 1; depth <= 7; depth++ {
		model := train(t, Learner{Trees: 65 + depth, Depth: depth}, data)
		for _, count := range []int{0, 7, 8, 33, 75, 500} {
			got, want := make([]float64, 5*count), make([]float64, 5*count)
			model.ScoreRows(data.Rows[:count], got)
			for i, row := range data.Rows[:count] {
				model.Scores(row, want[5*i:])
			}
			if !slices.Equal(got, want) {
				t.Errorf("depth %d, %d rows: the scores differ", depth, count)
			}
		}
	}
}
