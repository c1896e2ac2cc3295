package envelope

import (
	"sync/atomic"
	"time"

	"ecgdesk/app/internal/ui/raster"
)

const (
	blockShift   = 6  // the pyramid's finest bucket is 64 samples
	levelShift   = 2  // each level is four times as coarse
	topShift     = 16 // the coarsest bucket is a whole block
	blockSamples = 1 << topShift
	levelCount   = (topShift-blockShift)/levelShift + 1

	reportEvery = 100 * time.Millisecond
)

// block is every level of the pyramid over one stretch.
type block [levelCount][]raster.Range

func (s *Source) fromPyramid(lead, shift int, from, to int64) raster.Range {
	whole := raster.EmptyRange
	level, perBlock := (shift-blockShift)/levelShift, topShift-shift
	for from < to {
		index := from >> perBlock
		if s.leads[lead].blocks == nil {
			s.startBuilding(lead, index)
		}
		start := index << perBlock
		end := min(to, start+1<<perBlock)
		if b := s.leads[lead].blocks[index].Load(); b != nil {
			whole = whole.Union(union(b[level][from-start : end-start]))
		}
		from = end
	}
	return whole
}

func (s *Source) startBuilding(lead int, first int64) {
	count := (s.record.Leads[lead].Samples + blockSamples - 1) / blockSamples
	blocks := make([]atomic.Pointer[block], count)
	s.leads[lead].blocks = blocks
	s.builders.Go(func() {
		samples, reported := make([]float64, blockSamples), time.Now()
		for step := range count {
			if s.ctx.Err() != nil {
				return
			}
			// A block that cannot be read stays a gap; its tiles give the reason.
			index := (first + step) % count
			if s.record.Read(lead, index*blockSamples, samples) == nil {
				blocks[index].Store(newBlock(samples))
			}
			if s.grown != nil && (step == count-1 || time.Since(reported) > reportEvery) {
				reported = time.Now()
				s.grown()
			}
		}
	})
}

func newBlock(samples []float64) *block {
	var b block
	b[0] = make([]raster.Range, blockSamples>>blockShift)
	for i := range b[0] {
		r := raster.EmptyRange
		for _, value := range samples[i<<blockShift : (i+1)<<blockShift] {
			r = r.Union(raster.Range{Low: float32(value), High: float32(value)})
		}
		b[0][i] = r
	}
	for level := 1; level < levelCount; level++ {
		finer := b[level-1]
		b[level] = make([]raster.Range, len(finer)>>levelShift)
		for i := range b[level] {
			b[level][i] = union(finer[i<<levelShift : (i+1)<<levelShift])
		}
	}
	return &b
}
