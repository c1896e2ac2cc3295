package wfdb

import (
	"fmt"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/limit"
)

// Format is the [signal.Record.Format] of the records that [Open] returns.
const Format = "WFDB"

// coarsestTimeBase is the lowest rate, in Hz, at which a beat can be placed.
const coarsestTimeBase = 50

// contents is what a header's files turn out to hold.
type contents struct {
	specs    []signalSpec
	frames   int64
	pieces   []piece
	warnings []string
	// faults say why files could not be read.
	faults []error
}

// Open opens the record whose header is at path, without reading its samples.
// If there are none to read, the record has no Source, and SourceErr says why.
// A header that states no rate gets rate, or WFDB's 250 Hz if that is 0.
func Open(path string, rate float64) (*signal.Record, error) {
	h, err := readHeader(path, rate)
	if err != nil {
		return nil, err
	}
	o := &opener{folder: infile.Beside(path), many: h.segmentCount > 0}
	var c *contents
	if o.many {
		if c, err = o.openSegments(h); err != nil {
			return nil, err
		}
	} else {
		c = o.openSingle(h)
	}
	samples := &source{pieces: c.pieces}
	if !slices.ContainsFunc(c.pieces, func(p piece) bool { return p.segment.readable() }) {
		return c.withoutSamples(h), samples.Close()
	}
	if err := limit.CheckSeconds(path, float64(c.frames)/h.frameRate); err != nil {
		_ = samples.Close()
		return nil, err
	}
	record := c.describe(h)
	for _, spec := range c.specs {
		samples.perFrame = append(samples.perFrame, spec.perFrame)
	}
	record.Source = samples
	return record, nil
}

// withoutSamples describes a record whose labels can still be used. Its length
// is only a promise, so an absurd one is dropped rather than refused.
func (c *contents) withoutSamples(h *header) *signal.Record {
	if limit.CheckSeconds(h.path, float64(c.frames)/h.frameRate) != nil {
		c.warnings = addWarning(c.warnings, fmt.Sprintf("%s promises %d samples, past the limit of %d days; its length is left unknown", h.path, c.frames, limit.Days))
		c.frames = 0
	}
	cause := fmt.Errorf("%s has no signal file, only labels; choose a record with signals", h.path)
	if len(c.faults) > 0 {
		cause, c.faults = c.faults[0], c.faults[1:]
	}
	record := c.describe(h)
	record.SourceErr = cause
	return record
}

func (o *opener) openSingle(h *header) *contents {
	s := o.openSegment(h)
	frames := s.frames
	if !s.readable() {
		frames = h.frames
	}
	return &contents{
		specs: h.signals, frames: frames, warnings: s.warnings, faults: s.faults,
		pieces: []piece{{segment: s, end: frames, tracks: s.tracks}},
	}
}

func (c *contents) describe(h *header) *signal.Record {
	record := &signal.Record{
		Name: infile.Stem(h.path), Path: h.path, Format: Format, Files: []string{h.path},
		Start: h.start.time, HasClock: h.start.hasClock, HasDate: h.start.hasDate,
		Comments: h.comments, Warnings: c.warnings,
	}
	ticks := int64(1)
	for _, spec := range c.specs {
		record.Leads = append(record.Leads, spec.lead(h.frameRate, c.frames))
		if h.frameRate < coarsestTimeBase {
			ticks = max(ticks, spec.perFrame)
		}
	}
	record.Rate, record.Length = h.frameRate*float64(ticks), c.frames*ticks
	for _, p := range c.pieces {
		if p.segment.header != h {
			record.Files = append(record.Files, p.segment.header.path)
		}
		for _, file := range p.segment.files {
			record.Files = append(record.Files, file.Path)
		}
	}
	for _, fault := range c.faults {
		record.Warnings = addWarning(record.Warnings, fault.Error())
	}
	return record
}

// Outline is what a header says of its record without any other file.
type Outline struct {
	// FrameRate is the time base of annotation files that state none, in Hz.
	// It is 0 if the header states none either.
	FrameRate float64
	// SignalFiles and Segments are names as the header writes them.
	SignalFiles, Segments []string
}

// ReadOutline reads the header at path, and no other file.
func ReadOutline(path string) (Outline, error) {
	h, err := readHeader(path, 0)
	if err != nil {
		return Outline{}, err
	}
	var outline Outline
	if h.statesRate {
		outline.FrameRate = h.frameRate
	}
	for _, group := range groupByFile(h.signals) {
		outline.SignalFiles = append(outline.SignalFiles, h.signals[group[0]].file)
	}
	for _, segment := range h.segments {
		if segment.name != noFile {
			outline.Segments = append(outline.Segments, segment.name)
		}
	}
	return outline, nil
}
