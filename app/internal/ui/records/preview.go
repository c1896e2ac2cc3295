package records

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/signal"
	"ecgdesk/signal/text"
)

const (
	previewRows, previewColumns = 5, 6
	// The plot shows this many seconds, or samples while the rate is open.
	plottedSeconds, plottedSamples = 5, 1500
)

// previewView shows a text file's first rows and plots its first lead, since a
// wrong rate or unit shows best in the beats' spacing and height.
type previewView struct {
	content         fyne.CanvasObject
	table           *fyne.Container
	status, caption *kit.Text
	picture         *canvas.Raster

	drawing raster.Canvas
	values  []float32
	rate    float64
}

func newPreviewView() *previewView {
	v := &previewView{table: container.NewStack(), status: kit.NewText(""), caption: kit.NewCaption("")}
	v.status.Shrinks, v.status.Bold, v.caption.Shrinks = true, true, true
	v.picture = kit.NewPicture(v.draw)
	above := container.NewVBox(v.status, container.NewStack(kit.NewFill(look.Panel), container.NewPadded(v.table)))
	v.content = container.NewBorder(above, v.caption, nil, nil, kit.Sized(0, 60, v.picture))
	return v
}

func (v *previewView) show(preview text.Preview, problem error) {
	if problem != nil {
		v.status.Set(kit.Sentence(problem.Error()), theme.ColorNameError)
	} else {
		v.status.Set("Ready to open. Check that the beats' spacing and height below look right.", theme.ColorNameForeground)
	}
	v.table.Objects = []fyne.CanvasObject{newPreviewTable(preview)}
	v.table.Refresh()
	v.plot(preview)
}

func columnTitle(column text.Column, index int) string {
	return cmp.Or(column.Name, fmt.Sprint("Column ", index+1))
}

func unitsText(units string) string { return strings.Replace(units, "uV", microvolts, 1) }

func newPreviewTable(preview text.Preview) fyne.CanvasObject {
	shown := preview.Columns[:min(len(preview.Columns), previewColumns)]
	grid := container.NewGridWithColumns(max(3, len(shown)))
	for i, column := range shown {
		role := map[text.Role]string{text.Ignored: "left out", text.Signal: "signal", text.Time: "time", text.SampleNumber: "sample number"}[column.Role]
		if column.Units != "" {
			role += " in " + unitsText(column.Units)
		}
		if more := len(preview.Columns) - len(shown); more > 0 && i == len(shown)-1 {
			role += fmt.Sprintf("; %d more →", more)
		}
		texts := []*kit.Text{kit.NewText(columnTitle(column, i)), kit.NewCaption(role)}
		texts[0].Bold = true
		for _, row := range preview.Rows[:min(len(preview.Rows), previewRows)] {
			texts = append(texts, kit.NewText(slices.Concat(row, make([]string, len(shown)))[i]))
		}
		cells := container.NewVBox()
		for _, cell := range texts {
			cell.Shrinks = true
			cells.Add(cell)
		}
		grid.Add(cells)
	}
	return grid
}

func (v *previewView) plot(preview text.Preview) {
	v.values, v.rate = v.values[:0], preview.Rate
	defer v.picture.Refresh()
	index := slices.IndexFunc(preview.Columns, func(c text.Column) bool { return c.Role == text.Signal && (signal.Lead{Name: c.Name}).IsECG() })
	if index < 0 {
		v.caption.SetText("No column is an ECG.")
		return
	}
	column, count := preview.Columns[index], float64(plottedSamples)
	if v.rate > 0 {
		count = max(2, plottedSeconds*v.rate)
	}
	for _, value := range column.Values[:int(min(count, float64(len(column.Values))))] {
		v.values = append(v.values, float32(value))
	}
	caption := columnTitle(column, index) + ": the first " + kit.Count(len(v.values), "sample")
	if v.rate > 0 {
		caption = fmt.Sprintf("%s: the first %.3g s, with a line every second", columnTitle(column, index), float64(len(v.values))/v.rate)
	}
	if limits := raster.RangeOf(v.values); !limits.Empty() {
		caption += fmt.Sprintf("; from %.4g to %.4g %s", limits.Low, limits.High, unitsText(column.Units))
	}
	v.caption.SetText(caption)
}

func (v *previewView) draw(width, height int, scale float64) image.Image {
	const mostLines = 100
	v.drawing.Resize(width, height)
	v.drawing.Fill(v.drawing.Bounds(), look.Color(look.Panel))
	if limits := raster.RangeOf(v.values); len(v.values) > 1 && !limits.Empty() {
		at := raster.Fit(v.drawing.Bounds().Inset(int(6*scale)), len(v.values), limits)
		for second := 0.0; v.rate > 0 && second < mostLines && second*v.rate <= float64(len(v.values)); second++ {
			x := int(at.X + second*v.rate*at.Step)
			v.drawing.Fill(image.Rect(x, 0, x+1, height), raster.Faded(look.Color(look.Muted), 110))
		}
		v.drawing.Line(v.values, at, raster.Pen{Ink: look.Color(theme.ColorNameForeground), Width: 1.2 * scale})
	}
	return v.drawing.Image()
}
