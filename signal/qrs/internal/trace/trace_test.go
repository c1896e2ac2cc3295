package trace

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

func TestReadKeepsTimeAndReportsGaps(t *testing.T) {
	for _, rate := range []float64{100, 128, 360, 512.508, 2000} {
		ramp := make([]float64, int(60*rate))
		for i := range ramp {
			if ramp[i] = float64(i) / rate; ramp[i] >= 20 && ramp[i] < 45 {
				ramp[i] = math.NaN()
			}
		}
		got := make([]float64, 50*120)
		lead := Lead{Samples: got}
		err := new(Reader).Read(signal.FromSamples(rate, nil, ramp), 120, 120, &lead)
		gaps := lead.Gaps
		if err != nil || len(gaps) != 1 || max(gaps[0].Start-19*120, 19*120-gaps[0].Start, gaps[0].End-44*120, 44*120-gaps[0].End) > 1 {
			t.Fatalf("at %g Hz: gaps %v, error %v", rate, gaps, err)
		}
		for i, value := range got {
			if want := 1 + float64(i)/120; !(math.Abs(value-want) < 0.004) {
				t.Fatalf("at %g Hz: %g s reads as %g s", rate, want, value)
			}
		}
	}
}

func TestSpikesGoAndTheQRSStays(t *testing.T) {
	for _, rate := range []float64{250, 360, 1000, 4000} {
		leads, _ := synth.Samples(synth.Config{Seconds: 5, Rate: rate, Noise: 0.005})
		spiked := slices.Clone(leads[0])
		for at := int(0.3 * rate); at < len(spiked)-int(rate); at += int(0.83 * rate) {
			floats.AddConst(8, spiked[at:at+int(math.Ceil(0.002*rate))])
		}
		removeSpikes(spiked, spikeWidth(rate))
		if worst := floats.Distance(spiked, leads[0], math.Inf(1)); worst > 0.05 {
			t.Errorf("at %g Hz: %g mV from the lead without spikes", rate, worst)
		}
	}
}

func TestMean(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		src, half := rapid.SliceOfN(rapid.Float64Range(-9, 9), 0, 30).Draw(t, "src"), rapid.IntRange(0, 20).Draw(t, "half")
		got, want := make([]float64, len(src)), make([]float64, len(src))
		Mean(got, src, half)
		for i := range want {
			for j := i - half; j <= i+half; j++ {
				want[i] += src[max(0, min(j, len(src)-1))] / float64(2*half+1)
			}
		}
		if !floats.EqualApprox(got, want, 1e-9) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestFlat(t *testing.T) {
	got := Flat([]float64{1, 1, 1, 2, 3, 3, 4, 5, 5, 5, 5}, 0, 3)
	if want := []signal.Span{{Start: 0, End: 3}, {Start: 7, End: 11}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSpanAlgebra(t *testing.T) {
	span := rapid.Custom(func(t *rapid.T) signal.Span {
		start := rapid.Int64Range(0, 50).Draw(t, "start")
		return signal.Span{Start: start, End: start + rapid.Int64Range(0, 9).Draw(t, "length")}
	})
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.SliceOfN(span, 0, 6).Draw(t, "a"), rapid.SliceOfN(span, 0, 6).Draw(t, "b")
		both, onlyA := Intersect(signal.Union(0, a), signal.Union(0, b)), Subtract(signal.Union(0, a), signal.Union(0, b))
		for sample := range int64(60) {
			in := func(spans []signal.Span) bool {
				return slices.ContainsFunc(spans, func(s signal.Span) bool { return s.Contains(sample) })
			}
			if in(both) != (in(a) && in(b)) || in(onlyA) != (in(a) && !in(b)) {
				t.Fatalf("at %d: intersection %v, difference %v", sample, both, onlyA)
			}
		}
	})
}
