package chart

import (
	"fmt"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/holter"
	"ecgdesk/signal"
)

// Confusion shows the reference's classes in rows and the labels' in columns,
// each cell shaded by its share of its row.
func Confusion(title string, tally agreement.Tally) Chart {
	const size = signal.ClassCount + 1
	// Beats that one side lacks count together, whether or not it could read the signal there.
	var counts [size][size]int
	for row := range tally {
		for column, count := range tally[row] {
			counts[min(row, size-1)][min(column, size-1)] += count
		}
	}
	rows, columns := [size]string{"N", "S", "V", "F", "Q", "extra"}, [size]string{"N", "S", "V", "F", "Q", "missed"}
	scores := fmt.Sprintf("kappa %s, accuracy %s", agreement.Share(tally.Kappa()).Decimal(3), holter.Percent(tally.Accuracy()))
	return Chart{
		Title: title, Size: figure.Size{W: 95, H: 90},
		Draw: func(sheet *figure.Sheet, area figure.Rect) {
			// The title's end may say that the figures flatter, so it wraps and is never cut.
			heading := strings.Join(append(figure.Font{Size: 9, Bold: true}.Wrap(title, area.W), scores), "\n")
			p := figure.NewPlot(heading, "Label", "Reference")
			var across, down plot.ConstantTicks
			for row := range size {
				across, down = append(across, plot.Tick{Value: float64(row), Label: columns[row]}), append(down, plot.Tick{Value: float64(-row), Label: rows[row]})
				addRow(p, float64(-row), counts[row][:size-row/(size-1)])
			}
			limit(&p.X, -0.5, size-0.5)
			limit(&p.Y, 0.5-size, 0.5)
			p.X.Tick.Marker, p.Y.Tick.Marker, p.X.Width, p.Y.Width, p.X.Tick.Width, p.Y.Tick.Width = across, down, 0, 0, 0, 0
			p.X.Tick.Label.Font.Size, p.Y.Tick.Label.Font.Size = 8, 8
			sheet.Plots(area, 1, p)
		},
		Numbers: func(table *figure.Table) error {
			err := table.Text("reference").Header(columns[:]...)
			for row := 0; row < size && err == nil; row++ {
				err = table.Text(rows[row]).Count(counts[row][:]...).End()
			}
			return err
		},
	}
}

func addRow(p *plot.Plot, y float64, counts []int) {
	const half = 0.48
	total := 0
	for _, count := range counts {
		total += count
	}
	for column, count := range counts {
		x, share := float64(column), float64(count)/float64(max(total, 1))
		p.Add(boxes{figure.Tint(color.NRGBA{0x10, 0x4a, 0x80, 0xff}, 0.05+0.95*share), []box{{x - half, x + half, y - half, y + half}}})
		writeAt(p, x, y, holter.Number(count), func(style *draw.TextStyle) {
			switch style.Font.Size = 8; {
			case share > 0.55:
				style.Color = figure.White
			case count == 0:
				style.Color = figure.Tint(figure.Muted, 0.7)
			}
		})
	}
}
