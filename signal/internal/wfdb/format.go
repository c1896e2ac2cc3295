package wfdb

import (
	"sync"

	"ecgdesk/signal/internal/packed"
)

const (
	formatNull        = 0
	formatDifferences = 8
)

// sampleFormat is one of the storage formats of signal(5).
type sampleFormat struct {
	bits int
	// encoding is nil for FLAC and for the null format.
	encoding *packed.Encoding
}

var formats = map[int]sampleFormat{
	formatNull:        {},
	formatDifferences: {8, packed.Signed8},
	16:                {16, packed.Little16},
	24:                {24, packed.Little24},
	32:                {32, packed.Little32},
	61:                {16, packed.Big16},
	80:                {8, packed.Offset8},
	160:               {16, packed.Offset16},
	212:               {12, packed.Pairs12},
	310:               {10, packed.Split10},
	311:               {10, packed.Adjoining10},
	508:               {bits: 8},
	516:               {bits: 16},
	524:               {bits: 24},
}

// invalidValue returns the integer that stands for no sample: the lowest one.
func invalidValue(format int) int64 {
	if format == formatDifferences {
		return packed.NoInvalid
	}
	return -1 << (formats[format].bits - 1)
}

const checkpointSamples = 8 << 10

// runningSum reads format 8, which stores differences. It remembers the sum at
// regular checkpoints, so only the first read of a far range passes over the file.
type runningSum struct {
	differences packed.Digital

	mutex sync.Mutex
	// sums[i] is the value before sample i × checkpointSamples.
	sums []int32
}

func (r *runningSum) ReadDigital(start int64, dst []int32) error {
	checkpoint := start / checkpointSamples
	value, err := r.sumAt(checkpoint)
	if err != nil {
		return err
	}
	rest, err := packed.Sum(r.differences, checkpoint*checkpointSamples, start%checkpointSamples)
	if err != nil {
		return err
	}
	if err := r.differences.ReadDigital(start, dst); err != nil {
		return err
	}
	value += rest
	for i, difference := range dst {
		value += difference
		dst[i] = value
	}
	return nil
}

func (r *runningSum) sumAt(checkpoint int64) (int32, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for last := int64(len(r.sums)) - 1; last < checkpoint; last++ {
		step, err := packed.Sum(r.differences, last*checkpointSamples, checkpointSamples)
		if err != nil {
			return 0, err
		}
		r.sums = append(r.sums, r.sums[last]+step)
	}
	return r.sums[checkpoint], nil
}
