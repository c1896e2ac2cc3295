package shell

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"sync"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/text"
)

const openingTitle = "Opening"

// document is the open record and its review.
type document struct {
	record *signal.Record
	review *review.Review
	// readers counts the jobs that may still read the record.
	readers *sync.WaitGroup
	// openings numbers the requests to open, so that only the last one counts.
	openings int
	// loaded is closed once the last review asked for has been taken or
	// discarded. The next waits for that, since both may want the same lock.
	loaded   chan struct{}
	handlers []func(string, formats.Options, error) bool
}

func newDocument() document {
	loaded := make(chan struct{})
	close(loaded)
	return document{readers: new(sync.WaitGroup), loaded: loaded}
}

// Record implements [host.Document].
func (s *Shell) Record() *signal.Record { return s.record }

// Review implements [host.Document].
func (s *Shell) Review() *review.Review { return s.review }

// Labels implements [host.Document].
func (s *Shell) Labels() *review.Labels {
	if s.review == nil {
		return &noLabels
	}
	return s.review.Labels()
}

var noLabels review.Labels

// Edit implements [host.Document].
func (s *Shell) Edit(change func(*review.Review) error) bool {
	if s.review == nil {
		s.Say("The labels have not loaded.")
		return false
	}
	before := s.Labels()
	err := change(s.review)
	s.fitDuration()
	s.showSaving()
	s.announce(host.LabelsChanged | s.keepPlace(before))
	if err != nil {
		s.ShowError(err)
	}
	return err == nil
}

// OnOpenFailure implements [host.Document].
func (s *Shell) OnOpenFailure(handle func(path string, options formats.Options, err error) bool) {
	s.handlers = append(s.handlers, handle)
}

// Open implements [host.Document].
func (s *Shell) Open(path string, options formats.Options) {
	s.open(path, options, opener(path, options))
}

func opener(path string, options formats.Options) func() (*signal.Record, error) {
	return func() (*signal.Record, error) {
		if recording.IsFolder(path) {
			return nil, fmt.Errorf("%s is a folder; choose one of the records in it", path)
		}
		return recording.Open(path, options)
	}
}

func (s *Shell) open(path string, options formats.Options, read func() (*signal.Record, error)) {
	s.openings++
	turn := s.openings
	var record *signal.Record
	discard := func() { _ = record.Close() }
	replace := func() {
		s.take(record)
		s.loadReview("")
		s.verify()
	}
	s.Go(host.Job{
		Title: openingTitle, Lasting: true,
		Work: func(ctx context.Context, _ chunk.Progress) (err error) {
			if record, err = read(); err == nil && ctx.Err() != nil {
				discard()
				return ctx.Err()
			}
			return err
		},
		Done: func() {
			s.whenAnswered(func() {
				if turn == s.openings {
					s.leaveReview(replace, discard)
				} else {
					discard()
				}
			})
		},
		Failed: func(err error) { s.openFailed(turn, path, options, err) },
	})
}

func (s *Shell) openFailed(turn int, path string, options formats.Options, err error) {
	if turn != s.openings || errors.Is(err, context.Canceled) {
		return
	}
	for _, handle := range s.handlers {
		if handle(path, options, err) {
			return
		}
	}
	s.showText("The record did not open", kit.Sentence(err.Error()))
}

// take makes a record the open one. The review of the last is already closed.
func (s *Shell) take(record *signal.Record) {
	s.dropJobs(false)
	if last, readers := s.record, s.readers; last != nil {
		go func() {
			readers.Wait()
			_ = last.Close()
		}()
	}
	s.record, s.review, s.readers = record, nil, new(sync.WaitGroup)
	s.resetPlace()
	for _, notice := range s.Notices() {
		s.Notify(host.Notice{Key: notice.Key})
	}
	s.Say("")
	s.saving.told = ""
	s.window.SetTitle(record.Name + " – " + Program)
	s.toolbar.show(record)
	s.remember(record.Path)
	s.warn("record", record.Warnings)
	s.showSaving()
	s.announce(host.Everything)
}

// loadReview restores the edits, from a journal or from where they belong.
func (s *Shell) loadReview(journal string) {
	record, options := s.record, review.Options{Journal: journal, OnStatus: func() { s.post(s.showSaving) }}
	s.awaitReview(func() (*review.Review, error) { return review.Open(record, options) }, func(err error) {
		if journal == "" {
			s.reviewFailed(err)
			return
		}
		s.ShowError(err)
		s.loadReview("")
	})
}

func (s *Shell) awaitReview(read func() (*review.Review, error), failed func(error)) {
	before, loaded := s.loaded, make(chan struct{})
	s.loaded = loaded
	var opened *review.Review
	s.Go(host.Job{
		Lasting: true,
		Work: func(ctx context.Context, _ chunk.Progress) (err error) {
			select {
			case <-before:
				opened, err = read()
			case <-ctx.Done():
				err = ctx.Err()
			}
			return err
		},
		Done: func() {
			defer close(loaded)
			if s.loaded == loaded {
				s.takeReview(opened)
			} else {
				opened.Discard()
			}
		},
		Failed: func(err error) {
			if close(loaded); s.loaded == loaded {
				failed(err)
			}
		},
	})
}

func (s *Shell) takeReview(opened *review.Review) {
	s.review = opened
	s.fitDuration()
	s.warn("review", opened.Notices())
	s.showSaving()
	s.announce(host.LabelsChanged)
}

func (s *Shell) reviewFailed(err error) {
	s.Notify(host.Notice{Key: "review", Level: host.Failure, Text: kit.Sentence(err.Error())})
}

// verify adds the warnings that need a pass over the record. The labels come first.
func (s *Shell) verify() {
	record, loaded := s.record, s.loaded
	var more []string
	s.Go(host.Job{
		Work: func(ctx context.Context, _ chunk.Progress) (err error) {
			select {
			case <-loaded:
			case <-ctx.Done():
				return ctx.Err()
			}
			if more, err = formats.Verify(ctx, record); err != nil {
				more = append(more, err.Error())
			}
			return nil
		},
		Done: func() {
			if len(more) > 0 {
				s.warn("record", slices.Concat(record.Warnings, more))
			}
		},
	})
}

// flagHint is the end of a warning that names a flag of the command line.
var flagHint = regexp.MustCompile(` \((--[a-z-]+) [^()]*\)$|; (--[a-z-]+) [^;]*$`)

func (s *Shell) warn(key string, warnings []string) {
	warnings = slices.Clone(warnings)
	for i, warning := range warnings {
		remedy := "; the File menu can read it another way"
		if s.record.Format != text.Format {
			remedy = "; to set that, start the program from a terminal with $1$2"
		}
		warnings[i] = flagHint.ReplaceAllString(warning, remedy)
	}
	s.Notify(host.Notice{Key: key, Level: host.Warning, Text: kit.Sentences(warnings, " ")})
}
