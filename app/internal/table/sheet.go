package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/signal/text"
)

const (
	maxColumns = 1000
	// maxValue is far above any measurement, and keeps sums of squares finite.
	maxValue = 1e15
	// absent stands for a column that the file does not have.
	absent = -1
)

// The headings of the columns that are not measurements, in order of preference.
var (
	classHeadings = []string{"class", "diagnosis", "label", "target", "annotation"}
	nameHeadings  = []string{"record", "record id", "id", "ecg id", "patient id", "patient", "name", "file", "unnamed: 0"}
)

// sheet is a table's file as cells, in rows of one length.
type sheet struct {
	*text.Table
	path string
	// headings are folded, and nil without a header row.
	headings []string
	// nameAt and classAt are the columns that say so by their heading or content.
	nameAt, classAt int
	// rest lists the columns that are neither a name nor that class.
	rest []int
}

func readSheet(path string) (*sheet, error) {
	cells, err := text.ReadTable(path)
	if err != nil {
		return nil, err
	}
	s := &sheet{Table: cells, path: path}
	indexed := s.dropNumberedHeader()
	s.dropUnitsRow()
	if len(s.Rows) == 0 {
		return nil, fmt.Errorf("%s has no rows of measurements; give one row a patient", path)
	}
	if err := s.checkWidths(); err != nil {
		return nil, err
	}
	for column, heading := range s.Header {
		if earlier := slices.Index(s.headings, fold(heading)); earlier >= 0 && heading != "" {
			return nil, fmt.Errorf("%s: columns %d and %d of the header row are both named %s; rename one", path, earlier+1, column+1, quote(heading))
		}
		s.headings = append(s.headings, fold(heading))
	}
	s.nameAt, s.classAt = s.headed(nameHeadings), s.headed(classHeadings)
	if s.nameAt == absent && s.classAt != 0 && (indexed || s.startsWithNames()) {
		s.nameAt = 0
	}
	for column := range s.Rows[0].Cells {
		isName := column == s.nameAt || s.headings != nil && slices.Contains(nameHeadings, s.headings[column])
		if !isName && column != s.classAt {
			s.rest = append(s.rest, column)
		}
	}
	return s, nil
}

// dropNumberedHeader drops a first row that only counts the columns, as pandas
// writes it, and reports whether an index comes before them.
func (s *sheet) dropNumberedHeader() (indexed bool) {
	// Fewer numbers in a run may well be measurements.
	const leastRun = 4
	if s.Header != nil || len(s.Rows) == 0 {
		return false
	}
	cells := s.Rows[0].Cells
	if indexed = len(cells) > 0 && cells[0] == ""; indexed {
		cells = cells[1:]
	}
	if len(cells) > 0 && slices.Contains(classHeadings, fold(cells[len(cells)-1])) {
		cells = cells[:len(cells)-1]
	}
	if len(cells) < leastRun {
		return false
	}
	first := slices.Index([]string{"0", "1"}, cells[0])
	for i, cell := range cells {
		if first < 0 || cell != strconv.Itoa(first+i) {
			return false
		}
	}
	s.Rows = s.Rows[1:]
	return indexed
}

// dropUnitsRow drops a row under the header that has no number, and words above
// at least half of the next row's, or that has only dashes.
func (s *sheet) dropUnitsRow() {
	if s.Header != nil && len(s.Rows) > 1 && strings.Trim(strings.Join(s.Rows[0].Cells, ""), "-–—=+[]() ") == "" {
		s.Rows = s.Rows[1:]
	}
	if s.Header == nil || len(s.Rows) < 2 || len(s.Rows[0].Cells) > len(s.Rows[1].Cells) {
		return
	}
	units, numbers := 0, 0
	for i, cell := range s.Rows[0].Cells {
		if _, isNumber := s.Number(cell); isNumber || startsAsNumber(cell) && !strings.HasPrefix(cell, "1/") {
			return
		}
		if _, isNumber := s.Number(s.Rows[1].Cells[i]); isNumber {
			if numbers++; s.isWord(cell) {
				units++
			}
		}
	}
	if first := s.Rows[0].Cells; (units > 1 || units == 1 && text.IsMissing(first[len(first)-1])) && 2*units >= numbers {
		s.Rows = s.Rows[1:]
	}
}

// checkWidths holds each row against the header, or else the commonest length.
func (s *sheet) checkWidths() error {
	width, others := len(s.Header), "the header row has"
	if s.Header == nil {
		counts := map[int]int{}
		for _, row := range s.Rows {
			if counts[len(row.Cells)]++; counts[len(row.Cells)] > counts[width] {
				width, others = len(row.Cells), "other rows have"
			}
		}
	}
	if width > maxColumns {
		return fmt.Errorf("%s has %d columns, more than the limit of %d; remove some", s.path, width, maxColumns)
	}
	for i, row := range s.Rows {
		if cells := len(row.Cells); cells != width {
			return s.fault(i, min(cells, width), "the row has %d columns and %s %d; give every row the same columns, with ? for a missing value", cells, others, width)
		}
	}
	return nil
}

func (s *sheet) headed(headings []string) int {
	for _, heading := range headings {
		if column := slices.Index(s.headings, heading); column >= 0 {
			return column
		}
	}
	return absent
}

// startsWithNames reports whether the first column has no heading though others
// do, as R and pandas write it, or holds a different word in each row.
func (s *sheet) startsWithNames() bool {
	if s.Header != nil && s.Header[0] == "" {
		return true
	}
	seen := map[string]bool{}
	for _, row := range s.Rows {
		cell := row.Cells[0]
		if _, isFlag := flagWords[fold(cell)]; !s.isWord(cell) || seen[cell] || isFlag {
			return false
		}
		seen[cell] = true
	}
	// A few different words may as well be categories.
	return len(s.Rows) > maxCategories || s.Header == nil
}

func (s *sheet) isWord(cell string) bool {
	_, isNumber := s.Number(cell)
	return !isNumber && !text.IsMissing(cell)
}

// fault is an error in one cell. Rows are counted as the file's lines are.
func (s *sheet) fault(row, column int, format string, values ...any) error {
	place := fmt.Sprintf("%s, row %d, column %d", s.path, s.Rows[row].Line, column+1)
	if column < len(s.Header) && s.Header[column] != "" {
		place += " (" + shorten(s.Header[column]) + ")"
	}
	return fmt.Errorf("%s: %s", place, fmt.Sprintf(format, values...))
}

func shorten(cell string) string {
	const longest = 40
	letters := []rune(strings.Join(strings.Fields(cell), " "))
	if len(letters) > longest {
		return string(letters[:longest]) + "…"
	}
	return string(letters)
}

func quote(cell string) string { return strconv.Quote(shorten(cell)) }

// table reads each of the columns from its source among the file's.
func (s *sheet) table(columns []Column, sources []int) (*Table, error) {
	t := &Table{Path: s.path, Columns: columns, Warnings: s.Warnings}
	for i, row := range s.Rows {
		values := make([]float64, len(columns))
		for j, source := range sources {
			if values[j] = math.NaN(); source == absent {
				continue
			}
			var complaint string
			if values[j], complaint = s.value(columns[j], row.Cells[source]); complaint != "" {
				return nil, s.fault(i, source, "%s %s", quote(row.Cells[source]), complaint)
			}
		}
		name := ""
		if s.nameAt != absent {
			name = row.Cells[s.nameAt]
		}
		t.Rows, t.Names, t.Lines = append(t.Rows, values), append(t.Names, name), append(t.Lines, row.Line)
	}
	return t, nil
}

// flagWords are the ways of writing 0 and 1. For sex, 0 is male.
var flagWords = map[string]float64{"no": 0, "yes": 1, "false": 0, "true": 1, "m": 0, "f": 1, "male": 0, "female": 1}

// value reads a cell, or says what is wrong with it.
func (s *sheet) value(column Column, cell string) (value float64, complaint string) {
	if text.IsMissing(cell) {
		return math.NaN(), ""
	}
	value, isNumber := s.Number(cell)
	switch {
	case column.Categories != nil:
		place := slices.IndexFunc(column.Categories, func(word string) bool { return fold(word) == fold(cell) })
		if place < 0 {
			return 0, "is not a category that the model knows; write " + strings.Join(column.Categories, ", ") + ", or ? for a missing value"
		}
		return float64(place), ""
	case column.Nominal:
		if flag, isFlag := flagWords[fold(cell)]; isFlag {
			return flag, ""
		}
		if !isNumber || value != 0 && value != 1 {
			return 0, "should be 0 or 1, as the column is for " + column.Name + "; check that the columns are complete and in order"
		}
	case !isNumber:
		return 0, "is not a number; correct it, or write ? for a missing value"
	case !(math.Abs(value) <= maxValue):
		return 0, "is too large for a measurement; correct it, or write ? for a missing value"
	}
	// Adding zero drops the sign of −0.
	return value + 0, ""
}
