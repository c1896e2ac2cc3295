package qrs_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

func TestGapsAndFlatStretchesAreUnreadable(t *testing.T) {
	for name, value := range map[string]float64{"invalid": math.NaN(), "flat": 0, "at the rail": 5} {
		for _, seconds := range []float64{5, 60, 700} {
			t.Run(fmt.Sprint(name, " for ", seconds), func(t *testing.T) {
				ecg := generate(synth.Config{Seconds: seconds + 60, Rate: 250})
				gap := ecg.between(30, 30+seconds)
				ecg.lose(gap, constant(value))
				withBoth(t, func(t *testing.T, detect detector) {
					found := detect(t, ecg.record())
					ecg.expectBeats(t, found)
					ecg.expectSpans(t, "unreadable", found.Unreadable, gap)
				})
			})
		}
	}
}

func TestNoiseBetweenBeatsIsUnreadable(t *testing.T) {
	for _, deviation := range []float64{0.1, 0.3, 1, 10} {
		for _, seconds := range []float64{10, 60, 600} {
			t.Run(fmt.Sprint(deviation, " mV for ", seconds), func(t *testing.T) {
				ecg := generate(synth.Config{Seconds: seconds + 60})
				noise := ecg.between(30, 30+seconds)
				ecg.lose(noise, whiteNoise(deviation))
				for _, leads := range [][][]float64{ecg.leads, ecg.leads[:1]} {
					found := multiLead(t, signal.FromSamples(ecg.rate, nil, leads...))
					ecg.expectBeats(t, found, edges(noise, ecg.rate)...)
					ecg.expectSpans(t, "unreadable", found.Unreadable, noise)
					ecg.expectSpans(t, "flutter", found.Flutter)
				}
			})
		}
	}
}

func TestARecordOfNothingHasNoBeats(t *testing.T) {
	step, walked := whiteNoise(0.02), 0.0
	hiss, turn := whiteNoise(0.01), 0.0
	for name, value := range map[string]func() float64{
		"flat": constant(1.5), "invalid": constant(math.NaN()), "white noise": whiteNoise(0.2),
		"last bit": flicker(0.4, 0, 0.005), "rare last bit": flicker(0.2, 0, 0.005),
		"slow last bit": flicker(0.4, 0.9, 0.005), "last count": flicker(0.3, 0, 1),
		"random walk": func() float64 { walked += step(); return walked },
		"hum":         func() float64 { turn += 2 * math.Pi * 50 / 250; return math.Sin(turn) + hiss() },
	} {
		for _, seconds := range []float64{10, 60, 3600} {
			t.Run(fmt.Sprint(name, " for ", seconds), func(t *testing.T) {
				ecg := recording{rate: 250, leads: [][]float64{make([]float64, int(250*seconds))}}
				ecg.lose(ecg.span(0, seconds), value)
				found := multiLead(t, ecg.record())
				ecg.expectBeats(t, found)
				ecg.expectSpans(t, "unreadable", found.Unreadable, ecg.span(0, seconds))
				ecg.expectSpans(t, "flutter", found.Flutter)
			})
		}
	}
}

func TestPulsesOfFewValuesAreBeats(t *testing.T) {
	for name, pulse := range map[string][]float64{"square": {1, 1, 1, 1, 1, 1}, "triangle": {0.25, 0.5, 0.75, 1, 0.75, 0.5, 0.25}} {
		ecg := recording{rate: 128, leads: [][]float64{make([]float64, 128*30)}}
		for at := 64; at < len(ecg.leads[0]); at += 128 {
			copy(ecg.leads[0][at-3:], pulse)
			ecg.beats = append(ecg.beats, int64(at))
		}
		t.Run(name, func(t *testing.T) { ecg.expectClean(t, multiLead(t, ecg.record())) })
	}
}

func TestAPauseIsNeitherBeatsNorNoise(t *testing.T) {
	for _, seconds := range []float64{3, 8, 30, 120, 900} {
		beats := strings.Repeat("N", 25)
		for name, config := range map[string]synth.Config{
			"quiet":   {Pauses: []synth.Interval{{From: 20, To: 20 + seconds}}},
			"P waves": {Pattern: beats + strings.Repeat("x", int(seconds*1.2)) + beats + beats},
		} {
			t.Run(fmt.Sprint(name, " for ", seconds), func(t *testing.T) {
				config.Seconds = seconds + 45
				ecg := generate(config)
				ecg.expectClean(t, multiLead(t, ecg.record()))
				ecg.leads = ecg.leads[:1]
				ecg.expectClean(t, multiLead(t, ecg.record()))
				if seconds <= 30 {
					ecg.expectClean(t, denoisedPanTompkins(t, ecg.record()))
				}
			})
		}
	}
}

func TestAPauseInANoiselessRecordIsNotALeadOff(t *testing.T) {
	record := synth.Generate(synth.Config{Pauses: []synth.Interval{{From: 20, To: 26}}})
	want := recording{rate: record.Rate, beats: signal.Positions(signal.Beats(record.Marks))}
	want.expectClean(t, multiLead(t, record))
}

func TestFlutterIsAnAlarm(t *testing.T) {
	for _, episode := range []synth.Interval{{From: 20, To: 24}, {From: 20, To: 50}, {From: 280, To: 330}, {From: 20, To: 390}, {From: 0, To: 400}} {
		t.Run(fmt.Sprint(episode), func(t *testing.T) {
			ecg := generate(synth.Config{Seconds: 400, Flutter: []synth.Interval{episode}})
			for _, leads := range [][][]float64{ecg.leads, ecg.leads[:1]} {
				found := multiLead(t, signal.FromSamples(ecg.rate, nil, leads...))
				ecg.expectBeats(t, found, edges(ecg.span(episode.From, episode.To), ecg.rate)...)
				ecg.expectSpans(t, "flutter", found.Flutter, ecg.span(episode.From, episode.To))
				ecg.expectSpans(t, "unreadable", found.Unreadable)
			}
		})
	}
}

func TestTheOtherLeadCarriesOn(t *testing.T) {
	for name, value := range map[string]func() float64{"invalid": constant(math.NaN()), "flat": constant(0), "hiss": whiteNoise(0.01), "noise": whiteNoise(2), "flicker": flicker(0.25, 0, 0.005)} {
		for lead := range 2 {
			for _, from := range []float64{0, 20} {
				t.Run(fmt.Sprint(name, " on lead ", lead, " from ", from), func(t *testing.T) {
					ecg := generate(synth.Config{Seconds: 120, Pattern: "NNNNNVNNS"})
					ecg.replace(ecg.span(from, 120-from), ecg.leads[lead:lead+1], value)
					ecg.expectClean(t, multiLead(t, ecg.record()))
				})
			}
		}
	}
}

func TestBeatsReturnAfterAHugeArtefact(t *testing.T) {
	for _, from := range []float64{0, 20} {
		ecg := generate(synth.Config{})
		ecg.replace(ecg.span(from, from+2), ecg.leads, whiteNoise(100))
		withBoth(t, func(t *testing.T, detect detector) {
			ecg.expectBeats(t, detect(t, ecg.record()), ecg.span(from-0.5, from+4))
		})
	}
}

func TestBeatsAreFollowedWhenTheyShrink(t *testing.T) {
	ecg := generate(synth.Config{Seconds: 120})
	for _, samples := range ecg.leads {
		for i := int(40 * ecg.rate); i < int(80*ecg.rate); i++ {
			samples[i] /= 5
		}
	}
	withBoth(t, func(t *testing.T, detect detector) {
		ecg.expectBeats(t, detect(t, ecg.record()), ecg.span(40, 42), ecg.span(79, 81))
	})
}

func TestAnyDamageGivesAnOrderlyResult(t *testing.T) {
	rapid.Check(t, func(draw *rapid.T) {
		seconds := rapid.Float64Range(0.01, 30).Draw(draw, "seconds")
		ecg := generate(synth.Config{Seconds: seconds, Rate: rapid.Float64Range(50, 600).Draw(draw, "rate")})
		values := []func() float64{constant(math.NaN()), constant(0), constant(1e11), constant(1e-300), whiteNoise(1)}
		for range rapid.IntRange(0, 6).Draw(draw, "faults") {
			from := rapid.IntRange(0, len(ecg.leads[0])).Draw(draw, "from")
			span := signal.Span{Start: int64(from), End: int64(rapid.IntRange(from, len(ecg.leads[0])).Draw(draw, "to"))}
			ecg.replace(span, ecg.leads[rapid.IntRange(0, 1).Draw(draw, "lead"):], values[rapid.IntRange(0, len(values)-1).Draw(draw, "kind")])
		}
		multiLead(t, ecg.record())
		panTompkins(t, ecg.record())
	})
}
