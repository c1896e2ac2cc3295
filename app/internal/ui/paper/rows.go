package paper

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/signal"
)

// letterRoom is the mean room a beat needs for letters to be drawn, in layout units.
const letterRoom = 11

// drawRow draws a row of labels: letters where they fit, and otherwise ticks.
func (s *Strip) drawRow(band image.Rectangle, row *Row, scene *Scene, primary bool) {
	s.Clip(band)
	s.Fill(band, s.style.Band)
	s.Fill(image.Rect(0, band.Max.Y-s.px(0.5), band.Max.X, band.Max.Y), s.style.Rule)
	baseline := band.Min.Y + s.px(17)
	s.Clip(image.Rect(0, band.Min.Y, s.layout.Left-s.px(2), band.Max.Y))
	s.Text(s.small, row.Title, s.px(6), baseline-s.px(1), s.style.Muted)

	plot := s.plot(band)
	s.Clip(plot)
	margin := s.px(letterRoom)
	first, end := row.indexAt(s.time.sampleAt(plot.Min.X-margin)), row.indexAt(s.time.sampleAt(plot.Max.X+margin))
	if (end-first)*margin > plot.Dx() {
		s.drawTicks(plot, row, scene, primary)
		return
	}
	for _, beat := range row.beats[first:end] {
		_, selected := slices.BinarySearch(scene.Selected, beat.Sample)
		s.drawLabel(band, beat, primary && selected, primary)
	}
	if primary {
		for i := max(first, 1); i <= min(end, len(row.beats)-1); i++ {
			s.drawInterval(baseline-s.px(1), signal.Span{Start: row.beats[i-1].Sample, End: row.beats[i].Sample}, scene)
		}
	}
}

// drawLabel draws a class's letter. A corrected label is a filled chip, a
// confirmed one a tinted chip, and a carried one an outlined chip.
func (s *Strip) drawLabel(band image.Rectangle, beat Beat, selected, primary bool) {
	x, baseline := s.time.x(beat.Sample), band.Min.Y+s.px(17)
	chip := image.Rect(x-s.px(8), band.Min.Y+s.px(3), x+s.px(8)+1, band.Min.Y+s.px(21))
	ink, letter := s.style.Classes[beat.Class], beat.Class.String()
	if beat.Absent {
		ink, letter = s.style.Muted, "–"
	}
	if selected {
		s.Fill(chip.Inset(-s.px(3)), raster.Faded(s.style.Accent, 72))
	}
	letterInk, after := ink, x+s.big.Width(letter)/2+s.px(1)
	switch {
	case beat.Corrected:
		s.Fill(chip, ink)
		letterInk, after = s.style.Band, chip.Max.X+s.px(1)
	case beat.Confirmed:
		s.Fill(chip, raster.Faded(ink, 56))
		after = chip.Max.X + s.px(1)
	case beat.Carried:
		s.Frame(chip, s.px(1), ink)
		after = chip.Max.X + s.px(1)
	}
	s.CenteredText(s.big, letter, x, baseline, letterInk)
	if !beat.Absent && beat.Code != beat.Class.Code() {
		after = s.Text(s.small, beat.Code.String(), after, baseline+s.px(3), ink) + s.px(1)
	}
	if beat.Differs && !primary {
		s.Text(s.big, "!", after+s.px(1), baseline, s.style.Alarm)
		s.Fill(image.Rect(chip.Min.X, band.Max.Y-s.px(3), chip.Max.X, band.Max.Y-s.px(1)), s.style.Alarm)
	}
}

// drawInterval prints the milliseconds between two beats, unless beats may
// have been missed between them.
func (s *Strip) drawInterval(baseline int, between signal.Span, scene *Scene) {
	if between.Overlaps(scene.Unreadable) || between.Overlaps(scene.Flutter) {
		return
	}
	var buffer [20]byte
	text := strconv.AppendInt(buffer[:0], int64(math.Round(float64(between.End-between.Start)/s.time.rate*1000)), 10)
	left, right := s.time.x(between.Start), s.time.x(between.End)
	if right-left >= s.small.Width(string(text))+s.px(18) {
		s.CenteredText(s.small, string(text), (left+right+1)/2, baseline, s.style.Muted)
	}
}

func (s *Strip) drawTicks(band image.Rectangle, row *Row, scene *Scene, primary bool) {
	band.Min.Y, band.Max.Y = band.Min.Y+s.px(3), band.Max.Y-s.px(3)
	if primary {
		s.ticks(s.time, scene.Selected, band.Inset(-s.px(2)), raster.Mix(s.style.Band, s.style.Accent, 0.4))
	}
	low := image.Rect(band.Min.X, band.Max.Y-s.px(4), band.Max.X, band.Max.Y)
	s.ticks(s.time, row.byClass[signal.N], low, raster.Mix(s.style.Band, s.style.Classes[signal.N], 0.4))
	for _, class := range [...]signal.Class{signal.Q, signal.F, signal.S, signal.V} {
		s.ticks(s.time, row.byClass[class], band, s.style.Classes[class])
	}
	if !primary {
		s.ticks(s.time, row.differing, low.Add(image.Pt(0, s.px(2))), s.style.Alarm)
	}
}

// ticks fills each run of columns of a band that hold one of the samples.
func (s *sheet) ticks(time timeScale, samples []int64, band image.Rectangle, ink color.NRGBA) {
	width := s.px(1)
	run := image.Rectangle{Min: band.Min, Max: image.Pt(band.Min.X, band.Max.Y)}
	for x := band.Min.X; x < band.Max.X; {
		i, _ := slices.BinarySearch(samples, time.sampleAt(x))
		if samples = samples[i:]; len(samples) == 0 {
			break
		}
		x = max(x, time.x(samples[0]))
		if x > run.Max.X {
			s.Fill(run, ink)
			run.Min.X = x
		}
		x += width
		run.Max.X = x
	}
	s.Fill(run, ink)
}
