// Package limit holds the bounds past which a recording is refused, the same
// for every format.
package limit

import (
	"fmt"
	"strconv"
)

// The limits lie far above real use, and keep a damaged header from costing
// hours or all of the memory.
const (
	Days    = 100
	Signals = 1024
	Rate    = 100_000 // Hz
	// SlowestRate is one sample a day.
	SlowestRate = 1.0 / secondsPerDay
	// Seconds is Days in seconds.
	Seconds = Days * secondsPerDay
	// Marks bounds the labels of one file.
	Marks = 32 << 20
)

const secondsPerDay = 24 * 60 * 60

// CheckSignals refuses too many signals.
func CheckSignals(path string, count int64) error {
	if count > Signals {
		return fmt.Errorf("%s has %d signals, and the limit is %d; check the header, or export fewer signals", path, count, Signals)
	}
	return nil
}

// CheckRate refuses a rate that is too high, too low or no number.
func CheckRate(path string, rate float64) error {
	hertz := strconv.FormatFloat(rate, 'g', 10, 64)
	switch {
	case rate > Rate:
		return fmt.Errorf("%s has a sampling rate of %s Hz, and the limit is %d Hz; check the rate, or export at a lower one", path, hertz, Rate)
	case rate >= SlowestRate:
		return nil
	default:
		return fmt.Errorf("%s has a sampling rate of %s Hz, below the limit of one sample a day; correct the rate", path, hertz)
	}
}

// CheckSeconds refuses a recording that lasts too long.
func CheckSeconds(path string, seconds float64) error {
	if seconds <= Seconds {
		return nil
	}
	return fmt.Errorf("%s lasts %.6g days, and the limit is %d days; check its rate and length, or split it", path, seconds/secondsPerDay, Days)
}
