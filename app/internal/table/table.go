// Package table reads tables of measurements, one patient a row, and trains,
// stores and loads the methods that classify such rows.
package table

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"ecgdesk/models"
)

// Column describes one measurement.
type Column struct {
	Name string `json:"name"`
	// Nominal marks a flag, which is 0 or 1, or a column with Categories.
	Nominal bool `json:"nominal,omitempty"`
	// Categories holds the words that the values 0, 1, 2 and so on stand for.
	Categories []string `json:"categories,omitempty"`
}

// Table is measurements and, if it was read for training, their classes.
type Table struct {
	Path string
	// Checksum identifies the values and classes, however the file writes them.
	Checksum string
	Columns  []Column
	// Rows holds one value a column. NaN is missing.
	Rows [][]float64
	// Names holds each row's name, which is empty if the file gives none, and
	// Lines its line in the file.
	Names []string
	Lines []int
	// Labels holds each row's place in Classes.
	Labels  []int
	Classes []string
	// Warnings are sentences about what was read, but may not be what was meant.
	Warnings []string
}

// Dataset returns the table as learners take it, sharing its rows.
func (t *Table) Dataset() models.Dataset {
	data := models.Dataset{Rows: t.Rows, Labels: t.Labels, Classes: len(t.Classes)}
	for _, column := range t.Columns {
		data.Nominal = append(data.Nominal, column.Nominal)
	}
	return data
}

// Examples returns the number of rows of each class.
func (t *Table) Examples() []int {
	examples := make([]int, len(t.Classes))
	for _, label := range t.Labels {
		examples[label]++
	}
	return examples
}

func (t *Table) checksum() string {
	hash := sha256.New()
	for i, row := range t.Rows {
		fmt.Fprintln(hash, row, fold(t.Classes[t.Labels[i]]))
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// fold returns the form in which two spellings of a name are compared.
func fold(name string) string {
	name = strings.ToLower(norm.NFKC.String(strings.ReplaceAll(name, "_", " ")))
	return strings.TrimSuffix(strings.Join(strings.Fields(name), " "), ".")
}
