// Package filter resamples and filters ECG. Nothing here moves a wave in time.
//
// [ReadAt] reads a lead at any rate, through a Blackman-windowed sinc of eight
// lobes a side. It is flat to a third of the lower of the two rates.
//
// [Settings] names a set of filters and gives a filtered view of a record.
// [HighPass] and [LowPass] are Butterworth filters of second order, run forward
// and backward, and 3 dB down at the stated frequency after both passes.
// [RemoveMains] is the adaptive canceller of Widrow et al. (Proc IEEE 63(12),
// 1975), also run both ways.
package filter
