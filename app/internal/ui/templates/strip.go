package templates

import (
	"image"

	"fyne.io/fyne/v2/canvas"

	"ecgdesk/app/internal/ui/closeup"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/raster"
)

// strip is the trace around the chosen beat, on one lead.
type strip struct {
	host    host.Host
	picture *canvas.Raster
	drawing closeup.Drawing
	place   closeup.Place
}

func newStrip(h host.Host) *strip {
	s := &strip{host: h}
	s.picture = kit.NewPicture(s.draw)
	return s
}

// show takes the limits within which the lead's beats lie.
func (s *strip) show(sample int64, lead int, limits raster.Range) {
	// A lane has about this share of its height above the baseline.
	const above = 0.66
	swing := float64(max(limits.High, -limits.Low)) / above
	s.place = closeup.Place{Span: host.Moment(sample), Leads: []int{lead}, Selected: []int64{sample}, Swing: swing}
	s.picture.Refresh()
}

func (s *strip) draw(width, height int, scale float64) image.Image {
	h, place, style := s.host, s.place, look.Paper(scale)
	style.Millimetre = look.RuledMillimetre(h.Settings()) * scale
	place.Gain, place.Clock, place.Unreadable, place.Flutter = h.Viewport().Gain, h.Display().Clock, h.Labels().Unreadable, h.Labels().Flutter
	return s.drawing.Draw(h, place, width, height, style)
}
