package cli

import (
	"cmp"
	"fmt"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/assist"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

type assistCommand struct {
	Records   []string `arg:"" name:"record" help:"Records, or folders of them."`
	Answers   string   `required:"" placeholder:"A" help:"The annotator that answers, such as atr."`
	Questions int      `required:"" placeholder:"K" help:"How many beats to ask about in each record."`
	Out       string   `required:"" placeholder:"DIR" help:"Write NAME.auto here."`
	modelFlags
	openFlags
	jsonFlag
	forceFlag
}

// assistReport is what analyze prints, with the samples that were asked about.
type assistReport struct {
	analysisReport
	Asked []int64 `json:"asked"`
}

func (cmd *assistCommand) Run(c *console) error {
	if cmd.Questions < 0 {
		return usageError("--questions must be 0 or more")
	}
	model, options, err := cmd.load()
	if err != nil {
		return err
	}
	files := newAutoFiles(cmd.Records, cmd.Out, cmd.forceFlag)
	return c.eachRecord(cmd.Records, cmd.openFlags, func(c *console, record *signal.Record) error {
		rehearsal, err := cmd.rehearse(c, record, model, options)
		if err != nil {
			return err
		}
		result := rehearsal.Result()
		marks := result.Marks()
		report := assistReport{c.analysisReport(record, result, marks), rehearsal.Asked}
		var writeErr error
		report.File, writeErr = files.write(record, marks, cmd.Model, formats.AnnotationPath(record, cmd.Answers, ""))
		if cmd.JSON {
			return cmp.Or(printJSON(c, report), writeErr)
		}
		fmt.Fprintf(c.out, "After %s from %s:\n", countOf(len(report.Asked), "answer"), cmd.Answers)
		return cmp.Or(report.print(c, false), writeErr)
	})
}

func (cmd *assistCommand) rehearse(c *console, record *signal.Record, model *analysis.Model, options analysis.Options) (*assist.Rehearsal, error) {
	answers, err := c.annotations(record, cmd.Answers)
	if err != nil {
		return nil, err
	}
	result, err := c.analyze(record, model, options)
	if err != nil {
		return nil, err
	}
	index, err := assist.OfResult(c.ctx, record, model, result)
	if err != nil {
		return nil, err
	}
	rehearsal, answerer := index.Rehearse(result), assist.AnswersFrom(answers.Marks, result, record.Rate)
	for len(rehearsal.Asked) < cmd.Questions && c.ctx.Err() == nil {
		if !rehearsal.Ask(answerer) {
			break
		}
	}
	return rehearsal, c.ctx.Err()
}
