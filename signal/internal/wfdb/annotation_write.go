package wfdb

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/signal"
)

// WriteAnnotations writes a set as an annotation file that states the rate of
// its times. A rate of 0 is not stated, and the times are then frames of the record.
func WriteAnnotations(w io.Writer, set signal.AnnotationSet, rate float64) error {
	marks := slices.Clone(set.Marks)
	signal.SortMarks(marks)
	opening := preamble(set.Definitions, rate)
	// Without a closing mark, a reader takes a note at time 0 for a definition.
	if len(opening) > 0 || len(marks) > 0 && marks[0].Sample == 0 && (marks[0].Code == 0 || marks[0].Code == signal.CodeNote) {
		opening = append(opening, signal.Annotation{})
	}
	e := annotationEncoder{out: bufio.NewWriter(w)}
	for _, part := range [][]signal.Annotation{opening, marks} {
		for _, mark := range part {
			if err := e.encode(mark); err != nil {
				return err
			}
		}
	}
	e.word(0, 0)
	return e.out.Flush()
}

func preamble(definitions []signal.CodeDefinition, rate float64) []signal.Annotation {
	var marks []signal.Annotation
	add := func(note string) { marks = append(marks, signal.Annotation{Code: signal.CodeNote, Note: note}) }
	if rate > 0 {
		add(resolutionNote + strconv.FormatFloat(rate, 'f', -1, 64))
	}
	if len(definitions) > 0 {
		add(definitionsNote)
		for _, d := range definitions {
			add(strings.TrimSpace(fmt.Sprintf("%d %s %s", d.Code, d.Symbol, d.Meaning)))
		}
		add(endNote)
	}
	return marks
}

// annotationEncoder leaves errors of writing to the final flush, which reports them.
type annotationEncoder struct {
	out  *bufio.Writer
	last signal.Annotation
}

func (e *annotationEncoder) encode(mark signal.Annotation) error {
	// Each 2³¹ samples of a gap take six bytes, so an absurd time would fill the disk.
	const farthest = 1 << 48
	switch {
	case mark.Code >= wordSkip:
		return fmt.Errorf("the label at sample %d has code %d, and an annotation file holds codes up to %d; change its type", mark.Sample, mark.Code, wordSkip-1)
	case len(mark.Note) > signal.MaxNoteBytes:
		return fmt.Errorf("the note at sample %d has %d bytes, and an annotation file holds %d; shorten it", mark.Sample, len(mark.Note), signal.MaxNoteBytes)
	case mark.Sample > farthest || mark.Sample < -farthest:
		return fmt.Errorf("the label at sample %d lies outside any recording; move or delete it", mark.Sample)
	}
	e.codeAfter(mark.Code, mark.Sample-e.last.Sample)
	if mark.Subtype != 0 {
		e.word(wordSubtype, uint16(mark.Subtype))
	}
	if mark.Channel != e.last.Channel {
		e.word(wordChannel, uint16(mark.Channel))
	}
	if mark.Number != e.last.Number {
		e.word(wordNumber, uint16(mark.Number))
	}
	if mark.Note != "" {
		e.word(wordNote, uint16(len(mark.Note)))
		_, _ = e.out.WriteString(mark.Note)
		if len(mark.Note)%2 == 1 {
			_ = e.out.WriteByte(0)
		}
	}
	e.last = mark
	return nil
}

func (e *annotationEncoder) codeAfter(code signal.Code, interval int64) {
	inWord := interval
	switch {
	case code == 0 && (interval < 1 || interval > dataMask):
		inWord = 1 // Code 0 with no interval would be the end marker.
	case interval < 0 || interval > dataMask:
		inWord = 0
	}
	for rest := interval - inWord; rest != 0; {
		step := max(math.MinInt32, min(math.MaxInt32, rest))
		e.word(wordSkip, 0)
		e.raw(uint16(step >> 16))
		e.raw(uint16(step))
		rest -= step
	}
	e.word(uint16(code), uint16(inWord))
}

func (e *annotationEncoder) word(code, data uint16) { e.raw(code<<dataBits | data&dataMask) }

func (e *annotationEncoder) raw(word uint16) {
	_ = e.out.WriteByte(byte(word))
	_ = e.out.WriteByte(byte(word >> 8))
}
