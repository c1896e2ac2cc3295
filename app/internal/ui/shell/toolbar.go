package shell

import (
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/timetext"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/signal"
)

// toolbar names the record, and holds the buttons that drop menus.
type toolbar struct {
	content, row, title, buttons *fyne.Container
	name, details, synthetic     *kit.Text
	tools                        []tool
}

type tool struct {
	button *kit.Button
	label  func() string
}

func newToolbar(open func()) *toolbar {
	t := &toolbar{name: kit.NewHeading(""), details: kit.NewText(""), synthetic: kit.NewHeading("Synthetic, not a patient"), buttons: container.NewHBox()}
	t.name.SizeName = theme.SizeNameSubHeadingText
	t.details.Color, t.details.Shrinks = look.Muted, true
	t.synthetic.Color, t.synthetic.Fill, t.synthetic.Hidden = theme.ColorNameWarning, look.Caution, true
	t.title = container.NewHBox(kit.NewIconButton("Open", theme.FolderOpenIcon(), open), t.name, t.synthetic)
	t.row = container.NewBorder(nil, nil, t.title, t.buttons, t.details)
	t.content = container.New(layout.NewCustomPaddedLayout(4, 2, 6, 6), t.row)
	return t
}

// AddTool implements [host.Frame].
func (s *Shell) AddTool(menu host.Menu, label func() string) {
	button := kit.NewMenuButton(label(), func() []*fyne.MenuItem { return s.menuItems(menu) })
	s.toolbar.tools = append(s.toolbar.tools, tool{button, label})
	s.toolbar.buttons.Add(button)
}

func (t *toolbar) refresh() {
	for _, tool := range t.tools {
		if label := tool.label(); label != tool.button.Text {
			tool.button.SetText(label)
			kit.Relayout(t.row)
			kit.Relayout(t.buttons)
		}
	}
}

func (t *toolbar) show(record *signal.Record) {
	const longestName = 28
	t.name.SetText(kit.Shorten(record.Name, longestName))
	t.details.SetText(describe(record))
	kit.SetVisible(t.synthetic, record.Synthetic)
	t.row.Refresh()
}

// describe gives a record's leads, length, rate and start.
func describe(record *signal.Record) string {
	const mostNames = 4
	var names []string
	for lead := range min(len(record.Leads), mostNames) {
		names = append(names, record.LeadName(lead))
	}
	leads := strings.Join(names, ", ")
	if len(names) == 0 || len(record.Leads) > mostNames {
		noun := "signal"
		if len(names) > 0 && len(record.ECGLeads()) == len(record.Leads) {
			noun = "lead"
		}
		leads = kit.Count(len(record.Leads), noun)
	}
	rate := record.Rate
	if lead, ok := record.DefaultLead(); ok {
		rate = record.Leads[lead].Rate
	}
	parts := []string{leads, timetext.Format(record.Seconds(), 0), strconv.FormatFloat(rate, 'g', 6, 64) + " Hz"}
	switch {
	case record.HasDate && record.HasClock:
		parts = append(parts, record.Start.Format("2 Jan 2006, 15:04"))
	case record.HasClock:
		parts = append(parts, record.Start.Format("from 15:04"))
	}
	return strings.Join(parts, "  ·  ")
}
