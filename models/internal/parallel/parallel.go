// Package parallel runs a learner's independent jobs on all cores.
package parallel

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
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

// Parts is [Each] for the jobs that make up a fit. Each reports its own progress
// through the context that it gets, and counts in the whole by its size.
func Parts(ctx context.Context, sizes []float64, work func(ctx context.Context, index int) error) error {
	var (
		lock  sync.Mutex
		whole float64
	)
	report, total := models.ProgressOf(ctx), floats.Sum(sizes)
	return Each(ctx, len(sizes), func(index int) error {
		var own float64
		advance := func(done float64) {
			lock.Lock()
			defer lock.Unlock()
			whole, own = whole+(done-own)*sizes[index]/total, done
			report(whole)
		}
		err := work(models.WithProgress(ctx, advance), index)
		if err == nil {
			advance(1)
		}
		return err
	})
}
