package main

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/qrs/internal/multilead"
	"ecgdesk/signal/qrs/internal/scene"
	"ecgdesk/signal/qrs/internal/setnet"
)

// beatWeight leans toward beats, since on unseen patients the networks miss more
// beats than they invent.
const beatWeight = 1.6

// lesson is one scene and the weight of its examples.
type lesson struct {
	make   func() (*scene.Scene, error)
	weight float32
}

// lessons lists every record as it is, on both leads and on each alone, and
// damaged scenes that no other round has seen.
func lessons(maker scene.Maker, round, damaged int) []lesson {
	const pieceSeconds = 305
	var all []lesson
	for _, record := range maker.Records {
		piece := record.SampleAt(pieceSeconds)
		for start := int64(0); start < record.Length; start += piece {
			for _, view := range []struct {
				leads  []int
				weight float32
			}{{[]int{0, 1}, 4}, {[]int{0}, 2}, {[]int{1}, 1}} {
				all = append(all, lesson{func() (*scene.Scene, error) {
					return scene.Cut(record, view.leads, signal.Span{Start: start, End: start + piece})
				}, view.weight})
			}
		}
	}
	for i := range damaged {
		all = append(all, lesson{func() (*scene.Scene, error) { return maker.Make(uint64(round*damaged + i)) }, 1})
	}
	return all
}

// collect returns the examples for the round that follows a model's last.
func collect(ctx context.Context, all []lesson, model multilead.Model) ([]setnet.Example, error) {
	examples := make([][]setnet.Example, len(all))
	err := chunk.EachWith(ctx, len(all), nil, func(examiner *multilead.Examiner, index int) error {
		made, err := all[index].make()
		if err != nil {
			return err
		}
		questions, err := examiner.Questions(ctx, made.Record(), model)
		if err != nil {
			return err
		}
		random := rand.New(rand.NewPCG(uint64(index), 3))
		for i, answer := range answers(made, questions) {
			if answer == neither || questions[i].Input == nil {
				continue
			}
			share := 1.0
			if len(model.Rounds) == 0 {
				share = firstRoundShare(questions[i].Height, answer)
			}
			if random.Float64() < share {
				weight := all[index].weight * float32(0.5/share)
				if answer == beat {
					weight *= beatWeight
				}
				input := questions[i].Input()
				input.Members, input.Common = slices.Clone(input.Members), slices.Clone(input.Common)
				examples[index] = append(examples[index], setnet.Example{Input: input, Yes: answer == beat, Weight: weight})
			}
		}
		return nil
	})
	return slices.Concat(examples...), err
}

// firstRoundShare thins out the millions of plain cases.
func firstRoundShare(height float64, given answer) float64 {
	if given == beat && height > 0.7 || given == noBeat && height < 0.3 {
		return 0.1
	}
	return 0.4
}

type answer int

const (
	noBeat answer = iota
	beat
	neither
)

// answers gives each reference beat to the candidate that best combines height
// and nearness. Its close rivals would be right too, so they teach nothing.
func answers(made *scene.Scene, questions []multilead.Question) []answer {
	const reach, rivalReach = 0.13, 0.09
	given := make([]answer, len(questions))
	for _, reference := range made.Beats {
		seconds := float64(reference.Sample) / made.Rate
		best, bestMerit := -1, 0.0
		from := sort.Search(len(questions), func(i int) bool { return questions[i].Seconds >= seconds-reach })
		for i := from; i < len(questions) && questions[i].Seconds <= seconds+reach; i++ {
			off := math.Abs(questions[i].Seconds - seconds)
			if off < rivalReach {
				given[i] = neither
			}
			if merit := questions[i].Height * (1.2*reach - off); merit > bestMerit {
				best, bestMerit = i, merit
			}
		}
		if best >= 0 {
			given[best] = beat
		}
	}
	for i, question := range questions {
		if slices.ContainsFunc(made.Unscored, func(span signal.Span) bool { return span.Contains(int64(question.Seconds * made.Rate)) }) {
			given[i] = neither
		}
	}
	return given
}
