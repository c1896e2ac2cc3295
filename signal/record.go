package signal

import (
	"fmt"
	"math"
	"time"
)

// Source supplies a record's samples. It is safe for concurrent use.
type Source interface {
	// ReadSamples fills dst with physical values of one lead, from start at
	// the lead's own rate. The range lies within the lead.
	ReadSamples(lead int, start int64, dst []float64) error
	// Close releases the files. Later reads fail or succeed, but never panic.
	Close() error
}

// Record is one recording. Its fields do not change once it is open.
type Record struct {
	// Name is the file's name without folder or extension.
	Name string
	// Path is the header or main file. It is empty for a record in memory.
	Path string
	// Format names the file format, such as "WFDB".
	Format string
	// Files lists every file that the record is made of, Path included.
	Files []string

	// Rate is the time base of annotations, spans and Length, in Hz. A lead
	// may have another rate.
	Rate   float64
	Length int64
	Leads  []Lead

	// Start is the wall-clock time of the first sample, held as UTC. Its time
	// of day counts only with HasClock, and its date only with HasDate.
	Start    time.Time
	HasClock bool
	HasDate  bool

	Comments []string
	// Marks holds the labels of a record that is made in memory. Those of a file
	// are read on demand, by package formats.
	Marks []Annotation
	// Warnings are sentences about faults that did not stop the opening.
	Warnings []string
	// Synthetic is set when no patient was recorded.
	Synthetic bool

	// Source is nil for a record that has a header but no samples to read.
	Source Source
	// SourceErr says why Source is nil, naming the file and the cause.
	SourceErr error
}

// Seconds returns the record's duration.
func (r *Record) Seconds() float64 { return r.SecondsAt(r.Length) }

// SecondsAt returns the time of a sample index of the record's time base.
func (r *Record) SecondsAt(sample int64) float64 { return float64(sample) / r.Rate }

// SampleAt returns the sample index nearest to a time.
func (r *Record) SampleAt(seconds float64) int64 { return int64(math.Round(seconds * r.Rate)) }

// CheckSamples returns nil if samples can be read, and otherwise the reason.
func (r *Record) CheckSamples() error {
	switch {
	case r.Source != nil:
		return nil
	case r.SourceErr != nil:
		return r.SourceErr
	default:
		return fmt.Errorf("%s has no signals to read", r.describe())
	}
}

// Read fills dst with values of one lead, from start at the lead's own rate.
// Samples before the lead's start or past its end read as NaN.
func (r *Record) Read(lead int, start int64, dst []float64) error {
	if err := r.CheckSamples(); err != nil {
		return err
	}
	if lead < 0 || lead >= len(r.Leads) {
		return fmt.Errorf("%s has no lead %d", r.describe(), lead)
	}
	size := int64(len(dst))
	if start <= -size || start >= r.Leads[lead].Samples {
		fillNaN(dst)
		return nil
	}
	first, end := max(0, -start), min(size, r.Leads[lead].Samples-start)
	fillNaN(dst[:first])
	fillNaN(dst[end:])
	if first == end {
		return nil
	}
	return r.Source.ReadSamples(lead, start+first, dst[first:end])
}

// Anonymous returns a view of the record's samples without its name, files,
// clock, comments or marks. Analysis gets this, so that it cannot go by them.
func (r *Record) Anonymous() *Record {
	return &Record{Rate: r.Rate, Length: r.Length, Leads: r.Leads, Source: r.Source, SourceErr: r.SourceErr}
}

// Close releases the record's files.
func (r *Record) Close() error {
	if r.Source == nil {
		return nil
	}
	return r.Source.Close()
}

func (r *Record) describe() string {
	switch {
	case r.Path != "":
		return r.Path
	case r.Name != "":
		return r.Name
	default:
		return "the record"
	}
}

func fillNaN(values []float64) {
	for i := range values {
		values[i] = math.NaN()
	}
}
