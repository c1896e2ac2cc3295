package surface

import (
	"image/color"
	"math"

	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/raster"
)

// Board is a canvas with the colours and fonts of a style. The zero value is ready for [Board.Prepare].
type Board struct {
	raster.Canvas
	paper.Style
	Tiny, Small *raster.Font
}

// Prepare sets the size and the style of the next picture.
func (b *Board) Prepare(width, height int, style paper.Style) {
	if style.Scale != b.Scale || style.Regular != b.Regular {
		b.Tiny, b.Small = raster.NewFont(style.Bold, 9*style.Scale), raster.NewFont(style.Regular, 11*style.Scale)
	}
	b.Style = style
	b.Resize(width, height)
}

// Px converts layout units to whole pixels, one at least.
func (b *Board) Px(units float64) int { return max(1, int(math.Round(units*b.Scale))) }

// Grid returns the colour of a chart's faint lines.
func (b *Board) Grid() color.NRGBA { return raster.Mix(b.Band, b.Muted, 0.18) }

// RightText draws small text that ends at x.
func (b *Board) RightText(text string, x, baseline int, ink color.NRGBA) {
	b.Text(b.Small, text, x-b.Small.Width(text), baseline, ink)
}
