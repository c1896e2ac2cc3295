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
	s.Fill(band, s.Style.Band)
	s.Fill(image.Rect(0, band.Max.Y-s.Px(0.5), band.Max.X, band.Max.Y), s.Style.Rule)
	baseline := band.Min.Y + s.Px(17)
	s.Clip(image.Rect(0, band.Min.Y, s.layout.Left-s.Px(8), band.Max.Y))
	s.Text(s.Small, row.Title, s.Px(6), baseline-s.Px(1), s.Style.Muted)

	plot := s.plot(band)
	s.Clip(plot)
	margin := s.Px(letterRoom)
	first, end := row.indexAt(s.time.sampleAt(plot.Min.X)), row.indexAt(s.time.sampleAt(plot.Max.X+margin))
	if (end-first)*margin > plot.Dx() {
		s.drawTicks(plot, row, scene, primary)
		return
	}
	s.Clip(band) // The first letter may reach into the gutter.
	for _, beat := range row.beats[first:end] {
		_, selected := slices.BinarySearch(scene.Selected, beat.Sample)
		s.drawLabel(band, beat, primary && selected, primary)
	}
	if primary {
		for i := max(first, 1); i <= min(end, len(row.beats)-1); i++ {
			s.drawInterval(baseline-s.Px(1), signal.Span{Start: row.beats[i-1].Sample, End: row.beats[i].Sample}, scene)
		}
	}
}

func (s *Strip) drawLabel(band image.Rectangle, beat Beat, selected, primary bool) {
	x, baseline := s.time.x(beat.Sample), band.Min.Y+s.Px(17)
	if selected {
		s.Fill(image.Rect(x-s.Px(11), band.Min.Y, x+s.Px(11)+1, band.Max.Y), raster.Faded(s.Style.Accent, 72))
	}
	after := s.Label(beat, x, baseline)
	if beat.Differs && !primary {
		s.Text(s.Big, "!", after+s.Px(1), baseline, s.Style.Alarm)
		s.Fill(image.Rect(x-s.Px(8), band.Max.Y-s.Px(3), x+s.Px(8)+1, band.Max.Y-s.Px(1)), s.Style.Alarm)
	}
}

// Label draws a beat's letter with its middle at x, and returns the x at which
// it ends. A corrected label is a filled chip, a confirmed one a tinted chip,
// and a carried one an outlined chip.
func (s *Sheet) Label(beat Beat, x, baseline int) int {
	chip := image.Rect(x-s.Px(8), baseline-s.Px(14), x+s.Px(8)+1, baseline+s.Px(4))
	ink, letter := s.Style.Classes[beat.Class], beat.Class.String()
	if beat.Absent {
		ink, letter = s.Style.Muted, "–"
	}
	letterInk, after := ink, chip.Max.X+s.Px(1)
	switch {
	case beat.Corrected:
		s.Fill(chip, ink)
		letterInk = s.Style.Band
	case beat.Confirmed:
		s.Fill(chip, raster.Faded(ink, 56))
	case beat.Carried:
		s.Frame(chip, s.Px(1), ink)
	default:
		after = x + s.Big.Width(letter)/2 + s.Px(1)
	}
	s.CenteredText(s.Big, letter, x, baseline, letterInk)
	if !beat.Absent && beat.Code != beat.Class.Code() {
		after = s.Text(s.Small, beat.Code.String(), after, baseline+s.Px(3), ink) + s.Px(1)
	}
	return after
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
	width := s.Small.Width(string(text))
	// A number that the edge cut short would read as another.
	if x := (left + right + 1 - width) / 2; right-left >= width+s.Px(18) && x >= s.layout.Left && x+width <= s.Bounds().Max.X {
		s.Text(s.Small, string(text), x, baseline, s.Style.Muted)
	}
}

func (s *Strip) drawTicks(band image.Rectangle, row *Row, scene *Scene, primary bool) {
	band.Min.Y, band.Max.Y = band.Min.Y+s.Px(3), band.Max.Y-s.Px(3)
	if primary {
		s.ticks(scene.Selected, band.Inset(-s.Px(2)), raster.Mix(s.Style.Band, s.Style.Accent, 0.4))
	}
	low := image.Rect(band.Min.X, band.Max.Y-s.Px(4), band.Max.X, band.Max.Y)
	s.ticks(row.byClass[signal.N], low, raster.Mix(s.Style.Band, s.Style.Classes[signal.N], 0.4))
	for _, class := range [...]signal.Class{signal.Q, signal.F, signal.S, signal.V} {
		s.ticks(row.byClass[class], band, s.Style.Classes[class])
	}
	if !primary {
		s.ticks(row.differing, low.Add(image.Pt(0, s.Px(2))), s.Style.Alarm)
	}
}

// ticks fills each run of columns of a band that hold one of the samples.
func (s *Strip) ticks(samples []int64, band image.Rectangle, ink color.NRGBA) {
	width := s.Px(1)
	run := image.Rectangle{Min: band.Min, Max: image.Pt(band.Min.X, band.Max.Y)}
	for x := band.Min.X; x < band.Max.X; {
		i, _ := slices.BinarySearch(samples, s.time.sampleAt(x))
		if samples = samples[i:]; len(samples) == 0 {
			break
		}
		x = max(x, s.time.x(samples[0]))
		if x > run.Max.X {
			s.Fill(run, ink)
			run.Min.X = x
		}
		x += width
		run.Max.X = x
	}
	s.Fill(run, ink)
}
