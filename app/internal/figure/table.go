package figure

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"ecgdesk/signal/text"
)

// Table takes a figure's numbers row by row, and writes them as CSV in UTF-8.
type Table struct {
	ctx context.Context
	out *csv.Writer
	row []string
}

// Header writes the columns' names.
func (t *Table) Header(names ...string) error { return t.Text(names...).End() }

// Text adds cells of text to the row. One that a spreadsheet would take for a
// formula gets a leading apostrophe.
func (t *Table) Text(cells ...string) *Table {
	for _, cell := range cells {
		t.row = append(t.row, text.Guard(strings.TrimSpace(plainText(cell))))
	}
	return t
}

// Number adds cells of seven significant digits. NaN is an empty cell.
func (t *Table) Number(cells ...float64) *Table { return t.numbers(cells, 'g', 7) }

// Seconds adds times, to the microsecond.
func (t *Table) Seconds(cells ...float64) *Table { return t.numbers(cells, 'f', 6) }

// Count adds whole numbers.
func (t *Table) Count(cells ...int) *Table {
	for _, cell := range cells {
		t.row = append(t.row, strconv.Itoa(cell))
	}
	return t
}

func (t *Table) numbers(cells []float64, format byte, precision int) *Table {
	for _, cell := range cells {
		digits := ""
		if !math.IsNaN(cell) {
			digits = strconv.FormatFloat(cell, format, precision, 64)
		}
		t.row = append(t.row, digits)
	}
	return t
}

// End writes the row.
func (t *Table) End() error {
	err := t.out.Write(t.row)
	t.row = t.row[:0]
	return errors.Join(err, t.ctx.Err())
}

func (f Figure) writeNumbers(ctx context.Context, w io.Writer) error {
	table := &Table{ctx: ctx, out: csv.NewWriter(w)}
	if err := f.Numbers(table); err != nil {
		return err
	}
	table.out.Flush()
	return table.out.Error()
}
