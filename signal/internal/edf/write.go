package edf

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/internal/framing"
)

// Depth is the number of bits in a stored sample.
type Depth int

// The two depths.
const (
	EDF Depth = 16
	BDF Depth = 24
)

// writer holds the plan of one file.
type writer struct {
	record *signal.Record
	depth  Depth
	// frame is one data record, and duration its length as the header states it.
	frame    framing.Frame
	duration string
	records  int64
	scales   []scale
	// origin is the part of a second by which the first sample follows the header's time.
	origin float64
	// lists holds each data record's annotations after its time, in noteBytes at most.
	lists     map[int64]string
	noteBytes int
	// withGaps names the leads that have invalid samples.
	withGaps, warnings []string
}

// Write writes a record and its marks as continuous EDF+ or BDF+. The warnings
// say what the format could not hold.
func Write(ctx context.Context, w io.Writer, record *signal.Record, marks []signal.Annotation, depth Depth, progress chunk.Progress) (warnings []string, err error) {
	p := &writer{record: record, depth: depth}
	if err := p.chooseDuration(); err != nil {
		return nil, err
	}
	ranges, err := framing.Survey(ctx, record, progress.Part(0, 0.3))
	if err != nil {
		return nil, err
	}
	for i, r := range ranges {
		if err := p.addScale(i, r); err != nil {
			return nil, err
		}
	}
	if len(p.withGaps) > 0 {
		p.warnings = append(p.warnings, "EDF has no invalid samples, so other programs will show the gaps in "+strings.Join(p.withGaps, ", ")+" as the lowest value")
	}
	if record.HasClock {
		p.origin = math.Round(float64(record.Start.Nanosecond())/1e3) / 1e6
	}
	p.placeMarks(marks)
	if _, err := io.WriteString(w, p.header()); err != nil {
		return nil, err
	}
	var data []byte
	err = p.frame.Each(ctx, record, progress.Part(0.3, 1), func(first, frames int64, leads [][]float64) error {
		data = data[:0]
		for i := range frames {
			data = p.appendRecord(data, first+i, i, leads)
		}
		_, err := w.Write(data)
		return err
	})
	return p.warnings, err
}

func (p *writer) sampleBytes() int { return int(p.depth) / 8 }

// chooseDuration looks for a data record whose length the header's eight
// characters state exactly, within the recommended size, and near one second.
func (p *writer) chooseDuration() error {
	const recommendedBytes, mostRecords, exact = 61440, 99_999_999, 1e-10
	shortest, err := framing.Shortest(p.record)
	if err != nil {
		return err
	}
	frames := shortest.Needed(p.record)
	if frames == 0 {
		return errors.New("the record has no samples, and EDF cannot be empty; write it as WFDB or CSV")
	}
	best, bestCost := int64(1), math.Inf(1)
	for factor := int64(1); factor <= max(1, min(int64(20*shortest.Rate), 200_000)); factor++ {
		seconds := float64(factor) / shortest.Rate
		stated, _ := strconv.ParseFloat(shortNumber(seconds, math.Round), 64)
		cost := math.Abs(math.Log(seconds))
		if drift := math.Abs(stated/seconds - 1); drift > exact {
			cost = 1000 + 100*math.Log(drift/exact)
		}
		if factor*shortest.Samples()*int64(p.sampleBytes()) > recommendedBytes-1000 {
			cost += 100
		}
		if cost < bestCost && frames/factor < mostRecords {
			best, bestCost = factor, cost
		}
	}
	p.frame = shortest.Times(best)
	p.duration, p.records = shortNumber(1/p.frame.Rate, math.Round), p.frame.Needed(p.record)
	if p.records > mostRecords || slices.Max(p.frame.Counts) > mostRecords {
		return errors.New("the record is too long for EDF; write a shorter range, or WFDB")
	}
	return nil
}

// time returns an onset's text. The specification wants a sign and no exponent.
func (p *writer) time(seconds float64) string {
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%+.7f", p.origin+seconds), "0"), ".")
}

func (p *writer) keepTime(record int64) string {
	duration, _ := strconv.ParseFloat(p.duration, 64)
	return p.time(float64(record)*duration) + textEnd + textEnd + listEnd
}

// placeMarks puts each mark in the data record of its time, or in the next
// that has room, since every record is as large as the fullest.
func (p *writer) placeMarks(marks []signal.Annotation) {
	const timeBytes, usualRoom = len("+8640000.0000001") + 3, 256
	var ending string
	if p.records*p.frame.Counts[0] > p.record.Leads[0].Samples {
		ending = p.time(p.record.Seconds()) + textEnd + endAnnotation + textEnd + listEnd
	}
	marks = slices.Clone(marks)
	signal.SortMarks(marks)
	for room := usualRoom; !p.fitMarks(marks, room); room *= 2 {
		continue
	}
	p.lists[p.records-1] += ending
	for _, lists := range p.lists {
		p.noteBytes = max(p.noteBytes, len(lists))
	}
	p.noteBytes = (p.noteBytes + timeBytes + p.sampleBytes() - 1) / p.sampleBytes() * p.sampleBytes()
}

func (p *writer) fitMarks(marks []signal.Annotation, room int) bool {
	p.lists = map[int64]string{}
	var record int64
	for _, mark := range marks {
		seconds := p.record.SecondsAt(mark.Sample)
		list := p.time(seconds) + textEnd + markText(mark) + textEnd + listEnd
		record = max(record, min(p.records-1, int64(seconds*p.frame.Rate)))
		if len(p.lists[record])+len(list) > room {
			record++
		}
		if record >= p.records || len(list) > room {
			return false
		}
		p.lists[record] += list
	}
	return true
}

// appendRecord encodes a data record, which is at index among the leads' values.
func (p *writer) appendRecord(data []byte, record, index int64, leads [][]float64) []byte {
	for i, count := range p.frame.Counts {
		s, held := &p.scales[i], p.record.Leads[i].Samples-record*count
		for j, value := range leads[i][index*count:][:count] {
			if int64(j) < held {
				s.last = s.digital(value)
			}
			if data = append(data, byte(s.last), byte(s.last>>8)); p.depth == BDF {
				data = append(data, byte(s.last>>16))
			}
		}
	}
	end := len(data) + p.noteBytes
	data = append(append(data, p.keepTime(record)...), p.lists[record]...)
	return append(data, make([]byte, end-len(data))...)
}
