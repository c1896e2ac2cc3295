package wfdb

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/packed"
)

// segment is the signal files of one ordinary header: a whole record, or one
// piece of a multi-segment record.
type segment struct {
	header *header
	// frames is the length of the longest signal, by what the files hold.
	frames int64
	// tracks follow the header's signals. One with no samples to read is nil.
	tracks []*track
	files  []*infile.File
	// faults say why files could not be read.
	faults   []error
	warnings []string
}

// track is one signal of a segment.
type track struct {
	packed.Signal

	spec *signalSpec
	path string
	// frames is the signal's length, and held what its file holds, which may be more.
	frames, held int64
}

// opener opens the segments of one record.
type opener struct {
	folder *infile.Folder
	// many is set for a multi-segment record, whose files are not kept open.
	many   bool
	blocks blockCache
}

func (o *opener) openSegment(h *header) *segment {
	s := &segment{header: h, tracks: make([]*track, len(h.signals)), warnings: h.warnings}
	groups := groupByFile(h.signals)
	for _, group := range groups {
		if err := o.openGroup(s, group, len(groups) == 1); err != nil {
			s.faults = append(s.faults, err)
		}
	}
	return s
}

// groupByFile returns the indexes of the signals in each file.
func groupByFile(specs []signalSpec) [][]int {
	var groups [][]int
	for i, spec := range specs {
		if spec.file == noFile || spec.format == formatNull {
			continue
		}
		if known := slices.IndexFunc(groups, func(group []int) bool { return specs[group[0]].file == spec.file }); known >= 0 {
			groups[known] = append(groups[known], i)
		} else {
			groups = append(groups, []int{i})
		}
	}
	return groups
}

func (o *opener) openGroup(s *segment, group []int, onlyFile bool) error {
	specs := make([]*signalSpec, len(group))
	for i, index := range group {
		if specs[i] = &s.header.signals[index]; specs[i].format != specs[0].format {
			return fmt.Errorf("%s gives formats %d and %d for the one file %s; correct the header", s.header.path, specs[0].format, specs[i].format, specs[0].file)
		}
	}
	file, err := o.openFile(s, specs[0].file, onlyFile)
	if err != nil {
		return err
	}
	s.files = append(s.files, file)
	sources, held, err := o.openSources(file, specs)
	if err != nil {
		return err
	}
	frames, err := s.settleLength(file, held)
	if err != nil {
		return err
	}
	for i, spec := range specs {
		s.tracks[group[i]] = &track{
			Signal: packed.Signal{Digital: sources[i], Gain: spec.gain, Baseline: spec.baseline, Invalid: invalidValue(spec.format)},
			spec:   spec, path: file.Path, frames: frames, held: held,
		}
	}
	s.frames = max(s.frames, frames)
	return nil
}

func (o *opener) openFile(s *segment, name string, onlyFile bool) (*infile.File, error) {
	path, found := o.folder.FindNamed(name)
	if !found && onlyFile && !o.many {
		// People rename a record's files without editing its header.
		if renamed, ok := o.folder.Find(infile.Stem(s.header.path) + filepath.Ext(path)); ok && renamed != s.header.path {
			s.warn(fmt.Sprintf("%s names the signal file %s, which is not there; %s is read in its place", s.header.path, filepath.Base(path), filepath.Base(renamed)))
			path = renamed
		}
	}
	open := infile.Open
	if o.many {
		open = infile.Stat
	}
	file, err := open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, infile.Missing(fmt.Sprintf("the signal file %s is missing; put it beside %s", path, filepath.Base(s.header.path)))
	}
	return file, err
}

// openSources returns the integers of each signal in a file, and the number of
// frames that it holds.
func (o *opener) openSources(file *infile.File, specs []*signalSpec) ([]packed.Digital, int64, error) {
	encoding := formats[specs[0].format].encoding
	if encoding == nil {
		return openFLAC(file, specs, &o.blocks)
	}
	if err := checkMatFile(file, specs[0].offset); err != nil {
		return nil, 0, err
	}
	var frame, first int64
	for _, spec := range specs {
		frame += spec.perFrame
	}
	sources := make([]packed.Digital, len(specs))
	for i, spec := range specs {
		sources[i] = &packed.Channel{File: file, Encoding: encoding, Offset: specs[0].offset, Frame: frame, First: first, Count: spec.perFrame}
		if spec.format == formatDifferences {
			sources[i] = &runningSum{differences: sources[i], sums: []int32{int32(spec.initial)}}
		}
		first += spec.perFrame
	}
	return sources, encoding.Count(file.Size-specs[0].offset) / frame, nil
}

// checkMatFile refuses a .mat file that MATLAB has saved again in a later
// layout, where the header's offset points into text or compressed data.
func checkMatFile(file *infile.File, offset int64) error {
	const textBytes, compressedTag = 128, 15
	if infile.Ext(file.Path) != ".mat" {
		return nil
	}
	head, err := file.Head(textBytes + 1)
	if err != nil {
		return err
	}
	if bytes.HasPrefix(head, []byte("MATLAB ")) && (offset < textBytes || head[len(head)-1] == compressedTag) {
		return fmt.Errorf("%s is in a newer MATLAB layout than its header describes; save it again with the -v4 option", file.Path)
	}
	return nil
}

func (s *segment) settleLength(file *infile.File, held int64) (int64, error) {
	promised := s.header.frames
	switch {
	case promised == 0:
		return held, nil
	case held >= promised:
		return promised, nil
	case file.Size == 0:
		return 0, infile.Empty(file.Path)
	case held == 0:
		return 0, fmt.Errorf("%s holds none of the %d samples that its header promises; copy it again", file.Path, promised)
	}
	s.warn(fmt.Sprintf("%s is cut short: it holds %d of the %d samples that its header promises", file.Path, held, promised))
	return held, nil
}

func (s *segment) warn(warning string) { s.warnings = addWarning(s.warnings, warning) }

func (s *segment) readable() bool {
	return slices.ContainsFunc(s.tracks, func(t *track) bool { return t != nil })
}

// read fills dst from start, with NaN past what the file holds.
func (t *track) read(start int64, dst []float64) error {
	var count int64
	if t != nil {
		end := min(t.frames, t.held-t.spec.skew) * t.spec.perFrame
		count = max(0, min(int64(len(dst)), end-start))
	}
	packed.FillInvalid(dst[count:])
	if count == 0 {
		return nil
	}
	return t.Read(start+t.spec.skew*t.spec.perFrame, dst[:count])
}
