// Package catalog is the table of figures that a record can give. The window's
// export and the strip and plot commands all go through it.
package catalog

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/chart"
	"ecgdesk/app/internal/figure/report"
	"ecgdesk/app/internal/figure/strip"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/published"
	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/signal"
)

// Request is all that a figure can depend on.
type Request struct {
	// Strip holds the record as it is shown, and the stretch, leads and scale.
	// Its Length may be 0, for the kind's own.
	strip.Strip
	Size figure.Size
	// Original is the record without filters.
	Original *signal.Record
	// Labels may be nil for a kind that needs none.
	Labels     *review.Labels
	Examiner   *holter.Examiner
	Thresholds holter.Thresholds
	// Reference is what the confusion matrix compares the labels with.
	Reference []signal.Annotation
}

// Choices are the parts of a request that a kind heeds.
type Choices uint

// The choices.
const (
	UsesFrom Choices = 1 << iota
	UsesLength
	UsesSpeed
	UsesGain
	// UsesMarks is for kinds that can be drawn with or without labels.
	UsesMarks
	// NeedsLabels is for kinds that are made of labels.
	NeedsLabels
	NeedsSamples

	onPaper = UsesFrom | UsesLength | UsesGain | UsesMarks | NeedsSamples
)

// Kind is a kind of figure.
type Kind struct {
	// Name is for the command line, and Title for the window.
	Name, Title string
	Choices     Choices
	// length is the seconds shown by default, or 0 for all.
	length float64
	build  func(context.Context, Request) (figure.Figure, error)
}

// Has reports whether the kind has any of the choices.
func (k Kind) Has(choices Choices) bool { return k.Choices&choices != 0 }

// The kinds.
var (
	Strip = Kind{"strip", "Strip", onPaper | UsesSpeed, 10,
		func(_ context.Context, r Request) (figure.Figure, error) { return r.Figure(r.Size) }}
	TwelveLead = Kind{"twelve-lead", "Twelve-lead, 3 × 4", onPaper | UsesSpeed, strip.TwelveLeadSeconds,
		func(_ context.Context, r Request) (figure.Figure, error) { return r.TwelveLeadFigure(r.Size) }}
	Page = Kind{"page", "Full disclosure", onPaper, 0,
		func(_ context.Context, r Request) (figure.Figure, error) { return r.onOneLead().Disclosure(r.Size) }}
	Trend     = Kind{"trend", "Trend", NeedsLabels | UsesFrom | UsesLength, 0, ofFindings(trend)}
	Histogram = Kind{"histogram", "RR histogram", NeedsLabels, 0,
		ofFindings(func(f *holter.Findings, r Request) (figure.Figure, error) { return chart.Histogram(f).Figure(r.Size) })}
	Poincare = Kind{"poincare", "Poincaré plot", NeedsLabels, 0,
		ofFindings(func(f *holter.Findings, r Request) (figure.Figure, error) { return chart.Poincare(f).Figure(r.Size) })}
	Hours = Kind{"hourly", "Hourly table", NeedsLabels, 0,
		ofFindings(func(f *holter.Findings, r Request) (figure.Figure, error) { return report.Hours(f, r.Size) })}
	Events = Kind{"events", "List of events", NeedsLabels, 0,
		ofFindings(func(f *holter.Findings, r Request) (figure.Figure, error) { return report.Events(f, r.Size) })}
	Templates = Kind{"templates", "Templates", NeedsLabels | NeedsSamples, 0, ofFindings(templates)}
	Beat      = Kind{"beat", "Beat, Hermite fit and wavelets", NeedsLabels | NeedsSamples | UsesFrom, 0, ofFindings(beat)}
	Confusion = Kind{"confusion", "Confusion matrix", NeedsLabels, 0, confusion}
)

// Kinds returns them all.
func Kinds() []Kind {
	return []Kind{Strip, TwelveLead, Page, Trend, Histogram, Poincare, Hours, Events, Templates, Beat, Confusion}
}

// Find returns the kind of that name, in any letter case.
func Find(name string) (Kind, error) {
	plain := strings.ReplaceAll(strings.ToLower(name), "é", "e")
	var names []string
	for _, kind := range Kinds() {
		if names = append(names, kind.Name); plain == kind.Name || plain == kind.Name+"s" || plain+"s" == kind.Name {
			return kind, nil
		}
	}
	return Kind{}, fmt.Errorf("%q is not a kind of plot; choose %s", name, strings.Join(names, ", "))
}

// Build makes the figure.
func (k Kind) Build(ctx context.Context, r Request) (figure.Figure, error) {
	if err := r.Original.CheckSamples(); err != nil && k.Has(NeedsSamples) {
		return figure.Figure{}, err
	}
	if k.Has(NeedsLabels) && (r.Labels == nil || !r.Labels.Started()) {
		return figure.Figure{}, fmt.Errorf("%s has no labels yet; wait for the analysis", recording.Title(r.Original))
	}
	r.Length = cmp.Or(r.Length, k.length, math.Inf(1))
	return k.build(ctx, r)
}

func ofFindings(build func(*holter.Findings, Request) (figure.Figure, error)) func(context.Context, Request) (figure.Figure, error) {
	return func(ctx context.Context, r Request) (figure.Figure, error) {
		findings, err := r.Examiner.Examine(ctx, r.Labels, r.Thresholds)
		if err == nil {
			err = findings.CheckBeats()
		}
		if err != nil {
			return figure.Figure{}, err
		}
		if end := findings.Seconds(findings.Whole.Span); r.From >= end {
			return figure.Figure{}, fmt.Errorf("%s ends at %s, so nothing lies at %s; choose an earlier time",
				recording.Title(r.Original), timetext.Format(end, 1), timetext.Format(r.From, 1))
		}
		return build(findings, r)
	}
}

// onOneLead keeps the default lead if it is among the request's, and otherwise the first.
func (r Request) onOneLead() Request {
	usual, found := r.Record.DefaultLead()
	switch {
	case len(r.Leads) > 0 && (!found || !slices.Contains(r.Leads, usual)):
		r.Leads = r.Leads[:1]
	case len(r.Record.Leads) > 0:
		r.Leads = []int{usual}
	}
	return r
}

func trend(f *holter.Findings, r Request) (figure.Figure, error) {
	start := min(f.Record.SampleAt(r.From), f.Whole.End-1)
	end := f.Record.SampleAt(min(r.From+r.Length, f.Seconds(f.Whole.Span)))
	return chart.Trend(f, signal.Span{Start: start, End: max(start+1, end)}).Figure(r.Size)
}

func templates(f *holter.Findings, r Request) (figure.Figure, error) {
	made, err := chart.Templates(f, r.Record, r.onOneLead().Leads[0])
	if err != nil {
		return figure.Figure{}, err
	}
	return made.Figure(r.Size)
}

func beat(f *holter.Findings, r Request) (figure.Figure, error) {
	nearest, _ := r.Labels.Nearest(f.Record.SampleAt(r.From))
	chosen, lead := r.Labels.Beats[nearest], r.onOneLead().Leads[0]
	view, err := published.Inspect(r.Original, lead, chosen.Sample)
	if err != nil {
		return figure.Figure{}, err
	}
	title := fmt.Sprintf("%s · %s · %s beat at %s", f.Record.Name, f.Record.LeadName(lead), chosen.Class, timetext.Clock(f.Record, f.Record.SecondsAt(chosen.Sample), 2))
	return chart.Beat(title, view).Figure(r.Size)
}

func confusion(_ context.Context, r Request) (figure.Figure, error) {
	if len(signal.Beats(r.Reference)) == 0 {
		return figure.Figure{}, fmt.Errorf("%s has no reference beats to compare with; choose an annotator as the reference", recording.Title(r.Original))
	}
	title := r.Original.Name + " · " + filepath.Base(cmp.Or(r.Labels.Source.Model, r.Labels.Source.Annotator))
	if r.Labels.Source.SeenInTraining {
		title += " (trained on this record)"
	}
	if r.Labels.Origins[review.Corrected]+r.Labels.Origins[review.Carried] > 0 {
		title += ", corrected"
	}
	return chart.Confusion(title, agreement.Compare(r.Reference, r.Labels.Set.Marks, r.Original.Rate).Tally).Figure(r.Size)
}
