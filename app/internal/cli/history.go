package cli

import (
	"ecgdesk/app/internal/review"
)

type historyCommand struct {
	Record  string `arg:"" help:"The record."`
	Journal string `placeholder:"FILE" help:"Read this journal, such as one that was saved elsewhere."`
	openFlags
}

func (cmd *historyCommand) Run(c *console) error {
	record, err := c.open(cmd.Record, cmd.openFlags)
	if err != nil {
		return err
	}
	defer record.Close()
	stored, err := review.Read(record, review.Options{Journal: cmd.Journal})
	if err != nil {
		return err
	}
	c.warn(stored.Notices()...)
	return stored.WriteHistoryCSV(c.out)
}
