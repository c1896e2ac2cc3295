package study

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

// WriteCSV writes the table. Text that a spreadsheet would run as a formula
// gets an apostrophe in front.
func (t Table) WriteCSV(w io.Writer) error {
	rows := t.mapped(func(cell string) string {
		if _, err := strconv.ParseFloat(cell, 64); err != nil && strings.IndexAny(cell, "=+-@\t\r") == 0 {
			return "'" + cell
		}
		return cell
	})
	return csv.NewWriter(w).WriteAll(rows)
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
	var text strings.Builder
	for _, row := range t.aligned(oneLine) {
		fmt.Fprintln(&text, strings.TrimRight(strings.Join(row, "  "), " "))
	}
	return text.String()
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "<", `\<`, "[", `\[`, "&", `\&`, "#", `\#`)

func markdownText(text string) string { return markdownEscapes.Replace(oneLine(text)) }

// Markdown returns the table in Markdown.
func (t Table) Markdown() string {
	var text strings.Builder
	for i, row := range t.aligned(markdownText) {
		fmt.Fprintf(&text, "| %s |\n", strings.Join(row, " | "))
		if i > 0 {
			continue
		}
		for column, cell := range row {
			end := "-"
			if t.Numeric(column) {
				end = ":"
			}
			fmt.Fprintf(&text, "|%s%s", strings.Repeat("-", utf8.RuneCountInString(cell)+1), end)
		}
		fmt.Fprintln(&text, "|")
	}
	return text.String()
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
