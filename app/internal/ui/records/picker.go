package records

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
)

const (
	rowHeight = 28
	pageRows  = 10
)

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

// picker is a table with one chosen row, steered from a text field that keeps
// the keys. A click chooses a row, and a second click accepts it.
type picker struct {
	host    host.Host
	columns columns
	field   *kit.Entry
	count   func() int
	cells   func(row int) []string
	// onChosen may be nil.
	onChosen, onAccepted func(row int)

	list   *widget.List
	chosen int
}

func (p *picker) build() fyne.CanvasObject {
	p.list = widget.NewList(p.count,
		func() fyne.CanvasObject {
			return container.NewStack(kit.NewFill(theme.ColorNameSelection), p.columns.newRow())
		}, p.fill)
	p.list.HideSeparators = true
	p.list.OnSelected = p.clicked
	p.field.OnKey = p.typedKey
	return container.NewBorder(p.columns.newHeader(), nil, nil, nil, container.NewStack(kit.NewFill(look.Panel), p.list))
}

func (p *picker) fill(row int, object fyne.CanvasObject) {
	layers := object.(*fyne.Container).Objects
	kit.SetVisible(layers[0], row == p.chosen)
	layers[0].Resize(object.Size())
	for i, text := range p.cells(row) {
		layers[1].(*fyne.Container).Objects[i].(*kit.Text).SetText(text)
	}
}

func (p *picker) clicked(row int) {
	p.list.UnselectAll()
	refocus(p.host, p.field)
	if row == p.chosen {
		p.onAccepted(row)
	} else {
		p.choose(row)
	}
}

// choose takes the nearest row that there is.
func (p *picker) choose(row int) {
	p.chosen = min(max(0, row), p.count()-1)
	p.list.Refresh()
	if p.chosen >= 0 {
		p.list.ScrollTo(p.chosen)
	}
	if p.onChosen != nil {
		p.onChosen(p.chosen)
	}
}

func (p *picker) typedKey(key fyne.KeyName) bool {
	step, moves := map[fyne.KeyName]int{fyne.KeyDown: 1, fyne.KeyUp: -1, fyne.KeyPageDown: pageRows, fyne.KeyPageUp: -pageRows}[key]
	if moves {
		p.choose(p.chosen + step)
	}
	return moves
}
