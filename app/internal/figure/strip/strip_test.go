package strip_test

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/figuretest"
	"ecgdesk/app/internal/figure/strip"
	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

// squareWave is 4 mV from 91 s to 99 s, and otherwise 0.
func squareWave() *signal.Record {
	const rate = 1000
	samples := make([]float64, 120*rate)
	for i := 91 * rate; i < 99*rate; i++ {
		samples[i] = 4
	}
	return signal.FromSamples(rate, []string{"II"}, samples)
}

// darkRuns returns the middles, in pixels, of the dark runs along a line of a picture.
func darkRuns(picture image.Image, from, step image.Point) (middles []float64) {
	var sum, weight float64
	for i, at := 0.0, from; at.In(picture.Bounds()); i, at = i+1, at.Add(step) {
		if red := float64(color.NRGBAModel.Convert(picture.At(at.X, at.Y)).(color.NRGBA).R); red < 200 {
			sum, weight = sum+i*(255-red), weight+255-red
		} else if weight > 0 {
			middles, sum, weight = append(middles, sum/weight), 0, 0
		}
	}
	return middles
}

func TestRenderedPDFIsTrueToScale(t *testing.T) {
	const dpi, perMM = 254, 10
	for _, size := range []figure.Size{{}, figure.Letter.Landscape()} {
		f, err := strip.Strip{Record: squareWave(), From: 90, Length: 10}.Figure(size)
		if err != nil {
			t.Fatal(err)
		}
		page := figuretest.Render(t, figuretest.Bytes(t, f, figure.PDF), 1, dpi)
		edges := darkRuns(page, image.Pt(0, 30*perMM), image.Pt(1, 0))
		if len(edges) < 2 {
			t.Fatalf("edges at %v", edges)
		}
		rise, fall := edges[len(edges)-2], edges[len(edges)-1]
		level := func(x float64) float64 {
			runs := darkRuns(page, image.Pt(int(x), page.Bounds().Max.Y-1), image.Pt(0, -1))
			return runs[0]
		}
		second, millivolt := (fall-rise)/8/perMM, (level(rise+13*perMM)-level(rise-12*perMM))/4/perMM
		if math.Abs(second/25-1) > 0.002 || math.Abs(millivolt/10-1) > 0.002 {
			t.Errorf("%v: a second is %.3f mm and a millivolt %.3f mm", size, second, millivolt)
		}
	}
}

func textOf(t *testing.T, f figure.Figure, err error) string {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	return figuretest.Text(t, figuretest.Bytes(t, f, figure.PDF))
}

func TestLongStripWrapsOntoLinesAndPages(t *testing.T) {
	record := synth.Demo()
	f, err := strip.Strip{Record: record, From: 90, Length: 95, Marks: record.Marks, Caption: "Şule <b>&"}.Figure(figure.A4.Landscape())
	text := textOf(t, f, err)
	if len(f.Pages) < 3 || strings.Count(text, "MLII") != 10 {
		t.Errorf("%d pages, with %d lines", len(f.Pages), strings.Count(text, "MLII"))
	}
	for _, want := range []string{"1:30", "3:05", "25 mm/s · 10 mm/mV · unfiltered", "synthetic", "Şule <b>&"} {
		if !strings.Contains(text, want) {
			t.Errorf("the strip lacks %q", want)
		}
	}
}

func TestTwelveLeadsLieInThreeRowsOfFour(t *testing.T) {
	f, err := strip.Strip{Record: synth.Generate(synth.Config{Leads: synth.TwelveLeads(), Seconds: 10}), Length: 10}.TwelveLeadFigure(figure.Size{})
	if text := strings.Join(strings.Fields(textOf(t, f, err)), " "); !strings.Contains(text, "I aVR V1 V4 II aVL V2 V5 III aVF V3 V6 II") {
		t.Errorf("the page reads %q", text)
	}
}

func TestStandardLeadsGoByAnyUsualName(t *testing.T) {
	names := strings.Split("C1,C2,C3,C4,ECG V5,v6,aVL,DI,-aVR,DII,AVF,DIII", ",")
	record := signal.FromSamples(500, names, make([][]float64, len(names))...)
	if got, want := strip.StandardLeads(record), []int{7, 9, 11, 8, 6, 10, 0, 1, 2, 3, 4, 5}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if record.Leads[0].Name = "MCL1"; strip.StandardLeads(record) != nil {
		t.Error("eleven leads pass for twelve")
	}
}

func TestDisclosureHasAMinuteALine(t *testing.T) {
	record := synth.Demo()
	f, err := strip.Strip{Record: record, Length: 300, Marks: record.Marks}.Disclosure(figure.Size{})
	if text := textOf(t, f, err); !strings.Contains(text, "4:00") || strings.Contains(text, "5:00") || !strings.Contains(text, "V") {
		t.Errorf("the page reads %q", text)
	}
}

func TestNumbersAreTheSamplesShown(t *testing.T) {
	f, err := strip.Strip{Record: squareWave(), From: 90.999, Length: 0.002}.Figure(figure.Size{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := string(figuretest.Bytes(t, f, figure.CSV)), "seconds,II (mV)\n90.999000,0\n91.000000,4\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWildAndMissingSamplesAreDrawn(t *testing.T) {
	samples := []float64{0, 1e30, math.NaN(), math.Inf(-1), 1, 0, -1e9, math.NaN(), 0}
	for end := 1; end <= len(samples); end++ {
		f, err := strip.Strip{Record: signal.FromSamples(4, nil, samples[:end]), Length: 10}.Figure(figure.Size{})
		if err == nil {
			_, err = f.Image(0, 50, false)
		}
		if err != nil {
			t.Errorf("%v: %v", samples[:end], err)
		}
	}
}

func TestWhatCannotBeDrawnIsRefused(t *testing.T) {
	for cause, bad := range map[string]strip.Strip{
		"ends at 2:00": {From: 120, Length: 1}, "length": {}, "speed": {Length: 1, Speed: math.NaN()}, "gain": {Length: 1, Gain: -1},
	} {
		bad.Record = squareWave()
		if _, err := bad.Figure(figure.Size{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want a word on %q", err, cause)
		}
	}
}
