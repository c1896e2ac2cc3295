package beats

import (
	"slices"
	"testing"

	"ecgdesk/app/internal/mitdb"
	"ecgdesk/app/internal/published"
	"ecgdesk/app/internal/study"
	"ecgdesk/models"
	"ecgdesk/models/knn"
	"ecgdesk/models/score"
	"ecgdesk/signal/signaltest"
)

// realLab describes the beats of public databases.
func realLab(b *testing.B, extra string, features published.Features, names ...string) (*lab, database) {
	var paths []string
	for _, name := range names {
		paths = append(paths, signaltest.Data(b, name))
	}
	db, err := openDatabase(b.Context(), paths, extra, map[string]string{}, new(study.Result))
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(db.close)
	lab := newLab(db.subjects)
	if err := lab.describe(b.Context(), nil, features); err != nil {
		b.Fatal(err)
	}
	return lab, db
}

func named(recipes []published.Recipe, name string) published.Recipe {
	return recipes[slices.IndexFunc(recipes, func(r published.Recipe) bool { return r.Name == name })]
}

func BenchmarkTenQuadraticFolds(b *testing.B) {
	recipe := named(published.DWTRecipes(1), "dwt-quadratic")
	lab, db := realLab(b, dwtExtraSymbols, recipe.Features, "mitdb")
	all := db.pool(dwtScheme)
	for b.Loop() {
		var trials []*trial
		for _, fold := range score.StratifiedFolds(all.labels(), dwtFolds, 1) {
			trials = append(trials, newTrial(recipe, all.at(fold.Train), all.at(fold.Test)))
		}
		if err := lab.run(b.Context(), trials, nil); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkCentres sets hermite-1nn's cluster centres beside every training
// beat: on a tenth of the built-in model's training beats, and on DS2.
func BenchmarkCentres(b *testing.B) {
	centres := named(published.HermiteRecipes(published.HermiteWidth, 1), "hermite-1nn")
	everyBeat := centres
	everyBeat.Learner.Learner = knn.Learner{Scaling: models.ScaleNone}
	lab, db := realLab(b, "", centres.Features, "mitdb", "svdb")
	all, ds2 := db.pool(productScheme()), mitdb.DS2()
	training := all.where(func(b beat) bool {
		return !slices.Contains(ds2, b.subject.name) && !slices.Contains(mitdb.PacedTest(), b.subject.name)
	})
	fold := score.StratifiedFolds(training.labels(), 10, 1)[0]
	for name, sides := range map[string]split{
		"mixed": {training.at(fold.Train), training.at(fold.Test)},
		"DS2":   {training, all.where(func(b beat) bool { return slices.Contains(ds2, b.subject.name) })},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				trials := []*trial{newTrial(centres, sides.train, sides.test), newTrial(everyBeat, sides.train, sides.test)}
				if err := lab.run(b.Context(), trials, nil); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(100*trials[0].matrices[0].Accuracy(), "centres-%")
				b.ReportMetric(100*trials[1].matrices[0].Accuracy(), "every-beat-%")
			}
		})
	}
}
