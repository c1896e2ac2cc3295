package paper

import (
	"image"
	"image/color"
	"math"
	"sort"

	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/signal"
)

// fineGridSpeed is the slowest speed at which millimetre boxes help, in mm/s.
const fineGridSpeed = 5

// Strip draws scenes into one image. The zero value is ready.
type Strip struct {
	Sheet
	layout  Layout
	time    timeScale
	levels  []level // by lead
	levelOf *signal.Record
	samples []float32
	ranges  []raster.Range
}

// Draw returns a frame, which the next one overwrites.
func (s *Strip) Draw(width, height int, scene *Scene, style Style) *image.RGBA {
	record := scene.Source.Record()
	s.Prepare(width, height, style)
	s.setClock(record, scene.Clock)
	s.layout = style.LayOut(width, height, scene.Reference.Title != "")
	perSecond := scene.View.Speed * style.Millimetre
	s.time = timeScale{float64(s.layout.Left) - math.Round(scene.View.Start*perSecond), perSecond, record.Rate}
	if s.levelOf != record {
		s.levels, s.levelOf = make([]level, len(record.Leads)), record
	}

	s.drawGrid(scene.View.Speed >= fineGridSpeed)
	s.Clip(s.plot(s.layout.Paper))
	s.washSpans(s.time, scene.Unreadable, s.layout.Paper, raster.Faded(style.Muted, 56))
	s.washSpans(s.time, scene.Flutter, s.layout.Paper, raster.Faded(style.Alarm, 36))
	s.drawLanes(scene)
	s.drawCaptions(scene)
	s.drawRow(s.layout.Labels, &scene.Beats, scene, true)
	if !s.layout.Reference.Empty() {
		s.drawRow(s.layout.Reference, &scene.Reference, scene, false)
	}
	s.drawAxis(s.layout.Axis, s.layout.Left, s.time, scene.View.Duration)
	return s.Image()
}

// plot returns the part of a band that lies right of the gutter.
func (s *Strip) plot(band image.Rectangle) image.Rectangle {
	band.Min.X = min(s.layout.Left, band.Max.X)
	return band
}

// drawGrid paints one pixel row of each kind and copies it down the paper.
func (s *Strip) drawGrid(fine bool) {
	area, mm := s.layout.Paper, s.Style.Millimetre
	s.Clip(area)
	inks := [...]color.NRGBA{s.Style.Paper, s.Style.MinorGrid, s.Style.MajorGrid}
	if !fine {
		inks[1], inks[2] = inks[0], inks[1]
	}
	painted := [...]int{-1, -1, -1}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		kind := s.gridKind(float64(y-area.Min.Y), mm)
		if painted[kind] >= 0 {
			s.CopyRow(y, painted[kind])
			continue
		}
		painted[kind] = y
		row := image.Rect(area.Min.X, y, area.Max.X, y+1)
		s.Fill(row, inks[kind])
		if !fine {
			s.tickColumns(row)
			continue
		}
		for x := row.Min.X; x < row.Max.X; x++ {
			// The gutter's boxes stand still; the rest move with time.
			from := s.time.origin
			if x < s.layout.Left {
				from = 0
			}
			if across := s.gridKind(float64(x)-from, mm); across > kind {
				s.Fill(image.Rect(x, y, x+1, y+1), inks[across])
			}
		}
	}
	s.Fill(image.Rect(s.layout.Left, area.Min.Y, s.layout.Left+s.Px(0.5), area.Max.Y), s.Style.MajorGrid)
}

// gridKind tells whether the pixel at an offset is paper (0), a 1 mm line (1)
// or a 5 mm line (2).
func (s *Strip) gridKind(offset, mm float64) int {
	line := math.Floor((offset + 0.5) / mm)
	into := offset - math.Ceil(line*mm-0.5)
	switch {
	case int64(line)%5 == 0 && into < math.Floor(max(1, s.Style.Scale)):
		return 2
	case into < 1:
		return 1
	}
	return 0
}

// tickColumns continues the axis's ticks up the paper.
func (s *Strip) tickColumns(row image.Rectangle) {
	step := s.tickStep(s.time)
	for tick := math.Ceil((s.time.timeAt(s.layout.Left) + s.offset) / step); ; tick++ {
		x := s.time.xOfTime(tick*step - s.offset)
		if x >= row.Max.X {
			return
		}
		s.Fill(image.Rect(x, row.Min.Y, x+s.Px(0.5), row.Max.Y), s.Style.MajorGrid)
	}
}

// eachSpan calls draw with the columns of each visible span, skipping those
// that fall into columns already drawn.
func eachSpan(time timeScale, spans []signal.Span, band image.Rectangle, draw func(area image.Rectangle)) {
	for x := band.Min.X; x < band.Max.X; {
		from := time.sampleAt(x)
		spans = spans[sort.Search(len(spans), func(i int) bool { return spans[i].End > from }):]
		if len(spans) == 0 {
			return
		}
		left := max(x, time.x(spans[0].Start))
		x = max(left+1, time.x(spans[0].End))
		draw(image.Rect(left, band.Min.Y, x, band.Max.Y).Intersect(band))
		spans = spans[1:]
	}
}

func (s *Sheet) washSpans(time timeScale, spans []signal.Span, band image.Rectangle, ink color.NRGBA) {
	eachSpan(time, spans, band, func(area image.Rectangle) { s.Fill(area, ink) })
}
