package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"ecgdesk/signal/internal/infile"
)

const (
	maxTableBytes = 256 << 20
	// maxCellLines is how far an open quote is followed.
	maxCellLines = 300
)

// Table is a text file as rows of cells, without its titles, comments and
// empty rows.
type Table struct {
	// Header holds the columns' names. It is nil if the file starts with values.
	Header []string
	// Rows may differ in length, which is for the caller to judge.
	Rows []Row
	// Warnings are sentences about what may have been misread.
	Warnings []string

	sep     separator
	numbers numberStyle
}

// Row is one row of a table.
type Row struct {
	// Line is where the row starts in the file, from 1.
	Line  int
	Cells []string
}

// Number returns the value of a cell, by the file's own way of writing numbers.
// It is false for text, and for a missing value.
func (t *Table) Number(cell string) (float64, bool) {
	value, _, ok := t.numbers.parse(trim([]byte(cell)))
	return value, ok
}

// IsMissing reports whether a cell says that it has no value: it is empty, or
// holds ?, NA, NaN, null or the like.
func IsMissing(cell string) bool { return isMissing(trim([]byte(cell))) }

// ReadTable reads a whole table.
func ReadTable(path string) (*Table, error) { return readTable(path, math.MaxInt) }

func readTable(path string, mostRows int) (*Table, error) {
	file, err := infile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Release()
	if file.Size > maxTableBytes {
		return nil, fmt.Errorf("%s is larger than the limit of %d MB for a table; split it", path, maxTableBytes>>20)
	}
	head, err := readHead(file)
	if err != nil {
		return nil, err
	}
	body := bodyLines(head)
	sep := findSeparator(body)
	table := &Table{sep: sep}
	var sure bool
	if table.numbers, sure = findNumberStyle(splitLines(body, sep), sep); !sure {
		return nil, fmt.Errorf("%s has numbers such as 1,024 or 1.024 that may be thousands or fractions; save it without thousands separators", path)
	}
	var legacyLine int
	if table.Rows, legacyLine, err = readRows(file, sep, mostRows); err != nil {
		return nil, err
	}
	// A file does not say which code page it has, and a few names are too little to guess by.
	if legacyLine > 0 {
		table.Warnings = append(table.Warnings, fmt.Sprintf("%s, line %d is not UTF-8 and is read as Western European text; if names come out wrong, save the file as CSV UTF-8", path, legacyLine))
	}
	table.dropTrailingColumns()
	table.takeHeader()
	return table, nil
}

func splitLines(lines []line, sep separator) [][][]byte {
	rows := make([][][]byte, len(lines))
	for i, l := range lines {
		rows[i], _ = sep.split(nil, l.text)
	}
	return rows
}

// readRows joins the lines of a quoted cell that holds line breaks. It also
// returns the first row's line that is not UTF-8, or 0.
func readRows(file *infile.File, sep separator, most int) (rows []Row, legacyLine int, err error) {
	var (
		pending line
		cells   [][]byte
	)
	unclosed := func() error {
		return fmt.Errorf("%s, line %d: a quote is opened and never closed; close it or remove it", file.Path, pending.number)
	}
	err = eachLine(file.Reader(0), file.Path, func(l line) error {
		if len(rows) == most {
			return errEnough
		}
		if pending.text != nil {
			if l.number-pending.number > maxCellLines || len(pending.text) > maxLineBytes {
				return unclosed()
			}
			l = line{pending.number, slices.Concat(pending.text, []byte("\n"), l.text)}
		} else if isBlank(l.text) || isComment(l.text) || isSeparatorHint(l.text) {
			return nil
		}
		var open bool
		// Between spaces, a lone quote is WFDB's symbol for a note.
		if cells, open = sep.split(cells[:0], l.text); open && sep != spaces {
			pending = line{l.number, bytes.Clone(l.text)}
			return nil
		}
		// A row of no-break spaces is empty too.
		if row := decodeCells(cells); len(filled(row)) > 0 {
			rows = append(rows, Row{l.number, row})
		}
		if legacyLine == 0 && !utf8.Valid(l.text) {
			legacyLine = l.number
		}
		pending = line{}
		return nil
	})
	switch {
	case errors.Is(err, errEnough):
		return rows, legacyLine, nil
	case err == nil && pending.text != nil:
		return nil, 0, unclosed()
	}
	return rows, legacyLine, err
}

// dropTrailingColumns removes columns at the right that are empty throughout.
func (t *Table) dropTrailingColumns() {
	width := 0
	for _, row := range t.Rows {
		width = max(width, len(filled(row.Cells)))
	}
	for i, row := range t.Rows {
		t.Rows[i].Cells = row.Cells[:min(width, len(row.Cells))]
	}
}

// takeHeader drops the titles, which are much narrower than the table, and
// takes the next row as the header if words outnumber numbers in it.
func (t *Table) takeHeader() {
	widths := make([]int, len(t.Rows))
	for i, row := range t.Rows {
		widths[i] = len(filled(row.Cells))
	}
	usual := commonest(widths)
	for len(t.Rows) > 1 {
		words, numbers := t.tally(t.Rows[0].Cells)
		if width := len(filled(t.Rows[0].Cells)); words == 0 || width*2 > usual || numbers > 1 {
			break
		}
		t.Rows = t.Rows[1:]
	}
	if len(t.Rows) == 0 {
		return
	}
	first := t.Rows[0].Cells
	words, numbers := t.tally(first)
	if words > 0 && (numbers == 0 || len(t.Rows) > 1 && t.namesNumbers(first, t.Rows[1].Cells) > numbers) {
		t.Header, t.Rows = first, t.Rows[1:]
	}
}

func (t *Table) tally(cells []string) (words, numbers int) {
	for _, cell := range cells {
		if _, ok := t.Number(cell); ok {
			numbers++
		} else if _, _, isTime := parseClock([]byte(cell)); isTime {
			numbers++
		} else if !IsMissing(cell) {
			words++
		}
	}
	return words, numbers
}

// namesNumbers counts the columns with a word in one row above a number in the next.
func (t *Table) namesNumbers(above, below []string) int {
	count := 0
	for i := range min(len(above), len(below)) {
		words, _ := t.tally(above[i : i+1])
		_, numbers := t.tally(below[i : i+1])
		count += words * numbers
	}
	return count
}
