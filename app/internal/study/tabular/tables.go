package tabular

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"ecgdesk/app/internal/study"
	"ecgdesk/models/score"
)

// significance is the level of the two-sided t-tests.
const significance = 0.05

// detailTable gives the counts, F-score and AUC of each class.
func detailTable(trials []*trial) study.Table {
	table := study.Table{Name: "f-and-auc", Title: "Counts, F-score and AUC by class", Header: []string{
		"Method", "Setting", "Class", "TP", "TN", "FP", "FN", "F", "Published F", "AUC",
	}}
	for _, t := range trials {
		for class, name := range t.Classes {
			m := t.Matrix
			found := m[class][class]
			wrong, missed := m.Predicted(class)-found, m.Actual(class)-found
			table.Cells = append(table.Cells, []string{
				t.Label(), t.Setting, name,
				strconv.Itoa(found), strconv.Itoa(m.Total() - found - wrong - missed), strconv.Itoa(wrong), strconv.Itoa(missed),
				share(m.FScore(class)), study.Decimal(at(t.published.fScore, class), 2), share(t.roc(class).AUC()),
			})
		}
	}
	return table
}

// tTestTable compares every pair of trials within each group, fold by fold.
func tTestTable(groups ...[]*trial) study.Table {
	table := study.Table{Name: "t-tests", Title: "Paired t-tests of accuracy over the ten folds", Header: []string{
		"Setting", "Method A", "Method B", "A − B, points", "t", "p", "Better at 5%",
	}}
	for _, group := range groups {
		for i, a := range group {
			for _, b := range group[i+1:] {
				t, p := score.PairedT(a.accuracies, b.accuracies)
				better := ""
				if beats(a, b) {
					better = a.name()
				} else if beats(b, a) {
					better = b.name()
				}
				table.Cells = append(table.Cells, []string{
					a.view.title, a.name(), b.name(), study.Percent(stat.Mean(a.accuracies, nil) - stat.Mean(b.accuracies, nil)),
					study.Decimal(t, 2), study.PValue(p), better,
				})
			}
		}
	}
	return table
}

func beats(a, b *trial) bool {
	t, p := score.PairedT(a.accuracies, b.accuracies)
	return t > 0 && p < significance
}

// repeatTable gives each seed's accuracy.
func repeatTable(repeated ...[]*trial) study.Table {
	table := study.Table{Name: "repeats", Title: "Accuracy % with each seed", Header: []string{"Method"}}
	for _, run := range repeated[0] {
		table.Header = append(table.Header, "Seed "+strconv.FormatUint(run.view.seed, 10))
	}
	for _, runs := range repeated {
		cells := []string{runs[0].Label()}
		for _, run := range runs {
			cells = append(cells, study.Percent(run.Matrix.Accuracy()))
		}
		table.Cells = append(table.Cells, cells)
	}
	return table
}

// leakTable sets honest trials beside ones whose first step saw all the rows.
func leakTable(title string, honest, leaky []*trial) study.Table {
	table := study.Table{Name: "leak", Title: title, Header: []string{
		"Method", "Setting", "Inside the folds %", "Having seen the test rows %", "Published %",
	}}
	for i, t := range honest {
		table.Cells = append(table.Cells, []string{
			t.Label(), t.Setting, study.Percent(t.Matrix.Accuracy()), study.Percent(leaky[i].Matrix.Accuracy()), study.PublishedPercent(t.published.accuracy),
		})
	}
	return table
}

// choice is how often the folds chose one column.
type choice struct {
	column, folds int
	meanRank      float64
}

// tally counts the folds' lists of columns, each best first.
func tally(lists [][]int) []choice {
	var choices []choice
	for _, list := range lists {
		for rank, column := range list {
			i := slices.IndexFunc(choices, func(c choice) bool { return c.column == column })
			if i < 0 {
				i, choices = len(choices), append(choices, choice{column: column})
			}
			choices[i].folds++
			choices[i].meanRank += (float64(rank+1) - choices[i].meanRank) / float64(choices[i].folds)
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Or(b.folds-a.folds, cmp.Compare(a.meanRank, b.meanRank)) })
	return choices
}
