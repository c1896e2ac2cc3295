package tabular

import (
	"context"
	"fmt"
	"slices"

	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/table"
	"ecgdesk/models"
	"ecgdesk/models/modular"
	"ecgdesk/models/reduce"
	"ecgdesk/models/svm"
	"ecgdesk/signal/chunk"
)

const printedTitle = "normal or abnormal, ten measurements"

var (
	sweptFeatures = []int{5, 10, 15, 20}
	sweptHidden   = []int{2, 3, 4}
)

// The places of the feature sets, after which those of [table.Reducers] follow.
const (
	allFeatures = iota
	components
	firstSelection
)

// modularStudy is the thesis's trials, by the table that each belongs to.
type modularStudy struct {
	bench
	// numbers holds each column's number in the user's table.
	numbers []int
	// compared holds one trial of each of thesisMethods for each feature set.
	compared [][]*trial
	// variants are the further settings that the thesis tries on all features.
	variants []*trial
	forests  []*trial
	sweep    []sweepPoint
	printed  []*trial
	// leaky repeats the trials of the selections, made on all the rows.
	leaky []*trial
}

type sweepPoint struct {
	*trial
	features, hidden int
}

func runModular(ctx context.Context, options study.Options, progress chunk.Progress) (*study.Result, error) {
	whole, result, err := load(options)
	if err != nil {
		return nil, err
	}
	t, numbers := thesisSubset(whole, result)
	if len(t.Columns) == 0 {
		return nil, fmt.Errorf("%s: every measurement is missing in most rows; remove the rows that have few values", t.Path)
	}
	s := &modularStudy{numbers: numbers}
	if err := s.addComparisons(ctx, newView("all features", t, options.Seed), progress.Part(0, 0.1)); err != nil {
		return nil, err
	}
	s.addVariants()
	s.addSweep(s.compared[allFeatures][0], sweptHidden)
	s.addSweep(s.compared[components][0], sweptHidden[:1])
	s.addPrinted(whole, options.Seed, result)
	if isUCI(whole) {
		s.addPublished(result)
	}
	if err := s.run(ctx, progress.Part(0.1, 1)); err != nil {
		return nil, err
	}
	s.report(result)
	return result, nil
}

func (s *modularStudy) addMethods(v *view) []*trial {
	var trials []*trial
	for _, method := range thesisMethods {
		trials = append(trials, s.add(method, v))
	}
	return trials
}

func (s *modularStudy) addComparisons(ctx context.Context, all *view, progress chunk.Progress) error {
	s.compared = [][]*trial{s.addMethods(all)}
	s.compared[allFeatures][0].keep()
	reducers := table.Reducers()
	for i, reducer := range reducers {
		step := 1 / float64(len(reducers))
		reduced, err := all.reduced(ctx, reducer.Title, reducer, progress.Part(float64(i)*step, float64(i+1)*step))
		if err != nil {
			return err
		}
		if s.compared = append(s.compared, s.addMethods(reduced)); len(s.compared) <= firstSelection {
			continue
		}
		onAllRows, err := reducer.Reduce(ctx, all.Dataset())
		if err != nil {
			return err
		}
		if reduced, err = all.reduced(ctx, reducer.Title, givenReduction(onAllRows), nil); err != nil {
			return err
		}
		s.leaky = append(s.leaky, s.addMethods(reduced)...)
	}
	return nil
}

// givenReduction ignores the training rows.
type givenReduction reduce.Reduction

func (g givenReduction) Reduce(context.Context, models.Dataset) (reduce.Reduction, error) {
	return reduce.Reduction(g), nil
}

func (s *modularStudy) addVariants() {
	all := s.compared[allFeatures][0].view
	stated := svm.Learner{Kernel: svm.RBF(0.003), C: 4, Scaling: models.ScaleRange}
	s.variants = []*trial{s.addVariant("table-svm", "C 4, gamma 0.003", stated, all)}
	for _, hidden := range sweptHidden[1:] {
		network := modular.Learner{Hidden: hidden, Seed: all.seed}.Network()
		s.variants = append(s.variants, s.addVariant("table-mlp", fmt.Sprintf("%d hidden", hidden), network, all))
	}
	s.forests = s.repeat(s.add(ours, all))
}

// addSweep varies the class-modular MLP, whose usual setting is already entered.
func (s *modularStudy) addSweep(usual *trial, hiddenUnits []int) {
	for _, features := range sweptFeatures {
		for _, hidden := range hiddenUnits {
			point := sweepPoint{usual, features, hidden}
			if features != 10 || hidden != 2 {
				learner := modular.Learner{Keep: features, Hidden: hidden, Seed: usual.view.seed}
				point.trial = s.addVariant(usual.Method, fmt.Sprintf("%d a class, %d hidden", features, hidden), learner, usual.view)
			}
			s.sweep = append(s.sweep, point)
		}
	}
}

func (s *modularStudy) addPrinted(whole *table.Table, seed uint64, result *study.Result) {
	t := printedMeasurements(whole)
	if t == nil {
		result.Note("The normal-or-abnormal test is left out: it needs the 279 standard columns, and at least %d rows each of class 1 and of the rest.", folds)
		return
	}
	v := newView(printedTitle, t, seed)
	for _, method := range append(slices.Clone(thesisMethods[1:]), ours) {
		trial := s.add(method, v)
		trial.Protocol = study.Other
		s.printed = append(s.printed, trial)
	}
	result.Note("The normal-or-abnormal test takes all %d rows, with heart rate, PR, QRS, QT, QTc (Bazett), the P, QRS and T axes, R in V5 and S in V1.", len(t.Rows))
}

func (s *modularStudy) addPublished(result *study.Result) {
	for _, t := range s.trials {
		t.published = thesisResults[[2]string{t.Method, t.Setting}]
		if t.Setting == printedTitle && !t.Ours {
			t.Note = "published on a private table"
		}
	}
	result.Note("The thesis counts %d rows, which its own rule does not give, and chose its features before it dealt the folds.", thesisRows)
}

func (s *modularStudy) report(result *study.Result) {
	forest := s.forests[0]
	listed := slices.Concat(s.compared[allFeatures], s.variants, slices.Concat(s.compared[components:]...), []*trial{forest})
	result.Rows = append(rowsOf(listed), meanOf(s.forests))
	further := slices.Clone(s.printed)
	for _, point := range s.sweep {
		if point.variant != "" {
			further = append(further, point.trial)
		}
	}
	result.Rows = append(result.Rows, rowsOf(further)...)

	groups := slices.Clone(s.compared)
	groups[allFeatures] = append(slices.Clone(groups[allFeatures]), forest)
	result.Extra = []study.Table{
		repeatTable(s.forests), s.sweepTable(), s.winTable(),
		leakTable("What selection would seem to give if it were made on all the rows", slices.Concat(s.compared[firstSelection:]...), s.leaky),
		s.favouriteTable(), s.choiceTable(), tTestTable(append(groups, s.printed)...), detailTable(slices.Concat(listed, further)), s.eigenvalueTable(),
	}
	result.Figures = s.figures(groups)
	result.Note("Ten stratified folds. Scaling, RELIEF, PCA, selection and the SVM's search for C and gamma see only a fold's training rows.")
	result.Note("Unless a row says otherwise, a network has 2 hidden units and a module 10 features. PCA keeps 95%% of the variance, and a selection at most 9 measurements.")
}

func (s *modularStudy) figures(groups [][]*trial) []study.Figure {
	figures := []study.Figure{accuracyFigure(groups...), s.sweepFigure(), s.screeFigure()}
	var modules, sizes []*trial
	for i, group := range groups {
		name := "all-features"
		if i > allFeatures {
			name = table.Reducers()[i-1].Name
		}
		figures = append(figures, rocFigure("roc-"+name, "ROC curves on "+group[0].view.title, group, (*trial).name))
		modules = append(modules, group[0])
	}
	legends := map[*trial]string{}
	for _, point := range s.sweep {
		if point.view == modules[allFeatures].view && point.hidden == sweptHidden[0] {
			sizes, legends[point.trial] = append(sizes, point.trial), fmt.Sprintf("%d features", point.features)
		}
	}
	figures = append(figures,
		rocFigure("roc-module-sizes", "ROC curves of the class-modular MLP by features a class", sizes, func(t *trial) string { return legends[t] }),
		rocFigure("roc-feature-sets", "ROC curves of the class-modular MLP by feature set", modules, func(t *trial) string { return t.view.title }))
	if s.printed != nil {
		figures = append(figures, rocFigure("roc-normal-or-abnormal", "ROC curves on ten printed measurements", s.printed, (*trial).name))
	}
	return figures
}
