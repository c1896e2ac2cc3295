package surface

import (
	"image/color"

	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/raster"
)

// Board is a sheet for charts and cards.
type Board struct{ paper.Sheet }

// Grid returns the colour of a chart's faint lines.
func (b *Board) Grid() color.NRGBA { return raster.Mix(b.Style.Band, b.Style.Muted, 0.18) }

// RightText draws small text that ends at x.
func (b *Board) RightText(text string, x, baseline int, ink color.NRGBA) {
	b.Text(b.Small, text, x-b.Small.Width(text), baseline, ink)
}
