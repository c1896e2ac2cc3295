package wfdb

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/limit"
)

const (
	maxHeaderBytes = 4 << 20
	maxSegments    = 100_000
	defaultRate    = 250
	// noFile names a gap among segments, and the file of a signal with no samples.
	noFile = "~"
)

// header is the content of a .hea file.
type header struct {
	path      string
	frameRate float64
	// frames is 0 when the header does not say.
	frames   int64
	start    startTime
	signals  []signalSpec
	segments []segmentSpec
	comments []string
	warnings []string

	signalCount, segmentCount int
	// givenRate stands in if statesRate is false.
	givenRate  float64
	statesRate bool
}

type segmentSpec struct {
	name   string
	frames int64
}

// readHeader takes rate, if it is not 0, for a header that states none.
func readHeader(path string, rate float64) (*header, error) {
	data, err := infile.Head(path, maxHeaderBytes+1)
	if err != nil {
		return nil, err
	}
	return parseHeader(path, data, rate)
}

func parseHeader(path string, data []byte, rate float64) (*header, error) {
	const sniffed = 64
	switch {
	case len(data) == 0:
		return nil, infile.Empty(path)
	case !infile.IsText(data[:min(len(data), sniffed)]):
		return nil, fmt.Errorf("%s is not a WFDB header, since it is not text; choose the record's .hea file", path)
	case len(data) > maxHeaderBytes:
		return nil, fmt.Errorf("%s is larger than the limit of %d MB for a WFDB header; choose the record's .hea file", path, maxHeaderBytes>>20)
	}
	text := bytes.ReplaceAll(infile.TrimPadding(infile.Decode(data)), []byte("\r\n"), []byte("\n"))
	h := &header{path: path, givenRate: rate}
	number := 0
	for line := range bytes.Lines(bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))) {
		number++
		if err := h.parseLine(strings.TrimSpace(infile.String(line))); err != nil {
			return nil, h.explain(number, err)
		}
	}
	h.warnUncalibrated()
	return h, h.checkComplete()
}

// fieldError is a fault within one line, which does not yet name its place.
type fieldError struct{ field, text string }

func (e fieldError) Error() string {
	if e.text == "" {
		return "the " + e.field + " is missing"
	}
	return fmt.Sprintf("%q is not a valid %s", infile.Excerpt(e.text), e.field)
}

func (h *header) explain(line int, err error) error {
	if _, ok := errors.AsType[fieldError](err); !ok {
		return err
	}
	return fmt.Errorf("%s, line %d: %w for a WFDB header; correct the line, or choose another file", h.path, line, err)
}

func (h *header) warn(text string) {
	h.warnings = addWarning(h.warnings, h.path+" "+text)
}

func (h *header) parseLine(line string) error {
	switch {
	case line == "":
	case line[0] == '#':
		if comment := strings.TrimSpace(line[1:]); comment != "" {
			h.comments = append(h.comments, comment)
		}
	case h.frameRate == 0:
		line, _, _ = strings.Cut(line, " #")
		return h.parseRecordLine(strings.Fields(line))
	case len(h.segments) < h.segmentCount:
		return h.parseSegmentLine(line)
	case h.segmentCount == 0 && len(h.signals) < h.signalCount:
		return h.parseSignalLine(line)
	default:
		h.warn("has more lines than its first line announces; they are ignored")
	}
	return nil
}

func (h *header) checkComplete() error {
	const cut = "%s announces %d %s but describes %d; it may be cut short, so copy it again"
	switch {
	case h.frameRate == 0:
		return fmt.Errorf("%s has no record line, so it is not a WFDB header; copy it again, or choose another file", h.path)
	case len(h.segments) < h.segmentCount:
		return fmt.Errorf(cut, h.path, h.segmentCount, "segments", len(h.segments))
	case h.segmentCount == 0 && len(h.signals) < h.signalCount:
		return fmt.Errorf(cut, h.path, h.signalCount, "signals", len(h.signals))
	}
	return nil
}

// parseRecordLine reads: name[/segments] signals [rate[/counter] [frames [time [date]]]].
func (h *header) parseRecordLine(fields []string) error {
	if err := h.parseRecordName(fields[0]); err != nil {
		return err
	}
	fields = append(fields, "", "", "")
	signals, ok := parseCount(fields[1])
	if !ok {
		return fieldError{"number of signals", fields[1]}
	}
	if err := limit.CheckSignals(h.path, signals); err != nil {
		return err
	}
	h.signalCount = int(signals)
	if err := h.parseRate(fields[2]); err != nil {
		return err
	}
	if h.frames, ok = parseCount(fields[3]); !ok && fields[3] != "" {
		return fieldError{"number of samples", fields[3]}
	}
	var fault string
	if h.start, fault = parseStart(strings.Fields(strings.Join(fields[4:], " "))); fault != "" {
		h.warn(fault)
	}
	return nil
}

func (h *header) parseRecordName(name string) error {
	if slash := strings.LastIndexByte(name, '/'); slash >= 0 {
		if segments, ok := parseCount(name[slash+1:]); ok {
			if segments > maxSegments {
				return fmt.Errorf("%s has %d segments, and the limit is %d; check the header, or open the segments one by one", h.path, segments, maxSegments)
			}
			h.segmentCount, name = int(segments), name[:slash]
		}
	}
	if ext := infile.Ext(name); ext == ".mat" || ext == ".dat" || ext == ".hea" {
		h.warn(fmt.Sprintf("has a file extension in its record name %q; it is ignored", infile.Excerpt(name)))
	}
	return nil
}

func (h *header) parseRate(field string) error {
	if h.statesRate = field != ""; !h.statesRate {
		if h.frameRate = h.givenRate; h.frameRate == 0 {
			h.frameRate = defaultRate
			h.warn("gives no sampling rate; WFDB's default of 250 Hz is used (--rate sets another)")
		}
		return limit.CheckRate(h.path, h.frameRate)
	}
	text, _, _ := strings.Cut(field, "/")
	rate, ok := parseNumber(text)
	if !ok || rate <= 0 {
		return fieldError{"sampling rate", field}
	}
	h.frameRate = rate
	return limit.CheckRate(h.path, rate)
}

func (h *header) parseSegmentLine(line string) error {
	name, rest := nextField(line)
	length, _ := nextField(rest)
	frames, ok := parseCount(length)
	if !ok {
		return fieldError{"segment length", length}
	}
	h.segments = append(h.segments, segmentSpec{name, frames})
	return nil
}

func nextField(line string) (field, rest string) {
	if end := strings.IndexAny(line, " \t"); end >= 0 {
		return line[:end], strings.TrimSpace(line[end:])
	}
	return line, ""
}

// parseCount reads a whole number that is not negative. One too large to hold
// reads as the largest, for the limits to refuse.
func parseCount(text string) (int64, bool) {
	value, err := strconv.ParseInt(strings.TrimSuffix(text, ".0"), 10, 64)
	return value, (err == nil || errors.Is(err, strconv.ErrRange)) && value >= 0
}

func parseNumber(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}

// addWarning keeps a list short enough to read, whatever the file holds.
func addWarning(warnings []string, warning string) []string {
	const (
		most    = 20
		tooMany = "further warnings are left out"
	)
	for _, known := range warnings {
		if known == warning || known == tooMany {
			return warnings
		}
	}
	if len(warnings) >= most {
		warning = tooMany
	}
	return append(warnings, warning)
}
