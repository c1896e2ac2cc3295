package cli

import (
	"fmt"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/table"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

type trainCommand struct {
	Method    string   `arg:"" help:"A method that the models command lists."`
	Records   []string `arg:"" optional:"" name:"record" help:"Labelled records, or folders of them."`
	Output    string   `short:"o" required:"" placeholder:"FILE" help:"The model file to write."`
	Annotator string   `placeholder:"A" help:"The labels to learn from; \"reviewed\" means the corrected ones. By default atr, or else those."`
	Lead      string   `placeholder:"L" help:"Use this lead alone: its name, or its index from 0."`
	Table     string   `placeholder:"FILE" help:"Learn from this table of measurements, with the class last, instead of from records."`
	Reduce    string   `placeholder:"pca|tree|svm-rfe" help:"With --table, first reduce the columns in this way."`
	openFlags
	forceFlag
}

func (cmd *trainCommand) Run(c *console) error {
	if _, err := table.FindMethod(cmd.Method); err == nil || cmd.Table != "" {
		return cmd.onTable(c)
	}
	if cmd.Reduce != "" {
		return usageError("--reduce is for a table's columns, and goes with --table")
	}
	chosen, err := analysis.FindMethod(cmd.Method)
	if err != nil {
		return usageError(err.Error())
	}
	if len(cmd.Records) == 0 {
		return usageError("name the records to train " + chosen.Name + " on")
	}
	lessons, inputs, complete, err := cmd.lessons(c)
	defer func() {
		for _, lesson := range lessons {
			lesson.Example.Record.Close()
		}
	}()
	if err != nil {
		return err
	}
	output := cmd.output(nil, inputs...)
	if err := output.Check(cmd.Output); err != nil {
		return err
	}
	progress, finish := c.progress("Training " + chosen.Name)
	model, err := analysis.Train(c.ctx, chosen, lessons, progress)
	finish()
	if err != nil {
		return err
	}
	if err := output.Write(cmd.Output, model.File.Write); err != nil {
		return err
	}
	beats := 0
	for _, lesson := range lessons {
		beats += len(lesson.Example.Beats)
	}
	fmt.Fprintf(c.out, "Trained %s on %d beats of %s, and wrote %s\n", chosen.Name, beats, countOf(len(lessons), "record"), cmd.Output)
	if !complete {
		return errReported
	}
	return nil
}

// lessons opens the records, reports those that cannot be used, and lists the
// files that training reads.
func (cmd *trainCommand) lessons(c *console) (lessons []analysis.Lesson, inputs []string, complete bool, err error) {
	if _, err := cmd.options(); err != nil {
		return nil, nil, false, err
	}
	paths, faults := recording.Expand(cmd.Records)
	for _, path := range paths {
		record, err := c.open(path, cmd.openFlags)
		if err != nil {
			faults = append(faults, err)
			continue
		}
		lesson, warnings, err := review.Lesson(record, cmd.Annotator, cmd.Lead)
		if c.warn(warnings...); err != nil {
			faults = append(faults, err)
			record.Close()
			continue
		}
		lessons = append(lessons, lesson)
		inputs = append(inputs, filesOf(record)...)
	}
	for _, err := range faults {
		fmt.Fprintf(c.errOut, "ecgdesk: %v\n", err)
	}
	if len(lessons) == 0 {
		return nil, nil, false, errReported
	}
	return lessons, inputs, len(faults) == 0, nil
}

// filesOf lists a record's own files and those of its annotators.
func filesOf(record *signal.Record) []string {
	files := append([]string(nil), record.Files...)
	for _, annotator := range formats.Annotators(record) {
		files = append(files, formats.AnnotationPath(record, annotator, ""))
	}
	return files
}

func countOf(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}
