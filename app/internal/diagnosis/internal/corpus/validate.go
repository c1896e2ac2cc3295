package corpus

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/features/twelvelead"
	"ecgdesk/models/score"
)

// ClassScore counts the records that truly have one class.
type ClassScore struct {
	Records int
	// Right counts those whose first answer is among their true diagnoses, First
	// those whose first answer is this class, and TopThree those that have it
	// among their first three.
	Right, First, TopThree int
}

// Share returns the share of the records whose first answer is a true one.
func (s ClassScore) Share() float64 { return float64(s.Right) / float64(s.Records) }

// Scores is the outcome of a cross-validation.
type Scores struct {
	Classes [twelvelead.Other + 1]ClassScore
	All     ClassScore
	// CalledNormal counts the abnormal records whose first answer is normal, and
	// Reassured those of them that have no flag either.
	CalledNormal, Reassured int
	// NormalFlagged counts the normal records that have a flag.
	NormalFlagged int
}

// Common are the classes that the default model is judged on.
var Common = []twelvelead.Class{twelvelead.Normal, twelvelead.SinusBradycardia, twelvelead.SinusTachycardia, twelvelead.AtrialFibrillation}

// CommonMean averages [ClassScore.Share] over the common classes.
func (s *Scores) CommonMean() (mean float64) {
	for _, class := range Common {
		mean += s.Classes[class].Share() / float64(len(Common))
	}
	return mean
}

// CrossValidate tests each record once, on a model that learned from the UCI
// table and the records of the other folds.
func (c *Corpus) CrossValidate(ctx context.Context, recipe Recipe, folds int) (*Scores, error) {
	strata := make([]int, len(c.Records))
	for i, record := range c.Records {
		strata[i] = int(slices.Max(record.Classes))
	}
	var scores Scores
	for _, fold := range score.StratifiedFolds(strata, folds, 1) {
		cases := slices.Clone(c.Rows)
		for _, i := range fold.Train {
			cases = append(cases, c.Records[i])
		}
		model, err := recipe.Train(ctx, cases)
		if err != nil {
			return nil, err
		}
		for _, i := range fold.Test {
			scores.add(c.Records[i].Classes, model.Diagnose(c.Records[i].ECG))
		}
	}
	return &scores, nil
}

func (s *Scores) add(truth []twelvelead.Class, result diagnosis.Result) {
	// A record without a diagnosis counts as wrong.
	var answers [3]twelvelead.Class
	for i, d := range result.Diagnoses[:min(len(answers), len(result.Diagnoses))] {
		answers[i] = twelvelead.Class(*d.Number)
	}
	count := func(counter *int, yes bool) {
		if yes {
			*counter++
		}
	}
	right, normal, flagged := slices.Contains(truth, answers[0]), truth[0] == twelvelead.Normal, len(result.Flags) > 0
	s.All.Records++
	count(&s.All.Right, right)
	for _, class := range truth {
		own := &s.Classes[class]
		own.Records++
		count(&own.Right, right)
		count(&own.First, answers[0] == class)
		count(&own.TopThree, slices.Contains(answers[:], class))
	}
	count(&s.CalledNormal, !normal && answers[0] == twelvelead.Normal)
	count(&s.Reassured, !normal && answers[0] == twelvelead.Normal && !flagged)
	count(&s.NormalFlagged, normal && flagged)
}

// String returns the scores as Markdown.
func (s *Scores) String() string {
	var text strings.Builder
	text.WriteString("| Class | Records | First answer is true | Class is first | Class is in first three |\n|---|---|---|---|---|\n")
	for class, own := range s.Classes {
		if percent := 100 / float64(own.Records); own.Records > 0 {
			fmt.Fprintf(&text, "| %d %s | %d | %.0f%% | %.0f%% | %.0f%% |\n", class, twelvelead.Class(class), own.Records,
				percent*float64(own.Right), percent*float64(own.First), percent*float64(own.TopThree))
		}
	}
	normal := s.Classes[twelvelead.Normal].Records
	fmt.Fprintf(&text, "\nFirst answer is true: %.1f%% over normal, sinus bradycardia, sinus tachycardia and AF; %.1f%% of all %d records.\n",
		100*s.CommonMean(), 100*s.All.Share(), s.All.Records)
	fmt.Fprintf(&text, "Of %d abnormal records, %d are called normal, %d of them with no flag. Of %d normal records, %d have a flag.\n",
		s.All.Records-normal, s.CalledNormal, s.Reassured, normal, s.NormalFlagged)
	return text.String()
}
