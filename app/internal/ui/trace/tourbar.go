package trace

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

// tourBar names the list that the user is going through, and steps along it.
type tourBar struct {
	host         host.Host
	content, row *fyne.Container
	title        *kit.Text
}

func newTourBar(v *view) *tourBar {
	b := &tourBar{host: v.host, title: kit.NewText("")}
	b.title.Shrinks = true
	b.row = container.NewBorder(nil, nil, nil, container.NewHBox(
		kit.NewLink("‹ Previous ( , )", func() { v.stepTour(-1) }),
		kit.NewLink("Next ( . ) ›", func() { v.stepTour(1) }),
		kit.NewLink("Select all", v.selectTour),
		kit.NewLink("Close", func() { v.host.Visit(host.Tour{}, 0) }),
	), b.title)
	b.content = container.NewStack(kit.NewFill(theme.ColorNameSelection), container.New(layout.NewCustomPaddedLayout(3, 3, 4, 6), b.row))
	b.content.Hidden = true
	return b
}

// show follows the tour, and reports whether the bar came or went.
func (b *tourBar) show() bool {
	tour, stop := b.host.Tour()
	b.title.SetText(tour.Title + ":  " + kit.Number(stop+1) + " of " + kit.Number(len(tour.Stops)))
	return kit.SetVisible(b.content, len(tour.Stops) > 0)
}

func (v *view) touring() bool {
	tour, _ := v.host.Tour()
	return len(tour.Stops) > 0
}

func (v *view) stepTour(step int) {
	tour, stop := v.host.Tour()
	v.host.Visit(tour, stop+step)
	if _, now := v.host.Tour(); now == stop {
		v.host.Say("There are no more in this list.")
	}
}

// selectTour selects the beats at and within all of the tour's stops.
func (v *view) selectTour() {
	tour, _ := v.host.Tour()
	var samples []int64
	for _, stop := range tour.Stops {
		stop.End++
		for _, beat := range v.host.Labels().Within(stop) {
			samples = append(samples, beat.Sample)
		}
	}
	selection := host.Several(samples)
	selection.Cursor = v.host.Selection().Cursor
	v.host.Select(selection)
}
