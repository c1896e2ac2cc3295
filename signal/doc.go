// Package signal describes recordings: a [Record] with its leads, the
// [Annotation] marks placed on it, and the five beat classes.
//
// Time is an int64 sample index with a rate, which may be fractional. Samples
// are read by range, so the length of a recording does not matter to memory.
// Voltages are in mV, and an invalid or missing sample is NaN.
//
// Package ecgdesk/signal/formats opens files as records.
package signal
