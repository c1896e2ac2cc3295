package editing

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

// choice is something to type, and what it means.
type choice struct{ text, meaning string }

// ask shows a field above the usual answers, of which a click takes one.
func ask(h host.Host, title, hint, confirm string, choices []choice, answer func(text string) error) {
	const typedWidth, leastWidth, margins, besideList = 48, 520, 40, 124 // layout units
	entry := kit.NewEntry("", hint)
	var dismiss func()
	columns := [2]*fyne.Container{kit.NewColumn(), kit.NewColumn()}
	for i, c := range choices {
		take := func() {
			dismiss()
			if err := answer(c.text); err != nil {
				h.ShowError(err)
			}
		}
		text, meaning := kit.NewLink(c.text, take), kit.NewText(c.meaning)
		meaning.OnTapped = take
		columns[2*i/len(choices)].Add(kit.NewTightBorder(nil, nil, kit.Sized(typedWidth, 0, text), nil, meaning))
	}
	list := container.NewGridWithColumns(len(columns), columns[0], columns[1])
	content, size := fyne.CanvasObject(entry), fyne.NewSize(max(leastWidth, list.MinSize().Width+margins), 0)
	if len(choices) > 0 {
		// The list scrolls in a window that is too low for it.
		content, size.Height = container.NewBorder(entry, nil, nil, nil, container.NewVScroll(list)), list.MinSize().Height+besideList
	}
	dismiss = h.ShowDialog(host.Dialog{
		Title: title, Content: content, Size: size, Focus: entry, Confirm: confirm,
		OnConfirm: func() error { return answer(strings.TrimSpace(entry.Text)) },
	})
}
