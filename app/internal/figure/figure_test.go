package figure_test

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/plotter"
	"pgregory.net/rapid"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/figuretest"
)

const typed = `Müller, Şule, Дмитрий, µV, <b>& (a\b)`

func textFigure(texts ...string) figure.Figure {
	f := figure.Figure{Title: texts[0], Size: figure.Size{W: 120, H: 30}}
	for i, text := range texts {
		f.Pages = append(f.Pages, func(sheet *figure.Sheet) error {
			sheet.Text(figure.Font{Size: 10, Bold: i%2 == 1}, figure.Pt(5, 15), text)
			return nil
		})
	}
	return f
}

func svgTexts(t *testing.T, file []byte) []string {
	t.Helper()
	var svg struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(file, &svg); err != nil {
		t.Fatal(err)
	}
	return svg.Texts
}

func TestTextPrintsAsTypedInEmbeddedFonts(t *testing.T) {
	f := textFigure(typed, typed)
	pdf := figuretest.Bytes(t, f, figure.PDF)
	if text := figuretest.Text(t, pdf); strings.Count(text, typed) != 2 {
		t.Errorf("the PDF reads %q", text)
	}
	if fonts := figuretest.Poppler(t, pdf, "pdffonts", "-"); len(regexp.MustCompile(`Identity-H +yes`).FindAll(fonts, -1)) != 2 {
		t.Errorf("want two embedded fonts:\n%s", fonts)
	}
	if !bytes.Equal(pdf, figuretest.Bytes(t, f, figure.PDF)) {
		t.Error("the same figure gave two different files")
	}
	if texts := svgTexts(t, figuretest.Bytes(t, f, figure.SVG)); !slices.Equal(texts, []string{typed, typed}) {
		t.Errorf("the SVG reads %q", texts)
	}
}

func TestSVGFontHoldsTheLettersUsed(t *testing.T) {
	encoded := regexp.MustCompile(`base64,([^)]+)`).FindSubmatch(figuretest.Bytes(t, textFigure("Şй"), figure.SVG))[1]
	file, _ := base64.StdEncoding.DecodeString(string(encoded))
	font, err := sfnt.Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	for letter, want := range map[rune]bool{'Ş': true, 'й': true, 'x': false} {
		index, _ := font.GlyphIndex(nil, letter)
		if outline, err := font.LoadGlyph(nil, index, 2048, nil); err != nil || len(outline) > 0 != want {
			t.Errorf("%c has %d segments, error %v", letter, len(outline), err)
		}
	}
}

func TestOddTextBreaksNoFile(t *testing.T) {
	f := textFigure("a\x00b\xff\uffff 李😀 u\u0308")
	if text := figuretest.Text(t, figuretest.Bytes(t, f, figure.PDF)); !strings.Contains(text, "□□ ü") {
		t.Errorf("the PDF reads %q", text)
	}
	if texts := svgTexts(t, figuretest.Bytes(t, f, figure.SVG)); !strings.Contains(texts[0], "李😀") {
		t.Errorf("the SVG reads %q", texts)
	}
	if got := figure.LetterWarnings(typed, "李李\n"); len(got) != 1 || !strings.HasSuffix(got[0], ": 李") {
		t.Errorf("unprintable: %q", got)
	}
}

func TestWrapKeepsEveryLetterWithinTheWidth(t *testing.T) {
	font := figure.Font{Size: 9}
	rapid.Check(t, func(t *rapid.T) {
		text, width := rapid.StringMatching(`[a-zДW \n]{0,80}`).Draw(t, "text"), rapid.Float64Range(4, 60).Draw(t, "width")
		lines := font.Wrap(text, width)
		if slices.ContainsFunc(lines, func(line string) bool { return font.Width(line) > width+1e-9 }) ||
			strings.Join(strings.Fields(strings.Join(lines, "")), "") != strings.Join(strings.Fields(text), "") {
			t.Fatalf("%q wraps to %q", text, lines)
		}
	})
}

func plotFigure(t *testing.T) figure.Figure {
	p := figure.NewPlot("Title", "Seconds", "µV")
	line, points, err := plotter.NewLinePoints(plotter.XYs{{X: 0, Y: 0}, {X: 1, Y: 3}, {X: 2, Y: 1}})
	if err != nil {
		t.Fatal(err)
	}
	line.LineStyle = figure.SeriesLine(2)
	p.Add(line, points)
	return figure.Figure{Title: "Plot", Size: figure.Size{W: 127, H: 50.8}, Pages: []figure.Page{func(sheet *figure.Sheet) error {
		sheet.Plots(sheet.Bounds().Inset(3), 2, p, nil, p)
		return nil
	}}}
}

func grey(picture image.Image, x, y int) float64 {
	return float64(color.GrayModel.Convert(picture.At(x, y)).(color.Gray).Y)
}

func TestPNGShowsWhatThePDFDoes(t *testing.T) {
	f := plotFigure(t)
	file := figuretest.Bytes(t, f, figure.PNG)
	ours, err := png.Decode(bytes.NewReader(file))
	if err != nil || ours.Bounds().Size() != image.Pt(1500, 600) || !bytes.Contains(file, []byte("pHYs\x00\x00\x2e\x23")) {
		t.Fatalf("want 1500 × 600 pixels at 11811 a metre; error %v", err)
	}
	poppler := figuretest.Render(t, figuretest.Bytes(t, f, figure.PDF), 1, figure.DefaultDPI)
	var ink, difference float64
	for y := range 600 {
		for x := range 1500 {
			ink, difference = ink+255-grey(poppler, x, y), difference+math.Abs(grey(ours, x, y)-grey(poppler, x, y))
		}
	}
	if !(difference < 0.5*ink) {
		t.Errorf("the pictures differ by %.0f%% of the ink", 100*difference/ink)
	}
}

func TestBlackAndWhiteHasNoColour(t *testing.T) {
	for _, mono := range []bool{false, true} {
		picture, err := plotFigure(t).Image(0, 100, mono)
		if err != nil {
			t.Fatal(err)
		}
		coloured := false
		for pixel := range slices.Chunk(picture.Pix, 4) {
			coloured = coloured || pixel[0] != pixel[2]
		}
		if coloured == mono {
			t.Errorf("black and white %v, coloured %v", mono, coloured)
		}
	}
}

func TestNumbersKeepTextFromBeingAFormula(t *testing.T) {
	f := figure.Figure{Numbers: func(table *figure.Table) error {
		return table.Text("=1+1", " @x", "a,b", "Şule").Number(-1.5, math.NaN()).Seconds(86400.25).Count(3).End()
	}}
	if got, want := string(figuretest.Bytes(t, f, figure.CSV)), "'=1+1,'@x,\"a,b\",Şule,-1.5,,86400.250000,3\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestGonumPicturesAreDrawnUpright(t *testing.T) {
	picture := image.NewGray(image.Rect(0, 0, 2, 2))
	picture.Pix = []uint8{0, 255, 255, 255}
	f := figure.Figure{Size: figure.Size{W: 25.4, H: 25.4}, Pages: []figure.Page{func(sheet *figure.Sheet) error {
		canvas := sheet.Canvas(sheet.Bounds())
		canvas.DrawImage(canvas.Rectangle, picture)
		return nil
	}}}
	page, err := f.Image(0, 20, false)
	if err != nil || grey(page, 5, 5) != 0 || grey(page, 15, 5) != 255 || grey(page, 5, 15) != 255 {
		t.Errorf("only the top left quarter should be black; error %v", err)
	}
}

func TestRoundTicksReachBothEnds(t *testing.T) {
	var labels []string
	for _, tick := range figure.RoundTicks(6).Ticks(-0.2, 0.3) {
		if labels = append(labels, tick.Label); tick.Value < -0.2 || tick.Value > 0.3 {
			t.Errorf("%v lies off the axis", tick)
		}
	}
	if got := strings.Join(labels, " "); got != "−0.2 −0.1 0 0.1 0.2 0.3" || figure.RoundTicks(6).Ticks(1, 1) != nil {
		t.Errorf("got %q", got)
	}
}

func TestParseSize(t *testing.T) {
	for text, want := range map[string]figure.Size{
		"A4": figure.A4, "letter-landscape": {W: 279.4, H: 215.9}, "180 × 60 mm": {W: 180, H: 60}, "5x2in": {W: 127, H: 50.8}, "8,5cm": {W: 85},
		"": {}, "big": {}, "0x5": {}, "NaNx50": {}, "1e9x50": {}, "10x20x30": {},
	} {
		if got, err := figure.ParseSize(text); got != want || (err != nil) != (want == figure.Size{}) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestHugePictureIsRefused(t *testing.T) {
	f := textFigure("x")
	f.Size = figure.Size{W: 4000, H: 4000}
	if err := f.Write(t.Context(), &bytes.Buffer{}, figure.Options{Format: figure.PNG}); err == nil || !strings.Contains(err.Error(), "lower the resolution") {
		t.Errorf("got %v", err)
	}
}
