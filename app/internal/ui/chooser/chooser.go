// Package chooser is a file browser for a dialog. It only ever yields a path:
// Fyne's own save dialog empties the chosen file before its caller hears of it.
package chooser

import (
	"cmp"
	"fmt"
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
	"ecgdesk/app/internal/ui/look"
)

// Chooser lists a folder above a field for a name or a whole path.
type Chooser struct {
	// Name is the field, which should get the focus.
	Name *kit.Entry
	// OnAccept is called when a file that is already chosen is clicked again.
	OnAccept func()

	folder  string
	entries []entry
	chosen  int
	keep    func(path string) bool
	place   *kit.Text
	list    *widget.List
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
	c.Name.OnKey = c.typedKey
	c.list = widget.NewList(func() int { return len(c.entries) }, newRow, c.fillRow)
	c.list.HideSeparators = true
	c.list.OnSelected = c.clicked

	up := widget.NewButtonWithIcon("Up", theme.MoveUpIcon(), func() { c.enter(filepath.Dir(c.folder)) })
	home := widget.NewButtonWithIcon("Home", theme.HomeIcon(), func() { c.enter(expand("~")) })
	top := container.NewBorder(nil, nil, container.NewHBox(up, home), nil, c.place)
	bottom := container.NewBorder(nil, nil, kit.NewText("Name"), nil, c.Name)
	c.content = container.NewBorder(top, bottom, nil, nil, container.NewStack(kit.NewFill(look.Panel), c.list, c.empty))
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
	c.folder, c.entries, c.chosen = folder, nil, -1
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
		c.empty.Say("This folder cannot be listed", kit.Sentence(fmt.Sprint(safefile.Cause(err))))
	case len(c.entries) == 0:
		c.empty.Say("Nothing to list here", "")
	default:
		c.empty.Say("", "")
	}
	c.list.ScrollToOffset(0)
	c.list.Refresh()
	c.focusName()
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

// clicked keeps the choice itself, so that a second click is heard at once
// and without the delay that double taps bring.
func (c *Chooser) clicked(row int) {
	c.list.UnselectAll()
	switch e := c.entries[row]; {
	case e.isFolder:
		if c.chosen >= 0 {
			c.Name.Replace("")
		}
		c.enter(filepath.Join(c.folder, e.name))
	case row == c.chosen && c.Name.Text == e.name && c.OnAccept != nil:
		c.OnAccept()
	default:
		c.choose(row)
	}
}

func (c *Chooser) choose(row int) {
	c.chosen = row
	c.Name.Replace(c.entries[row].name)
	c.list.ScrollTo(row)
	c.list.Refresh()
	c.focusName()
}

func (c *Chooser) focusName() {
	if canvas := fyne.CurrentApp().Driver().CanvasForObject(c.Name); canvas != nil && canvas.Overlays().Top() != nil {
		canvas.Focus(c.Name)
	}
}

func (c *Chooser) typedKey(key fyne.KeyName) bool {
	switch {
	case key == fyne.KeyDown && c.chosen+1 < len(c.entries):
		c.choose(c.chosen + 1)
	case key == fyne.KeyUp && c.chosen > 0:
		c.choose(c.chosen - 1)
	case key == fyne.KeyReturn || key == fyne.KeyEnter:
		return c.Descend()
	default:
		return false
	}
	return true
}

func newRow() fyne.CanvasObject {
	return container.NewStack(kit.NewFill(theme.ColorNameSelection), container.NewHBox(widget.NewIcon(nil), widget.NewLabel("")))
}

func (c *Chooser) fillRow(row int, object fyne.CanvasObject) {
	layers := object.(*fyne.Container).Objects
	kit.SetVisible(layers[0], row == c.chosen)
	layers[0].Resize(object.Size())
	parts := layers[1].(*fyne.Container).Objects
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
