package cli

import (
	"io"
	"path/filepath"
	"strings"

	"ecgdesk/signal/formats"
)

type labelsCommand struct {
	Record    string `arg:"" help:"The record."`
	Annotator string `required:"" placeholder:"A" help:"A name such as atr, or a WFDB, CSV or EDF+ file of labels."`
	Output    string `short:"o" placeholder:"FILE" help:"Write CSV to a .csv file, or else a WFDB annotation file."`
	openFlags
	forceFlag
}

func (cmd *labelsCommand) Run(c *console) error {
	record, err := c.open(cmd.Record, cmd.openFlags)
	if err != nil {
		return err
	}
	defer record.Close()
	set, err := c.annotations(record, cmd.Annotator)
	if err != nil {
		return err
	}
	if cmd.Output == "" {
		return formats.WriteLabelsCSV(c.out, record, set)
	}
	write := formats.WriteAnnotations
	if strings.EqualFold(filepath.Ext(cmd.Output), ".csv") {
		write = formats.WriteLabelsCSV
	}
	output := cmd.output(record, formats.AnnotationPath(record, cmd.Annotator, ""))
	return output.Write(cmd.Output, func(w io.Writer) error { return write(w, record, set) })
}
