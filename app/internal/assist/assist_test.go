package assist

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

// indexed returns a synthetic record's index, with its true labels as a model's.
func indexed(tb testing.TB, config synth.Config) (*Index, []review.Beat) {
	tb.Helper()
	config.Noise = 0.01
	record := synth.Generate(config)
	labels := &review.Labels{}
	for _, beat := range signal.Beats(record.Marks) {
		labels.Beats = append(labels.Beats, review.Beat{Sample: beat.Sample, Class: beat.Class})
	}
	index, err := Open(tb.Context(), record, labels, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return index, labels.Beats
}

func ofClass(beats []review.Beat, class signal.Class) []int64 {
	return review.Samples(slices.DeleteFunc(slices.Clone(beats), func(beat review.Beat) bool { return beat.Class != class }))
}

func TestGroupsSpanBlocks(t *testing.T) {
	index, beats := indexed(t, synth.Config{Seconds: 3000, Rate: 128, HeartRate: 100, Pattern: "NNNVNNNVNNS"})
	groups := index.Groups(beats)
	if len(groups) < 3 || len(groups) > 6 {
		t.Fatalf("%d groups", len(groups))
	}
	for i, class := range []signal.Class{signal.N, signal.V, signal.S} {
		if want := ofClass(beats, class); groups[i].Class != class || len(groups[i].Samples) < len(want)*95/100 {
			t.Errorf("group %d has %v, want nearly all %d of %v", i, groups[i].Counts, len(want), class)
		}
	}
}

func TestGroupsFollowEdits(t *testing.T) {
	index, beats := indexed(t, synth.Config{Pattern: "NNNV"})
	beats[0].Group, beats[3].Group, beats[7].Group, beats[7].Origin = 9, 9, 9, review.Confirmed
	beats[1].Sample += 10
	added := review.Beat{Sample: beats[3].Sample + 150, Class: signal.F}
	beats = slices.Insert(beats, 4, added)
	byKey, total := map[Key]Group{}, 0
	for _, group := range index.Groups(beats) {
		byKey[group.Key], total = group, total+len(group.Samples)
	}
	if chosen := byKey[Key{Chosen: 9}]; len(chosen.Samples) != 3 || chosen.Class != signal.V || chosen.Judged != 1 {
		t.Errorf("the person's group is %+v", chosen)
	}
	odd := byKey[Key{Shape: OddShapes, Class: signal.F}]
	if total != len(beats) || index.Unknown(beats) != 1 || !slices.Equal(odd.Samples, []int64{added.Sample}) {
		t.Errorf("%d of %d beats are grouped, %d unknown, and the odd ones are %v", total, len(beats), index.Unknown(beats), odd.Samples)
	}
}

func TestSplitPartsShapesAndThenTiming(t *testing.T) {
	index, beats := indexed(t, synth.Config{Seconds: 120, Pattern: "NNNVNNS"})
	conducted, ventricular := index.Split(review.Samples(beats))
	if !slices.Equal(ventricular, ofClass(beats, signal.V)) {
		t.Fatalf("the first split gave %v", ventricular)
	}
	if _, early := index.Split(conducted); !slices.Equal(early, ofClass(beats, signal.S)) {
		t.Errorf("the second split gave %v, want %v", early, ofClass(beats, signal.S))
	}
	if one, none := index.Split(conducted[:1]); len(one) != 1 || len(none) != 0 {
		t.Errorf("one beat split into %v and %v", one, none)
	}
}

func TestMembersAndWaves(t *testing.T) {
	index, beats := indexed(t, synth.Config{Pattern: "NNNNNV"})
	members := index.Members(review.Samples(beats))
	if normal, early := members[14], members[17]; normal.Likeness < 0.97 || early.Likeness > 0.9 ||
		math.Abs(float64(normal.Prematurity)) > 0.1 || early.Prematurity < 0.2 {
		t.Errorf("a normal beat is %+v, and a ventricular one %+v", normal, early)
	}
	waves, err := index.Waves(ofClass(beats, signal.N), 0, 5)
	if err != nil || len(waves) != 5 {
		t.Fatal(len(waves), err)
	}
	for _, wave := range waves {
		if peak := float64(slices.Index(wave, slices.Max(wave))) / 360; math.Abs(peak-WaveBefore) > 0.02 {
			t.Errorf("R lies at %.3f s", peak)
		}
	}
}

func TestACorrectionCarriesToLikeBeatsOnly(t *testing.T) {
	index, beats := indexed(t, synth.Config{Seconds: 200, Pattern: "NNNNVNNNSN"})
	ventricular := ofClass(beats, signal.V)
	beats[14].Origin = review.Confirmed
	carried := index.Carry(beats, ventricular[4:7], signal.Q)
	if len(carried) < len(ventricular)/2 {
		t.Errorf("three answers carry to %d of %d like beats", len(carried), len(ventricular))
	}
	for _, sample := range carried {
		if !slices.Contains(ventricular, sample) || sample == beats[14].Sample || slices.Contains(ventricular[4:7], sample) {
			t.Errorf("the answer carries to the beat at %d", sample)
		}
	}
}

func TestQuestionsMendAFilesMistake(t *testing.T) {
	index, beats := indexed(t, synth.Config{Seconds: 300, Pattern: "NNNNVNNNSN"})
	truth, rehearsal := map[int64]signal.Class{}, &Rehearsal{index: index, beats: slices.Clone(beats)}
	for i, beat := range beats {
		truth[beat.Sample], rehearsal.beats[i].Class, rehearsal.beats[i].Origin = beat.Class, signal.N, review.FromFile
	}
	for range 4 {
		rehearsal.Ask(func(sample int64) Answer { return Answer{Class: truth[sample]} })
	}
	wrong := slices.DeleteFunc(rehearsal.beats, func(beat review.Beat) bool { return beat.Class == truth[beat.Sample] })
	if len(wrong) > 3 {
		t.Errorf("after asking about %v, %d labels are wrong", rehearsal.Asked, len(wrong))
	}
}

func TestAPersonsBeatIsNeverAskedAboutOrCarriedTo(t *testing.T) {
	index, start := indexed(t, synth.Config{Seconds: 12, Pattern: "NNVNS"})
	rapid.Check(t, func(t *rapid.T) {
		beats, open := slices.Clone(start), map[int64]bool{}
		for i := range beats {
			beats[i].Class = signal.Class(rapid.IntRange(0, 4).Draw(t, "class"))
			beats[i].Origin = review.Origin(rapid.IntRange(0, int(review.Corrected)).Draw(t, "origin"))
			if !beats[i].Origin.ByPerson() {
				open[beats[i].Sample] = true
			}
		}
		answered := rapid.SampledFrom(beats).Draw(t, "answered")
		delete(open, answered.Sample)
		for _, sample := range index.Carry(beats, []int64{answered.Sample}, answered.Class) {
			if !open[sample] {
				t.Fatalf("carried to %d", sample)
			}
		}
		if question, ok := index.Next(beats, []int64{answered.Sample}); ok != (len(open) > 0) || ok && !open[question.Sample] {
			t.Fatalf("asked %v, %v, of %v", question, ok, open)
		}
	})
}

func TestNoBeats(t *testing.T) {
	index, err := Open(t.Context(), synth.Generate(synth.Config{Seconds: 1}), &review.Labels{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	added := []review.Beat{{Sample: 100}}
	if _, ok := index.Next(added, nil); ok || len(index.Groups(added)) != 1 || index.Carry(added, []int64{100}, signal.V) != nil {
		t.Error("an empty index has something to say")
	}
}

func BenchmarkQuestionAndCarry100000(b *testing.B) {
	index, beats := indexed(b, synth.Config{Seconds: 50_000, Rate: 128, HeartRate: 120, Pattern: "NNNVNNNSNN"})
	for b.Loop() {
		question, _ := index.Next(beats, nil)
		index.Carry(beats, []int64{question.Sample}, signal.F)
	}
}
