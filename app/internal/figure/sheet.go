package figure

import (
	"image/color"
	"io"
)

// The colours of every page.
var (
	Black = color.NRGBA{A: 0xff}
	White = color.NRGBA{0xff, 0xff, 0xff, 0xff}
	// Ink is for text and traces, Muted for what matters less, and Rule for lines between things.
	Ink   = color.NRGBA{0x14, 0x18, 0x1d, 0xff}
	Muted = color.NRGBA{0x5b, 0x65, 0x70, 0xff}
	Rule  = color.NRGBA{0xc9, 0xcf, 0xd6, 0xff}
	// Shade lies behind a table's header, and Alarm marks what must be checked.
	Shade = color.NRGBA{0xf0, 0xf2, 0xf5, 0xff}
	Alarm = color.NRGBA{0xb3, 0x1b, 0x1b, 0xff}
)

// Tint returns a colour thinned with white; a share of 1 is the colour itself.
func Tint(c color.NRGBA, share float64) color.NRGBA {
	thin := func(value uint8) uint8 { return 255 - uint8(share*float64(255-value)+0.5) }
	return color.NRGBA{thin(c.R), thin(c.G), thin(c.B), c.A}
}

// Pen draws lines, with round joins.
type Pen struct {
	Color color.NRGBA
	// Width and Dash, which holds drawn and blank lengths, are in millimetres.
	Width float64
	Dash  []float64
}

// device is one format's back end.
type device interface {
	startPage(index int)
	stroke(path Path, ink color.NRGBA, width float64)
	fill(path Path, ink color.NRGBA)
	// text starts at a point of its baseline, turned anticlockwise by an angle in radians.
	text(at Point, text string, font Font, angle float64)
	finish(w io.Writer) error
}

// Sheet is the page being drawn.
type Sheet struct {
	Size
	// Mono turns every colour to its grey. What colour alone tells apart needs
	// another shape or a letter too.
	Mono   bool
	device device
}

// Bounds returns the whole page.
func (s *Sheet) Bounds() Rect { return Rect{W: s.W, H: s.H} }

// Line joins points, and leaves a gap at any that is NaN.
func (s *Sheet) Line(pen Pen, points ...Point) { s.Stroke(pen, Path{points}) }

// Stroke draws the lines of a path.
func (s *Sheet) Stroke(pen Pen, path Path) {
	if path = path.drawable(); len(pen.Dash) > 0 {
		path = path.dashed(pen.Dash)
	}
	if len(path) > 0 && pen.Width > 0 && pen.Color.A > 0 {
		s.device.stroke(path, s.shown(pen.Color), pen.Width)
	}
}

// Fill fills what the lines of a path enclose.
func (s *Sheet) Fill(ink color.NRGBA, path Path) {
	if path = path.drawable(); len(path) > 0 && ink.A > 0 {
		s.device.fill(path, s.shown(ink))
	}
}

// FillRect fills a rectangle.
func (s *Sheet) FillRect(ink color.NRGBA, area Rect) { s.Fill(ink, Path{area.Outline()}) }

// Text sets one line with its baseline through a point, and returns its width.
func (s *Sheet) Text(font Font, at Point, text string) float64 {
	width := font.Width(text)
	at.X -= width * float64(font.Align) / 2
	s.turnedText(font, at, text, 0)
	return width
}

// Paragraph wraps text to a width below a top left corner, and returns its height.
func (s *Sheet) Paragraph(font Font, corner Point, width float64, text string) float64 {
	lines := font.Wrap(text, width)
	for i, line := range lines {
		s.Text(font, Point{corner.X + width*float64(font.Align)/2, corner.Y + (float64(i)+0.75)*font.Leading()}, line)
	}
	return float64(len(lines)) * font.Leading()
}

func (s *Sheet) turnedText(font Font, at Point, text string, angle float64) {
	if font.Color == (color.NRGBA{}) {
		font.Color = Ink
	}
	if text = plainText(text); text != "" && at.finite() && font.Size > 0 {
		font.Color = s.shown(font.Color)
		s.device.text(at, text, font, angle)
	}
}

func (s *Sheet) shown(c color.NRGBA) color.NRGBA {
	if !s.Mono {
		return c
	}
	if c == Ink {
		return Black
	}
	grey := color.GrayModel.Convert(color.RGBA{c.R, c.G, c.B, 0xff}).(color.Gray).Y
	return color.NRGBA{grey, grey, grey, c.A}
}
