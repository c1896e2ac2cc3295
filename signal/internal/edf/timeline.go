package edf

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"ecgdesk/signal/internal/packed"
)

// stretch is data records that follow each other without a gap.
type stretch struct {
	first, records int64
	// seconds is its start, from that of the first data record.
	seconds float64
}

// timeline places a file's data records in time.
type timeline struct {
	// origin is the first record's start, in seconds after the header's time.
	origin    float64
	stretches []stretch
}

// timingError is a data record whose time is missing or out of order.
type timingError struct{ record int64 }

func (e timingError) Error() string {
	return fmt.Sprintf("has no time, or one that goes backwards, in data record %d", e.record+1)
}

// readTimeline looks at two records of a continuous file. In any other it
// finds the gaps by bisection, since times only ever rise.
func (h *header) readTimeline() (timeline, error) {
	whole := timeline{stretches: []stretch{{records: h.records}}}
	if len(h.notes) == 0 || h.records == 0 {
		if h.discontinuous() && h.records > 0 {
			h.warn("is marked as discontinuous but holds no times; it is read as continuous")
		}
		return whole, nil
	}
	t, err := h.findStretches()
	_, isTiming := errors.AsType[timingError](err)
	switch {
	case isTiming && h.discontinuous():
		return t, fmt.Errorf("%s %w; export it again", h.file.Path, err)
	case isTiming:
		h.warn(err.Error() + "; it is read as continuous")
		whole.origin = t.origin
		return whole, nil
	case len(t.stretches) > 1 && !h.discontinuous():
		h.warn("is marked as continuous, but its times jump; the jumps are left as gaps")
	}
	return t, err
}

func (h *header) findStretches() (timeline, error) {
	origin, err := h.onset(0)
	t := timeline{origin: origin, stretches: []stretch{{records: h.records}}}
	if err != nil || len(h.signals) == 0 {
		return t, err
	}
	end, err := h.onset(h.records - 1)
	if err != nil {
		return t, err
	}
	var most int64
	for _, c := range h.signals {
		most = max(most, c.count)
	}
	// A continuous file's times may drift a little from its stated duration.
	tolerance := h.duration / float64(most) / 2
	if !h.discontinuous() {
		tolerance = max(h.duration/2, 1e-4*(end-origin))
	}
	return t, h.bisect(&t, moment{0, origin}, moment{h.records - 1, end}, tolerance)
}

type moment struct {
	record int64
	onset  float64
}

func (h *header) bisect(t *timeline, from, to moment, tolerance float64) error {
	excess := to.onset - from.onset - float64(to.record-from.record)*h.duration
	switch {
	case math.Abs(excess) <= tolerance:
		return nil
	case to.record-from.record > 1:
		middle := moment{record: (from.record + to.record) / 2}
		var err error
		if middle.onset, err = h.onset(middle.record); err != nil {
			return err
		}
		if err := h.bisect(t, from, middle, tolerance); err != nil {
			return err
		}
		return h.bisect(t, middle, to, tolerance)
	case excess < -h.duration/2:
		return timingError{to.record}
	}
	last := &t.stretches[len(t.stretches)-1]
	last.records = to.record - last.first
	seconds := max(to.onset-t.origin, last.seconds+float64(last.records)*h.duration)
	t.stretches = append(t.stretches, stretch{to.record, h.records - to.record, seconds})
	return nil
}

// onset reads the time with which a data record's annotations start.
func (h *header) onset(record int64) (float64, error) {
	const longest = 64
	data, err := h.readNotes(nil, h.notes[0], record, longest)
	if err != nil {
		return 0, err
	}
	seconds, ok := parseOnset(data[:max(0, bytes.IndexAny(data, textEnd+durationMark))])
	if !ok {
		return 0, timingError{record}
	}
	return seconds, nil
}

// readNotes reads at most size bytes of an annotation signal in a data record.
func (h *header) readNotes(buffer []byte, c channel, record, size int64) ([]byte, error) {
	size = min(size, c.count*h.sampleBytes())
	if int64(cap(buffer)) < size {
		buffer = make([]byte, size)
	}
	return buffer[:size], h.file.Fill(buffer[:size], h.offset+(record*h.frame+c.first)*h.sampleBytes())
}

func (t timeline) seconds(duration float64) float64 {
	last := t.stretches[len(t.stretches)-1]
	return last.seconds + float64(last.records)*duration
}

// runs returns the stretches in the samples of a signal with count in a record.
func (t timeline) runs(count int64, rate float64) []packed.Run {
	runs := make([]packed.Run, len(t.stretches))
	var end int64
	for i, s := range t.stretches {
		runs[i] = packed.Run{Start: max(end, int64(math.Round(s.seconds*rate))), Stored: s.first * count, Length: s.records * count}
		end = runs[i].Start + runs[i].Length
	}
	return runs
}
