package main

import (
	"context"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecgdesk/signal"
	"ecgdesk/signal/qrs/internal/multilead"
	"ecgdesk/signal/qrs/internal/scene"
	"ecgdesk/signal/qrs/internal/setnet"
	"ecgdesk/signal/signaltest"
)

func TestAnswers(t *testing.T) {
	made := &scene.Scene{Rate: 100, Beats: []signal.Beat{{Sample: 100}}, Unscored: []signal.Span{{Start: 200, End: 300}}}
	got := answers(made, []multilead.Question{
		{Seconds: 0.84, Height: 0.2}, {Seconds: 0.93, Height: 0.3}, {Seconds: 1.03, Height: 1}, {Seconds: 1.3, Height: 2}, {Seconds: 2.5, Height: 1},
	})
	if want := []answer{noBeat, neither, beat, noBeat, neither}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestExamplesAreRepeatableAndFitTheirRound(t *testing.T) {
	maker, err := scene.Open(signaltest.Data(t, ""))
	if err != nil {
		t.Fatal(err)
	}
	model, err := multilead.BuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	const damaged = 25
	for round := range multilead.Rounds {
		all := lessons(maker, round, damaged)
		var runs [2][]setnet.Example
		for i := range runs {
			if runs[i], err = collect(context.Background(), all[len(all)-damaged:], multilead.Model{Rounds: model.Rounds[:round]}); err != nil {
				t.Fatal(err)
			}
		}
		if len(runs[0]) == 0 || !cmp.Equal(runs[0], runs[1]) {
			t.Fatalf("round %d: %d examples, then %d, or other values", round, len(runs[0]), len(runs[1]))
		}
		shape := multilead.ShapeOf(round)
		for _, example := range runs[0] {
			if len(example.Members)%shape.Member != 0 || len(example.Common) != shape.Common {
				t.Fatalf("round %d: %d and %d inputs for %+v", round, len(example.Members), len(example.Common), shape)
			}
		}
	}
}
