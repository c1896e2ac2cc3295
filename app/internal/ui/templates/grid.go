package templates

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/app/internal/ui/surface"
)

// In layout units.
const (
	scrollWidth = 12
	cellGap     = 3
)

// cells is what a grid shows.
type cells interface {
	// cellSize is the least size of a cell, in layout units.
	cellSize() fyne.Size
	drawCell(sheet *surface.Board, cell int, area image.Rectangle)
}

// grid is any number of cells in one picture, of which only those that show
// are drawn. It has a cursor and marks, and leaves the keys to the window.
type grid struct {
	widget.BaseWidget
	// chosen is called when the user has changed the marks, and opened on a double click.
	chosen, opened func()
	// menu is called on a right click, with its place in the window.
	menu func(fyne.Position)

	cells          cells
	marks          []bool
	cursor, anchor int
	// top is how far the grid is scrolled, in layout units.
	top float64

	sheet    surface.Board
	picture  *canvas.Raster
	clicks   kit.Clicks
	modifier fyne.KeyModifier
	pressed  fyne.Position
	dragging bool
}

func newGrid(chosen, opened func(), menu func(fyne.Position)) *grid {
	g := &grid{chosen: chosen, opened: opened, menu: menu}
	g.picture = kit.NewPicture(g.draw)
	g.ExtendBaseWidget(g)
	return g
}

func (g *grid) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(g.picture) }

// show replaces the cells, and marks the one under the cursor alone.
func (g *grid) show(shown cells, count, cursor int) {
	g.cells, g.marks = shown, make([]bool, count)
	g.moveTo(cursor, false)
}

func (g *grid) columns() int {
	return max(1, int((g.Size().Width-scrollWidth)/g.cells.cellSize().Width))
}

func (g *grid) rowHeight() float64 { return float64(g.cells.cellSize().Height) }

func (g *grid) fullHeight() float64 {
	return float64((len(g.marks)+g.columns()-1)/g.columns())*g.rowHeight() + cellGap
}

// page is how many cells fill the whole rows that show.
func (g *grid) page() int { return g.columns() * max(1, int(float64(g.Size().Height)/g.rowHeight())) }

func (g *grid) scrollTo(top float64) {
	g.top = max(0, min(top, g.fullHeight()-float64(g.Size().Height)))
	g.picture.Refresh()
}

// moveTo puts the cursor on a cell, and marks it alone or all from the anchor to it.
func (g *grid) moveTo(cell int, extend bool) {
	if g.point(cell); len(g.marks) == 0 {
		return
	}
	if !extend {
		g.anchor = g.cursor
	}
	for i := range g.marks {
		g.marks[i] = i >= min(g.anchor, g.cursor) && i <= max(g.anchor, g.cursor)
	}
}

// point moves the cursor into view, and leaves the marks.
func (g *grid) point(cell int) {
	g.cursor = max(0, min(cell, len(g.marks)-1))
	rowTop := float64(g.cursor/g.columns()) * g.rowHeight()
	g.scrollTo(min(max(g.top, rowTop+g.rowHeight()+cellGap-float64(g.Size().Height)), rowTop))
}

func (g *grid) toggle() {
	if len(g.marks) > 0 {
		g.marks[g.cursor], g.anchor = !g.marks[g.cursor], g.cursor
		g.picture.Refresh()
	}
}

func (g *grid) markAll() {
	for cell := range g.marks {
		g.marks[cell] = true
	}
	g.picture.Refresh()
}

func (g *grid) marked() []int {
	var marked []int
	for cell, on := range g.marks {
		if on {
			marked = append(marked, cell)
		}
	}
	return marked
}

func (g *grid) draw(width, height int, scale float64) image.Image {
	s := &g.sheet
	s.Prepare(width, height, look.Paper(scale))
	s.Fill(s.Bounds(), look.Color(theme.ColorNameBackground))
	if g.cells == nil {
		return s.Image()
	}
	g.top = max(0, min(g.top, g.fullHeight()-float64(g.Size().Height)))
	columns, gap := g.columns(), s.Px(cellGap)
	size := image.Pt((width-s.Px(scrollWidth)-gap)/columns, s.Px(g.rowHeight()))
	for cell := int(g.top/g.rowHeight()) * columns; cell < len(g.marks); cell++ {
		corner := image.Pt(gap+cell%columns*size.X, gap+int((float64(cell/columns)*g.rowHeight()-g.top)*scale))
		if corner.Y >= height {
			break
		}
		area := image.Rectangle{Min: corner, Max: corner.Add(size).Sub(image.Pt(gap, gap))}
		s.Clip(area)
		s.Fill(area, s.Style.Band)
		g.cells.drawCell(s, cell, area)
		s.Clip(area)
		g.drawMarks(cell, area)
	}
	s.Clip(s.Bounds())
	if full := g.fullHeight(); full > float64(g.Size().Height) {
		length := max(int(float64(height)*float64(g.Size().Height)/full), s.Px(24))
		top := int(float64(height-length) * g.top / (full - float64(g.Size().Height)))
		s.Fill(image.Rect(width-s.Px(scrollWidth-2), top, width-s.Px(3), top+length), raster.Faded(s.Style.Muted, 140))
	}
	return s.Image()
}

func (g *grid) drawMarks(cell int, area image.Rectangle) {
	s := &g.sheet
	border, width := s.Style.Rule, s.Px(1)
	if g.marks[cell] {
		s.Fill(area, raster.Faded(s.Style.Accent, 30))
		border = s.Style.Accent
	}
	if cell == g.cursor {
		border, width = s.Style.Accent, s.Px(2)
	}
	s.Frame(area, width, border)
}

// cellAt may lie past the last cell.
func (g *grid) cellAt(at fyne.Position) int {
	column := int(float32(g.columns()) * at.X / (g.Size().Width - scrollWidth))
	return int(max(float64(at.Y)+g.top, 0)/g.rowHeight())*g.columns() + min(max(column, 0), g.columns()-1)
}

func (g *grid) onScrollBar() bool { return g.pressed.X >= g.Size().Width-scrollWidth }

func (g *grid) dragScrollBar(y float32) {
	g.scrollTo(float64(y/g.Size().Height)*g.fullHeight() - float64(g.Size().Height)/2)
}

func (g *grid) MouseDown(event *desktop.MouseEvent) {
	g.modifier, g.pressed = event.Modifier, event.Position
}

func (*grid) MouseUp(*desktop.MouseEvent) {}

func (g *grid) Tapped(event *fyne.PointEvent) {
	if g.cells == nil {
		return
	}
	switch cell := g.cellAt(event.Position); {
	case g.onScrollBar():
		g.dragScrollBar(event.Position.Y)
	case cell >= len(g.marks):
	case g.modifier&fyne.KeyModifierShortcutDefault != 0:
		g.point(cell)
		g.toggle()
		g.chosen()
	case g.clicks.Double(event.Position):
		g.opened()
	default:
		g.moveTo(cell, g.modifier&fyne.KeyModifierShift != 0)
		g.chosen()
	}
}

// TappedSecondary keeps the marks if the click is on one of them.
func (g *grid) TappedSecondary(event *fyne.PointEvent) {
	if g.cells == nil {
		return
	}
	cell := g.cellAt(event.Position)
	if cell >= len(g.marks) {
		return
	}
	if !g.marks[cell] {
		g.moveTo(cell, false)
		g.chosen()
	}
	g.menu(event.AbsolutePosition)
}

func (g *grid) Dragged(event *fyne.DragEvent) {
	switch {
	case g.cells == nil:
	case g.onScrollBar():
		g.dragScrollBar(event.Position.Y)
	default:
		if !g.dragging {
			g.dragging = true
			g.moveTo(g.cellAt(g.pressed), false)
		}
		g.moveTo(g.cellAt(event.Position), true)
		g.chosen()
	}
}

func (g *grid) DragEnd() { g.dragging = false }

func (g *grid) Scrolled(event *fyne.ScrollEvent) {
	if g.cells != nil {
		g.scrollTo(g.top - kit.Notches(event)*g.rowHeight()/2)
	}
}
