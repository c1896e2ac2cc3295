package report

import (
	"fmt"

	"ecgdesk/app/internal/about"
	"ecgdesk/app/internal/figure"
)

// The page's frame, in millimetres.
const (
	margin = 10.0
	// The running head and the foot lie within these.
	headRoom, footRoom = 7.0, 7.0
)

var (
	headingFont = figure.Font{Size: 10.5, Bold: true}
	bodyFont    = figure.Font{Size: 8.5}
	strongFont  = figure.Font{Size: 8.5, Bold: true}
	labelFont   = figure.Font{Size: 8.5, Color: figure.Muted}
	smallFont   = figure.Font{Size: 7, Color: figure.Muted}
	hairline    = figure.Pen{Color: figure.Rule, Width: 0.15}
)

// flow lays blocks down the pages, one below another.
type flow struct {
	size  figure.Size
	pages [][]figure.Page
	y     float64
}

func (f *flow) width() float64 { return f.size.W - 2*margin }

// room returns the height that is left on this page.
func (f *flow) room() float64 { return f.size.H - margin - footRoom - f.y }

func (f *flow) newPage() {
	if f.y = margin; len(f.pages) > 0 {
		f.y += headRoom
	}
	f.pages = append(f.pages, nil)
}

// need turns the page unless so much room is left, and reports whether it did.
func (f *flow) need(height float64) bool {
	turn := len(f.pages) == 0 || f.room() < height-1e-6
	if turn {
		f.newPage()
	}
	return turn
}

func (f *flow) block(height float64, draw func(*figure.Sheet, figure.Rect)) {
	f.fallible(height, func(sheet *figure.Sheet, area figure.Rect) error {
		draw(sheet, area)
		return nil
	})
}

func (f *flow) fallible(height float64, draw func(*figure.Sheet, figure.Rect) error) {
	f.need(height)
	area, last := figure.Rect{X: margin, Y: f.y, W: f.width(), H: height}, len(f.pages)-1
	f.pages[last] = append(f.pages[last], func(sheet *figure.Sheet) error { return draw(sheet, area) })
	f.y += height
}

const headingHeight = 10.0

// heading keeps so much of what follows on its own page.
func (f *flow) heading(title, remark string, follows float64) {
	if f.need(headingHeight+follows) || len(f.pages[len(f.pages)-1]) == 0 {
		f.y -= 3
	}
	f.block(headingHeight, func(sheet *figure.Sheet, area figure.Rect) {
		width := sheet.Text(headingFont, figure.Pt(area.X, area.Bottom()-3), title)
		sheet.Text(smallFont.Aligned(figure.Right), figure.Pt(area.Right(), area.Bottom()-3), smallFont.Fit(remark, area.W-width-4))
		sheet.Line(figure.Pen{Color: figure.Ink, Width: 0.25}, figure.Pt(area.X, area.Bottom()-1.6), figure.Pt(area.Right(), area.Bottom()-1.6))
	})
}

func (f *flow) paragraph(font figure.Font, text string) { f.lines(font, font.Wrap(text, f.width())) }

func (f *flow) lines(font figure.Font, lines []string) {
	for _, line := range lines {
		f.block(font.Leading(), func(sheet *figure.Sheet, area figure.Rect) {
			sheet.Text(font, figure.Pt(area.X, area.Y+0.75*area.H), line)
		})
	}
}

// figure adds a foot to each page, and a running head to all but the first.
func (f *flow) figure(title string) figure.Figure {
	pages := make([]figure.Page, len(f.pages))
	for i, blocks := range f.pages {
		pages[i] = func(sheet *figure.Sheet) error {
			if i > 0 {
				sheet.Text(smallFont, figure.Pt(margin, margin+2), smallFont.Fit(title, f.width()))
			}
			foot := f.size.H - margin
			sheet.Line(hairline, figure.Pt(margin, foot-3.8), figure.Pt(f.size.W-margin, foot-3.8))
			sheet.Text(smallFont, figure.Pt(margin, foot), about.Disclaimer+" Version "+about.Version+".")
			sheet.Text(smallFont.Aligned(figure.Right), figure.Pt(f.size.W-margin, foot), fmt.Sprintf("Page %d of %d", i+1, len(pages)))
			for _, block := range blocks {
				if err := block(sheet); err != nil {
					return err
				}
			}
			return nil
		}
	}
	return figure.Figure{Title: title, Size: f.size, Pages: pages}
}

// column is one of a table's. The widths are shares of their sum.
type column struct {
	title string
	width float64
	align figure.Align
}

// row is one of a table's. Its cells wrap, so nothing is cut.
type row struct {
	cells []string
	font  figure.Font
}

const (
	cellPadding = 1.2
	rowPadding  = 0.6
)

// table repeats its header on each page.
func (f *flow) table(columns []column, rows []row) {
	header := row{font: figure.Font{Size: 7.5, Bold: true}}
	total := 0.0
	for _, each := range columns {
		header.cells, total = append(header.cells, each.title), total+each.width
	}
	widths := make([]float64, len(columns))
	for i, each := range columns {
		widths[i] = f.width() * each.width / total
	}
	add := func(each row, shaded bool) {
		f.block(each.height(widths), func(sheet *figure.Sheet, area figure.Rect) {
			if shaded {
				sheet.FillRect(figure.Shade, area)
			}
			sheet.Line(hairline, figure.Pt(area.X, area.Bottom()), figure.Pt(area.Right(), area.Bottom()))
			for i, cell := range each.cells {
				sheet.Paragraph(each.font.Aligned(columns[i].align), figure.Pt(area.X+cellPadding, area.Y+rowPadding/2), widths[i]-2*cellPadding, cell)
				area.X += widths[i]
			}
		})
	}
	add(header, true)
	for _, each := range rows {
		if f.need(each.height(widths)) {
			add(header, true)
		}
		add(each, false)
	}
}

func (r row) height(widths []float64) float64 {
	lines := 1
	for i, cell := range r.cells {
		lines = max(lines, len(r.font.Wrap(cell, widths[i]-2*cellPadding)))
	}
	return float64(lines)*r.font.Leading() + rowPadding
}
