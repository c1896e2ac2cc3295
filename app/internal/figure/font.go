package figure

import (
	"image/color"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// Align says which part of a line of text lies at its point.
type Align int

// The alignments.
const (
	Left Align = iota
	Centre
	Right
)

// Font is a style of text.
type Font struct {
	// Size is in points.
	Size float64
	Bold bool
	// Color is [Ink] if it is not set.
	Color color.NRGBA
	Align Align
}

// Aligned returns the font with another alignment.
func (f Font) Aligned(align Align) Font {
	f.Align = align
	return f
}

// Colored returns the font in another colour.
func (f Font) Colored(ink color.NRGBA) Font {
	f.Color = ink
	return f
}

// Leading returns the distance between baselines, in millimetres.
func (f Font) Leading() float64 { return 1.3 * f.Size * mmPerPoint }

// Width returns the width of a line, in millimetres.
func (f Font) Width(text string) float64 {
	face, ems := f.face(), 0.0
	for _, letter := range plainText(text) {
		ems += face.glyph(letter).advance
	}
	return ems * f.Size * mmPerPoint
}

// Wrap breaks text into lines no wider than width. It keeps the text's own
// line breaks, and cuts a word only if that is too wide by itself.
func (f Font) Wrap(text string, width float64) []string {
	var lines []string
	for paragraph := range strings.Lines(text) {
		line := ""
		for _, word := range strings.FieldsFunc(paragraph, breaksLine) {
			if line != "" && f.Width(line+" "+word) <= width {
				line += " " + word
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			for line = f.prefix(word, width); line != word; line = f.prefix(word, width) {
				lines, word = append(lines, line), word[len(line):]
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func breaksLine(letter rune) bool { return unicode.IsSpace(letter) && letter != '\u00a0' }

// Fit shortens a line to a width, and marks the cut with an ellipsis.
func (f Font) Fit(text string, width float64) string {
	if f.Width(text) <= width {
		return text
	}
	return f.prefix(text, width-f.Width("…")) + "…"
}

// prefix returns as much of text as fits, and one letter at least.
func (f Font) prefix(text string, width float64) string {
	for i, letter := range text {
		if width -= f.Width(string(letter)); width < 0 && i > 0 {
			return text[:i]
		}
	}
	return text
}

// unprintable returns the letters of a text that the font lacks. A PDF or PNG
// shows each as a box; an SVG keeps it for the viewer's own fonts.
func unprintable(text string) string {
	var lacking []rune
	for _, letter := range plainText(text) {
		if regular().glyph(letter).letter != letter && !slices.Contains(lacking, letter) {
			lacking = append(lacking, letter)
		}
	}
	return string(lacking)
}

// LetterWarnings returns a sentence if the texts hold letters that the font lacks.
func LetterWarnings(texts ...string) []string {
	if lacking := unprintable(strings.Join(texts, " ")); lacking != "" {
		return []string{"the embedded font covers Latin, Greek and Cyrillic, so a PDF or PNG shows these letters as boxes: " + lacking}
	}
	return nil
}

// plainText composes accents, mends bytes that are not UTF-8, and turns what
// XML forbids into spaces.
func plainText(text string) string {
	return strings.Map(func(letter rune) rune {
		if unicode.IsControl(letter) || letter == 0xfffe || letter == 0xffff {
			return ' '
		}
		return letter
	}, norm.NFC.String(text))
}

// missingLetter stands for those that the font lacks.
const missingLetter = '□'

// face is one style of the typeface.
type face struct {
	// style is as fpdf names it: "" or "B".
	style  string
	file   []byte
	font   *sfnt.Font
	glyphs sync.Map // rune to *glyph
}

// glyph is measured in ems, with y downwards.
type glyph struct {
	letter  rune
	index   sfnt.GlyphIndex
	advance float64
	outline Path
}

var (
	regular = loadFace("", liberationsansregular.TTF)
	bold    = loadFace("B", liberationsansbold.TTF)
)

func loadFace(style string, file []byte) func() *face {
	return sync.OnceValue(func() *face {
		parsed, err := sfnt.Parse(file)
		if err != nil {
			panic(err) // The file is part of the program.
		}
		return &face{style: style, file: file, font: parsed}
	})
}

func (f Font) face() *face {
	if f.Bold {
		return bold()
	}
	return regular()
}

func (f *face) glyph(letter rune) *glyph {
	if known, found := f.glyphs.Load(letter); found {
		return known.(*glyph)
	}
	var buffer sfnt.Buffer
	index, _ := f.font.GlyphIndex(&buffer, letter)
	// fpdf writes only the Basic Multilingual Plane.
	if (index == 0 || letter > 0xffff) && letter != missingLetter {
		return f.glyph(missingLetter)
	}
	em := fixed.Int26_6(f.font.UnitsPerEm())
	advance, _ := f.font.GlyphAdvance(&buffer, index, em, font.HintingNone)
	segments, _ := f.font.LoadGlyph(&buffer, index, em, nil)
	loaded := &glyph{letter, index, float64(advance) / float64(em), outlineOf(segments, float64(em))}
	f.glyphs.Store(letter, loaded)
	return loaded
}

func outlineOf(segments sfnt.Segments, em float64) Path {
	var outline Path
	for _, segment := range segments {
		var points [3]Point
		for i, point := range segment.Args {
			points[i] = Point{float64(point.X) / em, float64(point.Y) / em}
		}
		switch last := len(outline) - 1; segment.Op {
		case sfnt.SegmentOpMoveTo:
			outline = append(outline, []Point{points[0]})
		case sfnt.SegmentOpLineTo:
			outline[last] = append(outline[last], points[0])
		case sfnt.SegmentOpQuadTo:
			outline[last] = appendCurve(outline[last], points[:2]...)
		case sfnt.SegmentOpCubeTo:
			outline[last] = appendCurve(outline[last], points[:]...)
		}
	}
	return outline
}
