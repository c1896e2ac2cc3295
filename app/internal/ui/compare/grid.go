package compare

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
)

const (
	// measuredRows are those that set the columns' widths.
	measuredRows = 300
	cellPadding  = 10
	rowHeight    = 19
)

// cell is what one place in a grid shows.
type cell struct {
	text      string
	ink, fill fyne.ThemeColorName
	bold      bool
	// tapped may be nil.
	tapped func()
}

type column struct {
	title string
	align fyne.TextAlign
}

// grid is a table of any length whose header and first column stay in view.
type grid struct {
	*kit.Grid
	columns []column
	rows    int
	at      func(row, column int) cell
	// full is the size at which all of it shows.
	full fyne.Size
}

func newGrid(h host.Host) *grid {
	g := new(grid)
	create := func() fyne.CanvasObject {
		text := kit.NewText("")
		text.SizeName = look.TableText
		return kit.Sized(0, rowHeight, text)
	}
	g.Grid = kit.NewGrid(func() (int, int) { return g.rows, len(g.columns) }, create, func(id widget.TableCellID, object fyne.CanvasObject) {
		if id.Row < g.rows && id.Col < len(g.columns) {
			g.fill(object, id.Col, g.at(id.Row, id.Col))
		}
	})
	g.ShowHeaderRow, g.HideSeparators, g.StickyColumnCount, g.CreateHeader = true, true, 1, create
	g.UpdateHeader = func(id widget.TableCellID, object fyne.CanvasObject) {
		if id.Col >= 0 && id.Col < len(g.columns) {
			g.fill(object, id.Col, cell{text: g.columns[id.Col].title, ink: look.Muted, bold: true})
		}
	}
	g.OnSelected = func(widget.TableCellID) {
		g.UnselectAll()
		h.ReleaseFocus()
	}
	return g
}

func (g *grid) fill(object fyne.CanvasObject, column int, c cell) {
	text := object.(*fyne.Container).Objects[0].(*kit.Text)
	text.Text, text.Color, text.Fill, text.Bold, text.OnTapped, text.Align = c.text, c.ink, c.fill, c.bold, c.tapped, g.columns[column].align
	text.Refresh()
}

// show replaces the content, and fits each column to its text.
func (g *grid) show(columns []column, rows int, at func(row, column int) cell) {
	// Each new width redraws the table, so it is empty until all are set.
	g.columns, g.rows, g.at = columns, 0, at
	g.full = fyne.NewSize(0, float32(1+rows)*(rowHeight+theme.Padding()))
	for i, column := range columns {
		measure := func(text string) float32 {
			return fyne.MeasureText(text, theme.Size(look.TableText), fyne.TextStyle{Bold: true}).Width
		}
		width := measure(column.title)
		for row := 0; row < rows; row += 1 + rows/measuredRows {
			width = max(width, measure(at(row, i).text))
		}
		g.SetColumnWidth(i, width+cellPadding)
		g.full.Width += width + cellPadding + theme.Padding()
	}
	g.rows = rows
	g.Refresh()
	g.ScrollToOffset(fyne.Position{})
}
