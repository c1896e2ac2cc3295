package resting

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/diagnosis/page"
	"ecgdesk/app/internal/ui/export"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/features/twelvelead"
)

const (
	menu = host.AnalysisMenu + "/Twelve-lead"
	// nudge is one sample of a median beat, in ms.
	nudge = 1000 / twelvelead.Rate
)

func (v *view) addActions() {
	action := func(menu host.Menu, label string, run func(), keys ...string) host.Action {
		return host.Action{Menu: menu, Label: label, Keys: keys, View: host.TwelveLead, Run: func() { v.whenMeasured(run) }}
	}
	v.host.AddActions(
		action(menu, "Age and sex…", v.askPatient, "A"),
		action(menu, "Explain the next diagnosis", func() { v.explain(v.explained + 1) }, "Space"),
		action(menu, "Next diagnosis model", v.nextModel, "M"),
		action(menu, "Previous ten seconds", func() { v.step(-1) }, "PageUp"),
		action(menu, "Next ten seconds", func() { v.step(1) }, "PageDown"),
		action(menu, "Measure where the Trace view starts", v.measureAtTrace, "T"),
		action(menu, "Taller traces", func() { v.host.SetViewport(v.host.Viewport().Amplified(true)) }, "+", "="),
		action(menu, "Flatter traces", func() { v.host.SetViewport(v.host.Viewport().Amplified(false)) }, "-"),
	)
	v.host.AddActions(
		action(menu, "Median beat of the previous lead", func() { v.chooseLead(v.lead - 1) }, "Up"),
		action(menu, "Median beat of the next lead", func() { v.chooseLead(v.lead + 1) }, "Down"),
		action(menu, "Choose the next boundary", func() { v.editor.chooseNext() }, "B"),
		action(menu, "Move the boundary earlier", func() { v.editor.nudge(-nudge) }, "Left"),
		action(menu, "Move the boundary later", func() { v.editor.nudge(nudge) }, "Right"),
		action(menu, "Remove or add the P wave", v.toggleP, "P"),
		action(menu, "Reset the boundaries", v.resetBounds, "R"),
	)
	v.host.AddActions(action(host.ExportMenu, "Twelve-lead page…", v.export, "Enter"))
}

// whenMeasured runs an action now, or once a measurement under way is done. A
// menu item can be chosen before the view has ever shown.
func (v *view) whenMeasured(run func()) {
	switch {
	case v.ecg != nil && v.record == v.host.Record():
		run()
	case v.host.Running(jobKey):
		v.waiting = run
	default:
		v.host.Say("There is no measured ECG.")
	}
}

func (v *view) nextModel() {
	names := diagnosis.BuiltIn()
	v.measure(v.from, names[(slices.Index(names, v.model.Name)+1)%len(names)])
}

func (v *view) step(direction float64) { v.measureFrom(v.from + direction*twelvelead.Seconds) }

func (v *view) measureAtTrace() { v.measureFrom(v.host.Viewport().Start) }

func (v *view) measureFrom(seconds float64) {
	v.measure(max(0, min(seconds, v.record.Seconds()-twelvelead.Seconds)), v.modelName())
}

func (v *view) resetBounds() {
	if v.inForce().Bounds != nil {
		v.setBounds(nil, "Reset the twelve-lead boundaries")
	}
}

func (v *view) toggleP() {
	bounds, description := diagnosis.ToggleP(v.ecg.Bounds), "Removed the P wave"
	if bounds.P.Found() {
		description = "Added a P wave"
	}
	if bounds != v.ecg.Bounds {
		v.setBounds(&bounds, description)
	}
}

func (v *view) askPatient() {
	const fromHeader = "As in the file"
	typed, stated := v.corrections.Patient, v.measured.Patient
	age := kit.NewEntry("", fromHeader)
	if typed.Age > 0 {
		age.Replace(strconv.FormatFloat(typed.Age, 'f', -1, 64))
	}
	sex := kit.NewChoice("", "Female", "Male", fromHeader)
	sex.Selected = map[twelvelead.Sex]string{twelvelead.Female: "Female", twelvelead.Male: "Male", "": fromHeader}[typed.Sex]
	form := widget.NewForm(
		widget.NewFormItem("The file says", widget.NewLabel(diagnosis.DescribePatient(stated))),
		widget.NewFormItem("Age in years", age), widget.NewFormItem("Sex", sex),
	)
	v.host.ShowDialog(host.Dialog{Title: "Age and sex", Content: form, Focus: age, Confirm: "Save", OnConfirm: func() (err error) {
		corrections := v.corrections
		if corrections.Patient.Age, err = parseAge(age.Text); err != nil {
			return err
		}
		corrections.Patient.Sex, _ = twelvelead.ParseSex(sex.Selected)
		if corrections.Patient != v.corrections.Patient {
			v.save(corrections, "Set the age and sex")
		}
		return nil
	}})
}

func parseAge(text string) (float64, error) {
	if strings.TrimSpace(text) == "" {
		return 0, nil
	}
	years, ok := kit.ParseNumber(text)
	if !ok {
		return 0, errors.New("type the age as a number of years, or leave it empty")
	}
	return diagnosis.CheckAge(years)
}

func (v *view) export() {
	report := page.Report{
		Record: v.record, Shown: v.host.Filtered(), Filters: v.host.Display().Describe(v.record), ECG: v.ecg,
		Result: v.result, Explained: v.explained, Corrected: v.inForce().Bounds != nil, SeenInTraining: v.seen,
	}
	export.Show(v.host, v.record.Name+"-ecg", report.Figure)
}
