package qrs

import "ecgdesk/signal"

// Detection is what a detector found, in the record's time base and in order.
type Detection struct {
	// Beats are the samples of the QRS complexes' main peaks.
	Beats []int64
	// Unreadable are the stretches in which no lead could be read.
	Unreadable []signal.Span
	// Flutter are the stretches of fast, large oscillation: possible
	// ventricular tachycardia, flutter or fibrillation.
	Flutter []signal.Span
}
