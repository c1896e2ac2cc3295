package editing

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

// choice is something to type, and what it means.
type choice struct{ text, meaning string }

// ask shows a field above the usual answers, of which a click takes one.
func ask(h host.Host, title, hint, confirm string, choices []choice, answer func(text string) error) {
	const typedWidth = 48
	entry := kit.NewEntry("", hint)
	var dismiss func()
	columns := container.NewGridWithColumns(2)
	for i, c := range choices {
		if i == 0 || i == (len(choices)+1)/2 {
			columns.Add(container.New(layout.NewCustomPaddedVBoxLayout(0)))
		}
		take := func() {
			dismiss()
			if err := answer(c.text); err != nil {
				h.ShowError(err)
			}
		}
		text, meaning := kit.NewHeading(c.text), kit.NewText(c.meaning)
		text.Color, text.OnTapped, meaning.OnTapped = theme.ColorNamePrimary, take, take
		columns.Objects[len(columns.Objects)-1].(*fyne.Container).Add(kit.NewTightBorder(nil, nil, kit.Sized(typedWidth, 0, text), nil, meaning))
	}
	dismiss = h.ShowDialog(host.Dialog{
		Title: title, Content: container.NewVBox(entry, columns), Size: fyne.NewSize(520, 0), Focus: entry, Confirm: confirm,
		OnConfirm: func() error { return answer(strings.TrimSpace(entry.Text)) },
	})
}
