package shell

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
)

// tab is a view's name, underlined while the view shows.
type tab struct {
	content *fyne.Container
	name    *kit.Text
	line    *kit.Fill
}

func newTab(name string, tapped func()) *tab {
	t := &tab{name: kit.NewHeading(name), line: kit.NewFill(theme.ColorNameBackground)}
	t.name.Align, t.name.OnTapped = fyne.TextAlignCenter, tapped
	named := kit.Sized(t.name.MinSize().Width+24, 26, t.name)
	t.content = kit.NewTightBorder(nil, kit.Sized(0, 2, t.line), nil, nil, named)
	return t
}

func (t *tab) setChosen(chosen bool) {
	if chosen {
		t.name.Set(t.name.Text, theme.ColorNamePrimary)
		t.line.Color = theme.ColorNamePrimary
	} else {
		t.name.Set(t.name.Text, look.Muted)
		t.line.Color = theme.ColorNameBackground
	}
	t.line.Refresh()
}
