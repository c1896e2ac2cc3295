package resting

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/about"
	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/features/twelvelead"
)

// line is a label that gives way, and cells of fixed widths at its right.
func line(label *kit.Text, widths []float32, cells ...*kit.Text) fyne.CanvasObject {
	label.Shrinks = true
	right := container.New(layout.NewCustomPaddedHBoxLayout(0))
	for i, cell := range cells {
		right.Add(kit.Sized(widths[i], 0, cell))
	}
	return kit.NewTightBorder(nil, nil, nil, right, label)
}

// measurements lists the rate, intervals and axes, with the unusual ones marked.
type measurements struct {
	content, list *fyne.Container
}

func newMeasurements() *measurements {
	const width = 268
	list := kit.NewColumn()
	return &measurements{kit.Sized(width, 0, list), list}
}

func (m *measurements) show(ecg *twelvelead.ECG) {
	widths := []float32{62, 36, 72}
	lines := []fyne.CanvasObject{line(kit.NewHeading("Measurements"), widths[2:], kit.NewNumberCell("usual", look.Muted))}
	for _, each := range diagnosis.Measurements(ecg) {
		value := kit.NewNumberCell(each.Value, "")
		if each.Unusual != "" {
			value.Color, value.Bold = theme.ColorNameError, true
		}
		lines = append(lines, line(kit.NewCell(each.Label, ""), widths,
			value, kit.NewNumberCell(each.Unusual, theme.ColorNameError), kit.NewNumberCell(each.Usual, look.Muted)))
	}
	m.list.Objects = lines
	m.list.Refresh()
}

// findings is the answer, its flags, the ranking, and the votes on one diagnosis.
// The answer and the model's limits never scroll out of sight.
type findings struct {
	view             *view
	content, list    *fyne.Container
	headline, limits *widget.Label
	banner           *kit.Fill
	// all lists every diagnosis, and not just the first few.
	all bool
}

func newFindings(v *view) *findings {
	f := &findings{view: v, list: kit.NewColumn(), headline: kit.NewParagraph(""), limits: note("", widget.MediumImportance), banner: kit.NewFill(look.Panel)}
	f.headline.TextStyle.Bold = true
	list := container.New(layout.NewCustomPaddedLayout(0, 0, 4, 10), f.list)
	f.content = kit.NewTightBorder(container.NewStack(f.banner, f.headline), container.NewStack(kit.NewFill(look.Panel), f.limits), nil, nil, container.NewVScroll(list))
	return f
}

func note(text string, importance widget.Importance) *widget.Label {
	label := kit.NewParagraph(text)
	label.SizeName, label.Importance = theme.SizeNameCaptionText, importance
	return label
}

func (f *findings) show() {
	result := f.view.result
	if f.banner.Color = look.Panel; len(result.Flags) > 0 {
		f.banner.Color = look.Danger
	}
	f.headline.SetText(result.Headline())
	f.limits.SetText(result.Model.Limits() + " " + about.Disclaimer)
	var texts []string
	for _, flag := range result.Flags {
		texts = append(texts, "• "+flag.Text)
	}
	flags := note(result.NoFlags(), widget.MediumImportance)
	if texts != nil {
		flags = note(strings.Join(texts, "\n"), widget.DangerImportance)
		flags.SizeName = look.TableText
	}
	if result.Reason != "" {
		f.list.Objects = []fyne.CanvasObject{kit.NewParagraph(result.Reason), flags}
	} else {
		f.list.Objects = slices.Concat([]fyne.CanvasObject{flags}, f.ranking(), f.votes())
	}
	if f.view.seen && result.Reason == "" {
		f.list.Objects = append(f.list.Objects, note(diagnosis.TrainingNote, widget.MediumImportance))
	}
	f.content.Refresh()
}

func (f *findings) ranking() []fyne.CanvasObject {
	const listed = 4
	v, widths := f.view, []float32{0, 44}
	more := kit.NewLink(map[bool]string{false: "Show all", true: "Show fewer"}[f.all], func() {
		f.all = !f.all
		f.show()
	})
	more.SizeName, more.Hidden = look.TableText, len(v.result.Diagnoses) <= listed
	lines := []fyne.CanvasObject{line(kit.NewHeading("Diagnoses, by share of votes"), widths, more)}
	for rank, d := range v.result.Diagnoses {
		if rank >= listed && rank != v.explained && !f.all {
			continue
		}
		name, remark := kit.NewCell(d.Name, ""), ""
		name.OnTapped, name.Bold = func() { v.explain(rank) }, rank == v.explained
		switch {
		case d.Few():
			remark = fmt.Sprintf("too few examples (%d)", d.Examples)
		case rank == 1:
			remark = "runner-up"
		}
		row := line(name, widths, kit.NewNumberCell(remark, look.Muted), kit.NewNumberCell(diagnosis.Percent(d.Confidence), ""))
		if rank == v.explained {
			row = container.NewStack(kit.NewFill(theme.ColorNameSelection), row)
		}
		lines = append(lines, row)
	}
	return lines
}

func (f *findings) votes() (lines []fyne.CanvasObject) {
	const mostFor, mostAgainst, gap = 5, 3, 8
	d, widths := f.view.result.Diagnoses[f.view.explained], []float32{72, 122}
	inFavour, against := f.view.result.Votes(d, mostFor)
	list := func(title string, votes []diagnosis.Vote) {
		lines = append(lines, kit.Sized(0, gap, layout.NewSpacer()),
			line(kit.NewHeading(title), widths[1:], kit.NewNumberCell("usual for this class", look.Muted)))
		for _, vote := range votes {
			lines = append(lines, line(kit.NewCell(vote.Label, ""), widths,
				kit.NewNumberCell(vote.ValueText(), ""), kit.NewNumberCell(vote.UsualText(), look.Muted)))
		}
		if len(votes) == 0 {
			lines = append(lines, kit.NewCell("Nothing", look.Muted))
		}
	}
	list("For: "+d.Name, inFavour)
	list("Against", against[:min(len(against), mostAgainst)])
	return lines
}
