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
	"strings"
	"testing"

	"ecgdesk/models"
)

// Contract checks what every learner promises: it learns in spite of missing
// values, a constant column and an absent class; repeats on any number of cores;
// stops when cancelled; refuses bad settings and data; copes with tiny tables;
// and its stored form either runs or is refused.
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
	if accuracy := Accuracy(t, classifier, data); accuracy < 0.95 {
		t.Errorf("accuracy on well-parted classes is %.2f", accuracy)
	}
	cores := runtime.GOMAXPROCS(5)
	again := Fit(t, learner, data)
	runtime.GOMAXPROCS(cores)
	if !slices.Equal(marshal(t, classifier), marshal(t, again)) {
		t.Error("a second fit gave another model")
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := learner.Fit(cancelled, data); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled fit returned %v", err)
	}
	checkStoring(t, classifier, data)
	checkRefusals(t, learner, data)
	checkTinyTables(t, learner)
}

// ReportsProgress checks that a fit reports on its way, and gets past the middle.
func ReportsProgress(t *testing.T, learner models.Learner) {
	t.Helper()
	var told []float64
	ctx := models.WithProgress(t.Context(), func(done float64) { told = append(told, done) })
	if _, err := learner.Fit(ctx, Spirals(300)); err != nil {
		t.Fatal(err)
	}
	if len(told) < 3 || !slices.IsSorted(told) || told[0] > 0.5 || told[len(told)-1] < 0.5 || told[len(told)-1] > 1 {
		t.Errorf("the progress is %.2f", told)
	}
}

// blankLike returns a new model of the same type, and so for any model inside it.
func blankLike(classifier models.Classifier) models.Classifier {
	fitted := reflect.ValueOf(classifier).Elem()
	blank := reflect.New(fitted.Type())
	if inner := fitted.FieldByName("Inner"); inner.IsValid() {
		blank.Elem().FieldByName("Inner").Set(reflect.ValueOf(blankLike(inner.Interface().(models.Classifier))))
	}
	return blank.Interface().(models.Classifier)
}

func checkStoring(t *testing.T, classifier models.Classifier, data models.Dataset) {
	t.Helper()
	stored, decoded := marshal(t, classifier), blankLike(classifier)
	if decoded.Check(data.Columns(), data.Classes) == nil {
		t.Error("a blank model claims to be whole")
	}
	if err := models.Decode(stored, decoded, data.Columns(), data.Classes); err != nil {
		t.Fatal(err)
	}
	if byValue := reflect.ValueOf(decoded).Elem().Interface(); !slices.Equal(marshal(t, byValue), stored) {
		t.Error("the stored model is written differently the second time")
	}
	for _, row := range append(data.Rows[:20:20], []float64{math.Inf(1), 1e200, math.NaN(), 0}) {
		if !slices.Equal(shares(t, classifier, row, data.Classes), shares(t, decoded, row, data.Classes)) {
			t.Fatal("the stored model scores differently")
		}
	}
	if decoded.Check(data.Columns()+1, data.Classes) == nil || decoded.Check(data.Columns(), 1) == nil {
		t.Error("the model claims to fit other data")
	}
	for _, text := range damaged(t, stored) {
		if model := blankLike(classifier); models.Decode(text, model, data.Columns(), data.Classes) == nil {
			shares(t, model, data.Rows[1], data.Classes)
		}
	}
}

func checkRefusals(t *testing.T, learner models.Learner, data models.Dataset) {
	t.Helper()
	weightless := data
	weightless.Weights = make([]float64, len(data.Rows))
	for _, bad := range []models.Dataset{{Classes: 2}, weightless} {
		if _, err := learner.Fit(t.Context(), bad); err == nil {
			t.Errorf("%d rows without weight gave a model", len(bad.Rows))
		}
	}
	for field := range reflect.TypeOf(learner).Fields() {
		changed := reflect.New(reflect.TypeOf(learner)).Elem()
		changed.Set(reflect.ValueOf(learner))
		switch setting := changed.FieldByIndex(field.Index); {
		case setting.CanInt():
			setting.SetInt(-1)
		case setting.CanFloat():
			setting.SetFloat(math.NaN())
		default:
			continue
		}
		if _, err := changed.Interface().(models.Learner).Fit(t.Context(), data); err == nil || !strings.Contains(err.Error(), field.Name) {
			t.Errorf("%+v gave the error %v", changed, err)
		}
	}
}

// checkTinyTables draws tables whose columns may be constant or wholly missing,
// and whose classes may have one row or none. A learner may refuse one, but a
// model that it returns must be whole.
func checkTinyTables(t *testing.T, learner models.Learner) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	values := []float64{math.NaN(), 0, 1, math.Inf(-1), -2.5, 1e15}
	for range 60 {
		data, kinds := models.Dataset{Classes: 1 + random.IntN(3)}, 1+random.IntN(len(values))
		for range 1 + random.IntN(3) {
			data.Nominal = append(data.Nominal, random.IntN(3) == 0)
		}
		for range 1 + random.IntN(8) {
			row := make([]float64, len(data.Nominal))
			for column := range row {
				row[column] = values[random.IntN(kinds)]
			}
			data.Rows, data.Labels = append(data.Rows, row), append(data.Labels, random.IntN(data.Classes))
			data.Weights = append(data.Weights, float64(random.IntN(4)))
		}
		classifier, err := learner.Fit(t.Context(), data)
		if err != nil {
			continue
		}
		if err := models.Decode(marshal(t, classifier), blankLike(classifier), data.Columns(), data.Classes); err != nil {
			t.Fatalf("the model of %v is refused: %v", data, err)
		}
		shares(t, classifier, data.Rows[0], data.Classes)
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

// damaged returns copies of a JSON text, each with one part dropped, cut short
// or given a wild value. Of a list it visits the first and last entries.
func damaged(t *testing.T, text []byte) [][]byte {
	t.Helper()
	copies := [][]byte{[]byte("null"), []byte("-1"), []byte("0"), []byte("1000000000")}
	var object map[string]json.RawMessage
	if json.Unmarshal(text, &object) == nil {
		for key, whole := range object {
			for _, part := range damaged(t, whole) {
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
			for _, part := range damaged(t, whole) {
				list[i] = part
				copies = append(copies, marshal(t, list))
			}
			list[i] = whole
		}
	}
	return copies
}
