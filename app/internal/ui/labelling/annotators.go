package labelling

import (
	"context"
	"slices"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
)

// annotatorsOf lists the sets of labels beside a record, its reference first.
// The review's own is left out: it is what the window shows already.
func annotatorsOf(opened *review.Review) []string {
	names := slices.DeleteFunc(formats.Annotators(opened.Record()), func(name string) bool {
		return name == review.Annotator || name == recording.ReferenceAnnotator
	})
	if opened.Reference() != nil {
		names = slices.Insert(names, 0, opened.Reference().Annotator)
	}
	return names
}

// read loads an annotator in the background, and then applies it to the review.
func read(h host.Host, key, annotator string, apply func(*review.Review, signal.AnnotationSet) error) {
	record := h.Record()
	var set signal.AnnotationSet
	h.Go(host.Job{
		Title: "Reading " + Title(annotator), Key: key,
		Work: func(context.Context, chunk.Progress) (err error) {
			set, err = recording.Annotations(record, annotator)
			return err
		},
		Done: func() {
			h.Edit(func(r *review.Review) error { return apply(r, set) })
			h.Notify(host.Notice{Key: key, Level: host.Warning, Text: kit.Sentences(set.Warnings, " ")})
		},
	})
}

func startFrom(h host.Host, annotator string) {
	read(h, job, annotator, func(r *review.Review, set signal.AnnotationSet) error { return r.UseAnnotations(annotator, set) })
}

func compareWith(h host.Host, annotator string) {
	read(h, "reference", annotator, func(r *review.Review, set signal.AnnotationSet) error {
		r.SetReference(annotator, set)
		return nil
	})
}

// compareWithPresent freezes the labels as the reference, so that another
// model, or later edits, can be held against them.
func compareWithPresent(h host.Host) {
	h.Edit(func(r *review.Review) error {
		source := r.Labels().Source
		r.SetReference(Title(source.Model+source.Annotator), r.Labels().Set)
		return nil
	})
}
