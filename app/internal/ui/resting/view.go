// Package resting is the Twelve-lead view: the 3 × 4 layout, median beats whose
// boundaries can be corrected, the measurements, and the diagnoses with their votes.
package resting

import (
	"context"
	"errors"
	"reflect"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/figure/strip"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/features/twelvelead"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

const (
	modelSetting = "twelve-lead.model"
	jobKey       = "twelve-lead"
)

type view struct {
	host host.Host

	// record is the one that all below belongs to.
	record *signal.Record
	// from is the stretch on show. It is kept only along with corrected bounds.
	from        float64
	corrections diagnosis.Corrections
	// warning is the notice on show about corrections that cannot be read.
	warning string
	model   *diagnosis.Model
	seen    bool
	// measured is as the program found it, and ecg as corrected. Both are nil
	// until there is something to show.
	measured, ecg *twelvelead.ECG
	result        diagnosis.Result
	// lead indexes the ECG's leads, and explained the result's diagnoses.
	lead, explained int
	// waiting is an action to run once the first measurement is done.
	waiting func()

	bar          *toolbar
	traces       *traces
	medians      *medians
	editor       *editor
	measurements *measurements
	findings     *findings
	empty        *kit.Empty
}

// Add adds the view and its actions to the window.
func Add(h host.Host) { add(h) }

func add(h host.Host) *view {
	v := &view{host: h}
	h.AddView(host.View{Name: host.TwelveLead, Build: v.build, Update: v.update, Wide: true})
	v.addActions()
	leadToRestingECGs(h)
	return v
}

// leadToRestingECGs shows this view when a short twelve-lead record opens, and
// Trace when a record of another kind follows. From one record of a kind to the
// next, the view stays as the user has chosen it.
func leadToRestingECGs(h host.Host) {
	const longest = 60 // seconds
	wasResting := false
	h.Watch(func(change host.Change) {
		record := h.Record()
		if !change.Has(host.RecordChanged) || record == nil {
			return
		}
		resting := record.Source != nil && record.Seconds() <= longest && strip.StandardLeads(twelvelead.Complete(record)) != nil
		switch {
		case resting && !wasResting && h.CurrentView() == host.Trace:
			h.ShowView(host.TwelveLead)
		case !resting && wasResting && h.CurrentView() == host.TwelveLead:
			h.ShowView(host.Trace)
		}
		wasResting = resting
	})
}

func (v *view) build() fyne.CanvasObject {
	const leastPaperHeight = 270
	v.bar, v.traces, v.medians, v.editor = newToolbar(v), newTraces(v), newMedians(v), newEditor(v)
	v.measurements, v.findings, v.empty = newMeasurements(), newFindings(v), kit.NewEmpty()
	beats := container.NewBorder(nil, nil, nil, v.measurements.content, container.NewGridWithColumns(2, v.medians, v.editor))
	left := kit.NewShared(kit.Sized(0, leastPaperHeight, v.traces), container.New(layout.NewCustomPaddedLayout(4, 0, 0, 4), beats), kit.Below, &kit.Share{Fraction: 0.3, Least: 204, Most: 300})
	right := kit.NewTightBorder(nil, nil, widget.NewSeparator(), nil, v.findings.content)
	body := kit.NewShared(container.NewVScroll(left), right, kit.Right, &kit.Share{Fraction: 0.3, Least: 330, Most: 460})
	return kit.NewTightBorder(container.New(layout.NewCustomPaddedLayout(2, 2, 4, 6), v.bar.content), nil, nil, nil, container.NewStack(body, v.empty))
}

func (v *view) update(change host.Change) {
	opened := v.record != v.host.Record()
	if opened {
		v.record, v.from, v.corrections, v.measured, v.ecg = v.host.Record(), 0, diagnosis.Corrections{}, nil, nil
		v.lead, v.waiting = -1, nil
	}
	if v.record == nil {
		v.empty.SayNoRecord()
		v.bar.show()
		return
	}
	corrected := v.readCorrections()
	switch {
	case opened || v.ecg == nil && change.Has(host.Shown) || corrected && v.corrections.Bounds != nil && v.corrections.From != v.from:
		v.measure(v.corrections.From, v.modelName())
	case corrected:
		v.show()
	}
	if change.Has(host.DisplayChanged) {
		v.traces.read()
	}
	if change.Has(host.ViewportChanged) {
		v.traces.Refresh()
	}
}

// readCorrections reports whether they have changed, as by an undo.
func (v *view) readCorrections() bool {
	stored, err := diagnosis.CorrectionsOf(v.host.Labels())
	notice := host.Notice{Key: jobKey, Level: host.Warning}
	if err != nil {
		notice.Text = kit.Sentence(err.Error())
	}
	if notice.Text != v.warning {
		v.warning = notice.Text
		v.host.Notify(notice)
	}
	changed := !reflect.DeepEqual(stored, v.corrections)
	v.corrections = stored
	return changed
}

func (v *view) modelName() string {
	if v.model != nil {
		return v.model.Name
	}
	return v.host.Settings().StringWithFallback(modelSetting, diagnosis.Default)
}

func (v *view) timeText(seconds float64) string {
	return v.host.Display().Time(v.record, v.record.SampleAt(seconds), 0)
}

func (v *view) say(why, advice string) {
	v.empty.Say(why, advice)
	v.bar.show()
}

// measure reads a stretch and a model in the background. A model that cannot be
// used is reported, and the one before stays.
func (v *view) measure(from float64, modelName string) {
	record, model := v.record, v.model
	var measured *twelvelead.ECG
	var modelErr error
	var seen bool
	if v.from = from; v.ecg == nil {
		v.say("Measuring…", "")
	}
	v.host.Go(host.Job{
		Key: jobKey,
		Work: func(ctx context.Context, _ chunk.Progress) (err error) {
			if model, modelErr = loadModel(modelName, model); model == nil {
				return modelErr
			}
			seen = model.SeenInTraining(record)
			measured, err = diagnosis.Corrections{From: from}.Measure(ctx, record)
			return err
		},
		Done: func() {
			v.model, v.seen, v.measured, v.from, v.explained = model, seen, measured, measured.From, 0
			v.host.Settings().SetString(modelSetting, model.Name)
			v.show()
			v.traces.read()
			if modelErr != nil {
				v.host.ShowError(modelErr)
			} else if v.waiting != nil {
				v.waiting()
			}
			v.waiting = nil
		},
		Failed: func(err error) {
			v.measured, v.ecg, v.waiting = nil, nil, nil
			v.say("This record cannot be measured", kit.Sentence(err.Error()))
		},
	})
}

// loadModel returns the named model, or else an error and the one to go on with.
func loadModel(name string, present *diagnosis.Model) (*diagnosis.Model, error) {
	if present != nil && present.Name == name {
		return present, nil
	}
	model, err := diagnosis.Load(name)
	if err == nil {
		err = model.CheckMeasured()
	}
	switch {
	case err == nil:
		return model, nil
	case present != nil:
		return present, err
	}
	model, defaultErr := diagnosis.Load(diagnosis.Default)
	return model, errors.Join(err, defaultErr)
}

// inForce returns the corrections that apply to the stretch on show.
func (v *view) inForce() diagnosis.Corrections {
	corrections := v.corrections
	if corrections.From != v.measured.From {
		corrections.From, corrections.Bounds = v.measured.From, nil
	}
	return corrections
}

// show applies the corrections, diagnoses, and redraws all but the traces.
func (v *view) show() {
	if v.measured == nil {
		return
	}
	ecg, err := v.inForce().Apply(v.measured)
	if err != nil {
		v.host.ShowError(err)
		return
	}
	v.ecg, v.result, v.explained = ecg, v.model.Diagnose(ecg), 0
	if v.lead < 0 || v.lead >= len(ecg.Leads) {
		v.lead = firstLead(ecg)
	}
	v.say("", "")
	v.measurements.show(ecg)
	v.findings.show()
	v.medians.Refresh()
	v.editor.show()
}

func firstLead(ecg *twelvelead.ECG) int {
	for i, lead := range ecg.Leads {
		if lead.Standard == twelvelead.II {
			return i
		}
	}
	return 0
}

func (v *view) chooseLead(lead int) {
	v.lead = (lead + len(v.ecg.Leads)) % len(v.ecg.Leads)
	v.medians.Refresh()
	v.editor.Refresh()
}

func (v *view) explain(rank int) {
	if count := len(v.result.Diagnoses); count > 0 {
		v.explained = (rank + count) % count
		v.findings.show()
	}
}

// save keeps corrections with the review, which then tells the view.
func (v *view) save(corrections diagnosis.Corrections, description string) {
	if !editing.Apply(v.host, func(r *review.Review) error { return corrections.Save(r, description) }) {
		v.show()
	}
}

// setBounds keeps the bounds of the stretch on show; nil restores the measured ones.
func (v *view) setBounds(bounds *twelvelead.Bounds, description string) {
	corrections := v.inForce()
	// A record holds the boundaries of one stretch, and the user must hear that others go.
	if kept := v.corrections; kept.Bounds != nil && kept.From != corrections.From {
		description += ", in place of the boundaries corrected at " + v.timeText(kept.From)
	}
	if corrections.Bounds = bounds; bounds == nil {
		corrections.From = 0
	}
	v.save(corrections, description)
}
