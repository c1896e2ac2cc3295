package trends

import (
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/signal"
)

const tileHeight = 58

// tiles are the headline figures. Each leads to what it counts.
type tiles struct {
	view   *View
	object *fyne.Container
}

func newTiles(v *View) *tiles { return &tiles{v, container.NewGridWithRows(1)} }

func (t *tiles) take(f *holter.Findings) {
	t.object.Objects = nil
	t.addReading("Lowest rate", f.Whole.Lowest)
	t.add("Mean rate", holter.WithUnit(f.Whole.Mean, "/min"), kit.Count(f.Whole.Beats(), "beat"), "", t.showAll)
	t.addReading("Highest rate", f.Whole.Highest)
	t.addBurden("Ventricular", signal.V)
	t.addBurden("Supraventricular", signal.S)
	if f.Whole.Burden(signal.Q) >= 0.005 {
		t.addBurden(signal.Q.Name(), signal.Q)
	}
	t.add("AF", holter.Percent(f.AFBurden()), holter.Duration(f.Whole.AFSeconds), "", func() { t.view.visit(holter.AF, 0) })
	t.addLongest()
	t.add("Unreadable", holter.Percent(f.Whole.UnreadableSeconds/f.Seconds(f.Whole.Span)), holter.Duration(f.Whole.UnreadableSeconds), "", func() {
		t.view.host.Visit(host.Tour{Title: "Unreadable", Stops: f.Unreadable}, 0)
	})
	t.add("SDNN", holter.WithUnit(f.HRV.SDNN, " ms"), "All figures…", "", t.showAll).Color = theme.ColorNamePrimary
	t.object.Refresh()
}

// add returns the remark's text.
func (t *tiles) add(name, value, remark string, ink fyne.ThemeColorName, tapped func()) *kit.Text {
	title, figure, below := kit.NewCaption(name), kit.NewHeading(value), kit.NewCaption(remark)
	figure.SizeName, figure.Color, figure.OnTapped = theme.SizeNameSubHeadingText, ink, tapped
	title.Shrinks, figure.Shrinks, below.Shrinks, below.OnTapped = true, true, true, tapped
	tile := container.New(layout.NewCustomPaddedVBoxLayout(-2), title, figure, below)
	t.object.Objects = append(t.object.Objects, container.New(layout.NewCustomPaddedLayout(4, 0, 6, 0), tile))
	return below
}

func (t *tiles) addReading(name string, reading holter.Reading) {
	if math.IsNaN(reading.Rate) {
		t.add(name, holter.Number(reading.Rate), "", "", nil)
		return
	}
	t.add(name, holter.WithUnit(reading.Rate, "/min"), "at "+t.view.findings.Time(reading.Start), "", func() { t.view.host.GoTo(reading.Span) })
}

func (t *tiles) addBurden(name string, class signal.Class) {
	v, whole := t.view, t.view.findings.Whole
	t.add(name, holter.Percent(whole.Burden(class)), kit.Count(whole.Counts[class], class.String()+" beat"), look.ClassColor(class), func() {
		v.visitBeats(class.String()+" beats", v.beatsWhere(func(beat int) bool { return v.findings.Beats[beat].Class == class }))
	})
}

// addLongest gives the longest pause, or where there is none the longest interval.
func (t *tiles) addLongest() {
	v, f := t.view, t.view.findings
	switch pauses := f.Of(holter.Pause); {
	case len(pauses) > 0:
		t.add("Longest pause", f.Measure(pauses[0]), kit.Count(len(pauses), "pause"), theme.ColorNameError, func() { v.visit(holter.Pause, 0) })
	case f.LongestRR != signal.Span{}:
		t.add("Longest RR", f.Interval(f.LongestRR), "no pause", "", func() { v.host.GoTo(f.LongestRR) })
	default:
		t.add("Longest RR", holter.Number(math.NaN()), "", "", nil)
	}
}

// showAll shows the figures and remarks of the report's first page.
func (t *tiles) showAll() {
	f, columns := t.view.findings, container.NewGridWithRows(1)
	for _, section := range f.Sections() {
		rows := container.New(layout.NewFormLayout())
		for _, figure := range section.Figures {
			name := kit.NewText(figure.Name)
			name.Color = look.Muted
			rows.Objects = append(rows.Objects, name, kit.NewText(figure.Value))
		}
		columns.Add(container.NewVBox(kit.NewHeading(section.Title), rows))
	}
	remarks := append(append([]string{f.Provenance()}, f.Cautions()...), f.Thresholds.String(), holter.NotAnalysed)
	content := container.NewVScroll(container.NewVBox(columns, kit.NewParagraph(strings.Join(remarks, "\n"))))
	t.view.host.ShowDialog(host.Dialog{Title: "Findings", Content: content, Size: fyne.NewSize(900, 460)})
}
