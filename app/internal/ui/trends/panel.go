package trends

import (
	"cmp"
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/app/internal/ui/surface"
	"ecgdesk/signal"
)

// panel is a chart under a title, with a remark that follows the pointer.
type panel struct {
	surface.Board
	object  fyne.CanvasObject
	surface *surface.Surface
	remark  *kit.Text
	hint    string
}

// newPanel calls draw only while the view has findings. Tool may be nil.
func newPanel(v *View, title, hint string, tool fyne.CanvasObject, draw func()) *panel {
	p := &panel{remark: kit.NewCaption(hint), hint: hint}
	p.remark.Shrinks = true
	p.surface = surface.New(func(width, height int, scale float64) image.Image {
		p.Prepare(width, height, look.Paper(scale))
		if p.Fill(p.Bounds(), p.Style.Band); v.findings != nil {
			draw()
		}
		return p.Image()
	})
	p.object = framed(container.NewBorder(nil, nil, kit.NewHeading(title), tool, p.remark), p.surface)
	return p
}

// framed puts a heading above a part, on a card of its own.
func framed(heading, content fyne.CanvasObject) fyne.CanvasObject {
	card := container.NewStack(kit.NewFill(look.Panel), kit.NewTightBorder(container.NewPadded(heading), nil, nil, nil, content))
	return container.New(layout.NewCustomPaddedLayout(2, 2, 2, 2), card)
}

// say shows a remark, or the hint in place of an empty one.
func (p *panel) say(remark string) { p.remark.SetText(cmp.Or(remark, p.hint)) }

// follow says what describe makes of each place under the pointer.
func (p *panel) follow(v *View, describe func(image.Point) string) {
	p.surface.OnHover = func(at image.Point, inside bool) {
		if !inside || v.findings == nil {
			p.say("")
			return
		}
		p.say(describe(at))
	}
}

// classInk mutes normal beats, so that ectopic ones stand out.
func (p *panel) classInk(class signal.Class) color.NRGBA {
	if class == signal.N {
		return raster.Mix(p.Style.Band, p.Style.Classes[class], 0.6)
	}
	return p.Style.Classes[class]
}

// drawLegend names the classes that occur, from the right of an area's top.
func (p *panel) drawLegend(area image.Rectangle, counts [signal.ClassCount]int) {
	x := area.Max.X - p.Px(2)
	for class := signal.Q + 1; class > 0; class-- {
		if counts[class-1] > 0 {
			p.RightText((class - 1).String(), x, area.Min.Y+p.Px(11), p.Style.Classes[class-1])
			x -= p.Px(13)
		}
	}
}

// axis maps values to pixels along one side of a chart.
type axis struct {
	low, high float64
	from, to  int
}

func (a axis) pixel(value float64) int {
	return a.from + int(math.Round(min(max((value-a.low)/(a.high-a.low), 0), 1)*float64(a.to-a.from)))
}

func (a axis) value(pixel int) float64 {
	if a.to == a.from {
		return a.low
	}
	return a.low + float64(pixel-a.from)/float64(a.to-a.from)*(a.high-a.low)
}

func (p *panel) acrossLine(area image.Rectangle, y int, label string) {
	p.Fill(image.Rect(area.Min.X, y, area.Max.X, y+p.Px(0.5)), p.Grid())
	p.RightText(label, area.Min.X-p.Px(5), y+p.Px(4), p.Style.Muted)
}

func (p *panel) downLine(area image.Rectangle, x int, label string) {
	p.Fill(image.Rect(x, area.Min.Y, x+p.Px(0.5), area.Max.Y+p.Px(3)), p.Grid())
	half := p.Small.Width(label) / 2
	p.CenteredText(p.Small, label, min(x, p.Bounds().Max.X-half-p.Px(3)), area.Max.Y+p.Px(14), p.Style.Muted)
}
