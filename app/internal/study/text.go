package study

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"ecgdesk/signal/text"
)

// WriteCSV writes the table. Text that a spreadsheet would run as a formula
// gets an apostrophe in front.
func (t Table) WriteCSV(w io.Writer) error {
	rows := t.mapped(func(cell string) string {
		if isNumber(cell) {
			return cell
		}
		return text.Guard(cell)
	})
	return csv.NewWriter(w).WriteAll(rows)
}

func isNumber(cell string) bool {
	value, err := strconv.ParseFloat(cell, 64)
	return err == nil && !math.IsInf(value, 0)
}

// mapped returns the header and then the cells, each passed through change.
func (t Table) mapped(change func(string) string) [][]string {
	var rows [][]string
	for _, row := range append([][]string{t.Header}, t.Cells...) {
		changed := make([]string, len(row))
		for i, cell := range row {
			changed[i] = change(cell)
		}
		rows = append(rows, changed)
	}
	return rows
}

// aligned returns the header and the cells, padded to their columns' widths.
func (t Table) aligned(change func(string) string) [][]string {
	rows := t.mapped(change)
	for column := range t.Header {
		width := 3
		for _, row := range rows {
			width = max(width, utf8.RuneCountInString(row[column]))
		}
		if !t.Numeric(column) {
			width = -width
		}
		for _, row := range rows {
			row[column] = fmt.Sprintf("%*s", width, row[column])
		}
	}
	return rows
}

// Text returns the table for a terminal.
func (t Table) Text() string {
	var out strings.Builder
	for _, row := range t.aligned(oneLine) {
		fmt.Fprintln(&out, strings.TrimRight(strings.Join(row, "  "), " "))
	}
	return out.String()
}

func oneLine(words string) string { return strings.Join(strings.Fields(words), " ") }

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "<", `\<`, "[", `\[`, "&", `\&`, "#", `\#`)

func markdownText(words string) string { return markdownEscapes.Replace(oneLine(words)) }

// Markdown returns the table in Markdown.
func (t Table) Markdown() string {
	var out strings.Builder
	for i, row := range t.aligned(markdownText) {
		fmt.Fprintf(&out, "| %s |\n", strings.Join(row, " | "))
		if i > 0 {
			continue
		}
		for column, cell := range row {
			end := "-"
			if t.Numeric(column) {
				end = ":"
			}
			fmt.Fprintf(&out, "|%s%s", strings.Repeat("-", utf8.RuneCountInString(cell)+1), end)
		}
		fmt.Fprintln(&out, "|")
	}
	return out.String()
}

// Markdown returns the notes and every table as one page.
func (r *Result) Markdown() string {
	var page strings.Builder
	fmt.Fprintf(&page, "# %s\n\nThe study `%s`, with seed %d.\n\n", markdownText(r.Title), r.Name, r.Seed)
	for _, note := range r.Notes {
		fmt.Fprintf(&page, "- %s\n", markdownText(note))
	}
	for _, warning := range r.Warnings {
		fmt.Fprintf(&page, "- Warning: %s\n", markdownText(warning))
	}
	for _, table := range r.Tables() {
		fmt.Fprintf(&page, "\n## %s\n\n%s", markdownText(table.Title), table.Markdown())
	}
	return page.String()
}
