package export

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

// form is rows of named fields, any change to which calls changed.
type form struct {
	host    host.Host
	rows    *fyne.Container
	changed func()
}

func newForm(h host.Host, changed func()) *form {
	return &form{h, container.New(layout.NewFormLayout()), changed}
}

func (f *form) add(name string, field fyne.CanvasObject) {
	f.rows.Objects = append(f.rows.Objects, kit.NewText(name), field)
}

// show shows or hides the row that holds a field.
func (f *form) show(field fyne.CanvasObject, visible bool) {
	for i := 1; i < len(f.rows.Objects); i += 2 {
		row := f.rows.Objects[i]
		if holder, isHolder := row.(*fyne.Container); row == field || isHolder && slices.Contains(holder.Objects, field) {
			kit.SetVisible(f.rows.Objects[i-1], visible)
			kit.SetVisible(row, visible)
		}
	}
	kit.Relayout(f.rows)
}

func (f *form) newEntry(text, placeholder string) *kit.Entry {
	entry := kit.NewEntry(text, placeholder)
	entry.OnChanged = func(string) { f.changed() }
	return entry
}

// entry adds a field of text, with its unit after it unless that is empty.
func (f *form) entry(name, text, placeholder, unit string) *kit.Entry {
	entry := f.newEntry(text, placeholder)
	if unit == "" {
		f.add(name, entry)
	} else {
		f.add(name, container.NewBorder(nil, nil, nil, kit.Sized(62, 0, kit.NewText(unit)), entry))
	}
	return entry
}

// menu returns a button that offers some choices.
func menu(label string, choices []string, chosen func(string)) *kit.Button {
	return kit.NewMenuButton(label, func() (items []*fyne.MenuItem) {
		for _, choice := range choices {
			items = append(items, fyne.NewMenuItem(choice, func() { chosen(choice) }))
		}
		return items
	})
}

// choice adds a button whose text is the one chosen. An unknown start gives the first.
func (f *form) choice(name, start string, choices ...string) *kit.Button {
	if !slices.Contains(choices, start) {
		start = choices[0]
	}
	var button *kit.Button
	button = menu(start, choices, func(choice string) {
		button.SetText(choice)
		f.changed()
	})
	button.Alignment = widget.ButtonAlignLeading
	f.add(name, button)
	return button
}

func (f *form) check(label string, checked bool) *kit.Check {
	check := kit.NewCheck(label, func(bool) { f.changed() })
	check.Checked = checked
	f.add("", check)
	return check
}

// number reads a field, with a decimal point or comma. An empty field is 0.
func number(name string, entry *kit.Entry) (float64, error) {
	value, ok := kit.ParseNumber(cmp.Or(strings.TrimSpace(entry.Text), "0"))
	if !ok {
		return 0, fmt.Errorf("%s: %q is not a number", name, entry.Text)
	}
	return value, nil
}

func numberText(value float64) string { return strconv.FormatFloat(value, 'g', 5, 64) }

// beside puts a form, which scrolls if it must, to the left of a preview.
func beside(f *form, width float32, p *preview) fyne.CanvasObject {
	fields := container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 10), f.rows))
	return container.NewBorder(nil, nil, kit.Sized(width, 0, fields), nil, p.object)
}

// dialogSize shrinks to fit the window.
func dialogSize(h host.Host) fyne.Size {
	return fyne.NewSize(1080, 660).Max(fyne.NewSize(0.7*h.Window().Canvas().Size().Width, 0.85*h.Window().Canvas().Size().Height))
}
