// Package tabular reruns the two papers that diagnose from a table of
// measurements: VFI5 (Güvenir et al. 1997) and the class-modular MLP (Vural 2010).
//
// Both use ten folds, which here are stratified. Scaling, selection, weights and
// tuning see only the training rows of a fold. Published figures are shown only
// for the UCI Arrhythmia table, which is known by its content.
package tabular

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/table"
)

const (
	folds = 10
	// repeats is the number of seeds over which a mean is given.
	repeats = 5
	// maxRows keeps a study to minutes rather than hours.
	maxRows = 5000

	uciFile     = "arrhythmia.data"
	uciChecksum = "817f49fba8ff9976e9f1aad303bc5643d27fbbe4fa6b93c0010b9b4e7141a25d"
)

// Studies returns the two studies.
func Studies() []study.Study {
	needs := []string{"a table of measurements with the class last, such as the UCI Arrhythmia table"}
	return []study.Study{
		{Name: "vfi5", Title: "VFI5 against naive Bayes and 1-NN (Güvenir et al. 1997)", Needs: needs, OnTable: true, Experiment: runVFI5},
		{Name: "modular-mlp", Title: "The class-modular MLP against C4.5, an SVM and one MLP (Vural 2010)", Needs: needs, OnTable: true, Experiment: runModular},
	}
}

// load reads the table, and starts the result.
func load(options study.Options) (*table.Table, *study.Result, error) {
	if len(options.Data) != 1 {
		return nil, nil, fmt.Errorf("this study takes one table, and was given %d; name only one", len(options.Data))
	}
	path, err := locate(options.Data[0])
	if err != nil {
		return nil, nil, err
	}
	t, err := table.ReadLabelled(path)
	if err != nil {
		return nil, nil, err
	}
	if len(t.Rows) > maxRows {
		return nil, nil, fmt.Errorf("%s has %d rows, more than the limit of %d for a study; use a sample of them", path, len(t.Rows), maxRows)
	}
	if len(classesWith(t, folds)) < 2 {
		return nil, nil, fmt.Errorf("%s is too small for ten folds; it needs at least two classes of %d rows each", path, folds)
	}
	result := &study.Result{Inputs: []string{path}, Warnings: t.Warnings, Columns: summaryColumns()}
	result.Note("%s has %d rows, %d measurements and %d classes.", filepath.Base(path), len(t.Rows), len(t.Columns), len(t.Classes))
	if isUCI(t) {
		result.Note("It is the UCI Arrhythmia table (Güvenir, Acar and Müderrisoğlu 1998, CC BY 4.0). Each row is one patient, so every test is on new patients.")
	} else {
		result.Note("It is not the UCI Arrhythmia table, so no published figures are shown. The folds are drawn by row: if a patient has several rows, the figures flatter.")
	}
	return t, result, nil
}

func isUCI(t *table.Table) bool { return t.Checksum == uciChecksum }

// locate returns the path itself, or the table in a folder.
func locate(path string) (string, error) {
	entries, err := os.ReadDir(path)
	if err != nil {
		return path, nil //nolint:nilerr // It is no folder, and reading it says what else is wrong.
	}
	var tables []string
	for _, entry := range entries {
		name := strings.ToLower(entry.Name())
		switch {
		case name == uciFile:
			return filepath.Join(path, entry.Name()), nil
		case name == "uci" && entry.IsDir():
			return locate(filepath.Join(path, entry.Name()))
		case !entry.IsDir() && slices.Contains([]string{".data", ".csv", ".tsv"}, filepath.Ext(name)):
			tables = append(tables, filepath.Join(path, entry.Name()))
		}
	}
	if len(tables) != 1 {
		return "", fmt.Errorf("%s holds %d tables; name the file of the one to use, such as %s", path, len(tables), uciFile)
	}
	return tables[0], nil
}

// classesWith lists the classes that have at least so many rows.
func classesWith(t *table.Table, least int) []int {
	var classes []int
	for class, examples := range t.Examples() {
		if examples >= least {
			classes = append(classes, class)
		}
	}
	return classes
}

// classSizes lists classes with their numbers of rows, as in "1 (245), 2 (44)".
func classSizes(t *table.Table, wanted func(examples int) bool) string {
	var parts []string
	for class, examples := range t.Examples() {
		if wanted(examples) {
			parts = append(parts, fmt.Sprintf("%s (%d)", t.Classes[class], examples))
		}
	}
	return strings.Join(parts, ", ")
}

func summaryColumns() []study.Column {
	column := func(title, key string, format func(float64) string) study.Column {
		return study.Column{Title: title, Cell: func(row study.Row) string {
			if value, given := row.Measures[key]; given {
				return format(value)
			}
			return format(math.NaN())
		}}
	}
	return []study.Column{
		column("SD over repeats", "accuracy_sd", study.Percent),
		column("Weighted F", "f_score", share),
		column("Weighted AUC", "auc", share),
	}
}

func share(value float64) string { return study.Decimal(value, 3) }
