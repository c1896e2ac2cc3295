package compare

import (
	"cmp"
	"context"
	"image"
	"image/draw"
	"io"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/ui/export"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
)

// reader shows a study's tables, figures and notes, one at a time.
type reader struct {
	host      host.Host
	content   fyne.CanvasObject
	result    *study.Result
	index     *fyne.Container
	heading   *kit.Text
	save      *kit.Text
	grid      *grid
	picture   *canvas.Raster
	figure    figure.Figure
	notes     *widget.Label
	notesPane *container.Scroll
	panes     []fyne.CanvasObject
}

func newReader(h host.Host) *reader {
	r := &reader{
		host: h, index: container.NewVBox(), heading: kit.NewHeading(""), save: kit.NewLink("Save as…", nil),
		grid: newGrid(h), notes: kit.NewParagraph(""),
	}
	r.heading.Shrinks, r.picture = true, kit.NewPicture(r.draw)
	r.notesPane = container.NewVScroll(r.notes)
	r.panes = []fyne.CanvasObject{r.grid.Grid, r.picture, r.notesPane}
	side := container.NewBorder(nil, nil, nil, widget.NewSeparator(), kit.Sized(140, 0, container.NewVScroll(r.index)))
	r.content = container.NewBorder(nil, nil, side, nil,
		container.NewBorder(container.NewBorder(nil, nil, nil, r.save, r.heading), nil, nil, nil, container.NewStack(r.panes...)))
	return r
}

func (r *reader) show(result *study.Result) {
	if result == r.result {
		return
	}
	r.result = result
	r.index.RemoveAll()
	r.index.Add(kit.NewCaption("Tables"))
	for _, table := range result.Tables() {
		r.addItem(table.Name, func() { r.showTable(table) })
	}
	r.index.Add(kit.NewCaption("Figures"))
	for _, each := range result.Figures {
		r.addItem(each.Name, func() { r.showFigure(each) })
	}
	r.index.Add(kit.NewCaption("About this run"))
	r.addItem("notes", r.showNotes)
	if len(result.Warnings) > 0 {
		r.addItem(kit.Count(len(result.Warnings), "warning"), r.showNotes).Color = theme.ColorNameWarning
	}
	r.index.Objects[1].(*kit.Text).OnTapped()
}

func (r *reader) addItem(name string, open func()) *kit.Text {
	item := kit.NewText(name)
	item.Shrinks, item.OnTapped = true, func() {
		for _, object := range r.index.Objects {
			object.(*kit.Text).Fill = ""
		}
		item.Fill = theme.ColorNameSelection
		r.index.Refresh()
		open()
	}
	r.index.Add(item)
	return item
}

// open shows one pane, and says how its content is saved.
func (r *reader) open(pane fyne.CanvasObject, title string, save func()) {
	for _, each := range r.panes {
		kit.SetVisible(each, each == pane)
	}
	r.heading.SetText(title)
	r.save.OnTapped = save
}

// saver asks for a file with one of the extensions, and writes it.
func (r *reader) saver(name string, extensions []string, write func(ctx context.Context, w io.Writer, path string) error) func() {
	save := host.Save{Title: "Save " + name + " as " + strings.Join(extensions, " or "), Name: r.result.Name + "-" + name + extensions[0], Extensions: extensions}
	return func() { r.host.SaveAs(save, write) }
}

func (r *reader) showTable(table study.Table) {
	r.open(r.grid.Grid, table.Title, r.saver(table.Name, []string{".csv", ".md"}, func(_ context.Context, w io.Writer, path string) error {
		if strings.HasSuffix(strings.ToLower(path), ".csv") {
			return table.WriteCSV(w)
		}
		_, err := io.WriteString(w, table.Markdown())
		return err
	}))
	columns := make([]column, len(table.Header))
	for i, title := range table.Header {
		if columns[i].title = title; table.Numeric(i) {
			columns[i].align = fyne.TextAlignTrailing
		}
	}
	r.grid.show(columns, len(table.Cells), func(row, column int) cell {
		c := cell{text: table.Cells[row][column], bold: column == 0}
		if strings.HasPrefix(table.Header[column], "Published") {
			c.ink = look.Muted
		}
		return c
	})
}

func (r *reader) showFigure(shown study.Figure) {
	r.figure = shown.Figure
	r.open(r.picture, shown.Title, func() {
		export.Show(r.host, r.result.Name+"-"+shown.Name, func(size figure.Size) (figure.Figure, error) {
			sized, width := shown.Figure, cmp.Or(size.W, shown.Size.W)
			sized.Size = figure.Size{W: width, H: cmp.Or(size.H, shown.Size.H*width/shown.Size.W)}
			return sized, nil
		})
	})
	r.picture.Refresh()
}

// draw fits the figure into the pane, on its own white page.
func (r *reader) draw(width, height int, _ float64) image.Image {
	pane := image.NewRGBA(image.Rect(0, 0, width, height))
	if len(r.figure.Pages) == 0 {
		return pane
	}
	dpi := figure.MMPerInch * min(float64(width)/r.figure.Size.W, float64(height)/r.figure.Size.H)
	// A pane too small to draw in stays empty.
	if page, err := r.figure.Image(0, dpi, false); err == nil {
		draw.Draw(pane, page.Bounds().Add(image.Pt((width-page.Bounds().Dx())/2, 0)), page, image.Point{}, draw.Src)
	}
	return pane
}

func (r *reader) showNotes() {
	page := r.result.Markdown()
	r.open(r.notesPane, "Notes and warnings", r.saver("report", []string{".md"}, func(_ context.Context, w io.Writer, _ string) error {
		_, err := io.WriteString(w, page)
		return err
	}))
	kit.SetParagraph(r.notes, strings.Join(slices.Concat(r.result.Warnings, r.result.Notes), "\n\n"))
}
