package published

import (
	"context"
	"encoding/json"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/app/internal/method"
	"ecgdesk/models"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// Verdict is a classifier's answer for one row.
type Verdict struct {
	Label      int
	Confidence float64
	// Reason is nil unless the classifier can explain itself.
	Reason func() string
}

// groupJudge is a classifier that first groups one patient's beats.
type groupJudge interface {
	judgeTogether(rows [][]float64) []Verdict
}

// GroupsBeats reports whether a classifier labels groups of a record's beats by
// their outline, so that its answer is no function of the features alone.
func GroupsBeats(classifier models.Classifier) bool {
	_, groups := classifier.(groupJudge)
	return groups
}

// Judge labels rows that come from one stretch of one record.
func Judge(classifier models.Classifier, classes int, rows [][]float64) []Verdict {
	if judge, ok := classifier.(groupJudge); ok {
		return judge.judgeTogether(rows)
	}
	verdicts, scores := make([]Verdict, len(rows)), make([]float64, classes)
	for i, row := range rows {
		classifier.Scores(row, scores)
		best := floats.MaxIdx(scores)
		verdicts[i] = Verdict{Label: best, Confidence: scores[best]}
	}
	return verdicts
}

type labeller struct {
	recipe     Recipe
	classifier models.Classifier
}

func (l labeller) MarshalJSON() ([]byte, error) { return json.Marshal(l.classifier) }

func (l labeller) Label(ctx context.Context, input method.Input, progress chunk.Progress) (method.Labels, error) {
	count, classes := len(input.Beats), l.recipe.classes()
	labels := method.Labels{Classes: make([]signal.Class, count), Confidence: make([]float32, count)}
	reasons := make([]func() string, count)
	pieces := sections(input)
	err := chunk.Each(ctx, len(pieces), progress, func(i int) error {
		rows, err := l.recipe.Features.describe(ctx, pieces[i])
		if err != nil {
			return err
		}
		var beats []int
		readable := rows[:0]
		for k, row := range rows {
			if labels.Classes[pieces[i].first+k] = signal.Q; row != nil {
				beats, readable = append(beats, pieces[i].first+k), append(readable, row)
			}
		}
		for k, verdict := range Judge(l.classifier, len(classes), readable) {
			beat := beats[k]
			labels.Classes[beat], labels.Confidence[beat], reasons[beat] = classes[verdict.Label], float32(verdict.Confidence), verdict.Reason
		}
		return nil
	})
	if GroupsBeats(l.classifier) {
		labels.Reason = func(beat int) string {
			if beat < 0 || beat >= count || reasons[beat] == nil {
				return ""
			}
			return reasons[beat]()
		}
	}
	return labels, err
}
