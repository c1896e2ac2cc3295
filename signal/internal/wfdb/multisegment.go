package wfdb

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/limit"
)

// maxTracks bounds segments × signals, each of which costs memory.
const maxTracks = 1 << 20

// joiner lays the segments of a multi-segment record end to end.
//
// In a fixed layout every segment has the same signals in the same order. In a
// variable one a first segment of length 0 lists them all, and the others hold
// any of them, found by name.
type joiner struct {
	contents

	opener   *opener
	master   *header
	variable bool
	// opened lets a header list one segment many times at the cost of one.
	opened map[string]piece
	// calibrated marks the leads that have taken their gain from a segment.
	calibrated map[int]bool
}

func (o *opener) openSegments(h *header) (*contents, error) {
	var frames float64
	for _, spec := range h.segments {
		frames += float64(spec.frames)
	}
	if err := limit.CheckSeconds(h.path, frames/h.frameRate); err != nil {
		return nil, err
	}
	j := &joiner{opener: o, master: h, variable: h.segments[0].frames == 0, opened: map[string]piece{}, calibrated: map[int]bool{}}
	j.warnings = h.warnings
	for _, spec := range h.segments {
		if spec.name != noFile {
			j.add(spec)
		}
		j.frames += spec.frames
		if len(j.opened)*len(j.specs) > maxTracks {
			return nil, fmt.Errorf("%s has more than the limit of %d segments times signals; open the segments one by one", h.path, maxTracks)
		}
	}
	if h.frames != 0 && h.frames != j.frames {
		j.warn(fmt.Sprintf("%s promises %d samples, but its segments add up to %d", h.path, h.frames, j.frames))
	}
	for i := range j.pieces {
		if p := &j.pieces[i]; len(p.tracks) < len(j.specs) {
			p.tracks = append(slices.Clone(p.tracks), make([]*track, len(j.specs)-len(p.tracks))...)
		}
	}
	return &j.contents, nil
}

func (j *joiner) warn(warning string) { j.warnings = addWarning(j.warnings, warning) }

func (j *joiner) add(spec segmentSpec) {
	p, known := j.opened[spec.name]
	if !known {
		p = j.open(spec)
		j.opened[spec.name] = p
	}
	if p.segment == nil {
		return
	}
	if held := p.segment.frames; held < spec.frames && held == p.segment.header.frames {
		j.warn(fmt.Sprintf("%s holds %d of the %d samples that %s promises; the rest is a gap", p.segment.header.path, held, spec.frames, j.master.path))
	}
	p.start, p.end = j.frames, j.frames+spec.frames
	j.pieces = append(j.pieces, p)
}

func (j *joiner) open(spec segmentSpec) piece {
	h, err := j.readHeader(spec)
	if err != nil {
		j.faults = append(j.faults, err)
		return piece{}
	}
	if len(j.specs) == 0 {
		j.specs = slices.Clone(h.signals)
	}
	if spec.frames == 0 {
		return piece{segment: &segment{header: h}}
	}
	s := j.opener.openSegment(h)
	j.faults = append(j.faults, s.faults...)
	for _, warning := range s.warnings {
		j.warn(warning)
	}
	return piece{segment: s, tracks: j.assign(s)}
}

func (j *joiner) readHeader(spec segmentSpec) (*header, error) {
	path, found := j.opener.folder.FindNamed(strings.TrimSuffix(spec.name, ".hea") + ".hea")
	if !found {
		return nil, infile.Missing(fmt.Sprintf("the segment %s is missing, so its %d samples are a gap; put it beside the record's header", path, spec.frames))
	}
	h, err := readHeader(path, j.master.frameRate)
	switch {
	case err != nil:
		return nil, err
	case h.segmentCount > 0:
		return nil, fmt.Errorf("the segment %s has segments of its own, so it is left as a gap; list them in the record's header", path)
	case math.Abs(h.frameRate/j.master.frameRate-1) > 1e-6:
		return nil, fmt.Errorf("the segment %s is at %g Hz in a record at %g Hz, so it is left as a gap; open it on its own", path, h.frameRate, j.master.frameRate)
	}
	return h, nil
}

// assign returns the segment's tracks in the order of the record's leads.
func (j *joiner) assign(s *segment) []*track {
	tracks := make([]*track, len(j.specs))
	for i, t := range s.tracks {
		if t == nil {
			continue
		}
		lead := j.findLead(t.spec, i, tracks)
		if lead < 0 && len(j.specs) < limit.Signals {
			lead, j.specs, tracks = len(j.specs), append(j.specs, *t.spec), append(tracks, nil)
		}
		if lead < 0 || !j.calibrate(lead, t.spec) {
			j.warn(fmt.Sprintf("%s holds %s at another rate or in other units than the record; it is left as a gap", s.header.path, t.spec.label(i)))
			continue
		}
		tracks[lead] = t
	}
	return tracks
}

// findLead goes by name even in a fixed layout, so that a segment whose leads
// were swapped is never drawn under the wrong one.
func (j *joiner) findLead(spec *signalSpec, index int, taken []*track) int {
	if !j.variable && index < len(taken) && taken[index] == nil &&
		(spec.name == j.specs[index].name || isPlaceholder(spec.name) || isPlaceholder(j.specs[index].name)) {
		return index
	}
	for lead := range j.specs {
		if taken[lead] == nil && j.specs[lead].name == spec.name {
			return lead
		}
	}
	return -1
}

// calibrate notes a segment's gain for a lead, and reports whether it fits.
// The lead's step is the finest among its segments.
func (j *joiner) calibrate(lead int, spec *signalSpec) bool {
	known := &j.specs[lead]
	if !j.calibrated[lead] {
		j.calibrated[lead] = true
		known.units, known.perFrame, known.gain, known.uncalibrated = spec.units, spec.perFrame, spec.gain, spec.uncalibrated
	}
	if known.perFrame != spec.perFrame || !strings.EqualFold(known.units, spec.units) {
		return false
	}
	known.gain = max(math.Abs(known.gain), math.Abs(spec.gain))
	known.uncalibrated = known.uncalibrated || spec.uncalibrated
	return true
}

// isPlaceholder recognises the names that WFDB's tools give to unnamed signals,
// which differ from segment to segment.
func isPlaceholder(name string) bool { return name == "" || strings.HasPrefix(name, "record ") }
