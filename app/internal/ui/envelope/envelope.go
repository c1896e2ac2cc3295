// Package envelope gives a drawing the samples it needs at any zoom, at a cost
// that goes by the pixels and not by the recording's length.
//
// Close up, samples come from a small cache of tiles that are read on demand.
// From afar, each pixel's lowest and highest value comes from a pyramid, which
// is built in the background when it is first needed, from the visible place on.
package envelope

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/signal"
)

// Source reads one record for one goroutine that draws.
type Source struct {
	record  *signal.Record
	leads   []lead
	scratch []float64
	err     error

	ctx      context.Context
	cancel   context.CancelFunc
	builders sync.WaitGroup
	grown    func()
}

type lead struct {
	tiles  []tile
	blocks []atomic.Pointer[block]
}

// New returns a source that has read nothing yet. Grown, if not nil, is called
// from another goroutine whenever more of a pyramid can be drawn.
func New(record *signal.Record, grown func()) *Source {
	ctx, cancel := context.WithCancel(context.Background())
	return &Source{record: record, leads: make([]lead, len(record.Leads)), ctx: ctx, cancel: cancel, grown: grown}
}

// Record returns the record that the source reads.
func (s *Source) Record() *signal.Record { return s.record }

// Err returns the first failure to read samples, which are then drawn as a gap.
func (s *Source) Err() error { return s.err }

// Wait returns when the pyramids that have been asked for are built.
func (s *Source) Wait() { s.builders.Wait() }

// Close stops the background work. It does not close the record.
func (s *Source) Close() { s.cancel() }

// Samples fills dst from a sample on, at the lead's own rate. What lies
// outside the lead is NaN.
func (s *Source) Samples(lead int, first int64, dst []float32) {
	for len(dst) > 0 {
		count := 1
		if first < 0 || first >= s.record.Leads[lead].Samples {
			dst[0] = float32(math.NaN())
		} else {
			count = copy(dst, s.tile(lead, first/tileSamples).samples[first%tileSamples:])
		}
		first, dst = first+int64(count), dst[count:]
	}
}

// Columns fills dst with the range of each run of perColumn samples, from
// first on. A column is empty outside the lead, in a gap, and where the
// pyramid is still being built. PerColumn is 2 or more.
func (s *Source) Columns(lead int, first, perColumn float64, dst []raster.Range) {
	shift := bucketShift(perColumn)
	buckets := (s.record.Leads[lead].Samples + 1<<shift - 1) >> shift
	edge := func(column int) int64 {
		return min(max(int64(first+float64(column)*perColumn)>>shift, 0), buckets)
	}
	from := edge(0)
	for i := range dst {
		to := edge(i + 1)
		if shift >= blockShift {
			dst[i] = s.fromPyramid(lead, shift, from, to)
		} else {
			dst[i] = s.fromTiles(lead, shift, from, to)
		}
		from = to
	}
}

// bucketShift picks the coarsest stored bucket that fits into a column, as a
// power of two.
func bucketShift(perColumn float64) int {
	shift := 0
	if perColumn >= 1<<tileShift {
		shift = tileShift
	}
	for next := blockShift; next <= topShift && perColumn >= float64(int(1)<<next); next += levelShift {
		shift = next
	}
	return shift
}
