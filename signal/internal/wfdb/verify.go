package wfdb

import (
	"context"
	"errors"
	"fmt"

	"ecgdesk/signal/internal/packed"
)

// verify returns a warning for each signal that is damaged.
func (s *segment) verify(ctx context.Context) ([]string, error) {
	checksums, err := s.checksums(ctx)
	if err != nil {
		return nil, err
	}
	var warnings []string
	for i, t := range s.tracks {
		if t == nil {
			continue
		}
		if compressed, isFLAC := t.Digital.(flacChannel); isFLAC && compressed.stream.damaged.Load() {
			warnings = append(warnings, t.path+" has damaged stretches, which are left as gaps")
		} else if s.hasChecksum(t) && checksums[i] != int16(t.spec.checksum) {
			warnings = append(warnings, fmt.Sprintf("%s gives checksum %d for %s, but its header says %d; the file may be damaged or edited",
				t.path, checksums[i], t.spec.label(i), t.spec.checksum))
		}
	}
	return warnings, nil
}

func (s *segment) hasChecksum(t *track) bool {
	return t.spec.checksum != 0 && t.frames == s.header.frames
}

// checksums sums the signals that have a checksum, or whose damage shows only in
// decoding. It takes them in step, so that their file is read once.
func (s *segment) checksums(ctx context.Context) ([]int16, error) {
	sums, step := make([]int16, len(s.tracks)), int64(max(2000, 16_000/max(1, len(s.tracks))))
	for start, more := int64(0), true; more; start += step {
		more = false
		for i, t := range s.tracks {
			if t == nil || start >= t.frames {
				continue
			}
			if _, isFLAC := t.Digital.(flacChannel); isFLAC || s.hasChecksum(t) {
				part, err := packed.Sum(t.Digital, start*t.spec.perFrame, min(step, t.frames-start)*t.spec.perFrame)
				if err := errors.Join(err, ctx.Err()); err != nil {
					return nil, err
				}
				sums[i], more = sums[i]+int16(part), true
			}
		}
	}
	return sums, nil
}
