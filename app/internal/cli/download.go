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
	wanted := make([]physionet.Name, len(cmd.Names))
	for i, name := range cmd.Names {
		if wanted[i], err = physionet.ParseName(name); err != nil {
			return usageError(err.Error())
		}
	}
	var outcome error
	for i, name := range cmd.Names {
		progress, finish := c.progress("Fetching " + name)
		result, err := client.Fetch(c.ctx, wanted[i], progress)
		finish()
		switch c.warn(result.Warnings...); {
		case err == nil:
			fmt.Fprintln(c.out, result.Path)
		case c.ctx.Err() != nil:
			return c.ctx.Err()
		default:
			c.complain(err)
			outcome = errReported
		}
	}
	return outcome
}
