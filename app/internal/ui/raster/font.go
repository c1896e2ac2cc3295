package raster

import (
	"image"
	"image/color"
	"image/draw"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Font draws text at one size, from glyphs that it rasterises once.
type Font struct {
	face   font.Face
	glyphs map[rune]glyph
}

type glyph struct {
	mask    *image.Alpha // placed relative to the pen on the baseline
	advance fixed.Int26_6
}

// NewFont returns a typeface at a size in pixels.
func NewFont(typeface *opentype.Font, pixels float64) *Font {
	// NewFace has no failing path.
	face, _ := opentype.NewFace(typeface, &opentype.FaceOptions{Size: pixels, DPI: 72})
	f := &Font{face: face, glyphs: map[rune]glyph{}}
	for r := '0'; r <= '9'; r++ {
		f.glyph(r)
	}
	return f
}

func (f *Font) glyph(r rune) glyph {
	g, known := f.glyphs[r]
	if !known {
		area, mask, from, advance, _ := f.face.Glyph(fixed.Point26_6{}, r)
		g = glyph{mask: image.NewAlpha(area), advance: advance}
		if mask != nil {
			draw.Draw(g.mask, area, mask, from, draw.Src)
		}
		f.glyphs[r] = g
	}
	return g
}

// Width returns the width of text in pixels.
func (f *Font) Width(text string) int {
	var width fixed.Int26_6
	for _, r := range text {
		width += f.glyph(r).advance
	}
	return width.Round()
}

// Text draws text from x on a baseline, and returns the x at which it ends.
func (c *Canvas) Text(f *Font, text string, x, baseline int, ink color.NRGBA) int {
	pen, packed := fixed.I(x), pack(ink)
	for _, r := range text {
		g := f.glyph(r)
		origin := image.Pt(pen.Round(), baseline)
		area := g.mask.Rect.Add(origin).Intersect(c.clip)
		for y := area.Min.Y; y < area.Max.Y; y++ {
			row := c.row(area, y)
			for i, alpha := range g.mask.Pix[g.mask.PixOffset(area.Min.X-origin.X, y-origin.Y):][:area.Dx()] {
				if alpha != 0 {
					blend(row[4*i:], packed, uint32(alpha)+1)
				}
			}
		}
		pen += g.advance
	}
	return pen.Round()
}

// CenteredText draws text with its middle at x.
func (c *Canvas) CenteredText(f *Font, text string, x, baseline int, ink color.NRGBA) {
	c.Text(f, text, x-f.Width(text)/2, baseline, ink)
}
