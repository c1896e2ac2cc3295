// Package filter resamples and filters ECG.
//
// [ReadAt] reads a lead at any rate, through a Blackman-windowed sinc of eight
// lobes a side. It is flat to a third of the lower of the two rates, and does
// not move anything in time.
package filter
