// Package beatindex keeps the open record's index of beats for the Templates
// view and the questions. It is made when first wanted, and again once beats
// have been added.
package beatindex

import (
	"context"
	"slices"

	"ecgdesk/app/internal/assist"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/signal/chunk"
)

const job = "beat index"

// Keeper holds one window's index.
type Keeper struct {
	host  host.Host
	index *assist.Index
	// source is that of the labels from which it was made.
	source  review.Source
	waiting []func(*assist.Index, error)
}

// New returns a keeper that forgets its index when another record opens.
func New(h host.Host) *Keeper {
	k := &Keeper{host: h}
	h.Watch(func(change host.Change) {
		if change.Has(host.RecordChanged) {
			k.index, k.waiting = nil, nil
		}
	})
	return k
}

// Possible reports whether there are beats, and samples to compare them by.
func (k *Keeper) Possible() bool {
	return len(k.host.Labels().Beats) > 0 && k.host.Record().Source != nil
}

// With calls use with the index, at once if it is up to date. The error is
// context.Canceled if the user stopped its making.
func (k *Keeper) With(use func(*assist.Index, error)) {
	record, labels := k.host.Record(), k.host.Labels()
	if k.index != nil && k.readsAs(labels.Source) && k.index.Unknown(labels.Beats) == 0 {
		use(k.index, nil)
		return
	}
	if k.waiting = append(k.waiting, use); k.host.Running(job) {
		return
	}
	var made *assist.Index
	k.host.Go(host.Job{
		Title: "Grouping the beats", Key: job,
		Work: func(ctx context.Context, progress chunk.Progress) (err error) {
			made, err = assist.Open(ctx, record, labels, progress)
			return err
		},
		Done: func() {
			k.index, k.source = made, labels.Source
			if k.host.Labels() == labels {
				k.answer(func(use func(*assist.Index, error)) { use(made, nil) })
			} else {
				k.answer(k.With)
			}
		},
		Failed: func(err error) { k.answer(func(use func(*assist.Index, error)) { use(nil, err) }) },
	})
}

// readsAs reports whether a source would be indexed on the same leads. The
// detector tells a person's choice of one lead from a single-lead model's.
func (k *Keeper) readsAs(source review.Source) bool {
	return k.source.Detector == source.Detector && slices.Equal(k.source.Leads, source.Leads)
}

func (k *Keeper) answer(each func(use func(*assist.Index, error))) {
	waiting := k.waiting
	k.waiting = nil
	for _, use := range waiting {
		each(use)
	}
}
