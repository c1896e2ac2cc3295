package wfdb

import (
	"context"
	"errors"
	"sort"

	"ecgdesk/signal/internal/packed"
)

// source reads a record's leads out of its segments. An ordinary record has one.
type source struct {
	// perFrame is each lead's number of samples in a frame.
	perFrame []int64
	// pieces are in order of time. What lies between them is a gap.
	pieces []piece
}

// piece is a segment at its place in the record.
type piece struct {
	segment *segment
	// start and end are frames of the record.
	start, end int64
	// tracks follow the record's leads; one that the segment lacks is nil.
	tracks []*track
}

func (s *source) ReadSamples(lead int, start int64, dst []float64) error {
	perFrame := s.perFrame[lead]
	next := sort.Search(len(s.pieces), func(i int) bool { return s.pieces[i].end*perFrame > start })
	for _, p := range s.pieces[next:] {
		gap := min(int64(len(dst)), max(0, p.start*perFrame-start))
		packed.FillInvalid(dst[:gap])
		if start, dst = start+gap, dst[gap:]; len(dst) == 0 {
			return nil
		}
		count := min(int64(len(dst)), p.end*perFrame-start)
		if err := p.tracks[lead].read(start-p.start*perFrame, dst[:count]); err != nil {
			return err
		}
		start, dst = start+count, dst[count:]
	}
	packed.FillInvalid(dst)
	return nil
}

// Verify passes over the samples, and returns a warning for each wrong checksum.
func (s *source) Verify(ctx context.Context) ([]string, error) {
	var warnings []string
	for _, p := range s.pieces {
		found, err := p.segment.verify(ctx)
		if err != nil {
			return nil, err
		}
		for _, warning := range found {
			warnings = addWarning(warnings, warning)
		}
	}
	return warnings, nil
}

func (s *source) Close() error {
	var err error
	for _, p := range s.pieces {
		for _, file := range p.segment.files {
			err = errors.Join(err, file.Close())
		}
	}
	return err
}
