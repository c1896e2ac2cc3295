package shell

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/about"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/assets"
)

// KeySection is one heading of the help sheet.
type KeySection struct {
	Title string
	Rows  []KeyRow
}

// KeyRow is an action and its keys.
type KeyRow struct {
	Keys  []string
	Label string
}

// KeySheet lists every key: by menu those of the whole window and of Trace,
// and then each other view's.
func (s *Shell) KeySheet() []KeySection {
	var sections []KeySection
	add := func(title string, belongs func(host.Action) bool) {
		section := KeySection{Title: title}
		for _, action := range s.Actions() {
			if len(action.Keys) > 0 && action.Label != "" && belongs(action) {
				section.Rows = append(section.Rows, keyRow(action))
			}
		}
		if len(section.Rows) > 0 {
			sections = append(sections, section)
		}
	}
	for _, menu := range menuOrder {
		inMenu := func(a host.Action) bool {
			return strings.HasPrefix(string(a.Menu), string(menu)) || a.Menu == host.NoMenu && menu == host.GoMenu
		}
		add(string(menu), func(a host.Action) bool { return a.View == "" && inMenu(a) })
		add(string(menu)+", in Trace", func(a host.Action) bool { return a.View == host.Trace && inMenu(a) })
	}
	for _, name := range host.Tabs()[1:] {
		add("In "+string(name), func(a host.Action) bool { return a.View == name })
	}
	return sections
}

func keyRow(action host.Action) KeyRow {
	label := strings.TrimSuffix(action.Label, "…")
	if action.Menu == host.ExportMenu {
		label = "Export: " + label
	}
	return KeyRow{action.Keys, label}
}

func (s *Shell) addHelpActions() {
	s.AddActions(
		host.Action{Menu: host.HelpMenu, Label: "Keys", Keys: []string{"F1", "?"}, Run: s.showKeys},
		host.Action{Menu: host.HelpMenu, Label: "About " + Program, Run: s.showAbout},
	)
}

// showKeys deals the sheet's lines into columns, with the present view's first.
func (s *Shell) showKeys() {
	const sheetWidth, columnWidth, keyWidth = 1280, 400, 152
	columnCount := max(1, int(min(sheetWidth, s.window.Canvas().Size().Width)/columnWidth))
	sections := s.KeySheet()
	if i := slices.IndexFunc(sections, func(section KeySection) bool { return section.Title == "In "+string(s.views.current) }); i >= 0 {
		sections = slices.Concat(sections[i:i+1], sections[:i], sections[i+1:])
	}
	var lines []fyne.CanvasObject
	for _, section := range sections {
		heading := kit.NewHeading(section.Title)
		heading.Fill = theme.ColorNameHeaderBackground
		lines = append(lines, heading)
		for _, row := range section.Rows {
			keys, label := kit.NewText(strings.Join(row.Keys, " or ")), kit.NewText(row.Label)
			keys.Color, label.Shrinks = theme.ColorNamePrimary, true
			keys.SizeName, label.SizeName = look.TableText, look.TableText
			lines = append(lines, kit.NewTightBorder(nil, nil, kit.Sized(keyWidth, 0, keys), nil, label))
		}
	}
	columns := container.NewGridWithColumns(columnCount)
	for column := range slices.Chunk(lines, (len(lines)+columnCount-1)/columnCount) {
		columns.Add(kit.NewColumn(column...))
	}
	s.ShowDialog(host.Dialog{Title: "Keys", Content: container.NewVScroll(columns), Size: fyne.NewSize(sheetWidth, columns.MinSize().Height+100)})
}

// Icon returns the program's icon.
func Icon() fyne.Resource { return fyne.NewStaticResource("icon.png", assets.Icon()) }

func (s *Shell) showAbout() {
	icon := canvas.NewImageFromResource(Icon())
	icon.FillMode = canvas.ImageFillContain
	name, warning := kit.NewHeading(Program+" "+about.Version), kit.NewHeading(about.Disclaimer)
	name.SizeName, warning.Color = theme.SizeNameHeadingText, theme.ColorNameWarning
	header := container.NewBorder(nil, nil, kit.Sized(64, 64, icon), nil, container.NewVBox(name, warning))
	credits := container.NewVScroll(kit.NewParagraph(strings.TrimSpace(assets.Credits())))
	s.ShowDialog(host.Dialog{Title: "About", Content: container.NewBorder(header, nil, nil, nil, credits), Size: fyne.NewSize(780, 520)})
}
