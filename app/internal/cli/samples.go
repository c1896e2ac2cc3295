package cli

import (
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/text"
)

type samplesCommand struct {
	Record string `arg:"" help:"The record."`
	partFlags
	openFlags
}

func (cmd *samplesCommand) Run(c *console) error {
	record, err := c.open(cmd.Record, cmd.openFlags)
	if err != nil {
		return err
	}
	defer record.Close()
	if err := record.CheckSamples(); err != nil {
		return err
	}
	leads, err := findLeads(record, cmd.Lead)
	if err != nil {
		return err
	}
	// The range is cut at the rate of the rows, which may be finer than the record's.
	chosen := formats.Excerpt(record, signal.Span{End: record.Length}, leads...)
	chosen.Rate = 0
	for i, lead := range chosen.Leads {
		if lead.Rate > chosen.Rate {
			chosen.Rate, chosen.Length = lead.Rate, lead.Samples
		}
		if len(leads) > 0 {
			chosen.Leads[i].Name = record.LeadName(leads[i])
		}
	}
	span, err := cmd.span(chosen)
	if err != nil {
		return err
	}
	return text.Write(c.ctx, c.out, formats.Excerpt(chosen, span), text.WriteOptions{Offset: chosen.SecondsAt(span.Start)}, nil)
}
