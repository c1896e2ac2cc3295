package cli

import (
	"fmt"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/table"
	"ecgdesk/app/internal/training"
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
	options, err := cmd.options()
	if err != nil {
		return err
	}
	request := training.Request{
		Method: chosen, Paths: cmd.Records, Open: options, Annotator: cmd.Annotator, Lead: cmd.Lead, Replace: cmd.Force,
	}
	progress, finish := c.progress("Training " + chosen.Name)
	report, err := request.Save(c.ctx, cmd.Output, progress)
	finish()
	c.warn(report.Warnings...)
	c.complain(report.Faults...)
	if err != nil {
		return err
	}
	fmt.Fprintf(c.out, "Trained %s on %d beats of %s, and wrote %s\n", chosen.Name, report.Beats, countOf(report.Records, "record"), cmd.Output)
	if len(report.Faults) > 0 {
		return errReported
	}
	return nil
}
