package cli

import (
	"fmt"

	"ecgdesk/app/internal/physionet"
)

type downloadCommand struct {
	Names  []string `arg:"" name:"database[/record]" help:"Such as mitdb/100, mitdb, or ptb-xl/1.0.3/records500/00000/00001_hr."`
	To     string   `placeholder:"DIR" help:"Put each database's folder here, not in the cache."`
	Server string   `placeholder:"URL" help:"A mirror of PhysioNet."`
	forceFlag
}

func (cmd *downloadCommand) Run(c *console) error {
	client, err := physionet.NewClient(cmd.Server, cmd.To)
	if err != nil {
		return usageError(err.Error())
	}
	client.Force = cmd.Force
	for _, name := range cmd.Names {
		wanted, err := physionet.ParseName(name)
		if err != nil {
			return usageError(err.Error())
		}
		progress, finish := c.progress("Fetching " + name)
		result, err := client.Fetch(c.ctx, wanted, progress)
		finish()
		if c.warn(result.Warnings...); err != nil {
			return err
		}
		fmt.Fprintln(c.out, result.Path)
	}
	return nil
}
