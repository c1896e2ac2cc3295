package template

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

func read(t *testing.T, record *signal.Record, samples []int64) *Set {
	t.Helper()
	set, err := new(Reader).Read(record, record.ECGLeads(), samples)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func positions(marks []signal.Annotation) []int64 { return signal.Positions(signal.Beats(marks)) }

func TestGroupsKeepShapesApart(t *testing.T) {
	record := synth.Generate(synth.Config{Seconds: 200, Pattern: "NNNVNNLNS", Noise: 0.02, Wander: 0.3})
	set := read(t, record, positions(record.Marks))
	shapes := map[int]string{}
	marks := slices.DeleteFunc(slices.Clone(record.Marks), func(m signal.Annotation) bool { _, ok := m.Code.Class(); return !ok })
	for i, beat := range set.Beats {
		shape := marks[i].Code.String()
		if shape != "V" && shape != "L" {
			shape = "N"
		}
		if other, seen := shapes[beat.Group]; seen && other != shape {
			t.Fatalf("group %d holds both %s and %s", beat.Group, shape, other)
		}
		shapes[beat.Group] = shape
	}
	if len(set.Groups) > 6 || shapes[0] != "N" {
		t.Errorf("three shapes gave the groups %v", shapes)
	}
	for g, shape := range shapes {
		group := &set.Groups[g]
		if duration := Measure(&group.Waves, &group.QRS, &group.Weights, set.Leads).Duration(); (duration > 0.12) != (shape != "N") {
			t.Errorf("shape %s lasts %.3f s", shape, duration)
		}
	}
}

func TestBeatsLineUpWhereverTheirMarksLie(t *testing.T) {
	record := synth.Generate(synth.Config{Pattern: "NNV"})
	samples, random := positions(record.Marks), rand.New(rand.NewPCG(1, 1))
	want := read(t, record, samples)
	for i := range samples {
		samples[i] += random.Int64N(25) - 12
	}
	for i, beat := range read(t, record, samples).Beats {
		if off := beat.Seconds - want.Beats[i].Seconds; math.Abs(off) > 0.004 {
			t.Fatalf("beat %d lies %.1f ms off", i, 1000*off)
		}
	}
}

func TestWavesDoNotDependOnTheRecorder(t *testing.T) {
	plain := synth.Generate(synth.Config{})
	want := read(t, plain, positions(plain.Marks)).Groups[0]
	for _, config := range []synth.Config{{Rate: 128}, {Rate: 512.5, Hum: 0.3}, {Rate: 2000, Hum: 0.3, Mains: 60}} {
		leads, marks := synth.Samples(config)
		for _, lead := range leads {
			for i := range lead {
				lead[i] = 1000*lead[i] + 5e4
			}
		}
		got := read(t, signal.FromSamples(config.Rate, nil, leads...), positions(marks)).Groups[0]
		if distance := got.QRS.Match(&want.QRS, &want.Weights, 2).Distance(); !(distance < 0.01) {
			t.Errorf("%+v: the shape lies %.3f away", config, distance)
		}
	}
}

func TestALeadThatIsOffOrNoisyLosesItsWeight(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, damage := range map[string]func() float64{"invalid": math.NaN, "flat": func() float64 { return 3 }, "noisy": random.NormFloat64} {
		leads, marks := synth.Samples(synth.Config{Seconds: 90})
		for i := 30 * 360; i < 60*360; i++ {
			leads[0][i] = damage()
		}
		for _, beat := range read(t, signal.FromSamples(360, nil, leads...), positions(marks)).Beats {
			damaged, sound := beat.Seconds > 35 && beat.Seconds < 55, beat.Seconds < 25 || beat.Seconds > 65
			if weight := beat.Weights[0]; damaged && !(weight < 0.1) || sound && !(weight > 0.3) {
				t.Fatalf("%s: the weight at %.0f s is %.2f", name, beat.Seconds, weight)
			}
		}
	}
}

func TestOnlyALeadThatNeverShowsTheHeartIsSilenced(t *testing.T) {
	const seconds = 300
	for name, c := range map[string]struct {
		// off holds the seconds from and up to which each lead is noise.
		off  [2][2]int
		want [2]bool
	}{
		"first":           {[2][2]int{{0, seconds}, {}}, [2]bool{true, false}},
		"second":          {[2][2]int{{}, {0, seconds}}, [2]bool{false, true}},
		"neither":         {},
		"both":            {off: [2][2]int{{0, seconds}, {0, seconds}}},
		"in turn":         {off: [2][2]int{{0, 150}, {150, seconds}}},
		"but for a while": {off: [2][2]int{{0, 280}, {280, seconds}}},
	} {
		leads, marks := synth.Samples(synth.Config{Seconds: seconds, Pattern: "NV", Noise: 0.02})
		random := rand.New(rand.NewPCG(2, 2))
		for lead, off := range c.off {
			for i := 360 * off[0]; i < 360*off[1]; i++ {
				leads[lead][i] = 0.01 * random.NormFloat64()
			}
		}
		set := read(t, signal.FromSamples(360, nil, leads...), positions(marks))
		for lead, want := range c.want {
			if got := set.Groups[0].Waves[lead] == (Wave{}); got != want {
				t.Errorf("%s: lead %d is silenced: %v", name, lead, got)
			}
		}
	}
}

func TestChooseLeadsAvoidsBadOnes(t *testing.T) {
	leads, marks := synth.Samples(synth.Config{Seconds: 20, Leads: synth.TwelveLeads(), Noise: 0.005})
	random := rand.New(rand.NewPCG(1, 1))
	for i := range leads[0] {
		leads[0][i], leads[1][i] = 0, random.NormFloat64()
	}
	record := signal.FromSamples(360, nil, leads...)
	for preferred, first := range map[int]bool{1: false, 10: true} {
		chosen, err := ChooseLeads(record, record.ECGLeads(), preferred, positions(marks))
		if err != nil || len(chosen) != MaxLeads || slices.Min(chosen) < 2 || (chosen[0] == preferred) != first {
			t.Errorf("preferring %d gave %v, %v", preferred, chosen, err)
		}
	}
}

func TestLongGapsAreNotRead(t *testing.T) {
	record := synth.Generate(synth.Config{Seconds: 5})
	if _, total := layOut(record, []int64{0, 300, 1 << 40}, make([]float64, 3)); total > 10*Rate {
		t.Errorf("three beats take %d samples", total)
	}
}
