// Package training takes folders of labelled records to a model file.
package training

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/safefile"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
)

// Request says what to train, and on what.
type Request struct {
	Method method.Method
	// Paths are records, or folders of them.
	Paths []string
	Open  formats.Options
	// Annotator and Lead are as in [review.Lesson].
	Annotator, Lead string
	// Replace allows the model to be written over any file.
	Replace bool
}

// Report says what was learned from.
type Report struct {
	Records, Beats int
	// Faults holds an error for each record that was left out.
	Faults   []error
	Warnings []string

	// inputs are the files that were read.
	inputs []string
}

// Save trains the model and writes it to path. With an error, the report still
// holds the faults that the error does not name.
func (r Request) Save(ctx context.Context, path string, progress chunk.Progress) (Report, error) {
	var report Report
	var paths []string
	var lessons []analysis.Lesson
	paths, report.Faults = recording.Expand(r.Paths)
	defer func() {
		for _, lesson := range lessons {
			lesson.Example.Record.Close()
		}
	}()
	for _, recordPath := range paths {
		if ctx.Err() != nil {
			return Report{}, ctx.Err()
		}
		if lesson, err := r.lesson(recordPath, &report); err != nil {
			report.Faults = append(report.Faults, err)
		} else {
			lessons, report.Records, report.Beats = append(lessons, lesson), report.Records+1, report.Beats+len(lesson.Example.Beats)
		}
	}
	if len(lessons) == 0 {
		return r.nothingToLearn(report)
	}
	output := safefile.Output{Force: r.Replace, Inputs: report.inputs}
	if err := output.Check(path); err != nil {
		return report, err
	}
	model, err := analysis.Train(ctx, r.Method, lessons, progress)
	if err != nil {
		return report, err
	}
	return report, output.Write(path, model.File.Write)
}

// nothingToLearn names a single fault in the error, and leaves several in the report.
func (r Request) nothingToLearn(report Report) (Report, error) {
	where := strings.Join(r.Paths, ", ")
	switch faults := report.Faults; len(faults) {
	case 0:
		return report, errors.New("there is nothing to learn from; name some labelled records")
	case 1:
		report.Faults = nil
		return report, fmt.Errorf("there is nothing to learn from in %s: %w", where, faults[0])
	default:
		return report, fmt.Errorf("there is nothing to learn from in %s, as every record was left out; mend them, or name others", where)
	}
}

func (r Request) lesson(path string, report *Report) (analysis.Lesson, error) {
	record, err := recording.Open(path, r.Open)
	if err != nil {
		return analysis.Lesson{}, err
	}
	report.inputs = append(report.inputs, record.Files...)
	for _, annotator := range formats.Annotators(record) {
		report.inputs = append(report.inputs, formats.AnnotationPath(record, annotator, ""))
	}
	lesson, warnings, err := review.Lesson(record, r.Annotator, r.Lead)
	report.Warnings = append(append(report.Warnings, record.Warnings...), warnings...)
	if err != nil {
		record.Close()
	}
	return lesson, err
}
