package tabular

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/table"
	"ecgdesk/models"
	"ecgdesk/models/reduce"
	"ecgdesk/models/score"
	"ecgdesk/signal/chunk"
)

// ours is the method that is in neither paper.
const ours = "forest"

// view is a table dealt into folds, and perhaps reduced within each.
type view struct {
	*table.Table
	title  string
	seed   uint64
	splits []split
}

type split struct {
	train, test models.Dataset
	// tested holds the table's row for each of test.
	tested    []int
	reduction reduce.Reduction
}

func newView(title string, t *table.Table, seed uint64) *view {
	v, data := &view{Table: t, title: title, seed: seed}, t.Dataset()
	for _, fold := range score.StratifiedFolds(t.Labels, folds, seed) {
		v.splits = append(v.splits, split{train: data.Subset(fold.Train), test: data.Subset(fold.Test), tested: fold.Test})
	}
	return v
}

// reduced fits a reducer to each fold's training rows, once for all the learners.
func (v *view) reduced(ctx context.Context, title string, reducer reduce.Reducer, progress chunk.Progress) (*view, error) {
	reduced := &view{v.Table, title, v.seed, slices.Clone(v.splits)}
	return reduced, chunk.Each(ctx, len(v.splits), progress, func(i int) error {
		s := &reduced.splits[i]
		reduction, err := reducer.Reduce(ctx, s.train)
		if err == nil {
			*s = split{reduction.Apply(s.train), reduction.Apply(s.test), s.tested, reduction}
		}
		return err
	})
}

// trial is one learner's cross-validation.
type trial struct {
	study.Row
	view    *view
	learner models.Learner
	// variant tells apart the trials of one method on one view.
	variant   string
	published published
	// scores holds each row's shares, from the fold that tested it.
	scores [][]float64
	// accuracies holds one entry a fold, and so does fitted if it is not nil.
	accuracies []float64
	fitted     []models.Classifier
}

// name is the trial's in a table or legend that is about one view.
func (t *trial) name() string {
	if t.variant == "" {
		return t.Label()
	}
	return t.Label() + ", " + t.variant
}

// bench collects trials, and runs them all together.
type bench struct {
	trials []*trial
}

func learnerOf(method string, seed uint64) models.Learner {
	methods := table.Seeded(seed)
	return methods[slices.IndexFunc(methods, func(m table.Method) bool { return m.Name == method })].Learner
}

// add enters a method with the settings that train uses.
func (b *bench) add(method string, v *view) *trial {
	return b.addVariant(method, "", learnerOf(method, v.seed), v)
}

func (b *bench) addVariant(method, variant string, learner models.Learner, v *view) *trial {
	t := &trial{
		Row:  study.Row{Method: method, Setting: v.title, Protocol: study.Paper, Ours: method == ours, Classes: v.Classes},
		view: v, learner: learner, variant: variant,
		scores: make([][]float64, len(v.Rows)), accuracies: make([]float64, len(v.splits)),
	}
	if variant != "" {
		t.Setting += ", " + variant
	}
	b.trials = append(b.trials, t)
	return t
}

// keep has the trial hold on to each fold's classifier.
func (t *trial) keep() *trial {
	t.fitted = make([]models.Classifier, len(t.view.splits))
	return t
}

// repeat returns a trial and its reruns with the next seeds, which change both
// the folds and the learner.
func (b *bench) repeat(first *trial) []*trial {
	runs := []*trial{first}
	for i := uint64(1); i < repeats; i++ {
		runs = append(runs, b.add(first.Method, newView(first.view.title, first.view.Table, first.view.seed+i)))
	}
	return runs
}

func (b *bench) run(ctx context.Context, progress chunk.Progress) error {
	// Fold by fold, so that slow and quick learners alternate and progress is even.
	err := chunk.Each(ctx, folds*len(b.trials), progress, func(job int) error {
		return b.trials[job%len(b.trials)].runFold(ctx, job/len(b.trials))
	})
	if err != nil {
		return err
	}
	for _, t := range b.trials {
		t.measure()
	}
	return nil
}

func (t *trial) runFold(ctx context.Context, fold int) error {
	s := t.view.splits[fold]
	classifier, err := t.learner.Fit(ctx, s.train)
	if err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("%s: %s cannot learn from it: %w", t.view.Path, t.Method, err))
	}
	right := 0
	for i, row := range s.tested {
		t.scores[row] = make([]float64, s.test.Classes)
		if classifier.Scores(s.test.Rows[i], t.scores[row]); floats.MaxIdx(t.scores[row]) == s.test.Labels[i] {
			right++
		}
	}
	t.accuracies[fold] = score.Share(right, len(s.tested))
	if t.fitted != nil {
		t.fitted[fold] = classifier
	}
	return nil
}

// measure pools the folds. Classes weigh as much as they have rows.
func (t *trial) measure() {
	t.Matrix = score.NewConfusion(len(t.Classes))
	for row, label := range t.view.Labels {
		t.Matrix[label][floats.MaxIdx(t.scores[row])]++
	}
	t.Measures = map[string]float64{}
	for class := range t.Classes {
		weight := score.Share(t.Matrix.Actual(class), t.Matrix.Total())
		t.Measures["f_score"] += weight * t.Matrix.FScore(class)
		t.Measures["auc"] += weight * t.roc(class).AUC()
	}
	t.Published = t.published.forRow(t.Classes)
}

// roc is the curve of one class against the rest.
func (t *trial) roc(class int) score.Curve {
	scores, positive := make([]float64, len(t.scores)), make([]bool, len(t.scores))
	for row, label := range t.view.Labels {
		scores[row], positive[row] = t.scores[row][class], label == class
	}
	return score.ROC(scores, positive)
}

// meanOf returns the row of a method's repeats, whose matrix is their sum.
func meanOf(runs []*trial) study.Row {
	row := runs[0].Row
	row.Setting += fmt.Sprintf(", mean of %d seeds", len(runs))
	row.Matrix, row.Measures = score.NewConfusion(len(row.Classes)), map[string]float64{}
	var accuracies []float64
	for _, run := range runs {
		row.Matrix.Add(run.Matrix)
		accuracies = append(accuracies, run.Matrix.Accuracy())
		for key, value := range run.Measures {
			row.Measures[key] += value / float64(len(runs))
		}
	}
	row.Measures["accuracy_sd"] = stat.StdDev(accuracies, nil)
	row.Measures["accuracy_min"], row.Measures["accuracy_max"] = slices.Min(accuracies), slices.Max(accuracies)
	return row
}

func rowsOf(trials []*trial) []study.Row {
	var rows []study.Row
	for _, t := range trials {
		rows = append(rows, t.Row)
	}
	return rows
}

// published is what a paper gives for a trial. Its zero value is nothing.
type published struct {
	accuracy float64
	// sensitivity and fScore hold one entry a class.
	sensitivity, fScore []float64
}

func (p published) forRow(classes []string) study.Published {
	row := study.Published{Accuracy: p.accuracy, Sensitivity: map[string]float64{}}
	for class, sensitivity := range p.sensitivity {
		row.Sensitivity[classes[class]] = sensitivity
	}
	return row
}

// at returns a class's entry of a published list, or NaN if there is none.
func at(list []float64, class int) float64 {
	if class < len(list) {
		return list[class]
	}
	return math.NaN()
}
