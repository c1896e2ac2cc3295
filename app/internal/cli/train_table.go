package cli

import (
	"fmt"

	"ecgdesk/app/internal/table"
)

// onTable trains a method on a table of measurements.
func (cmd *trainCommand) onTable(c *console) error {
	method, err := cmd.tableMethod()
	if err != nil {
		return usageError(err.Error())
	}
	measurements, err := table.ReadLabelled(cmd.Table)
	if err != nil {
		return err
	}
	output := cmd.output(nil, cmd.Table)
	if err := output.Check(cmd.Output); err != nil {
		return err
	}
	c.warn(measurements.Warnings...)
	progress, finish := c.progress("Training " + method.Name)
	model, err := method.Train(c.ctx, measurements, progress)
	finish()
	if err != nil {
		return err
	}
	if err := output.Write(cmd.Output, model.File.Write); err != nil {
		return err
	}
	fmt.Fprintf(c.out, "Trained %s on %d rows of %s in %d classes, and wrote %s\n",
		method.Name, len(measurements.Rows), countOf(len(measurements.Columns), "measurement"), len(measurements.Classes), cmd.Output)
	return nil
}

func (cmd *trainCommand) tableMethod() (table.Method, error) {
	method, err := table.FindMethod(cmd.Method)
	switch {
	case err != nil:
		return method, err
	case cmd.Table == "":
		return method, fmt.Errorf("%s learns from a table of measurements; name it with --table FILE", method.Name)
	case len(cmd.Records) > 0 || cmd.Annotator != "" || cmd.Lead != "" || cmd.openFlags != openFlags{}:
		return method, fmt.Errorf("%s learns from the table alone; leave out records, --annotator, --lead, --rate and --units", method.Name)
	case cmd.Reduce == "":
		return method, nil
	}
	reducer, err := table.FindReducer(cmd.Reduce)
	method.Reducer = &reducer
	return method, err
}
