// Package study holds what the papers' experiments share: their options, their
// results, and the files that those are written to. The experiments are in the
// packages below it, and package catalog lists them.
package study

import (
	"context"
	"fmt"

	"ecgdesk/app/internal/figure"
	"ecgdesk/signal/chunk"
)

// DefaultSeed gives the figures in the manual.
const DefaultSeed = 1

// Study is one paper's experiment.
type Study struct {
	// Name is what the user types.
	Name string
	// Title says in one line what is compared, and whose experiment it is.
	Title string
	// Needs says what each entry of [Options.Data] should be.
	Needs []string
	// OnTable is set when the data is a table's file instead of folders of records.
	OnTable bool
	// Experiment gives the same result for the same data and seed, on any
	// number of cores. Callers use [Study.Run].
	Experiment func(ctx context.Context, options Options, progress chunk.Progress) (*Result, error)
}

// Options are the user's choices for one run.
type Options struct {
	// Data holds at least one path.
	Data []string
	Seed uint64
}

// Result is all that a study found.
type Result struct {
	// Name, Title and Seed are filled in by [Study.Run].
	Name, Title string
	Seed        uint64

	Rows []Row
	// Columns are added to the table of rows, after accuracy and kappa.
	Columns []Column
	// Extra holds the study's own tables.
	Extra   []Table
	Figures []Figure
	// Notes are sentences on the data and the protocol.
	Notes []string
	// Warnings are sentences about faults that did not stop the study.
	Warnings []string
	// Inputs are the files that were read, which no output may replace.
	Inputs []string
}

// Figure is a figure and the word for it in a file's name.
type Figure struct {
	Name string
	figure.Figure
}

// Run carries out the experiment.
func (s Study) Run(ctx context.Context, options Options, progress chunk.Progress) (*Result, error) {
	if len(options.Data) == 0 {
		return nil, fmt.Errorf("the study %s needs data: %s", s.Name, s.Needs[0])
	}
	result, err := s.Experiment(ctx, options, progress)
	if err != nil {
		return nil, err
	}
	result.Name, result.Title, result.Seed = s.Name, s.Title, options.Seed
	progress.Report(1)
	return result, nil
}

// Note adds a sentence on the data or the protocol.
func (r *Result) Note(format string, values ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, values...))
}

// Warn adds a sentence about a fault that did not stop the study.
func (r *Result) Warn(format string, values ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, values...))
}
