package edf

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/limit"
)

// An annotation list is: onset [durationMark duration] textEnd {text textEnd} listEnd.
const (
	durationMark = "\x15"
	textEnd      = "\x14"
	listEnd      = "\x00"
)

type annotation struct {
	onset, duration float64
	text            string
}

func parseOnset(field []byte) (float64, bool) {
	if len(field) == 0 || field[0] != '+' && field[0] != '-' {
		return 0, false
	}
	return parseNumber(string(field))
}

// eachAnnotation visits the annotations of a range of data records. A list
// that cannot be read is visited with an onset of NaN.
func (h *header) eachAnnotation(first, end int64, visit func(annotation) error) error {
	const largest = 64 << 20
	var data []byte
	for record := first; record < end && len(h.notes) > 0; record++ {
		for _, c := range h.notes {
			var err error
			if data, err = h.readNotes(data, c, record, largest); err != nil {
				return err
			}
			for list := range bytes.SplitSeq(bytes.TrimRight(data, listEnd), []byte(listEnd)) {
				if err := visitList(list, visit); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func visitList(list []byte, visit func(annotation) error) error {
	if len(list) == 0 {
		return nil
	}
	times, texts, _ := bytes.Cut(list, []byte(textEnd))
	onset, duration, _ := bytes.Cut(times, []byte(durationMark))
	seconds, ok := parseOnset(onset)
	if !ok || math.Abs(seconds) > 10*limit.Seconds {
		return visit(annotation{onset: math.NaN()})
	}
	length, _ := parseNumber(string(duration))
	for text := range bytes.SplitSeq(texts, []byte(textEnd)) {
		if len(text) == 0 {
			continue
		}
		if err := visit(annotation{seconds, length, infile.String(text)}); err != nil {
			return err
		}
	}
	return nil
}

func readFileHeader(path string) (*header, error) {
	file, err := infile.Open(path)
	if err != nil {
		return nil, err
	}
	h, err := readHeader(file)
	if err != nil {
		file.Release()
	}
	return h, err
}

var errFound = errors.New("found")

// HasAnnotations reports whether a file holds annotations besides the times of
// its data records. It takes constant time, so a long file counts as having
// some if it has room for them.
func HasAnnotations(path string) bool {
	const searched = 4096
	h, err := readFileHeader(path)
	if err != nil {
		return false
	}
	defer h.file.Release()
	err = h.eachAnnotation(0, min(h.records, searched), func(a annotation) error {
		if h.isFilling(a) {
			return nil
		}
		return errFound
	})
	return errors.Is(err, errFound) || len(h.notes) > 0 && h.records > searched
}

func (h *header) isFilling(a annotation) bool { return a.text == endAnnotation && h.ours() }

// ReadAnnotations reads the annotations of an EDF+ or BDF+ file, in the time
// base of a record: the file's own, or one that the file was scored for.
func ReadAnnotations(path string, record *signal.Record) (signal.AnnotationSet, error) {
	var set signal.AnnotationSet
	h, err := readFileHeader(path)
	if err != nil {
		return set, err
	}
	defer h.file.Release()
	origin := h.originIn(record)
	var faulty, clipped int
	err = h.eachAnnotation(0, h.records, func(a annotation) error {
		switch {
		case math.IsNaN(a.onset):
			faulty++
		case len(set.Marks) >= limit.Marks:
			return fmt.Errorf("%s has more than the limit of %d labels; split it", path, limit.Marks)
		case !h.isFilling(a):
			mark := a.mark()
			if mark.Sample = record.SampleAt(a.onset - origin); len(mark.Note) > signal.MaxNoteBytes {
				mark.Note, clipped = infile.Clip(mark.Note, signal.MaxNoteBytes), clipped+1
			}
			set.Marks = append(set.Marks, mark)
		}
		return nil
	})
	if faulty > 0 {
		set.Warnings = append(set.Warnings, fmt.Sprintf("%s has %d annotations without a valid time, which are left out", path, faulty))
	}
	if clipped > 0 {
		set.Warnings = append(set.Warnings, fmt.Sprintf("%s has %d annotations longer than %d bytes, which are shortened", path, clipped, signal.MaxNoteBytes))
	}
	signal.SortMarks(set.Marks)
	return set, err
}

// originIn returns the onset, in this file's terms, of a record's first sample.
// A separate file of annotations may start at another time than its recording.
func (h *header) originIn(record *signal.Record) float64 {
	if start, hasClock, hasDate := h.start(); hasClock && hasDate && record.HasClock && record.HasDate {
		if apart := record.Start.Sub(start); apart.Abs() < 24*time.Hour {
			return apart.Seconds()
		}
	}
	if len(h.notes) == 0 || h.records == 0 {
		return 0
	}
	origin, _ := h.onset(0)
	if math.Abs(origin) > 10*limit.Seconds {
		return 0
	}
	return origin
}

// fullText is a mark with all its fields: symbol [subtype channel number] note.
var fullText = regexp.MustCompile(`(?s)^(\S|\[\d\d?\]) \[(-?\d{1,3}) (\d{1,3}) (-?\d{1,3})\](?: (.*))?$`)

func (a annotation) mark() signal.Annotation {
	if a.duration > 0 {
		return signal.Annotation{Code: signal.CodeNote, Note: fmt.Sprintf("%s (%g s)", a.text, a.duration)}
	}
	if code, ok := signal.ParseCode(a.text); ok {
		return signal.Annotation{Code: code}
	}
	if strings.HasPrefix(a.text, "+ (") {
		return signal.Annotation{Code: signal.CodeRhythm, Note: a.text[2:]}
	}
	if parts := fullText.FindStringSubmatch(a.text); parts != nil {
		number := func(text string) int { value, _ := strconv.Atoi(strings.Trim(text, "[]")); return value }
		const lastCode = 58
		code, ok := signal.ParseCode(parts[1])
		if !ok && len(parts[1]) > 2 && parts[1][0] == '[' {
			code, ok = signal.Code(number(parts[1])), number(parts[1]) <= lastCode
		}
		if ok {
			return signal.Annotation{Code: code, Subtype: int8(number(parts[2])), Channel: uint8(number(parts[3])), Number: int8(number(parts[4])), Note: parts[5]}
		}
	}
	return signal.Annotation{Code: signal.CodeNote, Note: a.text}
}

// markText returns the shortest text that reads back as the mark.
func markText(mark signal.Annotation) string {
	mark.Sample = 0
	mark.Note = strings.Map(func(r rune) rune {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' {
			return -1
		}
		return r
	}, infile.String([]byte(mark.Note)))
	symbol := mark.Code.String()
	for _, text := range []string{symbol, mark.Note, symbol + " " + mark.Note} {
		if text != "" && text != endAnnotation && (annotation{text: text}).mark() == mark {
			return text
		}
	}
	text := fmt.Sprintf("%s [%d %d %d]", symbol, mark.Subtype, mark.Channel, mark.Number)
	if mark.Note != "" {
		text += " " + mark.Note
	}
	return text
}
