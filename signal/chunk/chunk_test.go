package chunk

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
)

func TestEachVisitsEveryIndexOnceAndReportsInOrder(t *testing.T) {
	visits := make([]int, 100)
	var shares []float64
	progress := Progress(func(done float64) { shares = append(shares, done) })
	err := Each(t.Context(), len(visits), progress.Part(0.5, 1), func(i int) error { visits[i]++; return nil })
	if err != nil || slices.Min(visits) != 1 || slices.Max(visits) != 1 {
		t.Errorf("%v, %v", err, visits)
	}
	if !slices.IsSorted(shares) || shares[0] <= 0.5 || shares[len(shares)-1] != 1 {
		t.Errorf("progress went %v", shares)
	}
}

func TestEachStopsOnErrorAndOnCancel(t *testing.T) {
	broken := errors.New("broken")
	if err := Each(t.Context(), 1000, nil, func(int) error { return broken }); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	var calls atomic.Int64
	err := Each(ctx, 1e6, nil, func(int) error { calls.Add(1); cancel(); return nil })
	if !errors.Is(err, context.Canceled) || calls.Load() == 1e6 {
		t.Errorf("%v after %d calls", err, calls.Load())
	}
}
