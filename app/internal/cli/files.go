package cli

import (
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// fileCommands read and write files.
type fileCommands struct {
	Info     infoCommand     `cmd:"" help:"Say what a record holds."`
	Samples  samplesCommand  `cmd:"" help:"Print a record's samples as CSV."`
	Labels   labelsCommand   `cmd:"" help:"Print an annotator's labels as CSV, or write them to a file."`
	Convert  convertCommand  `cmd:"" help:"Write a record, or a part of it, as WFDB, EDF+, BDF+ or CSV."`
	Download downloadCommand `cmd:"" help:"Fetch a record or a database from PhysioNet."`
}

// partFlags choose a part of a record.
type partFlags struct {
	Lead   []string  `placeholder:"L" sep:"none" help:"Only this lead: its name, or its index from 0. Repeat for several."`
	From   timeFlag  `placeholder:"T" help:"Start at this time, such as 90, 1m30s or 1:30."`
	Length *timeFlag `placeholder:"T" help:"Stop after this long."`
}

// leads returns the chosen leads, or none for all.
func (f partFlags) leads(record *signal.Record) ([]int, error) {
	var leads []int
	for _, name := range f.Lead {
		lead, err := record.FindLead(name)
		if err != nil {
			return nil, err
		}
		leads = append(leads, lead)
	}
	return leads, nil
}

func (f partFlags) span(record *signal.Record) (signal.Span, error) {
	if f.Length == nil {
		return formats.SpanOf(record, float64(f.From), 0)
	}
	if *f.Length <= 0 {
		return signal.Span{}, usageError("--length must be more than 0")
	}
	return formats.SpanOf(record, float64(f.From), float64(*f.Length))
}
