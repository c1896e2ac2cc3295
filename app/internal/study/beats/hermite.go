package beats

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/app/internal/published"
	"ecgdesk/app/internal/study"
	"ecgdesk/models/score"
	"ecgdesk/signal/chunk"
)

var hermiteScheme = scheme{[]string{"N", "PVC", "APC", "RBBB", "LBBB"}, []string{"N", "V", "A", "R", "L"}}

// The paper's numbers of beats. It validates on as many as it tests.
var (
	hermiteTrain = []int{1200, 1760, 434, 1350, 874}
	hermiteTest  = []int{400, 589, 144, 450, 291}
	hermiteTotal = []int{2000, 2938, 722, 2250, 1456}
)

// hermiteWidths are the widths to choose from, in samples.
var hermiteWidths = []float64{6, 9, 12, 15, 18, 22}

// hermitePublished holds the accuracies that the paper's text gives.
var hermitePublished = map[string]float64{"hermite-1nn": 0.9945, "raw-1nn": 0.6354, "hermite-mlp": 0.9898, "hermite-logistic-l2": 0.9731}

// hermiteRun is one protocol: its beats, and the width that its validation part chose.
type hermiteRun struct {
	split
	validation pool
	accuracies []float64
	width      float64
	trials     []*trial
}

func hermiteStudy(ctx context.Context, options study.Options, progress chunk.Progress) (*study.Result, error) {
	result := new(study.Result)
	db, err := openMITDB(ctx, options, "", result)
	if err != nil {
		return nil, err
	}
	defer db.close()
	runs, setting, err := hermiteRuns(db, options.Seed, result)
	if err != nil {
		return nil, err
	}
	lab := newLab(db.subjects)
	if err := chooseWidths(ctx, lab, runs, options.Seed, progress.Part(0, 0.25)); err != nil {
		return nil, err
	}
	var trials []*trial
	for i, run := range runs {
		recipes := published.HermiteRecipes(run.width, options.Seed)
		if err := lab.describe(ctx, nil, featuresOf(recipes)...); err != nil {
			return nil, err
		}
		for _, recipe := range recipes {
			if i == 0 {
				run.trials = append(run.trials, newTrial(recipe, run.train, run.test))
			} else {
				run.trials = append(run.trials, patientTrial(recipe, run.split))
			}
		}
		trials = append(trials, run.trials...)
	}
	if err := lab.run(ctx, trials, progress.Part(0.3, 0.99)); err != nil {
		return nil, err
	}

	result.Columns = []study.Column{meanColumn("Mean Se %", score.Confusion.Sensitivity), meanColumn("Mean Sp %", score.Confusion.Specificity)}
	result.Extra = []study.Table{widthTable(runs)}
	for _, t := range runs[0].trials {
		row := t.row(0, study.Paper, "60/20/20")
		row.Published.Accuracy, row.Measures = hermitePublished[row.Method], map[string]float64{"width_ms": runs[0].width * 1000 / published.Rate}
		result.Rows = append(result.Rows, row)
	}
	result.Note("The functions' width, chosen by 1-NN on the validation part, is %g samples at 360 Hz.", runs[0].width)
	for _, run := range runs[1:] {
		addPatientRows(result, run.trials, setting, "APC")
	}
	result.Figures, err = hermiteFigureSet(lab, runs[0].test, runs[0].width)
	return result, err
}

// hermiteRuns returns the paper's protocol, and then the new patients' if there can be one.
func hermiteRuns(db database, seed uint64, result *study.Result) (runs []*hermiteRun, setting string, err error) {
	all, err := db.pool(hermiteScheme).learnable(db.name, result)
	if err != nil {
		return nil, "", err
	}
	for label, count := range all.counts() {
		if count > 0 && count < hermiteTotal[label] {
			result.Warn("%s has %d %s beats, fewer than the paper's %d; all are used.", db.name, count, all.classes[label], hermiteTotal[label])
		}
	}
	parts := all.deal(seed, hermiteTrain, hermiteTest, hermiteTest)
	runs = []*hermiteRun{{split: split{parts[0], parts[2]}, validation: parts[1]}}
	result.Note("Paper's protocol: beats drawn at random from the %d records of %s, with each patient on both sides: %d train (%s), %d validate and %d test.",
		len(db.subjects), db.name, len(parts[0].beats), parts[0], len(parts[1].beats), len(parts[2].beats))
	if sides, setting, ok := db.newPatients(hermiteScheme, seed, result); ok {
		parts, test := sides.train.deal(seed, hermiteTrain, hermiteTest), sides.test.deal(seed, hermiteTotal)[0]
		result.Note("New-patient rows keep the paper's mix of types: %d beats train, and %d test (%s).", len(parts[0].beats), len(test.beats), test)
		return append(runs, &hermiteRun{split: split{parts[0], test}, validation: parts[1]}), setting, nil
	}
	return runs, "", nil
}

// chooseWidths gives each run the width at which 1-NN does best on its validation part.
func chooseWidths(ctx context.Context, lab *lab, runs []*hermiteRun, seed uint64, progress chunk.Progress) error {
	var recipes []published.Recipe
	var trials []*trial
	for _, width := range hermiteWidths {
		nearest := published.HermiteRecipes(width, seed)[0]
		recipes = append(recipes, nearest)
		for _, run := range runs {
			trials = append(trials, newTrial(nearest, run.train, run.validation))
		}
	}
	if err := lab.describe(ctx, progress.Part(0, 0.8), featuresOf(recipes)...); err != nil {
		return err
	}
	if err := lab.run(ctx, trials, progress.Part(0.8, 1)); err != nil {
		return err
	}
	for i, t := range trials {
		run := runs[i%len(runs)]
		run.accuracies = append(run.accuracies, t.matrices[0].Accuracy())
		run.width = hermiteWidths[floats.MaxIdx(run.accuracies)]
	}
	return nil
}

func widthTable(runs []*hermiteRun) study.Table {
	table := study.Table{Name: "widths", Title: "Accuracy of 1-NN on the validation part, by width"}
	table.Header = []string{"Width, samples", "Paper's protocol %", "Training side of new patients %"}[:1+len(runs)]
	for i, width := range hermiteWidths {
		cells := []string{study.Decimal(width, 0)}
		for _, run := range runs {
			cells = append(cells, study.Percent(run.accuracies[i]))
		}
		table.Cells = append(table.Cells, cells)
	}
	return table
}

// meanColumn averages a figure over the classes that were tested.
func meanColumn(title string, measure func(score.Confusion, int) float64) study.Column {
	return study.Column{Title: title, Cell: func(row study.Row) string {
		var sum, count float64
		for label := range row.Classes {
			if row.Matrix.Actual(label) > 0 {
				sum += measure(row.Matrix, label)
				count++
			}
		}
		return study.Percent(sum / count)
	}}
}
