package tabular

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/table"
)

// thesisSubset applies the thesis's three cuts as rules, so that any table can
// take them. On the UCI table they drop column 14, all classes but 1, 2, 6 and
// 10, and the incomplete rows. It also returns each column's number in t.
func thesisSubset(t *table.Table, result *study.Result) (subset *table.Table, numbers []int) {
	const leastShare = 0.05
	var columns []int
	var dropped []string
	for column := range t.Columns {
		if missing := countRows(t, func(row int) bool { return math.IsNaN(t.Rows[row][column]) }); 2*missing > len(t.Rows) {
			dropped = append(dropped, t.Columns[column].Name)
		} else {
			columns, numbers = append(columns, column), append(numbers, column+1)
		}
	}
	if len(dropped) > 0 {
		result.Note("Left out, as missing in most rows: %s.", strings.Join(dropped, ", "))
	}
	classes := classesWith(t, max(folds, int(math.Ceil(leastShare*float64(len(t.Rows))))))
	if len(classes) < 2 {
		classes = classesWith(t, folds)
	}
	subset = cut(t, columns, classes, func([]float64) bool { return true })
	complete := cut(t, columns, classes, func(row []float64) bool { return !floats.HasNaN(row) })
	switch lost := len(subset.Rows) - len(complete.Rows); {
	case 2*lost > len(subset.Rows) || slices.Min(complete.Examples()) < folds:
		result.Warn("%s has too few complete rows for the thesis's rule of dropping the others; all are kept, and each method treats missing values in its own way", t.Path)
	case lost > 0:
		result.Note("%d rows with a missing value are left out.", lost)
		subset = complete
	}
	result.Note("The main tests use %d measurements and %d rows, in the classes that are common enough: %s.",
		len(columns), len(subset.Rows), classSizes(subset, func(int) bool { return true }))
	return subset, numbers
}

func countRows(t *table.Table, wanted func(row int) bool) int {
	count := 0
	for row := range t.Rows {
		if wanted(row) {
			count++
		}
	}
	return count
}

func pick[T any](list []T, places []int) []T {
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = list[place]
	}
	return picked
}

// cut returns some columns of the wanted rows of some classes.
func cut(t *table.Table, columns, classes []int, wanted func(row []float64) bool) *table.Table {
	subset := &table.Table{Path: t.Path, Checksum: t.Checksum, Columns: pick(t.Columns, columns), Classes: pick(t.Classes, classes)}
	for i, row := range t.Rows {
		if row, label := pick(row, columns), slices.Index(classes, t.Labels[i]); label >= 0 && wanted(row) {
			subset.Rows, subset.Labels = append(subset.Rows, row), append(subset.Labels, label)
		}
	}
	return subset
}

// printedMeasurements returns the ten measurements that an ECG machine prints,
// with the classes normal and abnormal, or nil if the table cannot give them.
func printedMeasurements(t *table.Table) *table.Table {
	// The columns' numbers in the UCI table.
	const (
		qrs, pr, qt, qrsAxis, tAxis, pAxis, heartRate = 5, 6, 7, 10, 11, 12, 15
		sInV1, rInV5                                  = 223, 262
	)
	normal := slices.IndexFunc(t.Classes, func(class string) bool { return class == "1" || strings.EqualFold(class, "normal") })
	if !table.Standard(t.Columns) || normal < 0 {
		return nil
	}
	var columns []int
	for _, number := range []int{heartRate, pr, qrs, qt, pAxis, qrsAxis, tAxis, rInV5, sInV1} {
		columns = append(columns, number-1)
	}
	printed := &table.Table{
		Path: t.Path, Columns: append(pick(t.Columns, columns), table.Column{Name: "QTc"}), Classes: []string{"normal", "abnormal"},
	}
	for i, row := range t.Rows {
		bazett, label := row[qt-1]*math.Sqrt(row[heartRate-1]/60), 1
		if t.Labels[i] == normal {
			label = 0
		}
		printed.Rows, printed.Labels = append(printed.Rows, append(pick(row, columns), bazett)), append(printed.Labels, label)
	}
	if slices.Min(printed.Examples()) < folds {
		return nil
	}
	return printed
}
