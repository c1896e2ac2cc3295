package export

import (
	"cmp"
	"context"
	"strings"
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/report"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal"
)

// The settings that are remembered.
const (
	paperKey     = "report.paper"
	physicianKey = "report.physician"
)

type reportDialog struct {
	*form
	preview *preview
	// findings examines the labels once, however often the text changes.
	findings func() (*holter.Findings, error)
	// record is the one that was open at first. Another that was slow to open can take its place behind the dialog.
	record *signal.Record
	strips report.Options
	// opening is the form as the dialog began with it.
	opening holter.Form

	patient, id, born, indication, conclusion, physician *kit.Entry
	paper                                                *kit.Button
	mono                                                 *kit.Check
	warning                                              *widget.Label
}

func (e *exporter) showReport() {
	h := e.host
	labels, examiner, settings := h.Labels(), e.currentExaminer(), h.Settings()
	d := &reportDialog{preview: newPreview(h), opening: holter.StoredForm(labels), warning: kit.NewParagraph("")}
	d.form, d.record = newForm(h, d.refresh), h.Record()
	d.strips = report.Options{Shown: h.Filtered(), Filters: h.Display().Describe(d.record), Leads: h.Display().Leads}
	d.findings = sync.OnceValues(func() (*holter.Findings, error) {
		return examiner.Examine(context.Background(), labels, holter.StoredThresholds(labels))
	})
	d.opening.Physician = cmp.Or(d.opening.Physician, settings.String(physicianKey))
	d.addFields()
	d.refresh()
	h.ShowDialog(host.Dialog{
		Title: "Holter report", Content: beside(d.form, 470, d.preview), Size: dialogSize(h), Focus: d.patient, Confirm: "Save PDF…",
		OnConfirm: func() error {
			d.store()
			return d.preview.save("Save the report", d.record.Name+"-report")
		},
		// What was typed is kept, so that the reader can go back to the trace in mid-sentence.
		OnCancel: d.store,
		Others: []host.Button{{Label: "Thresholds…", Run: func() {
			d.store()
			e.showThresholds(e.showReport)
		}}},
	})
}

func (d *reportDialog) addFields() {
	form, settings := d.opening, d.host.Settings()
	d.patient, d.id = d.entry("Patient", form.Patient, "", ""), d.entry("ID", form.ID, "", "")
	d.born, d.indication = d.entry("Date of birth", form.Born, "", ""), d.entry("Indication", form.Indication, "", "")
	d.conclusion = d.entry("Conclusion", form.Conclusion, "Leave it empty to write by hand", "")
	d.conclusion.MultiLine, d.conclusion.Wrapping = true, fyne.TextWrapWord
	d.conclusion.SetMinRowsVisible(8)
	d.physician = d.entry("Reviewed by", form.Physician, "", "")
	d.paper, d.mono = d.choice("Paper", settings.String(paperKey), "A4", "Letter"), d.check("Black and white", settings.Bool(monoKey))
	d.warning.Importance = widget.WarningImportance
	d.add("", d.warning)
}

func (d *reportDialog) typed() holter.Form {
	return holter.Form{
		Patient: d.patient.Text, ID: d.id.Text, Born: d.born.Text, Indication: d.indication.Text,
		Conclusion: d.conclusion.Text, Physician: d.physician.Text,
	}
}

func (d *reportDialog) refresh() {
	options, findings := d.strips, d.findings
	paper, err := figure.ParseSize(d.paper.Text)
	options.Paper, options.Form, options.Made = paper, d.typed(), time.Now()
	kit.SetParagraph(d.warning, kit.Sentence(strings.Join(figure.LetterWarnings(options.Form.Texts()...), " ")))
	d.preview.show(func(context.Context) (figure.Figure, error) {
		found, err := findings()
		if err != nil {
			return figure.Figure{}, err
		}
		return report.New(found, options)
	}, figure.Options{Format: figure.PDF, Mono: d.mono.Checked}, err)
}

func (d *reportDialog) store() {
	settings, form := d.host.Settings(), d.typed()
	settings.SetString(paperKey, d.paper.Text)
	settings.SetString(physicianKey, form.Physician)
	settings.SetBool(monoKey, d.mono.Checked)
	if form != d.opening && d.host.Record() == d.record && d.host.Edit(func(r *review.Review) error { return holter.SetForm(r, form) }) {
		d.opening = form
	}
}

// showThresholds calls then, unless it is nil, once the dialog has closed.
func (e *exporter) showThresholds(then func()) {
	h, thresholds := e.host, holter.StoredThresholds(e.host.Labels())
	fields, settings := newForm(h, func() {}), thresholds.Settings()
	entries := make([]*kit.Entry, len(settings))
	for i, setting := range settings {
		entries[i] = fields.entry(setting.Name, numberText(*setting.Value), "", setting.Unit)
	}
	fields.add("", kit.NewLink("Restore the defaults", func() {
		defaults := holter.DefaultThresholds()
		for i, setting := range defaults.Settings() {
			entries[i].Replace(numberText(*setting.Value))
		}
	}))
	h.ShowDialog(host.Dialog{
		Title: "Thresholds for this record", Content: fields.rows, Size: fyne.NewSize(420, 0), Focus: entries[0], Confirm: "Apply", OnCancel: then,
		OnConfirm: func() (err error) {
			for i, setting := range settings {
				if *setting.Value, err = number(setting.Name, entries[i]); err != nil {
					return err
				}
			}
			if err := thresholds.Check(); err != nil {
				return err
			}
			if h.Edit(func(r *review.Review) error { return holter.SetThresholds(r, thresholds) }) && then != nil {
				then()
			}
			return nil
		},
	})
}
