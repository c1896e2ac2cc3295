package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"sync"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

type scoreCommand struct {
	Records   []string `arg:"" name:"record" help:"Records, or folders of them."`
	Reference string   `required:"" placeholder:"A" help:"The annotator taken as true, such as atr."`
	Test      string   `required:"" placeholder:"A" help:"The annotator to score, such as auto."`
	In        string   `placeholder:"DIR" help:"The folder of the test's files, if they are not beside the records."`
	EC57      bool     `name:"ec57" help:"Compare as WFDB's bxb does: skip the first five minutes, and count escape beats as S."`
	openFlags
	jsonFlag
}

func (cmd *scoreCommand) Run(c *console) error {
	var (
		summing sync.Mutex
		total   agreement.Tally
		scored  int
	)
	err := c.eachRecord(cmd.Records, cmd.openFlags, func(c *console, record *signal.Record) error {
		tally, err := cmd.score(c, record)
		if err != nil {
			return err
		}
		summing.Lock()
		total.Add(tally)
		scored++
		summing.Unlock()
		return cmd.print(c, record.Name, tally)
	})
	if several(cmd.Records) && scored > 0 && c.ctx.Err() == nil {
		if err := cmd.print(c, "total", total); err != nil {
			return err
		}
	}
	return err
}

func (cmd *scoreCommand) score(c *console, record *signal.Record) (agreement.Tally, error) {
	reference, err := c.annotations(record, cmd.Reference)
	if err != nil {
		return agreement.Tally{}, err
	}
	test, err := c.annotations(record, cmd.testFile(record))
	if cmd.In != "" && errors.Is(err, fs.ErrNotExist) {
		// The usual remedy lists the annotators beside the record, which are not looked at.
		err = fmt.Errorf("the label file %s does not exist; check --test and --in", cmd.testFile(record))
	}
	if err != nil {
		return agreement.Tally{}, err
	}
	if !cmd.EC57 {
		return agreement.Compare(reference.Marks, test.Marks, record.Rate).Tally, nil
	}
	result := agreement.CompareEC57(reference.Marks, test.Marks, record.Rate, record.Length)
	if len(result.Pairs) == 0 {
		c.warn(fmt.Sprintf("%s has no beats after its first five minutes, which --ec57 skips", record.Name))
	}
	return result.Tally, nil
}

func (cmd *scoreCommand) testFile(record *signal.Record) string {
	if cmd.In == "" {
		return cmd.Test
	}
	return formats.AnnotationPath(record, cmd.Test, cmd.In)
}

func (cmd *scoreCommand) print(c *console, name string, tally agreement.Tally) error {
	if cmd.JSON {
		return printJSON(c, tally.Report(name))
	}
	fmt.Fprintf(c.out, "%s: %s against %s\n", name, cmd.Test, cmd.Reference)
	if err := tally.WriteText(c.out); err != nil {
		return err
	}
	_, err := fmt.Fprintln(c.out)
	return err
}
