// Package parallel runs a learner's independent jobs on all cores.
package parallel

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Each calls work for every index below count, and stops at the first error or
// when ctx ends. Callers store results by index, so the order does not matter.
func Each(ctx context.Context, count int, work func(index int) error) error {
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for index := 0; index < count && groupCtx.Err() == nil; index++ {
		group.Go(func() error { return work(index) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
