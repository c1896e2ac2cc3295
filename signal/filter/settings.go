package filter

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal"
)

// The usual corners, in Hz.
const (
	// DefaultBaseline steadies a Holter trace. It has no phase shift, so it
	// leaves the ST segment nearly as it is.
	DefaultBaseline = 0.5
	DefaultMuscle   = 40.0
)

const (
	// bridgedSeconds is the longest gap that the filters run across. They start
	// afresh after a longer one.
	bridgedSeconds = 0.1
	// settlingCycles of its corner frequency let a filter forget its start.
	settlingCycles = 3
	// longestSettling, in seconds, serves corners down to 0.05 Hz.
	longestSettling = 60
)

// Settings is a choice of filters. Its zero value filters nothing.
type Settings struct {
	// Baseline is the corner of the high-pass filter in Hz, or 0 for none.
	Baseline float64
	// Mains is the frequency of the hum to remove, 50 or 60 Hz, or 0 for none.
	Mains float64
	// Muscle is the corner of the low-pass filter in Hz, or 0 for none.
	Muscle float64
	// Inverted are the indexes of the leads to turn upside down.
	Inverted []int
}

// Active reports whether the settings change anything.
func (s Settings) Active() bool { return s.filters() || len(s.Inverted) > 0 }

func (s Settings) filters() bool { return s.Baseline > 0 || s.Mains > 0 || s.Muscle > 0 }

// Describe names the settings for a screen or page, as in "baseline 0.5 Hz,
// mains 50 Hz, V1 inverted", or "unfiltered".
func (s Settings) Describe(record *signal.Record) string {
	var parts []string
	name := func(filter string, hertz float64) {
		if hertz > 0 {
			parts = append(parts, fmt.Sprintf("%s %g Hz", filter, hertz))
		}
	}
	name("baseline", s.Baseline)
	name("mains", s.Mains)
	name("muscle", s.Muscle)
	if len(parts) == 0 {
		parts = append(parts, "unfiltered")
	}
	for lead := range record.Leads {
		if slices.Contains(s.Inverted, lead) {
			parts = append(parts, record.LeadName(lead)+" inverted")
		}
	}
	return strings.Join(parts, ", ")
}

// Apply returns a view of the record whose ECG leads read filtered. Each read
// takes in enough to either side that ranges join to within a microvolt.
// Invalid samples stay invalid. Closing the view leaves the record open.
func (s Settings) Apply(record *signal.Record) *signal.Record {
	view := *record
	if record.Source == nil {
		return &view
	}
	s.Inverted = slices.Clone(s.Inverted)
	source := &filteredSource{record: record, settings: s, filtered: make([]bool, len(record.Leads))}
	for _, lead := range record.ECGLeads() {
		source.filtered[lead] = s.filters()
	}
	view.Source = source
	return &view
}

func (s Settings) settlingSeconds() float64 {
	seconds := bridgedSeconds
	if s.Mains > 0 {
		seconds += mainsSettling
	}
	for _, hertz := range [...]float64{s.Baseline, s.Muscle} {
		if hertz > 0 {
			seconds += min(settlingCycles/hertz, longestSettling)
		}
	}
	return seconds
}

// run filters each stretch between long gaps by itself.
func (s Settings) run(samples []float64, rate float64) {
	longest := int(bridgedSeconds * rate)
	for start := 0; start < len(samples); start++ {
		if !valid(samples[start]) {
			continue
		}
		last := start
		for i := start; i < len(samples) && i-last <= longest+1; i++ {
			if valid(samples[i]) {
				last = i
			}
		}
		stretch := samples[start : last+1]
		FillGaps(stretch)
		RemoveMains(stretch, rate, s.Mains)
		HighPass(stretch, rate, s.Baseline)
		LowPass(stretch, rate, s.Muscle)
		start = last
	}
}

type filteredSource struct {
	record   *signal.Record
	settings Settings
	filtered []bool
}

func (f *filteredSource) ReadSamples(lead int, start int64, dst []float64) error {
	if err := f.record.Read(lead, start, dst); err != nil {
		return err
	}
	if f.filtered[lead] {
		if err := f.filter(lead, start, dst); err != nil {
			return err
		}
	}
	if slices.Contains(f.settings.Inverted, lead) {
		floats.Scale(-1, dst)
	}
	return nil
}

// filter replaces the samples in dst, which were read from start.
func (f *filteredSource) filter(lead int, start int64, dst []float64) error {
	own := f.record.Leads[lead]
	margin := int64(math.Ceil(f.settings.settlingSeconds() * own.Rate))
	end := start + int64(len(dst))
	before, after := int(min(margin, start)), int(min(margin, own.Samples-end))
	buffer := buffers.Get().(*[]float64)
	defer buffers.Put(buffer)
	wide := resize(buffer, before+len(dst)+after)
	if err := f.record.Read(lead, start-int64(before), wide[:before]); err != nil {
		return err
	}
	if err := f.record.Read(lead, end, wide[before+len(dst):]); err != nil {
		return err
	}
	copy(wide[before:], dst)
	f.settings.run(wide, own.Rate)
	for i, value := range dst {
		if valid(value) {
			dst[i] = wide[before+i]
		}
	}
	return nil
}

func (*filteredSource) Close() error { return nil }
