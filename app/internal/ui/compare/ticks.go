package compare

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/ui/kit"
)

// ticks is a column of check boxes. Those of Fyne's own group swallow the window's keys.
type ticks struct {
	content           *fyne.Container
	options, selected []string
	changed           func(selected []string)
}

func newTicks(selected []string, changed func([]string)) *ticks {
	return &ticks{content: container.NewVBox(), selected: selected, changed: changed}
}

func (t *ticks) offer(options []string) {
	t.options, t.content.Objects = options, nil
	for _, option := range options {
		box := kit.NewCheck(option, func(ticked bool) { t.set(option, ticked) })
		box.Checked = slices.Contains(t.selected, option)
		t.content.Objects = append(t.content.Objects, box)
	}
	t.content.Refresh()
}

func (t *ticks) set(option string, ticked bool) {
	selected := slices.DeleteFunc(slices.Clone(t.selected), func(other string) bool { return other == option })
	if ticked {
		selected = append(selected, option)
	}
	t.choose(selected)
}

func (t *ticks) choose(selected []string) {
	t.selected = slices.Clone(selected)
	for _, object := range t.content.Objects {
		box := object.(*kit.Check)
		box.Checked = slices.Contains(selected, box.Text)
		box.Refresh()
	}
	t.changed(t.selected)
}
