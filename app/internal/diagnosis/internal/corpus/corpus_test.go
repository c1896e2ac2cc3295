package corpus

import (
	"math"
	"slices"
	"testing"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/features/twelvelead"
	"ecgdesk/models/forest"
	"ecgdesk/signal/signaltest"
)

func TestCodesMapToClasses(t *testing.T) {
	for _, test := range []struct {
		codes  []string
		normal bool
		want   []twelvelead.Class
	}{
		{[]string{"NORM", "SR"}, true, []twelvelead.Class{1}},
		{[]string{"NORM", "SBRAD"}, true, []twelvelead.Class{6}},
		{[]string{"AFLT", "ISCAL", "NDT"}, false, []twelvelead.Class{2, 15}},
		{[]string{"LAFB", "LMI"}, false, []twelvelead.Class{16}},
	} {
		if got := classesOf(test.codes, test.normal); !slices.Equal(got, test.want) {
			t.Errorf("%v gives %v, want %v", test.codes, got, test.want)
		}
	}
}

func TestOnRealRecords(t *testing.T) {
	c, err := Read(t.Context(), signaltest.Data(t, ""))
	if err != nil {
		t.Fatal(err)
	}
	t.Run("units and signs are the table's", func(t *testing.T) {
		for _, column := range c.Compare() {
			if !(math.Abs(column.Shift) < 2) {
				t.Errorf("%s: the table has %v and we have %v", column.Name, column.Table, column.Ours)
			}
		}
	})
	t.Run("a smaller default model meets the targets on new records", func(t *testing.T) {
		recipes, err := Recipes()
		if err != nil {
			t.Fatal(err)
		}
		smaller := recipes[0].Method.Learner.(forest.Learner)
		smaller.Trees = 40
		recipes[0].Method.Learner = smaller
		scores, err := c.CrossValidate(t.Context(), recipes[0], 3)
		if err != nil {
			t.Fatal(err)
		}
		if scores.CommonMean() < 0.8 || slices.ContainsFunc(Common, func(class twelvelead.Class) bool { return scores.Classes[class].Share() < 0.6 }) {
			t.Error(scores)
		}
	})
	t.Run("the built-in model fits today's measurements", func(t *testing.T) {
		model, err := diagnosis.Load("")
		if err != nil {
			t.Fatal(err)
		}
		var scores Scores
		for _, record := range c.Records {
			scores.add(record.Classes, model.Diagnose(record.ECG))
		}
		if scores.All.Share() < 0.9 {
			t.Errorf("rebuild it with make models: on its own training records it scores\n%s", &scores)
		}
	})
}
