package accuracy

import (
	"path/filepath"
	"slices"
	"strconv"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/mitdb"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// folds is the number of models trained. Records are dealt to them in turn.
const folds = 4

// crossValidation trains the default method again and again, each time without
// some of its training records, and scores it on those.
func (b *bench) crossValidation() error {
	training := b.mitdb(mitdb.DS1(), mitdb.PacedTraining())
	svdb, err := formats.List(filepath.Join(b.data, "svdb"))
	if err != nil {
		return err
	}
	paths := slices.Concat(training, svdb)
	trained := make([]*analysis.Model, folds)
	for fold := range trained {
		var kept []string
		for i, path := range paths {
			if i%folds != fold {
				kept = append(kept, path)
			}
		}
		if trained[fold], err = b.train(kept); err != nil {
			return err
		}
	}
	b.table("Training records, cross-validated by record", "Records", "Answers a record", "QRS", "V", "S", "Kappa")
	for _, set := range []struct {
		name       string
		first, end int
	}{{"svdb", len(training), len(paths)}, {"DS1", 0, len(mitdb.DS1())}} {
		kinds, err := b.measure(paths[set.first:set.end], func(i int, record labelled) ([]agreement.Tally, error) {
			return b.rehearse(record, trained[(set.first+i)%folds], answerCounts)
		})
		if err != nil {
			return err
		}
		for i, count := range answerCounts {
			t := kinds[i].total()
			b.row(set.name, strconv.Itoa(count), found(t), class(t, signal.V), class(t, signal.S), kappa(t))
		}
	}
	return b.acrossDatabases(training, svdb)
}

// acrossDatabases meets a recorder, rate and leads that training never showed.
func (b *bench) acrossDatabases(training, test []string) error {
	model, err := b.train(training)
	if err != nil {
		return err
	}
	scores, err := b.analyse(test, model)
	if err != nil {
		return err
	}
	t := scores.total()
	b.table("Trained on one database, tested on another", "Training", "Test", "V", "S", "Kappa")
	b.row("DS1, 102 and 107", "svdb", class(t, signal.V), class(t, signal.S), kappa(t))
	return nil
}

func (b *bench) train(paths []string) (*analysis.Model, error) {
	var lessons []analysis.Lesson
	for _, path := range paths {
		record, err := open(path)
		if err != nil {
			return nil, err
		}
		defer record.Close()
		lesson, err := analysis.NewLesson(record.Record, record.reference, "")
		if err != nil {
			return nil, err
		}
		lessons = append(lessons, lesson)
	}
	return analysis.Train(b.ctx, b.model.Method, lessons, nil)
}
