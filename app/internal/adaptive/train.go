package adaptive

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"ecgdesk/app/internal/method"
	"ecgdesk/models"
	"ecgdesk/signal/chunk"
)

// innerFolds is how many first-stage models are fitted to give the second stage
// beliefs about patients whom they have not seen, as it will get in use.
const innerFolds = 3

// classWeights make up for what a patient with many ectopic beats loses, so that
// even odds are the right place to decide. A doubtful fusion is better called V.
var classWeights = [classCount]float64{regular: 1, atrial: 1.8, ventricular: 2.3, fusion: 1, artefact: 1.5}

// lesson is one block of one example.
type lesson struct {
	example int
	block
}

// course is the examples of one training, cut into lessons.
type course struct {
	examples []method.Example
	lessons  []lesson
}

func newCourse(examples []method.Example) course {
	// mostLessons bounds memory when whole days are given: blocks are then skipped evenly.
	const mostLessons = 120
	total := 0
	for _, example := range examples {
		total += len(blocks(len(example.Beats)))
	}
	c := course{examples: examples}
	for i, example := range examples {
		all := blocks(len(example.Beats))
		for b := 0; b < len(all); b += total/mostLessons + 1 {
			c.lessons = append(c.lessons, lesson{i, all[b]})
		}
	}
	return c
}

func train(ctx context.Context, examples []method.Example, progress chunk.Progress) (method.Labeller, error) {
	c := newCourse(examples)
	tables, err := c.tables(ctx, nil, progress.Part(0, 0.3))
	if err != nil {
		return nil, err
	}
	// The last of these holds no example out.
	firsts := make([]*stage, innerFolds+1)
	err = chunk.Each(ctx, len(firsts), progress.Part(0.3, 0.55), func(fold int) (err error) {
		firsts[fold], err = fitStage(ctx, c.join(tables, func(example int) bool {
			return example%innerFolds != fold || len(examples) < innerFolds
		}))
		return err
	})
	if err != nil {
		return nil, err
	}
	if tables, err = c.tables(ctx, firsts[:innerFolds], progress.Part(0.55, 0.9)); err != nil {
		return nil, err
	}
	second, err := fitStage(models.WithProgress(ctx, progress.Part(0.9, 1)), c.join(tables, func(int) bool { return true }))
	progress.Report(1)
	return &labeller{Columns: columnNames(), First: firsts[innerFolds], Second: second}, err
}

func (c course) join(tables []models.Dataset, wanted func(example int) bool) models.Dataset {
	joined := models.Dataset{Classes: classCount}
	for i, table := range tables {
		if wanted(c.lessons[i].example) {
			joined.Rows = append(joined.Rows, table.Rows...)
			joined.Labels = append(joined.Labels, table.Labels...)
			joined.Weights = append(joined.Weights, table.Weights...)
		}
	}
	return joined
}

// tables returns each lesson's rows: for the first stage, or for the second if
// it is given the first-stage model of each fold.
func (c course) tables(ctx context.Context, firsts []*stage, progress chunk.Progress) ([]models.Dataset, error) {
	if len(c.lessons) == 0 {
		return nil, errors.New("there are no beats to learn from")
	}
	tables := make([]models.Dataset, len(c.lessons))
	return tables, chunk.EachWith(ctx, len(tables), progress, func(s *scene, i int) error {
		// Such leads teach the trees about one that is off for only part of a block.
		s.reader.KeepDetached = true
		lesson := c.lessons[i]
		strip, err := readStrip(c.examples[lesson.example], lesson.block)
		if err != nil {
			return err
		}
		random := rand.New(rand.NewPCG(uint64(i), 2))
		return eachExercise(ctx, strip, uint64(i), func(e exercise) error {
			if err := s.load(e.input, block{0, len(e.input.Beats)}); err != nil {
				return errors.Join(err, ctx.Err())
			}
			s.believe(s.firstGuess())
			if firsts != nil {
				s.believe(s.judge(firsts[lesson.example%len(firsts)], everyBeat))
			}
			s.addRows(&tables[i], e, firsts != nil, random)
			return ctx.Err()
		})
	})
}

// addRows adds an exercise's beats to a table. Plain beats are sampled, and the
// ectopic beats of a patient who has hundreds count for less each.
func (s *scene) addRows(table *models.Dataset, e exercise, second bool, random *rand.Rand) {
	const plenty, sampled = 100, 8
	var counts [classCount]float64
	for _, class := range e.classes {
		if class != unlabelled {
			counts[class]++
		}
	}
	var r row
	for i, class := range e.classes {
		if class == unlabelled {
			continue
		}
		weight := e.weight
		if class != regular {
			weight *= classWeights[class] * min(1, math.Pow(plenty/counts[class], 0.35))
		}
		if class == regular && s.isPlain(i) || second && s.view.beliefs[i][class] > 0.995 {
			if weight *= sampled; random.IntN(sampled) > 0 {
				continue
			}
		}
		s.describe(i, &r)
		table.Rows = append(table.Rows, slices.Clone(r.values))
		table.Labels, table.Weights = append(table.Labels, class), append(table.Weights, weight)
	}
}
