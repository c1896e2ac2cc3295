package beats

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"ecgdesk/app/internal/published"
	"ecgdesk/app/internal/study"
	"ecgdesk/signal/chunk"
)

var shapeScheme = scheme{[]string{"N", "V"}, []string{"NLR", "V"}}

// shapePublished holds the paper's Tables 2 to 4 in percent, as specificity and
// sensitivity: trained on MIT-BIH, then trained on AHA.
var shapePublished = map[study.Protocol]map[string][2][2]float64{
	study.Training: {
		"game": {{94.36, 93.22}, {88.85, 87.87}}, "rule-tree": {{94.68, 92.40}, {79.17, 92.33}},
		"fuzzy-tree": {{98.49, 95.88}, {77.66, 91.02}}, "shape-mlp": {{91.21, 91.12}, {90.71, 96.70}},
		"shape-rbf": {{84.58, 91.21}, {91.26, 91.15}}, "shape-som": {{96.27, 65.27}, {97.80, 56.43}},
		"shape-svm": {{97.30, 94.01}, {98.50, 93.47}},
	},
	study.Paper: {
		"game": {{95.41, 49.57}, {94.04, 53.00}}, "rule-tree": {{64.31, 77.27}, {64.75, 72.61}},
		"fuzzy-tree": {{73.60, 79.43}, {80.50, 71.61}}, "shape-mlp": {{94.14, 33.71}, {91.08, 49.56}},
		"shape-rbf": {{90.37, 67.64}, {85.89, 45.10}}, "shape-som": {{93.65, 50.26}, {97.64, 62.31}},
		"shape-svm": {{92.18, 81.74}, {90.35, 83.95}}, "game-simple": {{94.4, 46.76}, {94.95, 53.0}},
	},
}

func shapeStudy(ctx context.Context, options study.Options, progress chunk.Progress) (*study.Result, error) {
	result := &study.Result{Columns: slices.Concat(study.SpecificityColumns("V"), study.SensitivityColumns("V"))}
	dbs, err := openPair(ctx, options, result)
	defer dbs[0].close()
	defer dbs[1].close()
	if err != nil {
		return nil, err
	}
	var pools [2]pool
	for i, db := range dbs {
		if pools[i], err = db.pool(shapeScheme).learnable(db.name, result); err != nil {
			return nil, err
		}
		result.Note("%s: %s beats in %d records.", db.name, pools[i], len(db.subjects))
	}
	result.Note("The paper's second database, AHA, is not public; %s stands in for it, so the published figures are not for the same beats.", dbs[1].name)
	result.Note("Each method learns from equally many N and V beats, drawn at random. Training rows score it on the whole database that they came from.")

	recipes, lab := published.ShapeRecipes(options.Seed), newLab(slices.Concat(dbs[0].subjects, dbs[1].subjects))
	if err := lab.describe(ctx, progress.Part(0, 0.3), featuresOf(recipes)...); err != nil {
		return nil, err
	}
	var across [2][]*trial
	var patientTrials []*trial
	sides, setting, divisible := dbs[0].newPatients(shapeScheme, options.Seed, result)
	for _, recipe := range recipes {
		for from := range across {
			across[from] = append(across[from], newTrial(recipe, pools[from], pools[1-from], pools[from]))
		}
		if divisible {
			patientTrials = append(patientTrials, newTrial(recipe, sides.train, sides.test))
		}
	}
	if err := lab.run(ctx, slices.Concat(across[0], across[1], patientTrials), progress.Part(0.3, 0.95)); err != nil {
		return nil, err
	}

	for from, trials := range across {
		addShapeRows(result, trials, 0, study.Paper, dbs[from].name+" to "+dbs[1-from].name, from)
	}
	for _, t := range patientTrials {
		result.Rows = append(result.Rows, t.row(0, study.NewPatients, setting))
	}
	for from, trials := range across {
		addShapeRows(result, trials, 1, study.Training, dbs[from].name, from)
	}
	result.Figures, err = regionFigures(ctx, lab, across[0], [2]string{dbs[0].name, dbs[1].name}, options.Seed)
	return result, err
}

func addShapeRows(result *study.Result, trials []*trial, test int, protocol study.Protocol, setting string, from int) {
	for _, t := range trials {
		row := t.row(test, protocol, setting)
		figures := shapePublished[protocol][row.Method][from]
		share := func(percent float64) map[string]float64 {
			return map[string]float64{"V": math.Round(100*percent) / 1e4}
		}
		row.Published = study.Published{Specificity: share(figures[0]), Sensitivity: share(figures[1])}
		result.Rows = append(result.Rows, row)
	}
}

// openPair opens the two databases, with mitdb first as in the paper. Of a
// single database it makes two, by patient.
func openPair(ctx context.Context, options study.Options, result *study.Result) (dbs [2]database, err error) {
	paths := options.Data
	if len(paths) > len(dbs) {
		return dbs, fmt.Errorf("n-vs-v compares two databases, and %d were given; name two folders", len(paths))
	}
	if first := paths[0]; len(paths) == 1 {
		paths = slices.Compact([]string{within(first, "mitdb"), within(first, "svdb")})
	}
	seen := map[string]string{}
	for i, path := range paths {
		if dbs[i], err = openDatabase(ctx, []string{path}, "", seen, result); err != nil {
			return dbs, err
		}
	}
	switch whole := dbs[0]; {
	case len(paths) == 1 && len(whole.subjects) == 1:
		return dbs, fmt.Errorf("%s has one usable record, and n-vs-v tests on other patients; name a second folder", paths[0])
	case len(paths) == 1:
		result.Warn("Only %s was given, so its patients are divided in two; name a second folder, such as svdb, for the paper's test.", whole.name)
		dbs[0], dbs[1] = whole.byPatient(options.Seed)
		for _, s := range whole.subjects {
			if !slices.Contains(dbs[0].subjects, s) && !slices.Contains(dbs[1].subjects, s) {
				s.input.Record.Close()
			}
		}
	case dbs[0].name == dbs[1].name:
		dbs[0].name, dbs[1].name = paths[0], paths[1]
	case strings.EqualFold(dbs[1].name, "mitdb"):
		dbs[0], dbs[1] = dbs[1], dbs[0]
	}
	return dbs, nil
}
