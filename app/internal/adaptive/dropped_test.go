package adaptive

import (
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/method"
	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

// retimed lengthens the stretch that starts so many seconds before each beat by
// holding the signal there, or shortens it by cutting samples out.
func retimed(config synth.Config, change func(beat int) (before, seconds float64)) method.Example {
	const rate = 360
	leads, marks := synth.Samples(config)
	beats := signal.Beats(marks)
	moved := make([]signal.Annotation, len(beats))
	changed := make([][]float64, len(leads))
	from := 0
	for i, beat := range beats {
		before, seconds := change(i)
		at, samples := max(from, int(beat.Sample)-int(before*rate)), int(seconds*rate)
		for lead, source := range leads {
			changed[lead] = append(changed[lead], source[from:at]...)
			changed[lead] = append(changed[lead], slices.Repeat(source[at:at+1], max(0, samples))...)
		}
		from = at - min(0, samples)
		moved[i] = signal.Annotation{Sample: beat.Sample + int64(len(changed[0])-from), Code: beat.Class.Code()}
	}
	for lead, source := range leads {
		changed[lead] = append(changed[lead], source[from:]...)
	}
	return exampleOf(signal.FromSamples(rate, nil, changed...), moved)
}

func TestBeatsBetweenPausesAreNormal(t *testing.T) {
	config := func(pattern string, rate float64) synth.Config {
		return synth.Config{Seconds: 150, Pattern: pattern, HeartRate: rate, Noise: 0.02}
	}
	oneLead := config("NNNNNN"+strings.Repeat("Nx", 12), 92)
	oneLead.Leads = []string{"II"}
	for name, example := range map[string]method.Example{
		"3:2 block":             synthetic(config("NNx", 90)),
		"2:1 block, on and off": synthetic(config("NNNNNN"+strings.Repeat("Nx", 12), 95)),
		"the same on one lead":  synthetic(oneLead),
		"Wenckebach": retimed(config("NNNx", 75), func(beat int) (float64, float64) {
			if beat%3 == 0 {
				return 0.45, -0.1 * float64(min(1, beat))
			}
			return 0.06, 0.04 + 0.03*float64(beat%3)
		}),
		"sinus pauses": retimed(config("N", 80), func(beat int) (float64, float64) {
			return 0.28, float64(oneIf(beat%4 == 3)) * (0.5 + 0.1*float64(beat%7))
		}),
	} {
		if got := label(t, example.Input).Classes; shareWrong(got, example.Classes) > 0.01 {
			t.Errorf("%s: got %s", name, letters(got))
		}
	}
}

func TestEarlyBeatsAreStillFoundAmongPauses(t *testing.T) {
	for name, example := range map[string]method.Example{
		"in block": synthetic(synth.Config{Seconds: 150, Pattern: "NNxNNxNNNSNN", HeartRate: 70, Noise: 0.02}),
		// The sinus interval is twice that of the runs, as a dropped beat would make it.
		"runs against a slow sinus node": retimed(synth.Config{Seconds: 200, Pattern: "NNSSSSS", HeartRate: 48, Noise: 0.02},
			func(beat int) (float64, float64) { return 0.3, 0.2 * float64(oneIf(beat%7 == 1)) }),
	} {
		if got := label(t, example.Input).Classes; shareWrong(got, example.Classes) > 0.02 {
			t.Errorf("%s:\n got %s\nwant %s", name, letters(got), letters(example.Classes))
		}
	}
}

func TestADroppedBeatIsGivenAsTheReason(t *testing.T) {
	labels := label(t, synthetic(synth.Config{Pattern: "NNNx", Noise: 0.01}).Input)
	for beat := 9; beat < 15; beat++ {
		if reason := labels.Reason(beat); strings.Contains(reason, "not to be conducted") != (beat%3 == 0) {
			t.Errorf("beat %d: %s", beat, reason)
		}
	}
}

func TestARunOutlastsAberrantBeats(t *testing.T) {
	sinus, fast := slices.Repeat([]float32{0.8}, 20), slices.Repeat([]float32{0.4}, 20)
	broad, faster := slices.Repeat([]float32{unknown}, 25), slices.Repeat([]float32{0.62}, 20)
	for name, c := range map[string]struct {
		intervals []float32
		inRun     bool
	}{
		"at its start":        {slices.Concat(sinus, broad, fast), true},
		"in its middle":       {slices.Concat(sinus, fast, broad, broad, broad, fast), true},
		"sinus rhythm, later": {slices.Concat(sinus, broad, faster), false},
	} {
		edges := make([]runEdge, len(c.intervals))
		if findRuns(edges, c.intervals); (edges[len(edges)-1].level > 0) != c.inRun {
			t.Errorf("%s: got %+v", name, edges[len(edges)-1])
		}
	}
}
