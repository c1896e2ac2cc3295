package envelope

import (
	"math"

	"ecgdesk/app/internal/ui/raster"
)

const (
	tileSamples = 4096
	tileShift   = 3  // a tile also holds the range of every 8 samples
	tileSlots   = 64 // enough for 4096 pixels at the zoom where the pyramid takes over
)

type tile struct {
	number  int64 // index plus one, so that zero is an unused slot
	samples [tileSamples]float32
	ranges  [tileSamples >> tileShift]raster.Range
}

func (s *Source) tile(lead int, index int64) *tile {
	if s.leads[lead].tiles == nil {
		s.leads[lead].tiles = make([]tile, min(tileSlots, s.record.Leads[lead].Samples/tileSamples+1))
	}
	t := &s.leads[lead].tiles[index%tileSlots]
	if t.number != index+1 {
		s.load(t, lead, index)
	}
	return t
}

func (s *Source) load(t *tile, lead int, index int64) {
	if s.scratch == nil {
		s.scratch = make([]float64, tileSamples)
	}
	if err := s.record.Read(lead, index*tileSamples, s.scratch); err != nil {
		if s.err == nil {
			s.err = err
		}
		for i := range s.scratch {
			s.scratch[i] = math.NaN()
		}
	}
	for i, value := range s.scratch {
		t.samples[i] = float32(value)
	}
	for i := range t.ranges {
		t.ranges[i] = raster.RangeOf(t.samples[i<<tileShift : (i+1)<<tileShift])
	}
	t.number = index + 1
}

// fromTiles returns the range of some buckets, which are single samples or a
// tile's runs.
func (s *Source) fromTiles(lead, shift int, from, to int64) raster.Range {
	whole := raster.EmptyRange
	for from < to {
		index := from << shift / tileSamples
		t, start := s.tile(lead, index), index*tileSamples>>shift
		end := min(to, start+tileSamples>>shift)
		if shift == 0 {
			whole = whole.Union(raster.RangeOf(t.samples[from-start : end-start]))
		} else {
			whole = whole.Union(union(t.ranges[from-start : end-start]))
		}
		from = end
	}
	return whole
}

func union(ranges []raster.Range) raster.Range {
	whole := raster.EmptyRange
	for _, r := range ranges {
		whole = whole.Union(r)
	}
	return whole
}
