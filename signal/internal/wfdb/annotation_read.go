package wfdb

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/limit"
)

// An annotation file is 16-bit words: a code in the top six bits, and in the
// low ten the time since the last mark. The highest codes carry other fields.
const (
	dataBits = 10
	dataMask = 1<<dataBits - 1

	lastStandardCode = 49
	wordSkip         = 59 // a 32-bit interval follows, high half first
	wordNumber       = 60
	wordSubtype      = 61
	wordChannel      = 62
	wordNote         = 63 // the note's bytes follow, padded to a whole word
)

// Notes at time 0 that describe the file rather than the record.
const (
	resolutionNote  = "## time resolution: "
	definitionsNote = "## annotation type definitions"
	endNote         = "## end of definitions"
)

// ErrNotAnnotations is returned for a file that holds something else.
var ErrNotAnnotations = errors.New("not an annotation file")

// ReadAnnotations reads an annotation file, and gives its times at rate Hz. A
// file that states no time resolution is taken to be at fileRate. The name is
// for messages.
func ReadAnnotations(r io.Reader, name string, fileRate, rate float64) (signal.AnnotationSet, error) {
	d := &annotationDecoder{in: bufio.NewReaderSize(r, 32<<10), name: name}
	if err := d.decode(); err != nil {
		return signal.AnnotationSet{}, err
	}
	if stated := d.takePreamble(); stated > 0 {
		fileRate = stated
	}
	marks := d.set.Marks
	if fileRate != rate {
		for i := range marks {
			marks[i].Sample = int64(math.Round(float64(marks[i].Sample) * rate / fileRate))
		}
	}
	signal.SortMarks(marks)
	return d.set, nil
}

type annotationDecoder struct {
	in   *bufio.Reader
	name string
	set  signal.AnnotationSet
	time int64

	// A signal file can be read as marks too, but much of it then makes no
	// sense. words and oddities count how much.
	words, oddities int
	// fields has a bit for each field that the last mark has been given.
	fields uint8
}

func (d *annotationDecoder) decode() error {
	const sniffed, checkEvery = 512, 1 << 10
	head, _ := d.in.Peek(sniffed)
	// A steady run of paced beats reads as text too, but ends in a marker.
	empty, text := len(head) == 0, !slices.Contains(head, 0) && infile.IsText(head) || len(head) >= 8 && looksWide(head)
	for {
		word, err := d.word()
		if err == nil && word == 0 {
			return d.finish()
		}
		if err == nil {
			err = d.apply(word>>dataBits, word&dataMask)
		}
		switch {
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			return d.finishEarly(empty, text)
		case err != nil:
			return infile.Explain(d.name, err)
		case d.words%checkEvery == 0 && d.implausible():
			return d.foreign("its content does not read as labels")
		case len(d.set.Marks) > limit.Marks:
			return fmt.Errorf("%s has more than the limit of %d labels; split it", d.name, limit.Marks)
		}
	}
}

// looksWide recognises UTF-16 text by its mark, which as a word would give a
// field to a label that is not there.
func looksWide(head []byte) bool {
	return head[0] >= 0xFE && head[1] >= 0xFE && infile.IsText(head)
}

func (d *annotationDecoder) word() (uint16, error) {
	pair, err := d.in.Peek(2)
	if err != nil {
		return 0, err
	}
	word := binary.LittleEndian.Uint16(pair)
	_, err = d.in.Discard(2)
	return word, err
}

func (d *annotationDecoder) apply(code, data uint16) error {
	d.words++
	switch {
	case code == wordSkip:
		var interval [4]byte
		_, err := io.ReadFull(d.in, interval[:])
		d.time += int64(int32(uint32(binary.LittleEndian.Uint16(interval[:]))<<16 | uint32(binary.LittleEndian.Uint16(interval[2:]))))
		d.countOdd(data != 0)
		return err
	case code > wordSkip:
		return d.setField(code, data)
	}
	d.time += int64(data)
	mark := signal.Annotation{Sample: d.time, Code: signal.Code(code)}
	if count := len(d.set.Marks); count > 0 {
		mark.Channel, mark.Number = d.set.Marks[count-1].Channel, d.set.Marks[count-1].Number
	}
	d.set.Marks, d.fields = append(d.set.Marks, mark), 0
	d.countOdd(code == 0 && d.time != 0 && data != dataMask || code > lastStandardCode)
	return nil
}

func (d *annotationDecoder) setField(code, data uint16) error {
	mark := &signal.Annotation{}
	if count := len(d.set.Marks); count > 0 {
		mark = &d.set.Marks[count-1]
	}
	bit := uint8(1) << (code - wordNumber)
	d.countOdd(len(d.set.Marks) == 0 || d.fields&bit != 0 || code == wordNote && data > signal.MaxNoteBytes)
	d.fields |= bit
	switch code {
	case wordNumber:
		mark.Number = int8(data)
	case wordSubtype:
		mark.Subtype = int8(data)
	case wordChannel:
		mark.Channel = uint8(data)
	default:
		size := int(data & signal.MaxNoteBytes)
		note, err := d.in.Peek(size + size%2)
		mark.Note = string(note[:min(size, len(note))])
		_, _ = d.in.Discard(len(note))
		return err
	}
	return nil
}

func (d *annotationDecoder) countOdd(odd bool) {
	if odd {
		d.oddities++
	}
}

func (d *annotationDecoder) implausible() bool { return d.oddities > 3 && d.oddities*20 > d.words }

func (d *annotationDecoder) foreign(why string) error {
	return fmt.Errorf("%s is %w: %s; name an annotator such as atr, or a label file", d.name, ErrNotAnnotations, why)
}

// finish looks past the end marker, where old files have zeros as padding.
func (d *annotationDecoder) finish() error {
	rest, _ := d.in.Peek(d.in.Size())
	stray := len(rest) - strings.Count(string(rest), "\x00")
	if d.implausible() || stray > 2*d.words {
		return d.foreign("its content does not read as labels")
	}
	if stray > 0 {
		d.set.Warnings = append(d.set.Warnings, d.name+" goes on after its end marker; the rest is ignored")
	}
	return nil
}

func (d *annotationDecoder) finishEarly(empty, text bool) error {
	if text {
		return d.foreign("it holds text")
	}
	if d.oddities*20 > d.words {
		return d.foreign("its content does not read as labels")
	}
	if !empty {
		d.set.Warnings = append(d.set.Warnings, fmt.Sprintf("%s has no end marker and may be cut short; %d labels were read", d.name, len(d.set.Marks)))
	}
	return nil
}

// takePreamble removes the leading notes that describe the file, and returns
// the time resolution among them, or 0. A mark of code 0 closes them.
func (d *annotationDecoder) takePreamble() (resolution float64) {
	var kept []signal.Annotation
	marks, defining := d.set.Marks, false
	for ; len(marks) > 0 && marks[0].Sample == 0 && marks[0].Code == signal.CodeNote; marks = marks[1:] {
		switch note := strings.TrimRight(marks[0].Note, "\x00\r\n"); {
		case strings.HasPrefix(note, resolutionNote):
			resolution = d.parseResolution(note)
		case note == definitionsNote, note == endNote:
			defining = note == definitionsNote
		case !defining || !d.define(note):
			kept = append(kept, marks[0])
		}
	}
	if len(marks) > 0 && marks[0].Sample == 0 && marks[0].Code == 0 {
		marks = marks[1:]
	}
	if d.set.Marks = marks; len(kept) > 0 {
		d.set.Marks = slices.Concat(kept, marks)
	}
	return resolution
}

func (d *annotationDecoder) parseResolution(note string) float64 {
	const finest = 1e9
	text := strings.TrimSpace(strings.TrimPrefix(note, resolutionNote))
	resolution, ok := parseNumber(text)
	if !ok || resolution < limit.SlowestRate || resolution > finest {
		d.set.Warnings = addWarning(d.set.Warnings, fmt.Sprintf("%s gives its time resolution as %q, which is no rate; the record's is used", d.name, infile.Excerpt(text)))
		return 0
	}
	return resolution
}

// define reads a note of the form "42 symbol meaning".
func (d *annotationDecoder) define(note string) bool {
	number, rest := nextField(note)
	symbol, meaning := nextField(rest)
	code, err := strconv.Atoi(number)
	if err != nil || code < 0 || code >= wordSkip || symbol == "" {
		return false
	}
	d.set.Definitions = append(d.set.Definitions, signal.CodeDefinition{Code: signal.Code(code), Symbol: symbol, Meaning: meaning})
	return true
}
