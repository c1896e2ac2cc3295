package templates

import (
	"image"
	"slices"

	"fyne.io/fyne/v2/canvas"

	"ecgdesk/app/internal/ui/envelope"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/app/internal/ui/wording"
	"ecgdesk/signal"
)

const (
	stripHeight = 190
	// headroom is about the paper above the baseline, in mm.
	headroom = 24
)

// strip is the trace around the chosen beat, on one lead.
type strip struct {
	host    host.Host
	picture *canvas.Raster
	drawing paper.Strip
	scene   paper.Scene
	sample  int64
	lead    int
	// tallest is how far the beats reach from their baseline, in mV.
	tallest float64
}

func newStrip(h host.Host) *strip {
	s := &strip{host: h}
	s.picture = kit.NewPicture(s.draw)
	return s
}

func (s *strip) show(sample int64, lead int, limits raster.Range) {
	s.sample, s.lead, s.tallest = sample, lead, float64(max(limits.High, -limits.Low))
	s.picture.Refresh()
}

func (s *strip) draw(width, height int, scale float64) image.Image {
	record, labels, display, scene := s.host.Filtered(), s.host.Labels(), s.host.Display(), &s.scene
	if record == nil || s.lead >= len(record.Leads) {
		return image.Transparent
	}
	if scene.Source == nil || scene.Source.Record() != record {
		if scene.Source != nil {
			scene.Source.Close()
		}
		scene.Source = envelope.New(record, nil)
	}
	style := look.Paper(scale)
	scene.View = paper.Viewport{
		Speed: paper.StandardSpeed, Gain: s.host.Viewport().Gain, Duration: record.Seconds(),
		Width: max(float64(width)/style.Millimetre-paper.GutterWidth, 1),
	}.Around(record.SecondsAt(s.sample))
	if scene.View.Gain*s.tallest > headroom {
		scene.View = scene.View.Amplified(false)
	}
	scene.Lanes = []paper.Lane{paper.NewLane(record, s.lead, slices.Contains(display.Filters.Inverted, s.lead))}
	scene.Selected, scene.Clock, scene.Caption = []int64{s.sample}, display.Clock, scene.View.Describe()+"   "+display.Describe(record)
	scene.Unreadable, scene.Flutter = labels.Unreadable, labels.Flutter
	scene.Beats.Reset("Label")
	around := signal.Span{Start: record.SampleAt(scene.View.Start - 3), End: record.SampleAt(scene.View.End() + 3)}
	for _, beat := range labels.Within(around) {
		scene.Beats.Add(wording.Label(beat))
	}
	return s.drawing.Draw(width, height, scene, style)
}
