package text

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
)

// spelledSymbols are the words that people write for the common beats.
var spelledSymbols = map[string]string{
	"normal": "N", "pvc": "V", "veb": "V", "ventricular": "V", "pac": "A", "apc": "A",
	"sveb": "S", "supraventricular": "S", "fusion": "F", "paced": "/", "unknown": "Q",
}

// labelReader turns the rows of a table into marks.
type labelReader struct {
	path  string
	rate  float64
	table *Table
	// at holds each label column's index in the table, or -1.
	at          [labelColumns]int
	unitSeconds float64
	// elapsed is set if the times count from the record's start, and so can check the samples.
	elapsed bool
	set     signal.AnnotationSet
	// retimed and clipped count rows that were not taken just as written.
	retimed, clipped int
}

// ReadLabels reads labels from a table with a column of samples or of seconds,
// and one of symbols or classes. It gives their times at rate Hz.
func ReadLabels(path string, rate float64) (signal.AnnotationSet, error) {
	// The first rows refuse a recording that is given as labels, before all is read.
	const firstRows = 200
	if _, err := readLabels(path, rate, firstRows); err != nil {
		return signal.AnnotationSet{}, err
	}
	return readLabels(path, rate, math.MaxInt)
}

func readLabels(path string, rate float64, mostRows int) (signal.AnnotationSet, error) {
	table, err := readTable(path, mostRows)
	if err != nil {
		return signal.AnnotationSet{}, err
	}
	r := &labelReader{path: path, rate: rate, table: table, unitSeconds: 1}
	if err := r.findColumns(); err != nil {
		return signal.AnnotationSet{}, err
	}
	r.elapsed = r.timesAreElapsed()
	for _, row := range table.Rows {
		mark, err := r.readMark(row)
		if err != nil {
			return signal.AnnotationSet{}, fmt.Errorf("%s, line %d: %w", path, row.Line, err)
		}
		r.set.Marks = append(r.set.Marks, mark)
	}
	signal.SortMarks(r.set.Marks)
	if r.retimed > 0 {
		r.warn(fmt.Sprintf("has %d sample numbers that do not fit its times at %g Hz; the times are used", r.retimed, rate))
	}
	if r.clipped > 0 {
		r.warn(fmt.Sprintf("has %d notes longer than %d bytes, which are shortened", r.clipped, signal.MaxNoteBytes))
	}
	return r.set, nil
}

func (r *labelReader) warn(text string) { r.set.Warnings = append(r.set.Warnings, r.path+" "+text) }

func (r *labelReader) seconds(row Row) (float64, bool) {
	cell := r.cell(row, labelSeconds)
	if value, ok := r.table.Number(cell); ok {
		return value * r.unitSeconds, true
	}
	seconds, _, ok := parseClock([]byte(cell))
	return seconds, ok
}

// note takes the rest of a row whose cells are parted by spaces.
func (r *labelReader) note(row Row) string {
	if at := r.at[labelNote]; r.table.sep == spaces && at >= 0 && at == slices.Max(r.at[:]) && at < len(row.Cells) {
		return strings.Join(row.Cells[at:], " ")
	}
	return unguard(r.cell(row, labelNote))
}

func (r *labelReader) cell(row Row, column int) string {
	if index := r.at[column]; index >= 0 && index < len(row.Cells) {
		return row.Cells[index]
	}
	return ""
}

func (r *labelReader) readMark(row Row) (mark signal.Annotation, err error) {
	if mark.Sample, err = r.readSample(row); err != nil {
		return mark, err
	}
	if mark.Code, err = r.readCode(row); err != nil {
		return mark, err
	}
	var fields [3]int
	for i := range fields {
		cell := r.cell(row, labelSubtype+i)
		value, ok := r.table.Number(cell)
		if !IsMissing(cell) && (!ok || value != math.Trunc(value) || value < math.MinInt8 || value > math.MaxUint8) {
			return mark, fmt.Errorf("%q is not a valid %s; give a whole number that fits in a byte", infile.Excerpt(cell), labelHeadings[labelSubtype+i][0])
		}
		fields[i] = int(value)
	}
	mark.Subtype, mark.Channel, mark.Number = int8(fields[0]), uint8(fields[1]), int8(fields[2])
	note := r.note(row)
	if mark.Note = infile.Clip(note, signal.MaxNoteBytes); mark.Note != note {
		r.clipped++
	}
	return mark, nil
}

func (r *labelReader) readSample(row Row) (int64, error) {
	const farthest, roundedSeconds = 1 << 48, 0.051
	sampleCell, timeCell := r.cell(row, labelSample), r.cell(row, labelSeconds)
	sample, hasSample := r.table.Number(sampleCell)
	seconds, hasTime := r.seconds(row)
	switch {
	case !hasSample && (!hasTime || !IsMissing(sampleCell)), hasSample && sample != math.Trunc(sample):
		return 0, fmt.Errorf("%q is not a sample number or a time; correct it", infile.Excerpt(strings.TrimSpace(sampleCell+" "+timeCell)))
	case !hasSample:
		sample = math.Round(seconds * r.rate)
	case hasTime && r.elapsed && math.Abs(sample/r.rate-seconds) > roundedSeconds:
		sample = math.Round(seconds * r.rate)
		r.retimed++
	}
	if math.Abs(sample) > farthest {
		return 0, fmt.Errorf("sample %g lies outside any recording; correct it", sample)
	}
	return int64(sample), nil
}

func (r *labelReader) readCode(row Row) (signal.Code, error) {
	symbol, class := unguard(strings.TrimSpace(r.cell(row, labelSymbol))), strings.TrimSpace(r.cell(row, labelClass))
	switch {
	case r.at[labelSymbol] < 0 && r.at[labelClass] < 0:
		return signal.CodeNormal, nil
	case symbol == "":
		symbol = strings.ToUpper(class)
	}
	if code, ok := signal.ParseCode(symbol); ok {
		return code, nil
	}
	if number, err := strconv.Atoi(unbracket(symbol)); err == nil && symbol[0] == '[' && number >= 0 && number <= lastCode {
		return signal.Code(number), nil
	}
	// In our own layout, a symbol without a class is a code of the file's own.
	if r.at[labelClass] >= 0 && class == "" && symbol != "" && !strings.ContainsAny(symbol, " \t\r\n") {
		if code, ok := r.ownCode(symbol); ok {
			return code, nil
		}
	}
	for _, spelling := range []string{spelledSymbols[strings.ToLower(symbol)], strings.ToUpper(symbol)} {
		if code, ok := signal.ParseCode(spelling); ok {
			return code, nil
		}
	}
	return 0, fmt.Errorf("%q is not a label symbol; use N, S, V, F, Q or another of WFDB's", infile.Excerpt(symbol))
}

// WFDB leaves these codes for a file to define.
const (
	firstOwnCode, lastOwnCode = 42, 49
	lastCode                  = 58
)

func (r *labelReader) ownCode(symbol string) (signal.Code, bool) {
	const longestSymbol = 8
	for _, definition := range r.set.Definitions {
		if definition.Symbol == symbol {
			return definition.Code, true
		}
	}
	code := signal.Code(firstOwnCode + len(r.set.Definitions))
	if code > lastOwnCode || len(symbol) > longestSymbol {
		return 0, false
	}
	r.set.Definitions = append(r.set.Definitions, signal.CodeDefinition{Code: code, Symbol: symbol})
	r.warn(fmt.Sprintf("uses the symbol %q, which is not a standard one; it is kept as a mark that is no beat", symbol))
	return code, true
}
