package templates

import (
	"image"

	"fyne.io/fyne/v2/canvas"

	"ecgdesk/app/internal/ui/closeup"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

// strip is the trace around the chosen beat.
type strip struct {
	host    host.Host
	picture *canvas.Raster
	drawing closeup.Drawing
	sample  int64
	cards   *plotter
}

func newStrip(h host.Host) *strip {
	s := &strip{host: h}
	s.picture = kit.NewPicture(s.draw)
	return s
}

// show draws the leads that the cards do.
func (s *strip) show(sample int64, cards *plotter) {
	s.sample, s.cards = sample, cards
	s.picture.Refresh()
}

func (s *strip) draw(width, height int, scale float64) image.Image {
	// A lane has about this share of its height above the baseline.
	const above = 0.66
	if s.cards == nil {
		return image.Transparent
	}
	place, limits := closeup.At(s.host, s.sample), s.cards.limits[0]
	place.Leads, place.Swing = s.cards.leads, float64(max(limits.High, -limits.Low))/above
	return s.drawing.Draw(s.host, place, width, height, closeup.Style(s.host, scale))
}
