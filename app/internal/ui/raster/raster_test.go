package raster

import (
	"image"
	"image/color"
	"math"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"pgregory.net/rapid"
)

var (
	black = color.NRGBA{A: 0xff}
	white = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}
)

func blank(width, height int) *Canvas {
	c := new(Canvas)
	c.Resize(width, height)
	c.Fill(c.Bounds(), black)
	return c
}

// inked returns how many pixels' worth of white lie in an area.
func inked(c *Canvas, area image.Rectangle) (sum float64) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			sum += float64(c.Image().RGBAAt(x, y).G) / 0xff
		}
	}
	return sum
}

func TestLineIsAsWideAsItsPenAtAnySlope(t *testing.T) {
	for _, slope := range []float64{0, 0.3, 1, 4} {
		c := blank(100, 500)
		c.Line([]float32{0, float32(100 * slope)}, Placement{Step: 100, Y: 20.3, Scale: 1}, Pen{white, 2})
		want := 2 * 60 * math.Hypot(1, slope)
		if got := inked(c, image.Rect(20, 0, 80, 500)); math.Abs(got-want) > 0.08*want {
			t.Errorf("slope %v covers %.1f pixels, want %.1f", slope, got, want)
		}
	}
}

func TestLineKeepsASpikeNarrowerThanAPixelAndLeavesGaps(t *testing.T) {
	values := make([]float32, 500)
	values[101] = 30
	for i := 300; i < 400; i++ {
		values[i] = float32(math.NaN())
	}
	c := blank(100, 50)
	c.Line(values, Placement{Step: 0.2, Y: 40, Scale: -1}, Pen{white, 1.35})
	if got := inked(c, image.Rect(0, 11, 100, 12)); got < 1 {
		t.Errorf("the spike's tip covers %.2f pixels", got)
	}
	if got := inked(c, image.Rect(62, 0, 78, 50)); got != 0 {
		t.Errorf("the gap holds %.2f pixels of ink", got)
	}
}

func TestEnvelopeCoversEachRangeExactly(t *testing.T) {
	c, ranges := blank(21, 60), make([]Range, 21)
	for i := range ranges {
		ranges[i] = Range{Low: 5 + 0.3*float32(i), High: 50 - 0.7*float32(i%5)}
	}
	c.Envelope(ranges, Placement{Scale: 1}, Pen{white, 1})
	for x, r := range ranges {
		if got, want := inked(c, image.Rect(x, 0, x+1, 60)), float64(r.High-r.Low)+1; math.Abs(got-want) > 0.05 {
			t.Errorf("column %d covers %.2f pixels, want %.2f", x, got, want)
		}
	}
}

func TestNothingIsDrawnOutsideTheClip(t *testing.T) {
	typeface, err := opentype.Parse(goregular.TTF)
	if err != nil {
		t.Fatal(err)
	}
	font := NewFont(typeface, 14)
	rapid.Check(t, func(t *rapid.T) {
		c := blank(40, 30)
		clip := image.Rect(rapid.IntRange(0, 40).Draw(t, "x"), rapid.IntRange(0, 30).Draw(t, "y"), 30, 20)
		c.Clip(clip)
		values := rapid.SliceOfN(rapid.OneOf(rapid.Float32(), rapid.Just(float32(math.Inf(1)))), 0, 50).Draw(t, "values")
		at := Placement{X: rapid.Float64Range(-50, 50).Draw(t, "X"), Step: rapid.Float64Range(0.01, 1e4).Draw(t, "step"), Y: 15, Scale: -4}
		c.Line(values, at, Pen{white, rapid.Float64Range(0.5, 12).Draw(t, "width")})
		c.Envelope([]Range{RangeOf(values), EmptyRange, RangeOf(values)}, at, Pen{white, 1})
		c.Text(font, "µV Şule 一", int(at.X), 15, white)
		if all, within := inked(c, c.Bounds()), inked(c, clip); math.Abs(all-within) > 1e-9 {
			t.Fatalf("%.2f pixels of ink lie outside %v", all-within, clip)
		}
	})
}
