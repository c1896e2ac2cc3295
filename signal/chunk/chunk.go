// Package chunk spreads the pieces of a long job over all cores.
//
// Callers cut a recording into pieces of a fixed length and store each result
// under its index, so the outcome does not depend on the number of cores.
package chunk

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Progress is told the share of a job that is done, from 0 to 1. It may be
// called from any goroutine. A nil Progress is valid and reports nothing.
type Progress func(done float64)

// Report tells p how much is done.
func (p Progress) Report(done float64) {
	if p != nil {
		p(done)
	}
}

// Part returns the Progress of a step that takes p from one share to another.
func (p Progress) Part(from, to float64) Progress {
	if p == nil {
		return nil
	}
	return func(done float64) { p(from + done*(to-from)) }
}

// Each calls work for every index below count, on all cores. It stops at the
// first error, or when ctx ends.
func Each(ctx context.Context, count int, progress Progress, work func(index int) error) error {
	return EachWith(ctx, count, progress, func(_ *struct{}, index int) error { return work(index) })
}

// EachWith is [Each] with one scratch value a core, which starts as its zero
// value and is handed to every piece that the core works on.
func EachWith[Scratch any](ctx context.Context, count int, progress Progress, work func(scratch *Scratch, index int) error) error {
	var (
		next     atomic.Int64
		reporter sync.Mutex
		finished int
	)
	group, groupCtx := errgroup.WithContext(ctx)
	for range min(count, runtime.GOMAXPROCS(0)) {
		group.Go(func() error {
			var scratch Scratch
			for index := int(next.Add(1)) - 1; index < count; index = int(next.Add(1)) - 1 {
				if err := groupCtx.Err(); err != nil {
					return err
				}
				if err := work(&scratch, index); err != nil {
					return err
				}
				reporter.Lock()
				finished++
				progress.Report(float64(finished) / float64(count))
				reporter.Unlock()
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
