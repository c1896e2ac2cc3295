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
	top, bottom := plot.Min.Y+s.px(15), plot.Max.Y-s.px(7)
	s.drawFlags(scene.Beats.Flags, plot, top, s.style.Accent)
	s.drawFlags(scene.Reference.Flags, plot, top+s.px(17), s.style.Muted)
	s.nameSpans(scene.Unreadable, "Unreadable", plot, top+s.px(34), s.style.Text)
	s.nameSpans(scene.Flutter, "Possible VT or VF, check", plot, top+s.px(34), s.style.Alarm)
	for _, kept := range scene.Kept {
		left, right := s.time.x(kept.Start), s.time.x(kept.End)
		s.Fill(image.Rect(left, plot.Max.Y-s.px(3), right+1, plot.Max.Y), s.style.Accent)
		if left = max(left, plot.Min.X) + s.px(4); right-left > s.px(40) {
			s.tag(s.small, kept.Caption, left, bottom, s.style.Accent)
		}
	}
	s.tag(s.small, scene.Caption, plot.Max.X-s.small.Width(scene.Caption)-s.px(8), bottom, s.style.Text)
}

// drawFlags writes each mark's text at its time, leaving out those that would
// run into the one before.
func (s *Strip) drawFlags(flags []Flag, plot image.Rectangle, baseline int, ink color.NRGBA) {
	for x := plot.Min.X; x < plot.Max.X; {
		from := s.time.sampleAt(x)
		flags = flags[sort.Search(len(flags), func(i int) bool { return flags[i].Sample >= from }):]
		if len(flags) == 0 {
			return
		}
		x = max(x, s.time.x(flags[0].Sample))
		end := s.tag(s.small, flags[0].Text, x+s.px(4), baseline, ink)
		s.Fill(image.Rect(x, baseline-s.px(12), x+s.px(1), baseline+s.px(4)), ink)
		x = end + s.px(6)
	}
}

func (s *Strip) nameSpans(spans []signal.Span, name string, plot image.Rectangle, baseline int, ink color.NRGBA) {
	free := plot.Min.X
	eachSpan(s.time, spans, plot, func(area image.Rectangle) {
		if area.Dx() > s.px(24) && area.Min.X >= free {
			free = s.tag(s.title, name, area.Min.X+s.px(6), baseline, ink)
		}
	})
}

// tag writes text on a patch of clean paper, and returns the x at which it ends.
func (s *sheet) tag(font *raster.Font, text string, x, baseline int, ink color.NRGBA) int {
	if text != "" {
		patch := image.Rect(x-s.px(3), baseline-s.px(12), x+font.Width(text)+s.px(3), baseline+s.px(4))
		s.Fill(patch, raster.Faded(s.style.Paper, 216))
	}
	return s.Text(font, text, x, baseline, ink)
}
