package paper

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"pgregory.net/rapid"

	"ecgdesk/app/internal/ui/envelope"
	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

// testStyle draws the trace in pure red and the heavy grid in pure blue.
func testStyle(tb testing.TB, scale float64) Style {
	typeface, err := opentype.Parse(goregular.TTF)
	if err != nil {
		tb.Fatal(err)
	}
	black, green := color.NRGBA{A: 0xff}, color.NRGBA{G: 0xff, A: 0xff}
	return Style{
		Regular: typeface, Bold: typeface, Scale: scale, Millimetre: 4 * scale,
		Colors: Colors{
			Paper: black, MinorGrid: black, MajorGrid: color.NRGBA{B: 0xff, A: 0xff}, Trace: color.NRGBA{R: 0xff, A: 0xff},
			Band: black, Rule: black, Text: green, Muted: green, Accent: green, Alarm: green,
			Classes: [signal.ClassCount]color.NRGBA{green, green, green, green, green},
		},
	}
}

func sceneOf(record *signal.Record, view Viewport) *Scene {
	view.Duration = record.Seconds()
	scene := &Scene{Source: envelope.New(record, nil), View: view, Caption: "25 mm/s   10 mm/mV   unfiltered"}
	for lead := range record.Leads {
		scene.Lanes = append(scene.Lanes, NewLane(record, lead, false))
	}
	return scene
}

// extent returns the box around the pixels of an area that match.
func extent(frame *image.RGBA, area image.Rectangle, matches func(color.RGBA) bool) (box image.Rectangle) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if matches(frame.RGBAAt(x, y)) {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return box
}

func isTrace(c color.RGBA) bool { return c.R > 0x70 }

// step returns 100 s that are flat but for 1 mV from 92 s to 93 s.
func step(rate, offset float64) []float64 {
	samples := make([]float64, int(100*rate))
	for i := range samples {
		if samples[i] = offset; float64(i) >= 92*rate && float64(i) < 93*rate {
			samples[i]++
		}
	}
	return samples
}

func TestASecondIs25mmAndAMillivoltIs10mm(t *testing.T) {
	for _, c := range []struct{ scale, rate, offset float64 }{{1, 360, 0}, {2, 360, 0}, {1, 128, -250}, {1, 2000, 5}} {
		record := signal.FromSamples(c.rate, nil, step(c.rate, c.offset))
		record.Rate, record.Length = 125, 12_500 // The time base need not be the lead's rate.
		style := testStyle(t, c.scale)
		var strip Strip
		frame := strip.Draw(int(600*c.scale), int(300*c.scale), sceneOf(record, Viewport{Start: 90, Speed: 25, Gain: 10}), style)
		layout, mm := strip.layout, style.Millimetre
		whole := extent(frame, strip.plot(layout.Paper), isTrace)
		top := extent(frame, image.Rect(layout.Left, whole.Min.Y, frame.Rect.Max.X, whole.Min.Y+int(mm)), isTrace)
		pulse := extent(frame, image.Rect(0, 0, layout.Left, frame.Rect.Max.Y), isTrace)
		for name, pair := range map[string][2]float64{
			"height": {float64(whole.Dy()), 10 * mm}, "width": {float64(top.Dx()), 25 * mm},
			"start": {float64(top.Min.X - layout.Left), 50 * mm}, "pulse": {float64(pulse.Dy()), 10 * mm},
		} {
			if math.Abs(pair[0]-pair[1]) > 2*c.scale+0.5 {
				t.Errorf("%+v: the %s is %v pixels, want %v", c, name, pair[0], pair[1])
			}
		}
	}
}

func TestALowWindowKeepsThePeaksOnThePaper(t *testing.T) {
	for _, peak := range []float64{2.2, -1.7} {
		samples := make([]float64, 3600)
		for i := 180; i < len(samples); i += 360 {
			samples[i], samples[i+1] = peak, peak
		}
		var strip Strip
		frame := strip.Draw(600, 180, sceneOf(signal.FromSamples(360, nil, samples), Viewport{Speed: 25, Gain: 10}), testStyle(t, 1))
		if got, want := extent(frame, strip.plot(strip.layout.Paper), isTrace).Dy(), 40*math.Abs(peak); math.Abs(float64(got)-want) > 2.5 {
			t.Errorf("a peak of %v mV is %d pixels high, want %v", peak, got, want)
		}
	}
}

func TestHeavyGridIsSquareAndFallsOnWholeSeconds(t *testing.T) {
	var strip Strip
	scene := sceneOf(signal.FromSamples(360, nil, step(360, 0)), Viewport{Start: 89.5, Speed: 25, Gain: 10})
	scene.Lanes = nil
	frame := strip.Draw(400, 300, scene, testStyle(t, 1))
	left, top := strip.layout.Left+50, strip.layout.Paper.Min.Y // 90 s
	for i := range 100 {
		across, down := frame.RGBAAt(left+i, top+3).B > 0, frame.RGBAAt(left+3, top+i).B > 0
		if want := i%20 == 0; across != want || down != want {
			t.Fatalf("at %d pixels: heavy across %v and down %v, want %v", i, across, down, want)
		}
	}
}

func TestALabelStandsOverItsBeat(t *testing.T) {
	scene := sceneOf(signal.FromSamples(360, nil, step(360, 0)), Viewport{Start: 90, Speed: 25, Gain: 10})
	scene.Beats.Add(Beat{Sample: 92 * 360, Code: signal.CodeVentricular, Class: signal.V})
	var strip Strip
	frame := strip.Draw(600, 300, scene, testStyle(t, 1))
	letter := extent(frame, strip.layout.Labels, func(c color.RGBA) bool { return c.G > 0x70 })
	if middle := (letter.Min.X + letter.Max.X) / 2; math.Abs(float64(middle-strip.layout.Left-200)) > 1 {
		t.Errorf("the letter lies at %v", letter)
	}
}

func TestTwoMarksAtOnePlaceBothShow(t *testing.T) {
	width := func(flags ...Flag) int {
		scene, style := sceneOf(signal.FromSamples(360, nil, step(360, 0)), Viewport{Speed: 25, Gain: 10, Width: 200}), testStyle(t, 1)
		scene.Beats.Flags, style.Accent = flags, color.NRGBA{R: 0xff, G: 0xff, A: 0xff}
		frame := new(Strip).Draw(860, 400, scene, style)
		return extent(frame, frame.Bounds(), func(c color.RGBA) bool { return c.R > 0x70 && c.G > 0x70 }).Dx()
	}
	note, rhythm := Flag{Sample: 360, Text: "dizzy"}, Flag{Sample: 360, Text: "Atrial fibrillation"}
	if both := width(note, rhythm); both < width(note)+width(rhythm) || width(note, note) != width(note) {
		t.Errorf("together they are %d pixels wide, and alone %d and %d", both, width(note), width(rhythm))
	}
}

func TestASignalThatIsNotECGFillsItsLaneInItsOwnUnits(t *testing.T) {
	pressure := step(100, 0)
	for i := range pressure {
		pressure[i] = 100 + 20*math.Sin(float64(i)/15)
	}
	record := signal.FromSamples(100, []string{"ABP"}, pressure)
	record.Leads[0].Units = "mmHg"
	scene := sceneOf(record, Viewport{Speed: 25, Gain: 10})
	var strip Strip
	frame := strip.Draw(600, 300, scene, testStyle(t, 1))
	drawn, lane := extent(frame, frame.Rect, isTrace), strip.layout.Paper
	if got := float64(drawn.Dy()) / float64(lane.Dy()) * strip.LaneRange(0); math.Abs(got-40) > 1 || drawn.Dy() < lane.Dy()/2 || drawn.Min.X < strip.layout.Left {
		t.Errorf("a swing of 40 mmHg is drawn in %v and reads as %.1f", drawn, got)
	}
	if title := scene.Lanes[0].Title; title != "ABP (mmHg)" {
		t.Errorf("the lane's title is %q", title)
	}
}

func TestAnyRecordDrawsAtAnySizeAndZoom(t *testing.T) {
	style := testStyle(t, 1)
	rapid.Check(t, func(t *rapid.T) {
		samples := rapid.SliceOfN(rapid.OneOf(rapid.Float64(), rapid.Just(math.NaN())), 0, 300).Draw(t, "samples")
		record := signal.FromSamples(rapid.SampledFrom([]float64{0.1, 1, 512.508, 20_000}).Draw(t, "rate"), []string{"II", "Resp"}, samples, samples)
		scene := sceneOf(record, Viewport{Speed: rapid.SampledFrom(speeds).Draw(t, "speed"), Gain: 10})
		defer scene.Source.Close()
		scene.Beats.Add(Beat{Sample: rapid.Int64Range(0, 1<<40).Draw(t, "beat"), Class: signal.V})
		scene.Unreadable = []signal.Span{{Start: 3, End: 1 << 40}}
		width, height := rapid.IntRange(1, 200).Draw(t, "width"), rapid.IntRange(1, 120).Draw(t, "height")
		for _, frame := range []*image.RGBA{new(Strip).Draw(width, height, scene, style), new(Overview).Draw(width, height, record, scene, style)} {
			if frame.Rect != image.Rect(0, 0, width, height) {
				t.Fatalf("the frame is %v", frame.Rect)
			}
		}
	})
}

func TestAxisTimes(t *testing.T) {
	for _, c := range []struct {
		seconds, step float64
		clock         bool
		want          string
	}{{90, 1, false, "1:30"}, {7290.5, 0.5, false, "2:01:30.5"}, {33300, 30, true, "09:15:00"}, {day + 60, 60, true, "00:01"}, {3600, 60, false, "1:00:00"}} {
		if got := string(appendTime(nil, c.seconds, c.step, c.clock)); got != c.want {
			t.Errorf("%+v prints as %q", c, got)
		}
	}
}

func TestHeartRateLeavesOutUnreadableStretches(t *testing.T) {
	var labels Labels
	for _, sample := range []int64{0, 100, 200, 900, 1000} {
		labels.Beats.Add(Beat{Sample: sample})
	}
	labels.Unreadable = []signal.Span{{Start: 250, End: 850}}
	if got := meanRate(&labels, signal.Span{End: 1000}, 1); got != 0.01 {
		t.Errorf("the rate is %v a sample, want 0.01", got)
	}
	if got := meanRate(&labels, signal.Span{Start: 400, End: 500}, 1); !math.IsNaN(got) {
		t.Errorf("the rate within the stretch is %v, want none", got)
	}
	if got := meanRate(&labels, signal.Span{End: 1000}, 600); !math.IsNaN(got) {
		t.Errorf("too few intervals give a rate of %v", got)
	}
}

func TestTheOverviewRaisesAColumnByItsBeats(t *testing.T) {
	record := signal.FromSamples(360, nil, step(360, 0))
	scene := sceneOf(record, Viewport{})
	for _, sample := range []int64{3600, 18_000, 18_050, 18_100, 18_150, 32_400, 32_500} {
		scene.Beats.Add(Beat{Sample: sample, Class: signal.V})
	}
	style, ink := testStyle(t, 1), color.RGBA{R: 1, G: 2, B: 3, A: 0xff}
	style.Classes[signal.V] = color.NRGBA(ink)
	frame := new(Overview).Draw(160, OverviewHeight, record, scene, style) // a second to a pixel
	for second, want := range map[int]int{10: 3, 50: 12, 90: 6, 30: 0} {
		column := image.Rect(60+second, 0, 61+second, OverviewHeight)
		if got := extent(frame, column, func(c color.RGBA) bool { return c == ink }).Dy(); got != want {
			t.Errorf("the column at %d s is %d pixels high, want %d", second, got, want)
		}
	}
}

func TestViewportStaysWithinTheRecordAndZoomsAboutItsAnchor(t *testing.T) {
	v := Viewport{Start: 100, Speed: 25, Gain: 10, Width: 250, Duration: 1800}
	if in := v.Zoomed(true, 102); in.Speed != 50 || in.Start != 101 {
		t.Errorf("zoomed in to %+v", in)
	}
	if whole := v.WithSpeed(0, 102); whole.Start != 0 || math.Abs(whole.End()-1800) > 1e-9 || whole.Zoomed(true, 0).Speed != 0.25 {
		t.Errorf("the whole record is %+v", whole)
	}
	if v.From(-5).Start != 0 || v.From(1e9).End() != 1800 || v.Revealing(105) != v || v.Revealing(110).Start != 108 {
		t.Errorf("panning %+v goes astray", v)
	}
}

// looped repeats a short record for as long as is wanted.
type looped [][]float64

func (l looped) ReadSamples(lead int, start int64, dst []float64) error {
	for len(dst) > 0 {
		count := copy(dst, l[lead][start%int64(len(l[lead])):])
		dst, start = dst[count:], start+int64(count)
	}
	return nil
}

func (looped) Close() error { return nil }

// twelveLeads returns a labelled scene of 500 Hz that lasts so many minutes.
func twelveLeads(tb testing.TB, minutes int64) *Scene {
	record := synth.Generate(synth.Config{Rate: 500, Leads: synth.TwelveLeads(), Pattern: "NNNNVNNNSNN", Noise: 0.01, Wander: 0.1})
	loop, period := make(looped, len(record.Leads)), record.Length
	for lead := range loop {
		loop[lead] = make([]float64, period)
		if err := record.Read(lead, 0, loop[lead]); err != nil {
			tb.Fatal(err)
		}
		record.Leads[lead].Samples *= minutes
	}
	record.Source, record.Length = loop, period*minutes
	scene := sceneOf(record, Viewport{Speed: 25, Gain: 10, Width: 465})
	tb.Cleanup(scene.Source.Close)
	scene.Reference.Reset("Ref. atr")
	for minute := range minutes {
		for i, beat := range signal.Beats(record.Marks) {
			label := Beat{Sample: minute*period + beat.Sample, Code: beat.Class.Code(), Class: beat.Class, Differs: i%20 == 0}
			scene.Beats.Add(label)
			scene.Reference.Add(label)
		}
		scene.Reference.Flags = append(scene.Reference.Flags, Flag{minute * period, "Sinus rhythm"})
	}
	return scene
}

// panner returns a function that draws the next frame of a drag, a fiftieth
// of a screen further.
func panner(tb testing.TB, scene *Scene, speed float64, width, height int) func() {
	strip, style := new(Strip), testStyle(tb, 1)
	scene.View = scene.View.WithSpeed(speed, 0).From(0)
	pan := func() {
		if scene.View = scene.View.From(scene.View.Start + scene.View.Length()/50); scene.View.End() >= scene.View.Duration {
			scene.View.Start = 0
		}
		strip.Draw(width, height, scene, style)
	}
	pan()
	scene.Source.Wait()
	pan()
	return pan
}

func TestPanningAllocatesNothing(t *testing.T) {
	scene := twelveLeads(t, 10)
	for _, speed := range []float64{400, 25, 5, 1} {
		if count := testing.AllocsPerRun(10, panner(t, scene, speed, 640, 480)); count > 0 {
			t.Errorf("a frame at %v mm/s allocates %v times", speed, count)
		}
	}
}

// BenchmarkFrame pans over a day of twelve leads at 1920 × 1080. The target is 8 ms.
func BenchmarkFrame(b *testing.B) {
	scene := twelveLeads(b, 24*60)
	for _, speed := range []float64{400, 50, 25, 12.5, 5, 2.5, 1, 0.25, 0.025, 0} {
		name := fmt.Sprint(speed, "mm_s")
		if speed == 0 {
			name = "whole_day"
		}
		b.Run(name, func(b *testing.B) {
			pan := panner(b, scene, speed, 1920, 1080)
			b.ReportAllocs()
			for b.Loop() {
				pan()
			}
		})
	}
}
