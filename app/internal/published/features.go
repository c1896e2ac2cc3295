package published

import (
	"context"
	"math"
	"sort"

	"ecgdesk/app/internal/method"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/filter"
	"ecgdesk/signal/wavelet"
)

// Rate is the rate at which the methods read a lead, in Hz.
const Rate = 360

// sectionSeconds is the usual length of the stretch that is in memory at once.
// It is also the length of the papers' records, within which beats are grouped.
const sectionSeconds = 30 * 60

// Features turns beats into rows.
type Features struct {
	// Summary tells one kind of features from every other.
	Summary string
	Columns int
	// describe returns one row a beat, which is nil where the lead is invalid.
	describe func(ctx context.Context, s section) ([][]float64, error)
}

// Rows describes every beat of each input. A row is nil where the lead is invalid.
func (f Features) Rows(ctx context.Context, inputs []method.Input, progress chunk.Progress) ([][][]float64, error) {
	rows := make([][][]float64, len(inputs))
	var pieces []section
	var owners []int
	for i, input := range inputs {
		rows[i] = make([][]float64, len(input.Beats))
		for _, piece := range sections(input) {
			pieces, owners = append(pieces, piece), append(owners, i)
		}
	}
	return rows, chunk.Each(ctx, len(pieces), progress, func(i int) error {
		described, err := f.describe(ctx, pieces[i])
		copy(rows[owners[i]][pieces[i].first:], described)
		return err
	})
}

// section is the beats of an input from first up to end.
type section struct {
	method.Input
	first, end int
}

// sections cuts a record into equal stretches, so that none is a short remnant.
// Marks outside the record form sections of their own.
func sections(input method.Input) []section {
	count := max(1, math.Round(input.Record.Seconds()/sectionSeconds))
	length := max(float64(input.Record.Length)/count, input.Record.Rate)
	indexOf := func(beat int) float64 { return math.Floor(float64(input.Beats[beat]) / length) }
	var pieces []section
	for first := 0; first < len(input.Beats); {
		end := first + 1 + sort.Search(len(input.Beats)-first-1, func(i int) bool { return indexOf(first+1+i) > indexOf(first) })
		pieces = append(pieces, section{input, first, end})
		first = end
	}
	return pieces
}

// atRate returns a record of one lead, resampled to [Rate].
func atRate(record *signal.Record, lead int) *signal.Record {
	length := filter.LengthAt(record, lead, Rate)
	leads := []signal.Lead{{Units: signal.Millivolts, Rate: Rate, Samples: length}}
	return &signal.Record{Rate: Rate, Length: length, Leads: leads, Source: resampled{record, lead}}
}

type resampled struct {
	record *signal.Record
	lead   int
}

func (r resampled) ReadSamples(_ int, start int64, dst []float64) error {
	return filter.ReadAt(r.record, r.lead, Rate, start, dst)
}

func (resampled) Close() error { return nil }

// position returns a beat's sample at [Rate].
func (s section) position(beat int) int64 {
	sample := s.Beats[beat]
	position := int64(math.Round(s.Record.SecondsAt(sample) * Rate))
	if sample < s.Record.Length {
		// Rounding must not carry a beat on the last sample past the end.
		position = min(position, int64(s.Record.Seconds()*Rate+0.5)-1)
	}
	return position
}

// windows returns each beat's denoised samples, or nil where the beat's own is invalid.
func (s section) windows(before, length int) ([][]float64, error) {
	start := s.position(s.first) - int64(before)
	samples := make([]float64, int(s.position(s.end-1)-start)-before+length)
	if err := wavelet.ReadDenoised(atRate(s.Record, s.Lead), 0, start, samples); err != nil {
		return nil, err
	}
	return s.cut(samples, start, before, length), nil
}

// cut returns each beat's window of samples that begin at start. It sets the
// invalid ones to zero.
func (s section) cut(samples []float64, start int64, before, length int) [][]float64 {
	windows := make([][]float64, s.end-s.first)
	for i := range windows {
		if at := int(s.position(s.first+i) - start); !math.IsNaN(samples[at]) {
			windows[i] = samples[at-before:][:length:length]
		}
	}
	for i, value := range samples {
		if math.IsNaN(value) {
			samples[i] = 0
		}
	}
	return windows
}

// windowFeatures describes each beat by its denoised window alone.
func windowFeatures(summary string, before, length, columns int, appendRow func(dst, window []float64) []float64) Features {
	return Features{summary, columns, func(_ context.Context, s section) ([][]float64, error) {
		rows, err := s.windows(before, length)
		for i, window := range rows {
			if window != nil {
				rows[i] = appendRow(make([]float64, 0, columns+rhythmColumns), window)
			}
		}
		return rows, err
	}}
}
