package wavelet

import (
	"math"
	"slices"
	"sync"

	"ecgdesk/signal"
)

const (
	// baselineHz is the top of A9 at 360 Hz.
	baselineHz = 360.0 / 1024
	// lowestEdgeHz is the narrowest band that leaves a QRS complex its height.
	lowestEdgeHz = 40
	maxLevels    = 16
	// pieceSamples bounds the memory of a long read.
	pieceSamples = 1 << 17
)

// bands says which levels are kept: the details above fine, up to deep.
type bands struct{ fine, deep int }

func bandsAt(rate float64) bands {
	level := func(exponent float64) int { return int(min(max(exponent, 0), maxLevels)) }
	if !(rate > 0) {
		return bands{0, 1}
	}
	fine := level(math.Floor(math.Log2(rate / 2 / lowestEdgeHz)))
	return bands{fine, max(fine+1, level(math.Round(math.Log2(rate/2/baselineHz))))}
}

// reach is the distance beyond which one sample has no effect on another.
func (b bands) reach() int { return (taps - 1) * (1<<b.deep - 1) }

// ReadDenoised is [signal.Record.Read] without baseline wander and
// high-frequency noise. A sample's value does not depend on the range in which
// it is read.
func ReadDenoised(record *signal.Record, lead int, start int64, dst []float64) error {
	if lead < 0 || lead >= len(record.Leads) || start >= record.Leads[lead].Samples || start <= -int64(len(dst)) {
		return record.Read(lead, start, dst)
	}
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	b := bandsAt(record.Leads[lead].Rate)
	for piece := range slices.Chunk(dst, max(pieceSamples, 4*b.reach())) {
		if err := work.denoise(record, lead, b, start, piece); err != nil {
			return err
		}
		start += int64(len(piece))
	}
	return nil
}

// Denoised returns a view of the record whose ECG leads read denoised. Closing
// the view leaves the record open.
func Denoised(record *signal.Record) *signal.Record {
	view := *record
	if record.Source != nil {
		source := denoisedSource{record, make([]bool, len(record.Leads))}
		for _, lead := range record.ECGLeads() {
			source.isECG[lead] = true
		}
		view.Source = source
	}
	return &view
}

type denoisedSource struct {
	record *signal.Record
	isECG  []bool
}

func (s denoisedSource) ReadSamples(lead int, start int64, dst []float64) error {
	if !s.isECG[lead] {
		return s.record.Read(lead, start, dst)
	}
	return ReadDenoised(s.record, lead, start, dst)
}

func (denoisedSource) Close() error { return nil }

// series is a stretch of one level, placed on the whole record's grid so that
// every read decimates at the same phase.
type series struct {
	first  int64
	values []float64
}

// down returns the next level's approximation, stored in buffer.
func (s series) down(buffer []float64) series {
	skip := s.first & 1
	return series{(s.first + skip + taps - 2) / 2, analyse(buffer[:0], s.values[skip:], &low)}
}

// up returns the level above with no detail, stored in buffer.
func (s series) up(buffer []float64) series {
	return series{2 * s.first, synthesise(buffer[:0], s.values)}
}

type workspace struct {
	samples []float64
	// levels holds an approximation for each level, and later its rebuilt form.
	levels [maxLevels + 2][]float64
	spare  []float64
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func (w *workspace) denoise(record *signal.Record, lead int, b bands, start int64, dst []float64) error {
	level, err := w.readFilled(record, lead, b, start, dst)
	if err != nil {
		return err
	}
	// The kept details add up to the fine approximation less the deep one.
	fine := level
	for i := 1; i <= b.deep; i++ {
		level = level.down(w.levels[i])
		if w.levels[i] = level.values; i == b.fine {
			fine = level
		}
	}
	for i := b.deep - 1; i > b.fine; i-- {
		level = level.up(w.levels[i])
		w.levels[i] = level.values
	}
	level = level.up(w.spare)
	w.spare = level.values
	for i, value := range fine.values[level.first-fine.first:][:len(level.values)] {
		level.values[i] = value - level.values[i]
	}
	for i := b.fine - 1; i >= 0; i-- {
		level = level.up(w.levels[i])
		w.levels[i] = level.values
	}
	for i, value := range level.values[start-level.first:][:len(dst)] {
		if invalid(dst[i]) {
			value = math.NaN()
		}
		dst[i] = value
	}
	return nil
}

// readFilled reads dst as it is, and returns it with its surroundings and no gaps.
func (w *workspace) readFilled(record *signal.Record, lead int, b bands, start int64, dst []float64) (series, error) {
	read := func(margin int) error {
		w.samples = slices.Grow(w.samples[:0], len(dst)+2*margin)[:len(dst)+2*margin]
		return record.Read(lead, start-int64(margin), w.samples)
	}
	reach := b.reach()
	if err := read(reach); err != nil {
		return series{}, err
	}
	copy(dst, w.samples[reach:])
	if !slices.ContainsFunc(w.samples, invalid) {
		return series{start - int64(reach), w.samples}, nil
	}
	filler := gapFiller{reach: reach, window: 1 << b.deep, fade: 8 << b.fine}
	if err := read(reach + filler.margin()); err != nil {
		return series{}, err
	}
	filler.fill(w.samples)
	return series{start - int64(reach), w.samples[filler.margin():][:len(dst)+2*reach]}, nil
}
