package table

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ecgdesk/models"
	"ecgdesk/models/reduce"
	"ecgdesk/signal/chunk"
)

// Model is a trained method. It is safe for concurrent use.
type Model struct {
	// File is ready to be written.
	File       models.File
	Columns    []Column
	Classifier models.Classifier
	// Examples holds the number of training rows of each class.
	Examples []int
	// Usual holds one row a class, with one range a column.
	Usual [][]Range
}

// Range runs from the 10th to the 90th percentile of a class's training values.
type Range struct {
	Low  float64 `json:"low,omitempty"`
	High float64 `json:"high,omitempty"`
	// Known is false if the class had no values.
	Known bool `json:"known,omitempty"`
}

// learned is the part of a model file that belongs to this package.
type learned struct {
	Columns    []Column        `json:"columns"`
	Examples   []int           `json:"examples"`
	Usual      [][]Range       `json:"usual"`
	Reduced    bool            `json:"reduced,omitempty"`
	Classifier json.RawMessage `json:"classifier"`
}

// Train fits the method to a table.
func (m Method) Train(ctx context.Context, t *Table, progress chunk.Progress) (*Model, error) {
	file := models.File{
		Method: m.Name, Parameters: m.Parameters, Classes: t.Classes,
		Training: []models.TrainingItem{{Name: filepath.Base(t.Path), Checksum: t.Checksum}},
	}
	learner := m.Learner
	if m.Reducer != nil {
		learner, file.Parameters = reduce.Learner{First: m.Reducer, Then: learner}, with(file.Parameters, "reduced by", m.Reducer.Title)
	}
	classifier, err := learner.Fit(models.WithProgress(ctx, progress), t.Dataset())
	if err != nil {
		return nil, err
	}
	stored := learned{Columns: t.Columns, Examples: t.Examples(), Usual: usualRanges(t), Reduced: m.Reducer != nil}
	if stored.Classifier, err = json.Marshal(classifier); err == nil {
		file.Learned, err = json.Marshal(stored)
	}
	if err != nil {
		return nil, fmt.Errorf("the trained model cannot be stored: %w", err)
	}
	progress.Report(1)
	return Load(file)
}

func usualRanges(t *Table) [][]Range {
	usual := make([][]Range, len(t.Classes))
	for column := range t.Columns {
		values := make([][]float64, len(t.Classes))
		for i, row := range t.Rows {
			if math.Abs(row[column]) <= math.MaxFloat64 {
				values[t.Labels[i]] = append(values[t.Labels[i]], row[column])
			}
		}
		for class, known := range values {
			var span Range
			if slices.Sort(known); len(known) > 0 {
				span = Range{stat.Quantile(0.1, stat.Empirical, known, nil), stat.Quantile(0.9, stat.Empirical, known, nil), true}
			}
			usual[class] = append(usual[class], span)
		}
	}
	return usual
}

// Load makes a stored model ready to run. Its error does not name the file.
func Load(file models.File) (*Model, error) {
	method, err := FindMethod(file.Method)
	if err != nil {
		return nil, fmt.Errorf("it is a model of the method %s, which does not classify measurements; choose one made by train --table", quote(file.Method))
	}
	var stored learned
	classifier := method.blank()
	if json.Unmarshal(file.Learned, &stored) != nil || !stored.fits(len(file.Classes)) {
		err = errors.New("its columns and classes do not match")
	} else {
		if stored.Reduced {
			classifier = &reduce.Model{Inner: classifier}
		}
		err = models.Decode(stored.Classifier, classifier, len(stored.Columns), len(stored.Examples))
	}
	if err != nil {
		return nil, fmt.Errorf("the model file is damaged, as %w; train it again", err)
	}
	return &Model{File: file, Columns: stored.Columns, Classifier: classifier, Examples: stored.Examples, Usual: stored.Usual}, nil
}

func (l learned) fits(classes int) bool {
	uneven := func(ranges []Range) bool { return len(ranges) != len(l.Columns) }
	return classes >= 2 && len(l.Columns) > 0 && len(l.Examples) == classes && len(l.Usual) == classes && !slices.ContainsFunc(l.Usual, uneven)
}

// Scores returns a row's share for each of the file's classes.
func (m *Model) Scores(row []float64) []float64 {
	scores := make([]float64, len(m.File.Classes))
	m.Classifier.Scores(row, scores)
	return scores
}

// Evidence returns how far each column of a row speaks for a class, or against
// it if negative. VFI5 and the forest give their own account; for the others it
// is the fall in the class's score when that one value is hidden.
func (m *Model) Evidence(row []float64, class int) []float64 {
	if explainer, can := m.Classifier.(interface {
		Evidence(row []float64, class int) []float64
	}); can {
		return explainer.Evidence(row, class)
	}
	evidence, hidden, whole := make([]float64, len(row)), slices.Clone(row), m.Scores(row)[class]
	for column, value := range row {
		hidden[column] = math.NaN()
		evidence[column] = whole - m.Scores(hidden)[class]
		hidden[column] = value
	}
	return evidence
}
