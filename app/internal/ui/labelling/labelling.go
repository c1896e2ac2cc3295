// Package labelling chooses where a record's labels come from, a model or an
// annotation file, and what they are compared with. It analyses each record
// that opens without labels.
package labelling

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal/chunk"
)

const (
	modelKey      = "model"
	detectorKey   = "detector"
	modelFilesKey = "modelFiles"
	mostFiles     = 5

	// job names both the work and the notice of its failure.
	job = "labelling"
)

// choice is what to analyse with.
type choice struct {
	model   string
	options analysis.Options
}

// current returns the choice that gave the labels, or else the remembered one.
func current(h host.Host) choice {
	c := choice{model: cmp.Or(h.Labels().Source.Model, h.Settings().String(modelKey), analysis.DefaultModel)}
	if detector := method.Detector(h.Settings().String(detectorKey)); slices.Contains(analysis.Detectors(), detector) {
		c.options.Detector = detector
	}
	c.options.Lead = Lead(h)
	return c
}

// Lead returns the one lead to which the user has limited the analysis, or
// nothing, as analysis.Options takes it.
func Lead(h host.Host) string {
	if h.Review() == nil {
		return ""
	}
	return h.Review().LimitedLead()
}

// Use labels the record with a built-in model or a model file, in the
// background. A person's labels stay as they are.
func Use(h host.Host, model string) {
	c := current(h)
	c.model = model
	run(h, c, h.ShowError)
}

// Busy reports whether labels are on their way.
func Busy(h host.Host) bool { return h.Running(job) }

// Title is a model's name, or its file's without the folder.
func Title(model string) string { return filepath.Base(model) }

// Models returns the built-in models and the model files last used.
func Models(h host.Host) []string {
	return slices.Concat(builtIn(), h.Settings().StringList(modelFilesKey))
}

var builtIn = sync.OnceValue(analysis.BuiltIn)

func run(h host.Host, c choice, failed func(error)) {
	opened := h.Review()
	if opened == nil {
		return
	}
	var result *analysis.Result
	h.Notify(host.Notice{Key: job})
	h.Go(host.Job{
		Title: "Labelling with " + Title(c.model), Key: job,
		Work: func(ctx context.Context, progress chunk.Progress) error {
			model, err := analysis.Load(c.model)
			if err == nil {
				result, err = opened.Analyze(ctx, model, c.options, progress)
			}
			return err
		},
		Done: func() {
			if h.Edit(func(r *review.Review) error { return r.UseAnalysis(result) }) {
				remember(h, result.Model)
			}
		},
		Failed: func(err error) {
			if !errors.Is(err, context.Canceled) {
				failed(err)
			}
		},
	})
}

func remember(h host.Host, model string) {
	h.Settings().SetString(modelKey, model)
	if files := h.Settings().StringList(modelFilesKey); !slices.Contains(Models(h), model) {
		h.Settings().SetStringList(modelFilesKey, append([]string{model}, files[:min(len(files), mostFiles-1)]...))
	}
}

// begin gives a record that has just opened its first labels.
func begin(h host.Host, annotators []string) {
	if h.Record().CheckSamples() != nil {
		if len(annotators) > 0 {
			startFrom(h, annotators[0])
		}
		return
	}
	c := current(h)
	if _, err := os.Stat(c.model); err != nil && !slices.Contains(builtIn(), c.model) {
		h.Say("The model " + c.model + " is gone, so " + analysis.DefaultModel + " takes its place.")
		c.model = analysis.DefaultModel
	}
	run(h, c, func(err error) {
		h.Notify(host.Notice{Key: job, Level: host.Warning, Text: "No beats were labelled. " + kit.Sentence(err.Error())})
	})
	remind(h, c)
}

// remind names a choice that is left over from another record. The papers'
// models label new patients far worse than the default, and one click chose them.
func remind(h host.Host, c choice) {
	if c.model == analysis.DefaultModel && c.options.Detector == "" {
		return
	}
	with := Title(c.model)
	if c.options.Detector != "" {
		with += " (" + detectorTitle(c.options.Detector) + ")"
	}
	h.Notify(host.Notice{
		Key: job, Level: host.Information, Text: "This record is labelled with " + with + ", which you chose last.",
		Buttons: []host.Button{{Label: "Use the default", Run: func() {
			h.Settings().SetString(detectorKey, "")
			Use(h, analysis.DefaultModel)
		}}},
	})
}
