package cli

import (
	"fmt"
	"slices"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

type convertCommand struct {
	Record string `arg:"" help:"The record."`
	Output string `short:"o" required:"" placeholder:"FILE" help:"The file to write: .hea, .edf, .bdf or .csv."`
	partFlags
	Annotator string `placeholder:"A" xor:"labels" help:"The labels to take along. By default the corrected ones, or else the record's own."`
	NoLabels  bool   `xor:"labels" help:"Take no labels along."`
	Anonymous bool   `help:"Leave out patient details: comments, the date, and the text of notes."`
	openFlags
	forceFlag
}

func (cmd *convertCommand) Run(c *console) error {
	if _, err := (formats.Export{Path: cmd.Output}).Files(); err != nil {
		return usageError(err.Error())
	}
	record, err := c.open(cmd.Record, cmd.openFlags)
	if err != nil {
		return err
	}
	defer record.Close()
	export, inputs, err := cmd.plan(c, record)
	if err != nil {
		return err
	}
	files, err := export.Files()
	if err != nil {
		return err
	}
	output := cmd.output(record, inputs...)
	for _, path := range files {
		if err := output.Check(path); err != nil {
			return err
		}
	}
	progress, finish := c.progress("Writing " + cmd.Output)
	warnings, err := export.Write(c.ctx, output.Write, progress)
	finish()
	if err != nil {
		return err
	}
	c.warn(warnings...)
	for _, path := range files {
		fmt.Fprintln(c.out, "Wrote", path)
	}
	warnings, err = formats.Verify(c.ctx, record)
	c.warn(warnings...)
	return err
}

// plan also returns the label file that is read, if any.
func (cmd *convertCommand) plan(c *console, record *signal.Record) (export formats.Export, inputs []string, err error) {
	export = formats.Export{Record: record, Path: cmd.Output, Anonymous: cmd.Anonymous}
	if err := record.CheckSamples(); err != nil {
		return export, nil, err
	}
	if export.Leads, err = findLeads(record, cmd.Lead); err != nil {
		return export, nil, err
	}
	if export.Span, err = cmd.span(record); err != nil {
		return export, nil, err
	}
	annotator := cmd.Annotator
	if annotator == "" && !cmd.NoLabels {
		annotator = usualAnnotator(record)
	}
	if annotator == "" {
		return export, nil, nil
	}
	set, err := c.annotations(record, annotator)
	export.Labels, export.Annotator = &set, annotator
	return export, []string{formats.AnnotationPath(record, annotator, "")}, err
}

// usualAnnotator returns the labels that a person most likely means, or "".
func usualAnnotator(record *signal.Record) string {
	if stored, err := review.Read(record, review.Options{}); err == nil && stored.Edited() {
		return review.Annotator
	}
	names := annotators(record)
	for _, name := range []string{review.Annotator, recording.ReferenceAnnotator, "edf", "bdf"} {
		if slices.Contains(names, name) {
			return name
		}
	}
	if len(names) == 1 {
		return names[0]
	}
	return ""
}
