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

// The columns of a label file, in the order in which they are written.
const (
	labelSample = iota
	labelSeconds
	labelSymbol
	labelClass
	labelSubtype
	labelChannel
	labelNumber
	labelNote
	labelColumns
)

// labelHeadings are the names that each column goes by. The first is written.
var labelHeadings = [labelColumns][]string{
	{"sample", "samples", "sample number", "sample index", "position", "peak", "peaks", "r peak", "r peaks", "rpeak", "rpeaks", "index"},
	{"seconds", "time", "elapsed time", "onset", "t"},
	{"symbol", "label", "type", "annotation", "beat", "beat type", "code"},
	{"class", "aami"},
	{"subtype", "sub"},
	{"channel", "chan"},
	{"number", "num"},
	{"note", "aux", "aux note", "comment"},
}

// spelledSymbols are the words that people write for the common beats.
var spelledSymbols = map[string]string{
	"normal": "N", "pvc": "V", "veb": "V", "ventricular": "V", "pac": "A", "apc": "A",
	"sveb": "S", "supraventricular": "S", "fusion": "F", "paced": "/", "unknown": "Q",
}

func labelColumnOf(heading string) int {
	name, unit := cutUnits(heading)
	if isTimeName(name, unit) {
		return labelSeconds
	}
	name = strings.Join(words(name), " ")
	return slices.IndexFunc(labelHeadings[:], func(names []string) bool { return slices.Contains(names, name) })
}

// isLabelHeader is true of a table with a position, a symbol and no signal.
func isLabelHeader(columns []column) bool {
	symbols := false
	for _, c := range columns {
		role := labelColumnOf(c.Name)
		if role < 0 && c.content == holdsNumbers && (c.Name != "" || !isTimeName("", c.Units)) {
			return false
		}
		symbols = symbols || c.content == holdsWords && (role == labelSymbol || role == labelClass)
	}
	return symbols
}

// IsLabels reports whether a file starts like a table of labels, with a column
// of symbols under a name that [ReadLabels] knows.
func IsLabels(path string) bool {
	l, _, err := layoutOf(path)
	return err == nil && isLabelHeader(l.columns)
}

// labelReader turns the rows of a table into marks.
type labelReader struct {
	path  string
	rate  float64
	table *Table
	// at holds each label column's index in the table, or -1.
	at          [labelColumns]int
	unitSeconds float64
	set         signal.AnnotationSet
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

func (r *labelReader) findColumns() error {
	header := slices.DeleteFunc(slices.Clone(r.table.Header), func(name string) bool { return name == "#" }) // rdann's "Sample #"
	if r.table.Header == nil {
		header = r.impliedHeader()
	}
	for i := range r.at {
		r.at[i] = -1
	}
	for i, heading := range header {
		// A table's own index gives way to a better column of positions.
		if role := labelColumnOf(heading); role >= 0 && (r.at[role] < 0 || strings.EqualFold(header[r.at[role]], "index")) {
			r.at[role] = i
			if _, unit := cutUnits(heading); role == labelSeconds && timeUnits[strings.ToLower(unit)] > 0 {
				r.unitSeconds = timeUnits[strings.ToLower(unit)]
			}
		}
	}
	positions := min(1, r.at[labelSample]+1) + min(1, r.at[labelSeconds]+1)
	unlabelled := r.at[labelSymbol] < 0 && r.at[labelClass] < 0
	if positions == 0 || unlabelled && len(header) > positions {
		return fmt.Errorf("%s is not an annotation file or a table of labels; a table needs a column named sample or seconds, and one named symbol", r.path)
	}
	if unlabelled {
		r.warn("has positions but no symbols; every beat is read as N")
	}
	return nil
}

// impliedHeader names the columns of a table that starts with values: a
// position and perhaps a symbol. Whole numbers are samples, and others seconds.
func (r *labelReader) impliedHeader() []string {
	header, width := []string{"sample", "symbol"}, 0
	for _, row := range r.table.Rows {
		if width = max(width, len(row.Cells)); strings.ContainsAny(row.Cells[0], ".,:") {
			header[0] = "seconds"
		}
		if len(row.Cells) > 1 {
			if _, isNumber := r.table.Number(row.Cells[1]); isNumber {
				return nil
			}
		}
	}
	if width > len(header) {
		return nil
	}
	return header[:width]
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
	note := unguard(r.cell(row, labelNote))
	if mark.Note = infile.Clip(note, signal.MaxNoteBytes); mark.Note != note {
		r.clipped++
	}
	return mark, nil
}

func (r *labelReader) readSample(row Row) (int64, error) {
	const farthest, roundedSeconds = 1 << 48, 0.051
	sampleCell, timeCell := r.cell(row, labelSample), r.cell(row, labelSeconds)
	sample, hasSample := r.table.Number(sampleCell)
	seconds, hasTime := r.table.Number(timeCell)
	if seconds *= r.unitSeconds; !hasTime {
		seconds, _, hasTime = parseClock([]byte(timeCell))
	}
	switch {
	case !hasSample && (!hasTime || !IsMissing(sampleCell)), hasSample && sample != math.Trunc(sample):
		return 0, fmt.Errorf("%q is not a sample number or a time; correct it", infile.Excerpt(strings.TrimSpace(sampleCell+" "+timeCell)))
	case !hasSample:
		sample = math.Round(seconds * r.rate)
	case hasTime && math.Abs(sample/r.rate-seconds) > roundedSeconds:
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
