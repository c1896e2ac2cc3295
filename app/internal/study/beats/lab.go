package beats

import (
	"context"
	"fmt"
	"slices"

	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/mitdb"
	"ecgdesk/app/internal/published"
	"ecgdesk/app/internal/study"
	"ecgdesk/models"
	"ecgdesk/models/score"
	"ecgdesk/signal/chunk"
)

// lab holds the features of some subjects' beats.
type lab struct {
	subjects []*subject
	// described goes by the features' summary.
	described map[string]map[*subject][][]float64
}

func newLab(subjects []*subject) *lab {
	return &lab{subjects, map[string]map[*subject][][]float64{}}
}

// describe computes the kinds of features that the lab does not yet hold.
func (l *lab) describe(ctx context.Context, progress chunk.Progress, kinds ...published.Features) error {
	inputs := make([]method.Input, len(l.subjects))
	for i, s := range l.subjects {
		inputs[i] = s.input
	}
	for i, features := range kinds {
		if l.described[features.Summary] != nil {
			continue
		}
		rows, err := features.Rows(ctx, inputs, progress.Part(float64(i)/float64(len(kinds)), float64(i+1)/float64(len(kinds))))
		if err != nil {
			return err
		}
		l.described[features.Summary] = map[*subject][][]float64{}
		for k, s := range l.subjects {
			l.described[features.Summary][s] = rows[k]
		}
	}
	return nil
}

func featuresOf(recipes []published.Recipe) []published.Features {
	kinds := make([]published.Features, len(recipes))
	for i, recipe := range recipes {
		kinds[i] = recipe.Features
	}
	return kinds
}

// dataset returns the rows of the pool's beats, and the beats that have one.
func (l *lab) dataset(features published.Features, p pool) (models.Dataset, pool) {
	rows := l.described[features.Summary]
	p = p.where(func(b beat) bool { return rows[b.subject][b.index] != nil })
	data := models.Dataset{Rows: make([][]float64, len(p.beats)), Labels: p.labels(), Classes: len(p.classes)}
	for i, b := range p.beats {
		data.Rows[i] = rows[b.subject][b.index]
	}
	return data, p
}

// trial is one training, and the tests of what it learned.
type trial struct {
	recipe published.Recipe
	train  pool
	tests  []pool

	classifier models.Classifier
	// matrices holds one entry a test.
	matrices []score.Confusion
}

func newTrial(recipe published.Recipe, train pool, tests ...pool) *trial {
	return &trial{recipe: recipe, train: train, tests: tests}
}

// run carries out the trials on all cores.
func (l *lab) run(ctx context.Context, trials []*trial, progress chunk.Progress) error {
	return chunk.Each(ctx, len(trials), progress, func(i int) (err error) {
		t := trials[i]
		data, train := l.dataset(t.recipe.Features, t.train)
		if t.classifier, err = t.recipe.Fit(ctx, data, train.patients()); err != nil {
			return fmt.Errorf("%s: %w", t.recipe.Name, err)
		}
		for _, test := range t.tests {
			t.matrices = append(t.matrices, l.test(ctx, t, test))
		}
		return ctx.Err()
	})
}

// test judges each subject's beats by themselves, as the window would.
func (l *lab) test(ctx context.Context, t *trial, p pool) score.Confusion {
	data, p := l.dataset(t.recipe.Features, p)
	matrix := score.NewConfusion(data.Classes)
	for first, end := 0, 0; first < len(p.beats) && ctx.Err() == nil; first = end {
		for end < len(p.beats) && p.beats[end].subject == p.beats[first].subject {
			end++
		}
		for i, verdict := range published.Judge(t.classifier, data.Classes, data.Rows[first:end]) {
			matrix[data.Labels[first+i]][verdict.Label]++
		}
	}
	return matrix
}

// row returns the result of one of the trial's tests.
func (t *trial) row(test int, protocol study.Protocol, setting string) study.Row {
	row := study.Row{Method: t.recipe.Name, Ours: t.recipe.Ours, Setting: setting, Protocol: protocol, Classes: t.train.classes}
	row.Matrix = score.NewConfusion(len(row.Classes))
	row.Matrix.Add(t.matrices[test])
	if most := t.recipe.MostBeats; most > 0 && len(t.train.beats) > most {
		row.Note = fmt.Sprintf("trained on a subsample of %d beats", most)
	}
	if most := t.recipe.MostOfPatient; most > 0 {
		row.Note = fmt.Sprintf("trained on at most %d beats of a class a record", most)
	}
	return row
}

// patientTrial trains on one side, and tests on the other with and without [mitdb.MostS].
func patientTrial(recipe published.Recipe, sides split) *trial {
	rest := sides.test.where(func(b beat) bool { return b.subject.name != mitdb.MostS })
	if len(rest.beats) == len(sides.test.beats) {
		return newTrial(recipe, sides.train, sides.test)
	}
	return newTrial(recipe, sides.train, sides.test, rest)
}

// addPatientRows adds the rows of patient trials, and a table of the
// supraventricular class with and without [mitdb.MostS].
func addPatientRows(result *study.Result, trials []*trial, setting, class string) {
	table := study.Table{
		Name: "without-232", Title: "New patients: " + class + " with and without record 232, which has most of them",
		Header: []string{"Method", "Se %", "PPV %", "Se % without", "PPV % without"},
	}
	for _, t := range trials {
		row := t.row(0, study.NewPatients, setting)
		result.Rows = append(result.Rows, row)
		cells, label := []string{row.Label()}, slices.Index(row.Classes, class)
		for _, matrix := range t.matrices {
			cells = append(cells, study.Percent(matrix.Sensitivity(label)), study.Percent(matrix.Predictivity(label)))
		}
		if len(cells) == len(table.Header) {
			table.Cells = append(table.Cells, cells)
		}
	}
	if len(table.Cells) > 0 {
		result.Extra = append(result.Extra, table)
	}
}
