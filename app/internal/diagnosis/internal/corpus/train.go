package corpus

import (
	"context"
	"maps"
	"math"
	"slices"
	"strconv"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/table"
	"ecgdesk/features/twelvelead"
	"ecgdesk/models"
	"ecgdesk/models/forest"
)

// Recipe is how a built-in model is trained.
type Recipe struct {
	Name   string
	Method table.Method
	// Classes, unless nil, are the only ones that it learns.
	Classes []twelvelead.Class
}

// Recipes returns those of the built-in models, the default first.
func Recipes() ([]Recipe, error) {
	const trees = 200
	recipes := []Recipe{
		{Name: diagnosis.Default},
		{Name: diagnosis.VFI5},
		{Name: diagnosis.Modular, Classes: []twelvelead.Class{
			twelvelead.Normal, twelvelead.Ischaemia, twelvelead.SinusBradycardia, twelvelead.RightBundleBranchBlock,
		}},
	}
	for i, name := range []string{"forest", "vfi5", "modular-mlp"} {
		var err error
		if recipes[i].Method, err = table.FindMethod(name); err != nil {
			return nil, err
		}
	}
	first := &recipes[0].Method
	first.Learner, first.Parameters = forest.Learner{Trees: trees, ColumnShare: 0.2, Seed: 1}, maps.Clone(first.Parameters)
	first.Parameters["trees"] = strconv.Itoa(trees)
	return recipes, nil
}

func (r Recipe) learns(class twelvelead.Class) bool {
	return r.Classes == nil || slices.Contains(r.Classes, class)
}

// Train fits the model. A case with several diagnoses is one row for each.
func (r Recipe) Train(ctx context.Context, cases []Case) (*diagnosis.Model, error) {
	var t table.Table
	for _, column := range twelvelead.Columns() {
		t.Columns = append(t.Columns, table.Column{Name: column.Name, Nominal: column.Nominal})
	}
	var items []models.TrainingItem
	for class := twelvelead.Normal; class <= twelvelead.Other; class++ {
		rows := len(t.Rows)
		for _, c := range cases {
			if r.learns(class) && slices.Contains(c.Classes, class) {
				t.Rows, t.Labels = append(t.Rows, withoutBuild(c.Row)), append(t.Labels, len(t.Classes))
			}
		}
		if len(t.Rows) > rows {
			t.Classes = append(t.Classes, strconv.Itoa(int(class)))
		}
	}
	for _, c := range cases {
		if slices.ContainsFunc(c.Classes, r.learns) {
			items = append(items, c.TrainingItem)
		}
	}
	trained, err := r.Method.Train(ctx, &t, nil)
	if err != nil {
		return nil, err
	}
	trained.File.Training = slices.Compact(items)
	return diagnosis.NewModel(r.Name, trained), nil
}

// withoutBuild hides height and weight. Only the UCI table has them, so they
// would tell a model where a row comes from and nothing else.
func withoutBuild(row []float64) []float64 {
	const height, weight = 2, 3
	row = slices.Clone(row)
	row[height], row[weight] = math.NaN(), math.NaN()
	return row
}
