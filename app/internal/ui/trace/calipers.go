package trace

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/signal"
)

// calipers are two points on the paper.
type calipers struct {
	shown, marching bool
	from, to        point
}

// point keeps its time, so that it stays with the trace in a pan or a zoom.
type point struct {
	seconds float64
	y       float32
}

func (c calipers) seconds() float64 { return math.Abs(c.to.seconds - c.from.seconds) }

// reading gives the interval, its rate, and the height in the given units.
func (c calipers) reading(perUnit float64, units string) string {
	const shortestCycle = 0.15 // seconds; a rate for anything shorter would mislead
	text := fmt.Sprintf("%.0f ms", 1000*c.seconds())
	if c.seconds() >= shortestCycle {
		text += fmt.Sprintf("   %.0f/min", 60/c.seconds())
	}
	if height := math.Abs(float64(c.to.y - c.from.y)); height >= 1 {
		text += fmt.Sprintf("   %.2f %s", height*perUnit, units)
	}
	return text
}

func (v *view) setCalipers(c calipers) {
	v.calipers = c
	v.sheet.placeMarkers()
}

// toggleCalipers opens them from the cursor to the next beat.
func (v *view) toggleCalipers() {
	if v.calipers.shown {
		v.setCalipers(calipers{})
		return
	}
	record, beats, from := v.host.Record(), v.host.Labels().Beats, v.cursor()
	if i, ok := v.host.Labels().Nearest(from); ok && !v.cursorShows() && v.visible().Contains(beats[i].Sample) {
		from = beats[i].Sample
	}
	to, found := v.beatsWhere(anyBeat)(from, 1)
	if !found || !v.visible().Contains(to) {
		to = from + record.SampleAt(v.host.Viewport().Length()/10)
	}
	y := float32(v.sheet.layout().Baseline(0, max(len(v.scene.Lanes), 1), v.millimetre))
	v.setCalipers(calipers{shown: true, from: point{record.SecondsAt(from), y}, to: point{record.SecondsAt(to), y}})
	v.host.Say("Drag on the paper to measure, or drag a leg. M marches the calipers; Escape puts them away.")
}

func (v *view) marchCalipers() {
	if !v.calipers.shown {
		v.toggleCalipers()
	}
	c := v.calipers
	c.marching = !c.marching
	v.setCalipers(c)
}

// openCalipers moves the second point by steps of a quarter of a millimetre.
func (v *view) openCalipers(across, up float64) {
	const step = 0.25
	c := v.calipers
	c.to.seconds += across * step / v.host.Viewport().Speed
	c.to.y -= float32(up * step * v.millimetre)
	v.setCalipers(c)
}

// dragCalipers moves the leg under the pointer, or both by their bar, or else measures anew.
func (s *sheet) dragCalipers(from fyne.Position) func(fyne.Position) {
	v, before := s.view, s.view.calipers
	at := func(p fyne.Position) point {
		area := s.layout().Paper
		return point{s.timeAt(p.X), min(max(p.Y, float32(area.Min.Y)), float32(area.Max.Y))}
	}
	near := func(a, b float32) bool { return max(a-b, b-a) <= grabReach/2 }
	first, second := s.xOf(before.from.seconds), s.xOf(before.to.seconds)
	return func(to fyne.Position) {
		c, moved := before, float64(to.X-from.X)/s.perSecond()
		switch {
		case near(from.X, second):
			c.to.seconds += moved
		case near(from.X, first):
			c.from.seconds += moved
		case near(from.Y, before.from.y) && from.X > min(first, second) && from.X < max(first, second):
			c.from, c.to = point{c.from.seconds + moved, at(to).y}, point{c.to.seconds + moved, at(to).y + c.to.y - c.from.y}
		default:
			c.from, c.to = at(from), at(to)
		}
		v.setCalipers(c)
	}
}

// caliperLegs are the objects that show the calipers.
type caliperLegs struct {
	content *fyne.Container
	// solid holds the two legs and the two bars.
	solid   [4]*canvas.Rectangle
	march   *fyne.Container
	reading *kit.Text
}

func newCaliperLegs() *caliperLegs {
	l := &caliperLegs{march: container.NewWithoutLayout(), reading: kit.NewHeading("")}
	l.reading.Color, l.reading.Fill = theme.ColorNameForegroundOnPrimary, theme.ColorNamePrimary
	l.content = container.NewWithoutLayout(l.march)
	for i := range l.solid {
		l.solid[i] = &canvas.Rectangle{}
		l.content.Add(l.solid[i])
	}
	l.content.Add(l.reading)
	l.content.Hidden = true
	return l
}

func (l *caliperLegs) color() {
	for _, part := range l.solid {
		part.FillColor = look.Color(theme.ColorNamePrimary)
	}
	l.march.Objects = nil
}

func (l *caliperLegs) place(s *sheet, c calipers) {
	if kit.SetVisible(l.content, c.shown); !c.shown {
		return
	}
	area := s.layout().Paper
	top, bottom := float32(area.Min.Y), float32(area.Max.Y)
	first, second := s.xOf(c.from.seconds), s.xOf(c.to.seconds)
	left, right := min(first, second), max(first, second)
	for i, p := range [...]point{c.from, c.to} {
		x := s.xOf(p.seconds)
		s.box(l.solid[i], x-0.5, top, x+0.5, bottom)
		s.box(l.solid[2+i], left, p.y-0.5, right, p.y+0.5)
	}
	l.placeMarch(s, c, top, bottom)

	l.reading.SetText(c.reading(s.valueScale(c.from.y)))
	size := l.reading.MinSize()
	l.reading.Resize(size)
	x := min(max((left+right-size.Width)/2, s.view.gutter()), s.Size().Width-size.Width)
	l.reading.Move(fyne.NewPos(x, min(max(c.from.y, c.to.y)+36, bottom-size.Height-24)))
}

// placeMarch repeats the interval across the sheet, both ways.
func (l *caliperLegs) placeMarch(s *sheet, c calipers, top, bottom float32) {
	const closest = 6 // layout units
	used := 0
	if step := c.seconds(); c.marching && step*s.perSecond() >= closest {
		viewport := s.view.scene.View
		for n := math.Ceil((viewport.Start - c.from.seconds) / step); c.from.seconds+n*step <= viewport.End(); n++ {
			if used == len(l.march.Objects) {
				l.march.Add(canvas.NewRectangle(raster.Faded(look.Color(theme.ColorNamePrimary), 130)))
			}
			x := s.xOf(c.from.seconds + n*step)
			s.box(l.march.Objects[used], x-0.5, top, x+0.5, bottom)
			used++
		}
	}
	for _, spare := range l.march.Objects[used:] {
		kit.SetVisible(spare, false)
	}
}

// valueScale returns what one layout unit stands for in the lane at y.
func (s *sheet) valueScale(y float32) (perUnit float64, units string) {
	scene, layout := &s.view.scene, s.layout()
	for i, lane := range scene.Lanes {
		if area := layout.LaneArea(i, len(scene.Lanes)); !lane.IsECG && int(y) >= area.Min.Y && int(y) < area.Max.Y {
			return s.strip.LaneRange(lane.Lead) / float64(area.Dy()), scene.Source.Record().Leads[lane.Lead].Units
		}
	}
	return 1 / (scene.View.Gain * s.view.millimetre), signal.Millivolts
}
