// Package chooser is a file browser for a dialog. It only ever yields a path:
// Fyne's own save dialog empties the chosen file before its caller hears of it.
package chooser

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/safefile"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/picker"
)

// Chooser lists a folder above a field for a name or a whole path.
type Chooser struct {
	// Name is the field, which should get the focus.
	Name *kit.Entry
	// OnAccept is called when a file that is already chosen is clicked again.
	OnAccept func()

	folder  string
	entries []entry
	keep    func(path string) bool
	place   *kit.Text
	list    *picker.List
	empty   *kit.Empty
	content fyne.CanvasObject
}

type entry struct {
	name     string
	isFolder bool
}

// New returns a chooser that lists the folders, and the files that keep accepts.
func New(folder, name string, keep func(path string) bool) *Chooser {
	c := &Chooser{Name: kit.NewEntry(name, "Type a name or a whole path"), keep: keep, place: kit.NewText(""), empty: kit.NewEmpty()}
	c.place.Shrinks = true
	c.list = &picker.List{
		Field: c.Name, Count: func() int { return len(c.entries) }, NewRow: newRow, Fill: c.fillRow,
		OnChosen: c.chosen, OnAccepted: c.accepted, OneClick: func(row int) bool { return c.entries[row].isFolder },
	}
	rows := c.list.Build()
	c.Name.OnKey = c.typedKey

	up := kit.NewIconButton("Up", theme.MoveUpIcon(), func() { c.enter(filepath.Dir(c.folder)) })
	home := kit.NewIconButton("Home", theme.HomeIcon(), func() { c.enter(expand("~")) })
	top := container.NewBorder(nil, nil, container.NewHBox(up, home), nil, c.place)
	bottom := container.NewBorder(nil, nil, kit.NewText("Name"), nil, c.Name)
	c.content = container.NewBorder(top, bottom, nil, nil, container.NewStack(rows, c.empty))
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	c.enter(folder)
	return c
}

// Content returns the browser's widgets.
func (c *Chooser) Content() fyne.CanvasObject { return c.content }

// Path returns what the field names, or the listed folder if it is empty.
func (c *Chooser) Path() string {
	name := expand(strings.TrimSpace(c.Name.Text))
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(c.folder, name)
}

// Descend lists the folder that the field names, if it names one.
func (c *Chooser) Descend() bool {
	path := c.Path()
	if strings.TrimSpace(c.Name.Text) == "" || !isFolder(path) {
		return false
	}
	c.Name.Replace("")
	c.enter(path)
	return true
}

func (c *Chooser) enter(folder string) {
	found, err := os.ReadDir(folder)
	c.folder, c.entries = folder, nil
	for _, item := range found {
		e := entry{item.Name(), item.IsDir() || item.Type()&os.ModeSymlink != 0 && isFolder(filepath.Join(folder, item.Name()))}
		if !strings.HasPrefix(e.name, ".") && (e.isFolder || c.keep(filepath.Join(folder, e.name))) {
			c.entries = append(c.entries, e)
		}
	}
	slices.SortFunc(c.entries, foldersFirst)
	c.place.SetText(folder)
	switch {
	case err != nil:
		c.empty.Say("This folder cannot be listed", kit.Sentence(safefile.Cause(err).Error()))
	case len(c.entries) == 0:
		c.empty.Say("Nothing to list here", "")
	default:
		c.empty.Clear()
	}
	c.list.Mark(picker.None)
	c.list.FocusField()
}

func foldersFirst(a, b entry) int {
	switch {
	case a.isFolder == b.isFolder:
		return cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name))
	case a.isFolder:
		return -1
	}
	return 1
}

func (c *Chooser) chosen(row int) {
	if row != picker.None {
		c.Name.Replace(c.entries[row].name)
	}
}

func (c *Chooser) accepted(row int) {
	switch e := c.entries[row]; {
	case e.isFolder:
		// A typed name, such as the one to save under, goes along.
		if c.list.Chosen() != picker.None {
			c.Name.Replace("")
		}
		c.enter(filepath.Join(c.folder, e.name))
	case c.Name.Text == e.name:
		c.OnAccept()
	default:
		c.chosen(row)
	}
}

func (c *Chooser) typedKey(key fyne.KeyName) bool {
	if key == fyne.KeyReturn || key == fyne.KeyEnter {
		return c.Descend()
	}
	return c.list.TypedKey(key)
}

func newRow() *fyne.Container { return container.NewHBox(widget.NewIcon(nil), widget.NewLabel("")) }

func (c *Chooser) fillRow(row int, parts []fyne.CanvasObject) {
	icon := theme.FileIcon()
	if c.entries[row].isFolder {
		icon = theme.FolderIcon()
	}
	parts[0].(*widget.Icon).SetResource(icon)
	parts[1].(*widget.Label).SetText(c.entries[row].name)
}

func expand(path string) string {
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		return home + path[1:]
	}
	return path
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
