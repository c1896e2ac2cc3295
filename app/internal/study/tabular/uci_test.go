package tabular

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"testing"

	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/table"
	"ecgdesk/models"
	"ecgdesk/models/forest"
	"ecgdesk/models/modular"
	"ecgdesk/models/reduce"
	"ecgdesk/models/tree"
	"ecgdesk/signal/signaltest"
)

func uci(tb testing.TB) *table.Table {
	tb.Helper()
	t, _, err := load(study.Options{Data: []string{signaltest.Data(tb, "uci")}})
	if err != nil {
		tb.Fatal(err)
	}
	if !isUCI(t) {
		tb.Fatalf("the UCI table is not known by its checksum, %s", t.Checksum)
	}
	return t
}

func TestTheThesisRulesOnTheUCITable(t *testing.T) {
	whole := uci(t)
	subset, numbers := thesisSubset(whole, &study.Result{})
	if sizes := classSizes(subset, func(int) bool { return true }); sizes != "1 (237), 2 (36), 6 (24), 10 (48)" || len(numbers) != 278 || slices.Contains(numbers, 14) {
		t.Errorf("the subset has the classes %s and %d columns", sizes, len(numbers))
	}
	printed := printedMeasurements(whole)
	var names []string
	for _, column := range printed.Columns {
		names = append(names, column.Name)
	}
	want := []string{"heart_rate", "pr_interval", "qrs_duration", "qt_interval", "p_axis", "qrs_axis", "t_axis", "v5_r_height", "v1_s_height", "QTc"}
	if !slices.Equal(names, want) || !slices.Equal(printed.Examples(), []int{245, 207}) {
		t.Errorf("the printed measurements are %v, in classes of %v", names, printed.Examples())
	}
}

func TestAccuracyOnTheUCITable(t *testing.T) {
	whole := uci(t)
	four, _ := thesisSubset(whole, &study.Result{})
	all, common := newView("16 classes", whole, 1), newView("4 classes", four, 1)
	var b bench
	small := forest.Learner{Trees: 60, Seed: 1}
	bounds := map[*trial][2]float64{
		b.add("vfi5", all):      {0.59, 0.65},
		b.add("table-1nn", all): {0.50, 0.57},
		b.addVariant("modular-mlp", "", modular.Learner{Epochs: 60}, common): {0.79, 0.87},
		b.addVariant(ours, "", small, all):                                   {0.74, 0.82},
		b.addVariant(ours, "", small, common):                                {0.85, 0.92},
	}
	if err := b.run(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	for trial, within := range bounds {
		if accuracy := trial.Matrix.Accuracy(); accuracy < within[0] || accuracy > within[1] {
			t.Errorf("%s on %s gives %.3f, outside %v", trial.Method, trial.Setting, accuracy, within)
		}
	}
}

// The thesis's Table 6.4 comes out of all 364 rows of its four classes.
func TestReliefGivesTheThesisMerits(t *testing.T) {
	whole := uci(t)
	var columns []int
	for column := range whole.Columns {
		columns = append(columns, column)
	}
	four := cut(whole, columns, classesWith(whole, 25), func([]float64) bool { return true })
	for _, row := range four.Rows {
		row[13] = 0
	}
	for class, want := range []map[int]float64{
		{91: 0.0479, 93: 0.0424, 15: 0.0356}, {197: 0.1418, 267: 0.1196, 277: 0.1191},
		{15: 0.1343, 2: 0.1288, 40: 0.1107}, {91: 0.2180, 93: 0.1664, 90: 0.1151},
	} {
		data := models.Dataset{Rows: four.Rows, Labels: make([]int, len(four.Rows)), Classes: 2, Nominal: four.Dataset().Nominal}
		for row, label := range four.Labels {
			if label == class {
				data.Labels[row] = 1
			}
		}
		merits, err := reduce.Relief{}.Merits(t.Context(), data)
		if err != nil {
			t.Fatal(err)
		}
		for number, merit := range want {
			if math.Abs(merits[number-1]-merit) > 0.0004 {
				t.Errorf("class %s, column %d: the merit is %.4f, want %.4f", four.Classes[class], number, merits[number-1], merit)
			}
		}
	}
}

// J48 of Weka 3.6.14 grows 99 nodes on the table, and gets 417 of its rows right.
func TestC45GrowsTheTreeOfJ48(t *testing.T) {
	data := uci(t).Dataset()
	data.Classes = 16
	classifier, err := tree.Learner{}.Fit(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	stored, err := json.Marshal(classifier)
	if err != nil {
		t.Fatal(err)
	}
	predicted, err := models.Predict(classifier, data.Classes, data.Rows)
	if err != nil {
		t.Fatal(err)
	}
	nodes, right := bytes.Count(stored, []byte(`"counts"`)), 0
	for row, label := range predicted {
		if label == data.Labels[row] {
			right++
		}
	}
	if nodes != 99 || right != 417 {
		t.Errorf("the tree has %d nodes, and gets %d rows right", nodes, right)
	}
}

func BenchmarkStudies(b *testing.B) {
	options := study.Options{Data: []string{signaltest.Data(b, "uci")}, Seed: study.DefaultSeed}
	for _, s := range Studies() {
		b.Run(s.Name, func(b *testing.B) {
			for b.Loop() {
				if _, err := s.Run(b.Context(), options, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
