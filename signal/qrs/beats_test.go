package qrs_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal"
	"ecgdesk/signal/qrs"
	"ecgdesk/signal/synth"
)

func TestDemo(t *testing.T) {
	demo := synth.Demo()
	want := recording{rate: demo.Rate, beats: signal.Positions(signal.Beats(demo.Marks))}
	withBoth(t, func(t *testing.T, detect detector) { want.expectClean(t, detect(t, demo)) })
}

func TestGainPolarityAndOffsetDoNotMatter(t *testing.T) {
	config := synth.Config{Pattern: "NNNVNNS", Noise: 0.04, Wander: 0.3}
	withBoth(t, func(t *testing.T, detect detector) {
		want := detect(t, generate(config).record())
		for _, gain := range []float64{-1, 1000, 0.1, 0.001} {
			ecg := generate(config)
			for _, samples := range ecg.leads {
				floats.AddConst(300, samples)
				floats.Scale(gain, samples)
			}
			got := detect(t, ecg.record())
			ecg.expectClean(t, got)
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("times %g: %s", gain, diff)
			}
		}
	})
}

func TestOneMarkABeat(t *testing.T) {
	configs := map[string]synth.Config{
		"tall T":               {TallT: true},
		"tall T, slow":         {TallT: true, HeartRate: 45},
		"paced":                {Pattern: "/"},
		"partly paced":         {Pattern: "NN///F"},
		"50 Hz hum":            {Hum: 0.5},
		"60 Hz hum":            {Hum: 0.5, Mains: 60, Rate: 250},
		"30 a minute":          {HeartRate: 30},
		"220 a minute":         {HeartRate: 220},
		"bigeminy":             {Pattern: "NV"},
		"ventricular run":      {Pattern: "NNNNNVVVVVVVVVVVV"},
		"fast ventricular run": {Pattern: "NNNNNNNNVVVVVVVVVVVVVVVVVVVV", HeartRate: 88},
		"bundle block":         {Pattern: "LLLLNN"},
		"AF":                   {AF: []synth.Interval{{From: 10, To: 50}}, HeartRate: 120},
		"drift":                {Wander: 2, Noise: 0.02},
		"twelve leads":         {Seconds: 10, Rate: 500, Leads: slices.Concat([]string{"II"}, synth.TwelveLeads()[2:], []string{"I"}), Pattern: "NNNV"},
	}
	for _, rate := range []float64{100, 128, 200, 250, 512.508, 1000, 2000} {
		configs[fmt.Sprintf("%g Hz", rate)] = synth.Config{Rate: rate, Pattern: "NNNVNNS"}
	}
	for name, config := range configs {
		t.Run(name, func(t *testing.T) {
			ecg := generate(config)
			withBoth(t, func(t *testing.T, detect detector) { ecg.expectClean(t, detect(t, ecg.record())) })
			ecg.leads = ecg.leads[:1]
			ecg.expectClean(t, multiLead(t, ecg.record()))
		})
	}
}

func TestShortRecords(t *testing.T) {
	whole := generate(synth.Config{})
	for name, span := range map[string]signal.Span{
		"no samples":                {},
		"one sample":                {End: 1},
		"half a second":             {Start: whole.beats[3] - 90, End: whole.beats[3] + 90},
		"one beat":                  {Start: whole.beats[3] - 140, End: whole.beats[3] + 200},
		"a beat on the last sample": {End: whole.beats[9] + 1},
		"a beat on the first":       {Start: whole.beats[2], End: whole.beats[12] + 150},
	} {
		t.Run(name, func(t *testing.T) {
			part := recording{rate: whole.rate, leads: [][]float64{whole.leads[0][span.Start:span.End]}}
			for _, beat := range whole.beats {
				if span.Contains(beat) {
					part.beats = append(part.beats, beat-span.Start)
				}
			}
			withBoth(t, func(t *testing.T, detect detector) { part.expectClean(t, detect(t, part.record())) })
		})
	}
}

func TestBeatsAreInTheRecordsTimeBase(t *testing.T) {
	ecg := generate(synth.Config{Rate: 500})
	record := ecg.record()
	record.Rate, record.Length = 125, record.Length/4
	ecg.rate = 125
	for i := range ecg.beats {
		ecg.beats[i] /= 4
	}
	withBoth(t, func(t *testing.T, detect detector) { ecg.expectClean(t, detect(t, record)) })
}

func TestChunksAndCoresLeaveNoTrace(t *testing.T) {
	ecg := generate(synth.Config{Seconds: 2400, Rate: 128, HeartRate: 150, Pattern: "NNNNS"})
	withBoth(t, func(t *testing.T, detect detector) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		alone := detect(t, ecg.record())
		ecg.expectClean(t, alone)
		runtime.GOMAXPROCS(5)
		if diff := cmp.Diff(alone, detect(t, ecg.record())); diff != "" {
			t.Error(diff)
		}
	})
}

func TestMarksAreSteady(t *testing.T) {
	ecg := generate(synth.Config{Rate: 1000, Noise: 0.03, Wander: 0.5})
	withBoth(t, func(t *testing.T, detect detector) {
		if missed, _ := mismatches(ecg.beats, detect(t, ecg.record()).Beats, 4); len(missed) > 0 {
			t.Errorf("%d marks are more than 4 ms from their peaks", len(missed))
		}
	})
}

func TestErrors(t *testing.T) {
	ctx, record := context.Background(), generate(synth.Config{}).record()
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	slow := signal.FromSamples(1, []string{"II"}, make([]float64, 100))
	empty := &signal.Record{Rate: 360, Leads: record.Leads, SourceErr: errors.New("r.dat is missing")}
	for want, test := range map[string]struct {
		ctx    context.Context
		record *signal.Record
		lead   int
	}{
		"canceled":         {cancelled, record, 0},
		"no lead 2":        {ctx, record, 2},
		"sampled at 1 Hz":  {ctx, slow, 0},
		"r.dat is missing": {ctx, empty, 0},
	} {
		_, multiErr := qrs.MultiLead(test.ctx, test.record, []int{test.lead}, nil)
		_, singleErr := qrs.PanTompkins(test.ctx, test.record, test.lead, nil)
		for _, err := range []error{multiErr, singleErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
	if _, err := qrs.MultiLead(ctx, record, nil, nil); err == nil {
		t.Error("no leads gave no error")
	}
}

func TestInvalidSamplesAreHarmless(t *testing.T) {
	for _, value := range []float64{math.NaN(), math.Inf(1), 1e300} {
		ecg := generate(synth.Config{})
		for _, at := range []int64{0, ecg.beats[10], ecg.beats[20] + 100} {
			ecg.replace(signal.Span{Start: at, End: at + 1}, ecg.leads, constant(value))
		}
		withBoth(t, func(t *testing.T, detect detector) { ecg.expectClean(t, detect(t, ecg.record())) })
	}
}
