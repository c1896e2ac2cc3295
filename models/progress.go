package models

import (
	"context"
	"sync"
)

type progressKey struct{}

// WithProgress returns a context in which a learner tells report how much of its
// Fit is done. The share is an estimate that only rises, and may stop short of 1.
// Calls come from any goroutine, but one at a time. A nil report silences an
// outer one.
func WithProgress(ctx context.Context, report func(done float64)) context.Context {
	// leastStep spares report the millions of steps that a network takes.
	const leastStep = 0.001
	if report == nil {
		return context.WithValue(ctx, progressKey{}, ignoreProgress)
	}
	var (
		lock sync.Mutex
		told float64
	)
	return context.WithValue(ctx, progressKey{}, func(done float64) {
		lock.Lock()
		defer lock.Unlock()
		if done = min(done, 1); done >= told+leastStep {
			told = done
			report(done)
		}
	})
}

// ProgressOf returns the function by which a learner reports to the caller of
// [WithProgress]. It is never nil.
func ProgressOf(ctx context.Context) func(done float64) {
	if report, given := ctx.Value(progressKey{}).(func(float64)); given {
		return report
	}
	return ignoreProgress
}

func ignoreProgress(float64) {}
