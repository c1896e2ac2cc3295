package resting

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/features/twelvelead"
)

// toolbar holds the view's own controls.
type toolbar struct {
	view                          *view
	content, stretch              *fyne.Container
	model, patient, reset, export *kit.Button
	earlier, later                *kit.Button
	times                         *kit.Text
}

func newToolbar(v *view) *toolbar {
	button := func(label string, icon fyne.Resource, run func()) *kit.Button {
		b := kit.NewIconButton(label, icon, func() { v.whenMeasured(run) })
		b.Importance = widget.LowImportance
		return b
	}
	t := &toolbar{
		view: v, times: kit.NewText(""),
		patient: button("Age and sex", theme.AccountIcon(), v.askPatient),
		reset:   button("Reset boundaries", theme.ContentUndoIcon(), v.resetBounds),
		export:  button("Export…", theme.DocumentPrintIcon(), v.export),
		earlier: button("", theme.NavigateBackIcon(), func() { v.step(-1) }),
		later:   button("", theme.NavigateNextIcon(), func() { v.step(1) }),
	}
	t.model = kit.NewMenuButton("Diagnosis model", t.modelItems)
	t.stretch = container.NewHBox(t.earlier, t.times, t.later, button("From Trace", nil, v.measureAtTrace))
	t.content = container.NewHBox(t.patient, t.stretch, t.reset, layout.NewSpacer(), t.model, t.export)
	return t
}

func (t *toolbar) modelItems() []*fyne.MenuItem {
	v := t.view
	var items []*fyne.MenuItem
	for _, name := range diagnosis.BuiltIn() {
		item := fyne.NewMenuItem(name, func() { v.measure(v.from, name) })
		item.Checked = name == v.modelName()
		items = append(items, item)
	}
	return append(items, fyne.NewMenuItem("A model file…", func() {
		v.host.ChooseFile("Choose a model made by train --table", func(path string) { v.measure(v.from, path) })
	}))
}

func (t *toolbar) show() {
	const longestName = 24
	v := t.view
	for _, button := range []*kit.Button{t.model, t.patient, t.export} {
		kit.SetEnabled(button, v.ecg != nil)
	}
	kit.SetVisible(t.reset, v.ecg != nil && v.inForce().Bounds != nil)
	kit.SetVisible(t.stretch, v.ecg != nil && v.record.Seconds() > twelvelead.Seconds)
	if v.ecg == nil {
		kit.SetLabel(t.patient, "Age and sex")
	} else {
		name := []rune(filepath.Base(v.model.Name))
		kit.SetLabel(t.model, "Diagnosis: "+string(name[:min(len(name), longestName)]))
		kit.SetLabel(t.patient, diagnosis.DescribePatient(v.ecg.Patient))
		t.times.SetText(v.timeText(v.ecg.From) + " to " + v.timeText(v.ecg.To))
		kit.SetEnabled(t.earlier, v.ecg.From > 0)
		kit.SetEnabled(t.later, v.ecg.To < v.record.Seconds()-1.0/twelvelead.Rate)
	}
	kit.Relayout(t.content)
}
