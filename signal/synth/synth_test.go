package synth_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

func TestDemoHasThreeClassesAndSaysWhatItIs(t *testing.T) {
	demo := synth.Demo()
	if demo.Name != "demo" || !demo.Synthetic || len(demo.ECGLeads()) != 2 || demo.Seconds() != 300 {
		t.Fatalf("the demo is %q, synthetic %v, %d leads, %g s", demo.Name, demo.Synthetic, len(demo.Leads), demo.Seconds())
	}
	var counts [signal.ClassCount]int
	for _, beat := range signal.Beats(demo.Marks) {
		counts[beat.Class]++
	}
	if counts[signal.N] < 300 || counts[signal.S] < 10 || counts[signal.V] < 10 {
		t.Errorf("counts %v", counts)
	}
}

func TestMarksSitOnTheMainPeak(t *testing.T) {
	leads, marks := synth.Samples(synth.Config{Rate: 1000, Pattern: "NSNVNFL"})
	for _, beat := range signal.Beats(marks) {
		if offset := floats.MaxIdx(leads[0][beat.Sample-100:beat.Sample+100]) - 100; offset < -4 || offset > 4 {
			t.Errorf("the peak of the %v at %d lies %d ms from its mark", beat.Class, beat.Sample, offset)
		}
	}
}

func TestHeartRate(t *testing.T) {
	for _, rate := range []float64{30, 72, 220} {
		beats := signal.Beats(synth.Generate(synth.Config{Seconds: 140, HeartRate: rate}).Marks)
		if got := float64(len(beats)) * 60 / 140; math.Abs(got-rate) > 0.03*rate {
			t.Errorf("asked for %g a minute, got %g", rate, got)
		}
	}
}

func TestSeedDecidesTheRecord(t *testing.T) {
	lead := func(seed uint64) []float64 {
		leads, _ := synth.Samples(synth.Config{Seed: seed, Seconds: 5, Noise: 0.01})
		return leads[0]
	}
	first := lead(1)
	if !slices.Equal(first, lead(1)) || slices.Equal(first, lead(2)) {
		t.Error("records must be equal exactly when their seeds are")
	}
}

func TestLimbLeadsObeyEinthoven(t *testing.T) {
	leads, _ := synth.Samples(synth.Config{Seconds: 5, Leads: synth.TwelveLeads(), Pattern: "NV"})
	if sum := floats.AddTo(make([]float64, len(leads[0])), leads[0], leads[2]); !floats.EqualApprox(sum, leads[1], 1e-9) {
		t.Error("I + III is not II")
	}
}

func TestPausesAndFlutterHoldNoBeats(t *testing.T) {
	record := synth.Generate(synth.Config{Pauses: []synth.Interval{{From: 10, To: 15}}, Flutter: []synth.Interval{{From: 30, To: 40}}})
	flutter := signal.FlutterSpans(record.Marks, record.Length)
	if !slices.Equal(flutter, []signal.Span{{Start: 30 * 360, End: 40 * 360}}) {
		t.Fatalf("flutter %v", flutter)
	}
	for _, beat := range signal.Beats(record.Marks) {
		if flutter[0].Contains(beat.Sample) || (signal.Span{Start: 10 * 360, End: 15 * 360}).Contains(beat.Sample) {
			t.Errorf("a beat at %d", beat.Sample)
		}
	}
}
