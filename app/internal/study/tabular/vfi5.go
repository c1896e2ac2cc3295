package tabular

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"ecgdesk/app/internal/study"
	"ecgdesk/models"
	"ecgdesk/models/score"
	"ecgdesk/models/vfi5"
	"ecgdesk/signal/chunk"
)

func runVFI5(ctx context.Context, options study.Options, progress chunk.Progress) (*study.Result, error) {
	t, result, err := load(options)
	if err != nil {
		return nil, err
	}
	var b bench
	all := newView("all classes", t, options.Seed)
	plain, weighted := b.add("vfi5", all), b.add("vfi5-ga", all).keep()
	bayes, neighbour, forest := b.add("naive-bayes", all), b.add("table-1nn", all), b.add(ours, all)
	trials := slices.Clone(b.trials)
	if isUCI(t) {
		plain.published.accuracy, weighted.published.accuracy = 0.62, 0.68
		bayes.published.accuracy, neighbour.published.accuracy = 0.50, 0.53
	}
	repeated := [][]*trial{b.repeat(plain), b.repeat(bayes), b.repeat(neighbour), b.repeat(forest)}
	onAllRows, err := weighted.learner.Fit(models.WithProgress(ctx, progress.Part(0, 0.1)), t.Dataset())
	if err != nil {
		return nil, err
	}
	leaky := b.addVariant("vfi5-ga", "", vfi5.Learner{ColumnWeights: onAllRows.(*vfi5.Model).ColumnWeights()}, all)
	if err := b.run(ctx, progress.Part(0.1, 1)); err != nil {
		return nil, err
	}

	result.Rows = rowsOf(trials)
	for _, runs := range repeated {
		result.Rows = append(result.Rows, meanOf(runs))
	}
	weights := weightsOf(weighted)
	result.Extra = []study.Table{
		repeatTable(repeated...), tTestTable(trials),
		leakTable("What the weights would seem to give if they were learned on all the rows", []*trial{weighted}, []*trial{leaky}),
		detailTable(trials), weightTable(all, weights),
	}
	result.Figures = []study.Figure{
		accuracyFigure(trials), rocFigure("roc", "ROC curves of the largest classes", trials, (*trial).name), weightFigure(all, weights),
	}
	result.Note("Always answering with the commonest class gives %s%%.", study.Percent(score.Share(slices.Max(t.Examples()), len(t.Rows))))
	result.Note("Ten stratified folds. The genetic algorithm and the forest's class tilt see only a fold's training rows.")
	if small := classSizes(t, func(examples int) bool { return examples < folds }); small != "" {
		result.Note("These classes have fewer rows than there are folds, so their own figures mean little: %s.", small)
	}
	return result, nil
}

// weight is one column's weights in the folds.
type weight struct {
	column   int
	byFold   []float64
	mean, sd float64
}

// weightsOf returns the columns, heaviest first.
func weightsOf(t *trial) []weight {
	weights := make([]weight, len(t.view.Columns))
	for _, classifier := range t.fitted {
		for column, value := range classifier.(*vfi5.Model).ColumnWeights() {
			weights[column].byFold = append(weights[column].byFold, value)
		}
	}
	for column := range weights {
		w := &weights[column]
		w.column = column
		w.mean, w.sd = stat.MeanStdDev(w.byFold, nil)
	}
	slices.SortStableFunc(weights, func(a, b weight) int { return cmp.Compare(b.mean, a.mean) })
	return weights
}

func weightTable(v *view, weights []weight) study.Table {
	table := study.Table{Name: "weights", Title: "Feature weights over the ten folds", Header: []string{"Column", "Measurement", "Mean weight", "SD"}}
	for _, w := range weights {
		table.Cells = append(table.Cells, []string{strconv.Itoa(w.column + 1), v.Columns[w.column].Name, share(w.mean), share(w.sd)})
	}
	return table
}
