package shell

import (
	"sync"
	"sync/atomic"

	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// Early is the first record and its review, read while the window is being made.
type Early struct {
	path    string
	options formats.Options
	record  func() (*signal.Record, error)
	review  func() (*review.Review, error)
	// decided is set by whichever comes first: the open record, or the window.
	// The review is read early only in the first case, in which the window is
	// sure to take it, and so to release its lock.
	decided  atomic.Bool
	reviewed atomic.Bool
	onStatus func()
}

// OpenEarly begins to read a record, for [Shell.Build].
func OpenEarly(path string, options formats.Options, post func(func())) *Early {
	e := &Early{path: path, options: options, onStatus: func() {}}
	e.record = sync.OnceValues(func() (*signal.Record, error) { return guarded(opener(path, options)) })
	e.review = sync.OnceValues(func() (*review.Review, error) {
		defer e.reviewed.Store(true)
		record, _ := e.record()
		return guarded(func() (*review.Review, error) {
			return review.Open(record, review.Options{OnStatus: func() { post(func() { e.onStatus() }) }})
		})
	})
	go func() {
		if _, err := e.record(); err == nil && e.decided.CompareAndSwap(false, true) {
			_, _ = e.review()
		}
	}()
	return e
}

// HoldJobs keeps new jobs, but for the lasting ones, from starting until release
// is called. So the first frame need not share the processors with an analysis.
func (s *Shell) HoldJobs() (release func()) {
	held := make(chan struct{})
	s.held = held
	return func() { close(held) }
}

// adopt takes as much of the first record as is ready, and awaits the rest.
func (s *Shell) adopt(first *Early) {
	first.onStatus = s.showSaving
	if first.decided.CompareAndSwap(false, true) {
		s.open(first.path, first.options, first.record)
		return
	}
	record, _ := first.record()
	s.take(record)
	s.takeEarlyReview(first)
	s.verify()
}

func (s *Shell) takeEarlyReview(first *Early) {
	if first.reviewed.Load() {
		if opened, err := first.review(); err == nil {
			s.takeReview(opened)
			return
		}
	}
	s.awaitReview(first.review, s.reviewFailed)
}
