// Package modeltest holds the data and the checks that every learner's tests use.
package modeltest

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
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

// Accuracy returns the share of the rows that the classifier gets right.
func Accuracy(classifier models.Classifier, data models.Dataset) float64 {
	right := 0
	for i, label := range models.Predict(classifier, data.Classes, data.Rows) {
		if label == data.Labels[i] {
			right++
		}
	}
	return float64(right) / float64(len(data.Rows))
}

// Stored is a classifier that can tell whether it was read back whole.
type Stored interface {
	models.Classifier
	Check(columns, classes int) error
}

// Contract checks what every learner promises: it learns in spite of missing
// values, a constant column and an absent class; repeats on any number of
// cores; stops when cancelled; and its stored form either runs or is refused.
func Contract(t *testing.T, learner models.Learner) {
	t.Helper()
	data := Blobs(160, 4, 2, 5, 1)
	data.Classes = 3
	for i, row := range data.Rows {
		row[3] = 7
		if i%9 == 0 {
			row[2] = math.NaN()
		}
	}
	classifier := Fit(t, learner, data)
	if accuracy := Accuracy(classifier, data); accuracy < 0.95 {
		t.Errorf("accuracy on well-parted classes is %.2f", accuracy)
	}
	stored := marshal(t, classifier)
	cores := runtime.GOMAXPROCS(5)
	again := marshal(t, Fit(t, learner, data))
	runtime.GOMAXPROCS(cores)
	if !slices.Equal(stored, again) {
		t.Error("a second fit gave another model")
	}

	decode := func(text []byte) (Stored, error) {
		decoded := reflect.New(reflect.TypeOf(classifier).Elem()).Interface().(Stored)
		if err := json.Unmarshal(text, decoded); err != nil {
			return nil, err
		}
		return decoded, decoded.Check(data.Columns(), data.Classes)
	}
	decoded, err := decode(stored)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range append(data.Rows[:20:20], []float64{math.Inf(1), 1e200, math.NaN(), 0}) {
		if !slices.Equal(shares(t, classifier, row, data.Classes), shares(t, decoded, row, data.Classes)) {
			t.Fatal("the stored model scores differently")
		}
	}
	if decoded.Check(data.Columns()+1, data.Classes) == nil || decoded.Check(data.Columns(), 1) == nil {
		t.Error("the model claims to fit other data")
	}
	for _, text := range Damaged(t, stored) {
		if damaged, err := decode(text); err == nil {
			shares(t, damaged, data.Rows[1], data.Classes)
		}
	}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := learner.Fit(cancelled, data); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled fit returned %v", err)
	}
	if _, err := learner.Fit(t.Context(), models.Dataset{Classes: 2}); err == nil {
		t.Error("no rows gave a model")
	}
}

func shares(t *testing.T, classifier models.Classifier, row []float64, classes int) []float64 {
	t.Helper()
	scores := slices.Repeat([]float64{9}, classes)
	classifier.Scores(row, scores)
	var sum float64
	for _, score := range scores {
		sum += math.Abs(score)
	}
	if !(math.Abs(sum-1) < 1e-9) {
		t.Fatalf("the scores of %v are %v", row, scores)
	}
	return scores
}

func marshal[T any](t *testing.T, value T) []byte {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// Damaged returns copies of a JSON text, each with one part dropped, cut short
// or given a wild value. Of a list it visits the first and last entries.
func Damaged(t *testing.T, text []byte) [][]byte {
	t.Helper()
	copies := [][]byte{[]byte("null"), []byte("-1"), []byte("0"), []byte("1000000000")}
	var object map[string]json.RawMessage
	if json.Unmarshal(text, &object) == nil {
		for key, whole := range object {
			for _, part := range Damaged(t, whole) {
				object[key] = part
				copies = append(copies, marshal(t, object))
			}
			object[key] = whole
		}
	}
	var list []json.RawMessage
	if json.Unmarshal(text, &list) == nil && len(list) > 0 {
		copies = append(copies, marshal(t, list[1:]), marshal(t, append(slices.Clone(list), list[0])))
		for _, i := range slices.Compact([]int{0, len(list) - 1}) {
			whole := list[i]
			for _, part := range Damaged(t, whole) {
				list[i] = part
				copies = append(copies, marshal(t, list))
			}
			list[i] = whole
		}
	}
	return copies
}
