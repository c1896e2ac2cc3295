package compare

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/sidebyside"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

const (
	chosenKey  = "compareModels"
	compareJob = "compare"
)

// modelsPage runs the ticked models on the open record.
type modelsPage struct {
	host    host.Host
	content fyne.CanvasObject
	ticks   *ticks
	results *resultsPane
	empty   *kit.Empty
	// asked is what the results are of, or are being worked out for.
	asked question
	// known holds each model's labels of the asked record and lead.
	known  map[string]sidebyside.Entry
	cancel func()
}

type question struct {
	review    *review.Review
	lead      string
	models    string
	reference *review.Reference
	// labels stand in for a missing reference.
	labels *review.Labels
}

func newModelsPage(h host.Host) *modelsPage {
	p := &modelsPage{host: h, results: newResultsPane(h), empty: kit.NewEmpty(), cancel: func() {}}
	p.ticks = newTicks(h.Settings().StringListWithFallback(chosenKey, analysis.Featured()), func(chosen []string) {
		h.Settings().SetStringList(chosenKey, slices.Clone(chosen))
		h.ReleaseFocus()
		p.asked.models = ""
		p.update()
	})
	links := container.NewHBox(
		kit.NewLink("All", func() { p.ticks.choose(p.ticks.options) }),
		kit.NewLink("Usual", func() { p.ticks.choose(analysis.Featured()) }),
		kit.NewLink("Add a file…", func() { h.ChooseFile("Compare a model file", p.include) }),
	)
	side := container.NewBorder(links, nil, nil, widget.NewSeparator(), kit.Sized(176, 0, container.NewScroll(p.ticks.content)))
	p.content = container.NewBorder(nil, nil, side, nil, container.NewStack(p.results.content, p.empty))
	return p
}

// include ticks a model file, which may have changed since it was last run.
func (p *modelsPage) include(path string) {
	delete(p.known, path)
	p.ticks.set(path, true)
}

// forgetModel drops the results of a model file that has been written anew.
func (p *modelsPage) forgetModel(path string) {
	p.cancel()
	delete(p.known, path)
	p.asked.models = ""
}

func (p *modelsPage) forget() {
	p.cancel()
	p.asked, p.known = question{}, nil
	p.results.show(sidebyside.Outcome{}, "", nil)
}

// chosen lists the models on offer, and returns those that are ticked.
func (p *modelsPage) chosen() []string {
	var offered []string
	for _, model := range slices.Concat(analysis.Featured(), labelling.Models(p.host), p.ticks.options, p.ticks.selected) {
		if !slices.Contains(offered, model) {
			offered = append(offered, model)
		}
	}
	if !slices.Equal(offered, p.ticks.options) {
		p.ticks.offer(offered)
	}
	return slices.DeleteFunc(slices.Clone(offered), func(model string) bool { return !slices.Contains(p.ticks.selected, model) })
}

func (p *modelsPage) update() {
	h, models := p.host, p.chosen()
	if p.sayObstacle(models) {
		p.cancel()
		p.asked.models = ""
		return
	}
	q := question{review: h.Review(), lead: labelling.Lead(h), models: strings.Join(models, "\n"), reference: h.Review().Reference()}
	if q.reference == nil {
		q.labels = h.Labels()
	}
	if q == p.asked {
		p.results.differences.refresh()
		return
	}
	if q.review != p.asked.review || q.lead != p.asked.lead {
		p.known = nil
	}
	if p.asked = q; len(p.known) == 0 {
		p.empty.Say("Running "+kit.Count(len(models), "model")+"…", "The status bar shows how far it is.")
	}
	p.run(q, models)
}

// sayObstacle reports whether something keeps the models from running.
func (p *modelsPage) sayObstacle(models []string) bool {
	switch record := p.host.Record(); {
	case record == nil:
		p.empty.SayNoRecord()
	case record.Source == nil:
		p.empty.Say("This record has no samples to label", kit.Sentence(record.CheckSamples().Error()))
	case p.host.Review() == nil:
		p.empty.Say("The record's labels have not loaded", "")
	case len(models) == 0:
		p.empty.Say("No model is ticked", "Tick some in the list on the left.")
	default:
		return false
	}
	return true
}

// baseline returns the labels that the models are scored against, and their name.
func (q question) baseline() ([]signal.Annotation, string) {
	if q.reference != nil {
		return q.reference.Set.Marks, labelling.Title(q.reference.Annotator)
	}
	return q.labels.Set.Marks, ""
}

func (p *modelsPage) run(q question, models []string) {
	known := map[string]sidebyside.Entry{}
	maps.Copy(known, p.known)
	marks, reference := q.baseline()
	var outcome sidebyside.Outcome
	var faults []string
	p.cancel = p.host.Go(host.Job{
		Title: "Comparing " + kit.Count(len(models), "model"), Key: compareJob,
		Work: func(ctx context.Context, progress chunk.Progress) error {
			var entries []sidebyside.Entry
			for i, name := range models {
				if _, done := known[name]; !done {
					entry, err := q.label(ctx, name, progress.Part(float64(i)/float64(len(models)), float64(i+1)/float64(len(models))))
					if err != nil {
						faults = append(faults, fmt.Sprintf("%s is left out: %v.", labelling.Title(name), err))
						continue
					}
					known[name] = entry
				}
				entries = append(entries, known[name])
			}
			outcome = sidebyside.Compare(entries, marks, q.review.Record().Rate)
			return ctx.Err()
		},
		Done: func() {
			p.known = known
			p.results.show(outcome, reference, faults)
			p.empty.Clear()
		},
		Failed: func(err error) {
			p.empty.Say("There are no results", failure("The comparison", err)+" Tick a model, or click Usual, to run it again.")
		},
	})
}

// label runs a model as the analyze command does, with its own detector.
func (q question) label(ctx context.Context, name string, progress chunk.Progress) (sidebyside.Entry, error) {
	model, err := analysis.Load(name)
	if err != nil {
		return sidebyside.Entry{}, err
	}
	result, err := q.review.Analyze(ctx, model, analysis.Options{Lead: q.lead}, progress)
	if err != nil {
		return sidebyside.Entry{}, err
	}
	return sidebyside.Entry{Model: name, Marks: result.Marks(), SeenInTraining: result.SeenInTraining}, nil
}

func (p *modelsPage) visitDifferences() {
	if p.empty.Why() == "" {
		p.results.differences.visit()
	}
}
