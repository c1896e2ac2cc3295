package paper

import (
	"image"
	"image/color"
	"sort"

	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/signal"
)

// drawCaptions writes on the paper what the marks and stretches mean.
func (s *Strip) drawCaptions(scene *Scene) {
	plot := s.plot(s.layout.Paper)
	s.Clip(plot)
	top, bottom := plot.Min.Y+s.Px(15), plot.Max.Y-s.Px(7)
	s.drawFlags(scene.Beats.Flags, plot, top, s.Style.Accent)
	s.drawFlags(scene.Reference.Flags, plot, top+s.Px(17), s.Style.Muted)
	s.nameSpans(scene.Unreadable, "Unreadable", plot, top+s.Px(34), s.Style.Text)
	s.nameSpans(scene.Flutter, "Possible VT or VF, check", plot, top+s.Px(34), s.Style.Alarm)
	for _, kept := range scene.Kept {
		left, right := s.time.x(kept.Start), s.time.x(kept.End)
		s.Fill(image.Rect(left, plot.Max.Y-s.Px(3), right+1, plot.Max.Y), s.Style.Accent)
		if left = max(left, plot.Min.X) + s.Px(4); right-left > s.Px(40) {
			s.tag(s.Small, kept.Caption, left, bottom, s.Style.Accent)
		}
	}
	s.tag(s.Small, scene.Caption, plot.Max.X-s.Small.Width(scene.Caption)-s.Px(8), bottom, s.Style.Text)
}

// drawFlags writes each mark's text at its time. One that would run into the one
// before is left out, unless they lie so close that no zoom would part them.
func (s *Strip) drawFlags(flags []Flag, plot image.Rectangle, baseline int, ink color.NRGBA) {
	const together, mostTogether = 0.5, 4 // seconds, marks
	for x := plot.Min.X; x < plot.Max.X; {
		from := s.time.sampleAt(x)
		flags = flags[sort.Search(len(flags), func(i int) bool { return flags[i].Sample >= from }):]
		if len(flags) == 0 {
			return
		}
		x = max(x, s.time.x(flags[0].Sample))
		end := s.tag(s.Small, flags[0].Text, x+s.Px(4), baseline, ink)
		for i := 1; i < min(len(flags), mostTogether) && float64(flags[i].Sample-flags[0].Sample) <= together*s.time.rate &&
			s.time.x(flags[i].Sample) < end+s.Px(6); i++ {
			if flags[i].Text != flags[i-1].Text {
				end = s.tag(s.Small, flags[i].Text, s.tag(s.Small, "·", end+s.Px(5), baseline, ink)+s.Px(5), baseline, ink)
			}
		}
		s.Fill(image.Rect(x, baseline-s.Px(12), x+s.Px(1), baseline+s.Px(4)), ink)
		x = end + s.Px(6)
	}
}

func (s *Strip) nameSpans(spans []signal.Span, name string, plot image.Rectangle, baseline int, ink color.NRGBA) {
	free := plot.Min.X
	eachSpan(s.time, spans, plot, func(area image.Rectangle) {
		if area.Dx() > s.Px(24) && area.Min.X >= free {
			free = s.tag(s.Title, name, area.Min.X+s.Px(6), baseline, ink)
		}
	})
}

// tag writes text on a patch of clean paper, and returns the x at which it ends.
func (s *Sheet) tag(font *raster.Font, text string, x, baseline int, ink color.NRGBA) int {
	if text != "" {
		patch := image.Rect(x-s.Px(3), baseline-s.Px(12), x+font.Width(text)+s.Px(3), baseline+s.Px(4))
		s.Fill(patch, raster.Faded(s.Style.Paper, 216))
	}
	return s.Text(font, text, x, baseline, ink)
}
