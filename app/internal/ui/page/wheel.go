package page

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/kit"
)

// wheel lies beneath the page and takes the wheel, a line a notch.
type wheel struct {
	widget.BaseWidget
	move func(lines int)
	// notches adds up a touchpad's small steps.
	notches float64
}

func newWheel(move func(lines int)) *wheel {
	w := &wheel{move: move}
	w.ExtendBaseWidget(w)
	return w
}

func (*wheel) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(&fyne.Container{})
}

func (w *wheel) Scrolled(event *fyne.ScrollEvent) {
	w.notches -= kit.Notches(event)
	if lines := int(w.notches); lines != 0 {
		w.notches -= float64(lines)
		w.move(lines)
	}
}
