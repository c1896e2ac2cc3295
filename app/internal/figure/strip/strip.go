// Package strip draws ECG true to scale: strips, the twelve-lead layout and
// full disclosure. It works in the page's own millimetres, never through a
// plot's axes, which would shrink the scale.
package strip

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/signal"
)

// The usual scale, in mm/s and mm/mV, and the limits of any other.
const (
	DefaultSpeed = 25.0
	DefaultGain  = 10.0

	slowest, fastest    = 0.1, 400
	leastGain, mostGain = 0.01, 1000
)

// Strip is a stretch of a record and how to draw it.
type Strip struct {
	// Record is read as it is, so pass a filtered view to draw filtered.
	Record *signal.Record
	// Filters names what was done to the record; empty means "unfiltered".
	Filters string
	// Leads are drawn in this order. Without any, the ECG leads are.
	Leads []int
	// From and Length are in seconds.
	From, Length float64
	// Speed and Gain are the usual ones if they are 0.
	Speed, Gain float64

	// Marks, in order of time, label the beats. They may span the whole record.
	Marks []signal.Annotation
	// Intervals adds the RR intervals between the labels.
	Intervals bool
	// Highlight, unless empty, is marked by a bar above the trace.
	Highlight signal.Span
	// Elapsed asks for the time since the start even if the record has a clock.
	Elapsed bool
	// Caption stands above a strip that is a figure by itself.
	Caption string
}

// settled fills in the defaults, cuts the strip at the record's end, and
// refuses what cannot be drawn.
func (s Strip) settled() (Strip, error) {
	if err := cmp.Or(s.Record.CheckSamples(), CheckScale(s.Speed, s.Gain)); err != nil {
		return s, err
	}
	s.Speed, s.Gain, s.Filters = cmp.Or(s.Speed, DefaultSpeed), cmp.Or(s.Gain, DefaultGain), cmp.Or(s.Filters, "unfiltered")
	if len(s.Leads) == 0 {
		s.Leads = DefaultLeads(s.Record)
	}
	seconds := s.Record.Seconds()
	switch {
	case len(s.Leads) == 0 || !(seconds > 0):
		return s, fmt.Errorf("%s has no samples to draw", recording.Title(s.Record))
	case !(s.From >= 0 && s.From < seconds):
		return s, fmt.Errorf("%s ends at %s, so nothing lies at %s; choose an earlier start",
			recording.Title(s.Record), timetext.Format(seconds, 1), timetext.Format(s.From, 1))
	case !(s.Length > 0):
		return s, errors.New("the length must be above 0")
	}
	s.Length = min(s.Length, seconds-s.From)
	return s, nil
}

// CheckScale refuses a speed or a gain that makes no sense. Either may be 0, for the usual one.
func CheckScale(speed, gain float64) error {
	switch {
	case speed != 0 && !(speed >= slowest && speed <= fastest):
		return fmt.Errorf("the speed must be from %g to %d mm/s", slowest, fastest)
	case gain != 0 && !(gain >= leastGain && gain <= mostGain):
		return fmt.Errorf("the gain must be from %g to %d mm/mV", leastGain, mostGain)
	}
	return nil
}

// DefaultLeads returns the ECG leads, or every signal of a record that has none.
func DefaultLeads(record *signal.Record) []int {
	leads := record.ECGLeads()
	if len(leads) == 0 {
		for lead := range record.Leads {
			leads = append(leads, lead)
		}
	}
	return leads
}

// Scale names the speed, the gain and the filters.
func (s Strip) Scale() string {
	text := fmt.Sprintf("%.4g mm/s · %.4g mm/mV · %s", cmp.Or(s.Speed, DefaultSpeed), cmp.Or(s.Gain, DefaultGain), cmp.Or(s.Filters, "unfiltered"))
	if slices.ContainsFunc(s.Leads, func(lead int) bool { return lead >= 0 && s.Record.Leads[lead].Uncalibrated }) {
		text += " · amplitudes uncalibrated"
	}
	return text
}

// title names the record and the start.
func (s Strip) title() string {
	parts := []string{s.Record.Name, s.time(s.From, decimalsOf(s.From))}
	if s.Record.Synthetic {
		parts[0] += " (synthetic)"
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

func (s Strip) time(seconds float64, decimals int) string {
	if s.Elapsed {
		return timetext.Format(seconds, decimals)
	}
	return timetext.Clock(s.Record, seconds, decimals)
}

func decimalsOf(seconds float64) int {
	if math.Abs(seconds-math.Round(seconds)) < 0.05 {
		return 0
	}
	return 1
}

// isVoltage reports whether a lead is drawn at the strip's gain.
func (s Strip) isVoltage(lead int) bool {
	units := s.Record.Leads[lead].Units
	return units == signal.Millivolts || units == ""
}
