package cli

import (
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
	files := autoFiles{folder: cmd.Out, forceFlag: cmd.forceFlag}
	return c.eachRecord(cmd.Records, cmd.openFlags, func(c *console, record *signal.Record) error {
		rehearsal, err := cmd.rehearse(c, record, model, options)
		if err != nil {
			return err
		}
		result := rehearsal.Result()
		report := assistReport{c.analysisReport(record, result), rehearsal.Asked}
		if report.File, err = files.write(record, result, cmd.Model, formats.AnnotationPath(record, cmd.Answers, "")); err != nil {
			return err
		}
		if cmd.JSON {
			return printJSON(c, report)
		}
		fmt.Fprintf(c.out, "After %d answers from %s:\n", len(report.Asked), cmd.Answers)
		return report.print(c, false)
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
