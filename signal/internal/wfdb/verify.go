package wfdb

import (
	"context"
	"errors"
	"fmt"
)

// verify returns a warning for each signal that is damaged.
func (s *segment) verify(ctx context.Context) ([]string, error) {
	var warnings []string
	for i, t := range s.tracks {
		if t == nil {
			continue
		}
		compressed, isFLAC := t.Digital.(flacChannel)
		hasChecksum := t.spec.checksum != 0 && t.frames == s.header.frames
		if !hasChecksum && !isFLAC {
			continue
		}
		checksum, err := t.checksum(ctx)
		switch {
		case err != nil:
			return nil, err
		case isFLAC && compressed.stream.damaged.Load():
			warnings = append(warnings, t.path+" has damaged stretches, which are left as gaps")
		case hasChecksum && checksum != int16(t.spec.checksum):
			warnings = append(warnings, fmt.Sprintf("%s gives checksum %d for %s, but its header says %d; the file may be damaged or edited",
				t.path, checksum, t.spec.label(i), t.spec.checksum))
		}
	}
	return warnings, nil
}

func (t *track) checksum(ctx context.Context) (int16, error) {
	const stepSamples = 1 << 20
	var total int32
	for start, end := int64(0), t.frames*t.spec.perFrame; start < end; start += stepSamples {
		part, err := sum(t.Digital, start, min(stepSamples, end-start))
		if err := errors.Join(err, ctx.Err()); err != nil {
			return 0, err
		}
		total += part
	}
	return int16(total), nil
}
