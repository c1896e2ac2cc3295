package compare

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/sidebyside"
	"ecgdesk/app/internal/ui/closeup"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/surface"
)

const differencesTour = "Beats on which the models differ"

// differencesPane lists the beats on which the models differ, beside the trace of the chosen one.
type differencesPane struct {
	host    host.Host
	content *fyne.Container
	title   *kit.Text
	list    *grid
	// left is the list's share of the width, which is no more than it needs.
	left    kit.Share
	strip   *surface.Surface
	drawing closeup.Drawing

	outcome sidebyside.Outcome
	chosen  int
}

func newDifferencesPane(h host.Host, link fyne.CanvasObject) *differencesPane {
	d := &differencesPane{host: h, title: kit.NewHeading(""), list: newGrid(h), left: kit.Share{Fraction: 0.6}}
	d.strip = surface.New(d.draw)
	d.strip.OnTap = func(image.Point) { d.visit() }
	heading := headed(d.title, "Up and Down step through them; Enter opens the trace.", link)
	d.content = kit.NewTightBorder(heading, nil, nil, nil, kit.NewShared(d.strip, d.list.Grid, kit.Left, &d.left))
	return d
}

func (d *differencesPane) show(outcome sidebyside.Outcome, baseline string) {
	const scrollBar = 16 // layout units
	d.outcome, d.chosen = outcome, 0
	switch count := len(outcome.Differences); {
	case len(outcome.Standings) < 2:
		d.title.Set("Tick two or more models to see where they differ", look.Muted)
	case count == 0:
		d.title.Set("The models agree on every beat", look.Muted)
	default:
		d.title.Set("The models differ on "+kit.Count(count, "beat"), "")
	}
	columns := []column{{"Time", fyne.TextAlignTrailing}, {baseline, fyne.TextAlignCenter}}
	for _, s := range outcome.Standings {
		columns = append(columns, column{labelling.Title(s.Model), fyne.TextAlignCenter})
	}
	d.list.show(columns, len(outcome.Differences), d.cell)
	d.left.Most = d.list.full.Width + scrollBar
	kit.SetVisible(d.strip, len(outcome.Differences) > 0)
}

// cell shades a label that differs from the baseline's.
func (d *differencesPane) cell(row, column int) cell {
	beat := d.outcome.Differences[row]
	c, label := cell{text: "–", ink: look.Muted, tapped: func() { d.choose(row) }}, beat.Baseline
	if row == d.chosen {
		c.fill = theme.ColorNameSelection
	}
	if column == 0 {
		c.text, c.ink = d.host.Display().Time(d.host.Record(), beat.Sample, 2), theme.ColorNamePrimary
		c.tapped = func() {
			d.choose(row)
			d.visit()
		}
		return c
	}
	if column > 1 {
		label = beat.Labels[column-2]
	}
	if class, isBeat := label.Class(); isBeat {
		c.text, c.ink, c.bold = class.String(), look.ClassColor(class), true
	}
	if label != beat.Baseline {
		c.fill = look.Caution
	}
	return c
}

func (d *differencesPane) choose(row int) {
	if len(d.outcome.Differences) > 0 {
		d.chosen = max(0, min(row, len(d.outcome.Differences)-1))
		d.list.ScrollTo(widget.TableCellID{Row: d.chosen})
		d.refresh()
	}
}

func (d *differencesPane) refresh() {
	d.list.Refresh()
	d.strip.Redraw()
}

func (d *differencesPane) visit() {
	if len(d.outcome.Differences) > 0 {
		d.host.Visit(host.BeatTour(differencesTour, d.outcome.Samples()), d.chosen)
	}
}

// followTour takes up the list where the reader left it in Trace.
func (d *differencesPane) followTour() {
	if tour, stop := d.host.Tour(); tour.Title == differencesTour && len(tour.Stops) == len(d.outcome.Differences) {
		d.choose(stop)
	}
}

func (d *differencesPane) draw(width, height int, scale float64) image.Image {
	if len(d.outcome.Differences) == 0 {
		return image.Transparent
	}
	place := closeup.At(d.host, d.outcome.Differences[d.chosen].Sample)
	return d.drawing.Draw(d.host, place, width, height, closeup.Style(d.host, scale))
}
