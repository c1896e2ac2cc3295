package packed

import (
	"math"

	"ecgdesk/signal/internal/simd"
)

// NoInvalid is the Invalid of a signal in which every integer is a value.
const NoInvalid = math.MaxInt64

// Signal turns stored integers into physical values: (integer − Baseline) / Gain.
type Signal struct {
	Digital        Digital
	Gain, Baseline float64
	// Invalid is the integer that stands for no value.
	Invalid int64
}

// Read fills dst with physical values from start.
func (s *Signal) Read(start int64, dst []float64) error {
	return EachBlock(s.Digital, start, int64(len(dst)), func(values []int32) error {
		simd.Calibrate(dst, values, s.Baseline, s.Gain, float64(s.Invalid))
		dst = dst[len(values):]
		return nil
	})
}

// Sum adds count integers from start, and wraps around on overflow.
func Sum(source Digital, start, count int64) (sum int32, err error) {
	err = EachBlock(source, start, count, func(values []int32) error {
		sum += simd.Sum(values)
		return nil
	})
	return sum, err
}

// FillInvalid marks every value as invalid.
func FillInvalid(dst []float64) {
	for i := range dst {
		dst[i] = math.NaN()
	}
}
