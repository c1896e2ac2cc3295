package strip

import (
	"image/color"
	"math"
	"sort"
	"strconv"
	"strings"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/palette"
	"ecgdesk/signal"
)

// ruler turns the times of one line into places on the page.
type ruler struct{ left, from, seconds, speed float64 }

func (r ruler) x(seconds float64) float64 { return r.left + (seconds-r.from)*r.speed }

func (r ruler) right() float64 { return r.left + r.seconds*r.speed }

func (s Strip) labelHeight() float64 {
	if len(s.Marks) == 0 && s.Highlight == (signal.Span{}) {
		return 0
	}
	return 4.5
}

// marksOn returns the marks of one line.
func (s Strip) marksOn(line ruler) []signal.Annotation {
	firstFrom := func(seconds float64) int {
		return sort.Search(len(s.Marks), func(i int) bool { return s.Record.SecondsAt(s.Marks[i].Sample) >= seconds })
	}
	return s.Marks[firstFrom(line.from):firstFrom(line.from+line.seconds)]
}

// drawLabels writes above the paper's top edge, and notes just within it.
func (s Strip) drawLabels(sheet *figure.Sheet, line ruler, top float64) {
	start, end := line.x(s.Record.SecondsAt(s.Highlight.Start)), line.x(s.Record.SecondsAt(s.Highlight.End))
	if start, end = max(start, line.left), min(end, line.right()); start < end {
		sheet.FillRect(figure.Muted, figure.Rect{X: start, Y: top - 0.7, W: end - start, H: 0.7})
	}
	previous, noteEnd := math.NaN(), 0.0
	for _, mark := range s.marksOn(line) {
		x := line.x(s.Record.SecondsAt(mark.Sample))
		class, isBeat := mark.Code.Class()
		if !isBeat {
			if note := strings.Trim(mark.Note, "\x00"); note != "" && x >= noteEnd && line.right()-x > bigBox {
				noteEnd = x + 1 + sheet.Text(noteFont, figure.Pt(x, top+2.6), noteFont.Fit(note, line.right()-x))
			}
			if mark.Code == signal.CodeNoise && mark.Subtype < 0 || mark.Code == signal.CodeFlutterOn {
				previous = math.NaN()
			}
			continue
		}
		font := figure.Font{Size: 7.5, Bold: class != signal.N, Color: classInk(sheet, class), Align: figure.Centre}
		if class != signal.N || !(x-previous < 2) {
			sheet.Text(font, figure.Pt(x, top-1.4), mark.Code.String())
		}
		if s.Intervals && x-previous > 7 {
			milliseconds := strconv.Itoa(int(math.Round(1000 * (x - previous) / line.speed)))
			sheet.Text(figure.Font{Size: 6, Color: figure.Muted, Align: figure.Centre}, figure.Pt((x+previous)/2, top-1.4), milliseconds)
		}
		previous = x
	}
}

func classInk(sheet *figure.Sheet, class signal.Class) color.NRGBA {
	if sheet.Mono {
		return figure.Ink
	}
	return palette.Class(class, false)
}

// drawAxis marks round times below the paper.
func (s Strip) drawAxis(sheet *figure.Sheet, line ruler, paper figure.Rect) {
	const leastGap = 20
	step := 3600.0
	for _, round := range []float64{1800, 600, 300, 60, 30, 10, 5, 2, 1, 0.5, 0.2, 0.1} {
		if round*line.speed >= leastGap {
			step = round
		}
	}
	for tick := math.Ceil(line.from/step - 1e-6); line.x(tick*step) < line.right()+1e-6; tick++ {
		x, text := line.x(tick*step), s.time(tick*step, decimalsOf(step))
		sheet.Line(figure.Pen{Color: figure.Muted, Width: 0.15}, figure.Pt(x, paper.Bottom()), figure.Pt(x, paper.Bottom()+0.9))
		sheet.Text(noteFont.Aligned(figure.Centre), figure.Pt(min(x, paper.Right()-noteFont.Width(text)/2), paper.Bottom()+3.2), text)
	}
}
