package vary

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

func source() Strip {
	leads, marks := synth.Samples(synth.Config{Seconds: 120, Rate: 128, Pattern: "NNNNNNNNNNNVNNNNNNNNNS"})
	return Strip{Rate: 128, Leads: leads, Marks: MarksWithin(marks, signal.Span{End: 120 * 128})}
}

func ectopicShare(s Strip) float64 {
	return float64(len(slices.DeleteFunc(slices.Clone(s.Marks), isNormal))) / float64(len(s.Marks))
}

func TestMarksStayOnTheirBeats(t *testing.T) {
	strip := source()
	repertoire, err := NewRepertoire(strip)
	if repertoire == nil {
		t.Fatal(err)
	}
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		for _, varied := range []Strip{strip.Excerpt(10, random), strip.Thinned(random), repertoire.Play(40, random)} {
			for _, mark := range varied.Marks {
				at := int(mark.Sample)
				near := varied.Leads[0][max(0, at-8):min(varied.length(), at+9)]
				if height := slices.Max(near) - slices.Min(near); math.IsNaN(height) || isNormal(mark) && height < 0.3 {
					t.Fatalf("seed %d: the signal spans %.2f mV at the mark %v", seed, height, mark)
				}
			}
		}
	}
}

func TestThinningKeepsEctopicBeatsAndMakesThemCommon(t *testing.T) {
	strip := source()
	thin := strip.Thinned(rand.New(rand.NewPCG(1, 0)))
	before, after := ectopicShare(strip)*float64(len(strip.Marks)), ectopicShare(thin)*float64(len(thin.Marks))
	if math.Abs(before-after) > 0.5 || ectopicShare(thin) < 1.8*ectopicShare(strip) {
		t.Errorf("%.0f ectopic beats of %d became %.0f of %d", before, len(strip.Marks), after, len(thin.Marks))
	}
}

func TestVariationsLeaveTheSourceAlone(t *testing.T) {
	strip, random := source(), rand.New(rand.NewPCG(1, 0))
	if noisy := strip.Noisy(1, random); slices.Equal(noisy.Leads[0], strip.Leads[0]) {
		t.Error("no noise was added")
	}
	strip.Mixed(random)
	strip.Thinned(random)
	if fresh := source(); !slices.Equal(strip.Leads[0], fresh.Leads[0]) || !slices.Equal(strip.Marks, fresh.Marks) {
		t.Error("the source changed")
	}
}
