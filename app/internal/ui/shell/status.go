package shell

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/ui/kit"
)

const meterWidth, meterHeight = 140, 6

// statusBar holds a passing remark, the running job, and the views' indicators.
type statusBar struct {
	content, row, job, right *fyne.Container
	remark, title            *kit.Text
	done                     *kit.Fill
}

func newStatusBar(cancel func()) *statusBar {
	b := &statusBar{remark: kit.NewText(""), title: kit.NewText(""), done: kit.NewFill(theme.ColorNamePrimary)}
	b.remark.Shrinks = true
	meter := kit.Sized(meterWidth, meterHeight, container.NewStack(kit.NewFill(theme.ColorNameSeparator), container.NewWithoutLayout(b.done)))
	b.job = container.NewHBox(b.title, container.NewCenter(meter), kit.NewLink("Cancel", cancel))
	b.job.Hidden = true
	b.right = container.NewHBox()
	b.row = container.NewBorder(nil, nil, b.job, b.right, b.remark)
	b.content = kit.NewTightBorder(rule(), nil, nil, nil, container.New(layout.NewCustomPaddedLayout(2, 2, 4, 4), b.row))
	return b
}

func (b *statusBar) showJob(title string, percent int) {
	b.done.Resize(fyne.NewSize(meterWidth*float32(min(max(percent, 2), 100))/100, meterHeight))
	if title != b.title.Text {
		b.title.SetText(title)
		kit.SetVisible(b.job, title != "")
		b.row.Refresh()
	}
}

// Say implements [host.Messenger].
func (s *Shell) Say(text string) { s.status.remark.SetText(text) }

// AddIndicator implements [host.Frame].
func (s *Shell) AddIndicator(object fyne.CanvasObject) { s.status.right.Add(object) }
