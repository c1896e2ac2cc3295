package study

import (
	"math"
	"slices"
	"strconv"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/models/score"
)

// Table is text in rows and columns. An unknown figure is an empty cell.
type Table struct {
	// Name is the word for the table in a file's name.
	Name, Title string
	Header      []string
	Cells       [][]string
}

// Column is one column of the table of rows.
type Column struct {
	Title string
	Cell  func(Row) string
}

// Percent writes a share as a percentage with two decimals, or NaN as nothing.
func Percent(share float64) string { return Decimal(100*share, 2) }

// PublishedPercent is [Percent] for a figure of [Published], whose zero is nothing.
func PublishedPercent(share float64) string { return Percent(given(share)) }

// Decimal writes a number with so many decimals, or NaN as nothing. Zero has no sign.
func Decimal(value float64, decimals int) string {
	if math.IsNaN(value) {
		return ""
	}
	return agreement.Share(value).Decimal(decimals)
}

// PValue writes a probability as papers do.
func PValue(p float64) string {
	if p < 0.0001 {
		return "<0.0001"
	}
	return Decimal(p, 4)
}

// SensitivityColumns returns a class's sensitivity, and then the published one.
func SensitivityColumns(class string) []Column {
	return []Column{
		{class + " Se %", func(r Row) string { return Percent(r.Of(class, score.Confusion.Sensitivity)) }},
		{"Published " + class + " Se %", func(r Row) string { return PublishedPercent(r.Published.Sensitivity[class]) }},
	}
}

// SpecificityColumns returns a class's specificity, and then the published one.
func SpecificityColumns(class string) []Column {
	return []Column{
		{class + " Sp %", func(r Row) string { return Percent(r.Of(class, score.Confusion.Specificity)) }},
		{"Published " + class + " Sp %", func(r Row) string { return PublishedPercent(r.Published.Specificity[class]) }},
	}
}

// Tables returns the table of rows, their figures by class, and the study's own tables.
func (r *Result) Tables() []Table {
	return append([]Table{r.Summary(), r.byClass()}, r.Extra...)
}

// Summary returns the table of rows, without the columns that are empty throughout.
func (r *Result) Summary() Table {
	columns := slices.Concat([]Column{
		{"Method", Row.Label},
		{"Setting", func(r Row) string { return r.Setting }},
		{"Protocol", func(r Row) string { return string(r.Protocol) }},
		{"Accuracy %", func(r Row) string { return Percent(r.Matrix.Accuracy()) }},
		{"Published %", func(r Row) string { return PublishedPercent(r.Published.Accuracy) }},
		{"Kappa", func(r Row) string { return Decimal(r.Matrix.Kappa(), 3) }},
		{"Published kappa", func(r Row) string { return Decimal(given(r.Published.Kappa), 3) }},
	}, r.Columns, []Column{{"Note", func(r Row) string { return r.Note }}})
	table := Table{Name: "results", Title: "Results", Cells: make([][]string, len(r.Rows))}
	for _, column := range columns {
		if !slices.ContainsFunc(r.Rows, func(row Row) bool { return column.Cell(row) != "" }) {
			continue
		}
		table.Header = append(table.Header, column.Title)
		for i, row := range r.Rows {
			table.Cells[i] = append(table.Cells[i], column.Cell(row))
		}
	}
	return table
}

func (r *Result) byClass() Table {
	table := Table{Name: "classes", Title: "Results by class", Header: []string{
		"Method", "Setting", "Protocol", "Class", "Tested", "Se %", "Published Se %", "PPV %", "Sp %", "Published Sp %",
	}}
	for _, row := range r.Rows {
		for i, class := range row.Classes {
			m := row.Matrix
			table.Cells = append(table.Cells, []string{
				row.Label(), row.Setting, string(row.Protocol), class, strconv.Itoa(m.Actual(i)),
				Percent(m.Sensitivity(i)), PublishedPercent(row.Published.Sensitivity[class]),
				Percent(m.Predictivity(i)), Percent(m.Specificity(i)), PublishedPercent(row.Published.Specificity[class]),
			})
		}
	}
	return table
}

// Numeric reports whether a column holds figures, which are set flush right.
func (t Table) Numeric(column int) bool {
	return !slices.ContainsFunc(t.Cells, func(row []string) bool {
		_, err := strconv.ParseFloat(row[column], 64)
		return err != nil && row[column] != "" && row[column][0] != '<'
	})
}
