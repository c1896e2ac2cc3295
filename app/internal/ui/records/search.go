package records

import (
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/picker"
)

// search is a dialog that narrows a list of records as a name is typed.
type search struct {
	title   string
	names   []string
	columns columns
	// cells, note and open take an index of names. note may be nil.
	cells func(index int) []string
	note  func(index int) string
	open  func(index int)

	list    *picker.List
	shown   []int
	caption *kit.Text
}

func (s *search) show(h host.Host, first int) {
	field := kit.NewEntry("", "Type part of a name; ↑ and ↓ choose")
	s.caption = kit.NewCaption("")
	s.caption.Shrinks = true
	var dismiss func()
	list, table := s.columns.newTable(field, func() int { return len(s.shown) }, func(row int) []string { return s.cells(s.shown[row]) })
	list.OnChosen = func(int) { s.describe() }
	list.OnAccepted = func(row int) { dismiss(); s.open(s.shown[row]) }
	s.list = list
	s.narrow("")
	field.OnChanged = func(typed string) {
		s.narrow(typed)
		s.list.Choose(0)
	}
	dismiss = h.ShowDialog(host.Dialog{
		Title: s.title, Content: container.NewBorder(field, s.caption, nil, nil, table), Size: fyne.NewSize(860, 580), Focus: field, Confirm: "Open",
		OnConfirm: func() error {
			if s.list.Chosen() == picker.None {
				return errors.New("no record has such a name")
			}
			s.open(s.shown[s.list.Chosen()])
			return nil
		},
	})
	s.list.Choose(first)
}

func (s *search) narrow(typed string) {
	typed, s.shown = strings.ToLower(strings.TrimSpace(typed)), s.shown[:0]
	for i, name := range s.names {
		if strings.Contains(strings.ToLower(name), typed) {
			s.shown = append(s.shown, i)
		}
	}
}

func (s *search) describe() {
	text := kit.Count(len(s.names), "record")
	if len(s.shown) < len(s.names) {
		text = kit.Number(len(s.shown)) + " of " + text
	}
	if s.note != nil && s.list.Chosen() != picker.None {
		text += " · " + s.note(s.shown[s.list.Chosen()])
	}
	s.caption.SetText(text)
}

// refresh shows cells that have changed.
func (s *search) refresh() {
	s.list.Refresh()
	s.describe()
}
