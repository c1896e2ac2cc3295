package beats

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"ecgdesk/app/internal/published"
	"ecgdesk/app/internal/study"
	"ecgdesk/models/score"
	"ecgdesk/signal/chunk"
)

const dwtFolds = 10

// dwtScheme is inferred from the paper's counts. It takes flutter waves as V and
// blocked P waves as S. The paper calls the last class U.
var dwtScheme = scheme{[]string{"N", "S", "V", "F", "Q"}, []string{"NLRBej", "AaJSnx", "VEr!", "Ff", "/Q?"}}

const dwtExtraSymbols = "x!"

// dwtPublished holds the paper's Table III.
var dwtPublished = map[string]study.Published{
	"dwt-linear":    dwtFigures(0.9313, 0.7606, 0.9952, 0.02944, 0.7189, 0.05467, 0.9449),
	"dwt-quadratic": dwtFigures(0.9748, 0.9198, 0.9930, 0.9530, 0.8877, 0.5509, 0.9533),
	"dwt-cubic":     dwtFigures(0.9729, 0.9131, 0.9942, 0.9491, 0.8610, 0.5793, 0.9323),
	"dwt-rbf":       dwtFigures(0.9646, 0.8903, 0.9824, 0.8526, 0.8956, 0.4227, 0.9953),
}

// publishedF holds the paper's Tables I and II.
var publishedF = [...]float64{4049.96, 1700.06, 110.71, 926.65, 1472.11, 221.49, 5177.32, 5904.93, 1478.62, 448.47, 472.61, 707.78}

func dwtFigures(accuracy, kappa float64, byClass ...float64) study.Published {
	figures := study.Published{Accuracy: accuracy, Kappa: kappa, Sensitivity: map[string]float64{}}
	for i, name := range dwtScheme.names {
		figures.Sensitivity[name] = byClass[i]
	}
	return figures
}

func dwtStudy(ctx context.Context, options study.Options, progress chunk.Progress) (*study.Result, error) {
	result := new(study.Result)
	db, err := openMITDB(ctx, options, dwtExtraSymbols, result)
	if err != nil {
		return nil, err
	}
	defer db.close()
	all, err := db.pool(dwtScheme).learnable(db.name, result)
	if err != nil {
		return nil, err
	}
	result.Note("Paper's protocol: %d folds of the %d beats (%s) of the %d records of %s, with each patient on both sides.",
		dwtFolds, len(all.beats), all, len(db.subjects), db.name)
	result.Note("The paper's classes count flutter waves as V, blocked P waves as S and paced fusions as F; its U is Q here. " +
		"A class's accuracy is its sensitivity. New-patient rows use the product's classes.")
	result.Note("dwt-svm is the window's form of dwt-quadratic: each beat is centred and scaled, and no record gives more than 200 beats of a class.")

	recipes, lab := published.DWTRecipes(options.Seed), newLab(db.subjects)
	// The window's form is listed after the paper's own.
	recipes = append(recipes[1:], recipes[0])
	if err := lab.describe(ctx, progress.Part(0, 0.05), featuresOf(recipes)...); err != nil {
		return nil, err
	}
	byRecipe := make([][]*trial, len(recipes))
	var foldTrials, patientTrials []*trial
	for _, fold := range score.StratifiedFolds(all.labels(), dwtFolds, options.Seed) {
		train, test := all.at(fold.Train), all.at(fold.Test)
		for i, recipe := range recipes {
			t := newTrial(recipe, train, test)
			foldTrials, byRecipe[i] = append(foldTrials, t), append(byRecipe[i], t)
		}
	}
	sides, setting, divisible := db.newPatients(productScheme(), options.Seed, result)
	for i := 0; divisible && i < len(recipes); i++ {
		patientTrials = append(patientTrials, patientTrial(recipes[i], sides))
	}
	if err := lab.run(ctx, slices.Concat(patientTrials, foldTrials), progress.Part(0.05, 0.99)); err != nil {
		return nil, err
	}

	anova, err := anovaTable(lab, all)
	if err != nil {
		return nil, err
	}
	result.Extra = []study.Table{anova, foldTable(byRecipe)}
	addFoldRows(result, byRecipe)
	addPatientRows(result, patientTrials, setting, "S")
	result.Figures, err = dwtFigureSet(lab, all, byRecipe)
	return result, err
}

func addFoldRows(result *study.Result, byRecipe [][]*trial) {
	for _, folds := range byRecipe {
		row := folds[0].row(0, study.Paper, "ten folds")
		for _, fold := range folds[1:] {
			row.Matrix.Add(fold.matrices[0])
		}
		row.Published = dwtPublished[row.Method]
		result.Rows = append(result.Rows, row)
	}
	for _, class := range dwtScheme.names {
		result.Columns = append(result.Columns, study.SensitivityColumns(class)[0])
	}
}

// anovaTable describes the components of all the beats. No classifier uses these.
func anovaTable(lab *lab, all pool) (study.Table, error) {
	table := study.Table{Name: "anova", Title: "ANOVA of the twelve components", Header: []string{"Component", "Band", "F", "p", "Published F"}}
	data, _ := lab.dataset(published.DWTFeatures(), all)
	components, err := published.FitComponents(data, published.DWTBands())
	if err != nil {
		return table, err
	}
	data = components.OfAll(data)
	values := make([]float64, len(data.Rows))
	for column, paperF := range publishedF {
		for i, row := range data.Rows {
			values[i] = row[column]
		}
		f, p := score.ANOVA(values, data.Labels)
		band := fmt.Sprintf("D%d", 3+2*column/len(publishedF))
		table.Cells = append(table.Cells, []string{"PC" + strconv.Itoa(column+1), band, study.Decimal(f, 2), study.PValue(p), study.Decimal(paperF, 2)})
	}
	return table, nil
}

func foldTable(byRecipe [][]*trial) study.Table {
	table := study.Table{Name: "folds", Title: "Results by fold", Header: []string{"Method", "Fold", "Accuracy %", "Kappa"}}
	for _, class := range dwtScheme.names {
		table.Header = append(table.Header, class+" Se %")
	}
	for _, folds := range byRecipe {
		for i, fold := range folds {
			row := fold.row(0, study.Paper, "")
			cells := []string{row.Label(), strconv.Itoa(i + 1), study.Percent(row.Matrix.Accuracy()), study.Decimal(row.Matrix.Kappa(), 3)}
			for label := range row.Classes {
				cells = append(cells, study.Percent(row.Matrix.Sensitivity(label)))
			}
			table.Cells = append(table.Cells, cells)
		}
	}
	return table
}
