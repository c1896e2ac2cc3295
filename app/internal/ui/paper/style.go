package paper

import (
	"image"
	"math"

	"golang.org/x/image/font/opentype"

	"ecgdesk/app/internal/ui/raster"
)

// Style is how a drawing looks on one screen.
type Style struct {
	Colors
	Regular, Bold *opentype.Font
	// Scale is device pixels to a layout unit, which sizes text and lines.
	Scale float64
	// Millimetre is device pixels to a millimetre of paper.
	Millimetre float64
}

// Sizes in layout units.
const (
	rowHeight  = 24
	axisHeight = 22
	smallText  = 11
	labelText  = 14
	traceWidth = 1.35
)

// GutterWidth holds the calibration pulse, in mm.
const GutterWidth = 15

// Sheet is a canvas with the fonts of a style. The zero value is ready for
// [Sheet.Prepare].
type Sheet struct {
	raster.Canvas
	Style             Style
	Small, Title, Big *raster.Font
	// offset is added to every time on the axis: the time of day at the start.
	offset float64
	clock  bool
}

// Prepare begins a picture.
func (s *Sheet) Prepare(width, height int, style Style) {
	if style.Scale != s.Style.Scale || style.Regular != s.Style.Regular || style.Bold != s.Style.Bold {
		s.Small = raster.NewFont(style.Regular, smallText*style.Scale)
		s.Title = raster.NewFont(style.Bold, (smallText+1)*style.Scale)
		s.Big = raster.NewFont(style.Bold, labelText*style.Scale)
	}
	s.Style = style
	s.Resize(width, height)
}

// Px converts layout units to whole pixels.
func (s *Sheet) Px(units float64) int { return s.Style.Px(units) }

// Px converts layout units to whole pixels.
func (s Style) Px(units float64) int { return max(1, int(math.Round(units*s.Scale))) }

// Layout is where the parts of a frame lie, in pixels.
type Layout struct {
	Labels, Reference, Paper, Axis image.Rectangle
	// Left is the x of the viewport's start. The gutter lies before it.
	Left int
}

// LayOut divides a frame of the given size.
func (s Style) LayOut(width, height int, withReference bool) Layout {
	layout := Layout{Left: int(math.Round(GutterWidth * s.Millimetre))}
	layout.Labels = image.Rect(0, 0, width, s.Px(rowHeight))
	top := layout.Labels.Max.Y
	if withReference {
		layout.Reference = layout.Labels.Add(image.Pt(0, top))
		top = layout.Reference.Max.Y
	}
	bottom := max(top, height-s.Px(axisHeight))
	layout.Paper, layout.Axis = image.Rect(0, top, width, bottom), image.Rect(0, bottom, width, max(bottom, height))
	return layout
}

// timeScale converts between time and x.
type timeScale struct {
	// origin is the x of time zero. It is whole, so that panning moves the
	// picture and does not make it shimmer.
	origin    float64
	perSecond float64
	rate      float64
}

func (t timeScale) xOfTime(seconds float64) int {
	const limit = 1 << 24
	return int(math.Floor(min(max(t.origin+seconds*t.perSecond, -limit), limit)))
}

func (t timeScale) x(sample int64) int { return t.xOfTime(float64(sample) / t.rate) }

func (t timeScale) timeAt(x int) float64 { return (float64(x) - t.origin) / t.perSecond }

func (t timeScale) sampleAt(x int) int64 { return int64(math.Ceil(t.timeAt(x) * t.rate)) }
