package records

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/picker"
)

const rowHeight = 28

// heading is a column's title, and its share of the width.
type heading struct {
	title string
	share float32
}

// columns is a layout that gives each object its column's share.
type columns []heading

func (c columns) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, rowHeight) }

func (c columns) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const margin = 8
	x := float32(margin)
	for i, object := range objects {
		width := (size.Width - margin) * c[i].share
		object.Move(fyne.NewPos(x, 0))
		object.Resize(fyne.NewSize(width-margin, size.Height))
		x += width
	}
}

// newRow returns one text a column.
func (c columns) newRow() *fyne.Container {
	row := container.New(c)
	for range c {
		cell := kit.NewText("")
		cell.Shrinks = true
		row.Add(cell)
	}
	return row
}

func (c columns) newHeader() *fyne.Container {
	row := c.newRow()
	for i, object := range row.Objects {
		cell := object.(*kit.Text)
		cell.Text, cell.Bold = c[i].title, true
	}
	return row
}

// newTable returns a list of rows under their headings. The caller sets its callbacks.
func (c columns) newTable(field *kit.Entry, count func() int, cells func(row int) []string) (*picker.List, fyne.CanvasObject) {
	list := &picker.List{Field: field, Count: count, NewRow: c.newRow, Fill: func(row int, objects []fyne.CanvasObject) {
		for i, text := range cells(row) {
			objects[i].(*kit.Text).SetText(text)
		}
	}}
	return list, container.NewBorder(c.newHeader(), nil, nil, nil, list.Build())
}
