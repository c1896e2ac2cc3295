package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// verifiedSamples is the size up to which info checks the samples unasked, which
// takes a fraction of a second. A day of two leads at 360 Hz lies below it.
const verifiedSamples = 1 << 26

type infoCommand struct {
	Records []string `arg:"" name:"record" help:"Records, or folders of them."`
	Verify  bool     `help:"Check the checksums even of a very long record."`
	openFlags
	jsonFlag
}

type infoReport struct {
	Record     string       `json:"record"`
	Format     string       `json:"format"`
	Seconds    *float64     `json:"seconds"`
	Rate       float64      `json:"rate"`
	Date       *string      `json:"date"`
	Time       *string      `json:"time"`
	Synthetic  bool         `json:"synthetic"`
	Signals    []signalInfo `json:"signals"`
	Annotators []string     `json:"annotators"`
	Comments   []string     `json:"comments"`
	Warnings   []string     `json:"warnings"`
}

type signalInfo struct {
	Name       string  `json:"name"`
	Units      string  `json:"units"`
	Rate       float64 `json:"rate"`
	Samples    int64   `json:"samples"`
	ECG        bool    `json:"ecg"`
	Calibrated bool    `json:"calibrated"`
}

func (cmd *infoCommand) Run(c *console) error {
	return c.eachRecord(cmd.Records, cmd.openFlags, func(c *console, record *signal.Record) error {
		report := describeRecord(record)
		if err := record.CheckSamples(); err != nil && len(record.Leads) > 0 {
			c.warn(err.Error())
			report.Warnings = append(report.Warnings, err.Error())
		}
		var samples int64
		for _, lead := range record.Leads {
			samples += lead.Samples
		}
		if cmd.Verify || samples <= verifiedSamples {
			warnings, err := formats.Verify(c.ctx, record)
			if err != nil {
				return err
			}
			c.warn(warnings...)
			report.Warnings = append(report.Warnings, warnings...)
		}
		if cmd.JSON {
			return printJSON(c, report)
		}
		return report.print(c)
	})
}

func describeRecord(record *signal.Record) infoReport {
	report := infoReport{
		Record: record.Name, Format: record.Format, Rate: record.Rate, Synthetic: record.Synthetic,
		Signals: []signalInfo{}, Annotators: annotators(record),
		Comments: append([]string{}, record.Comments...), Warnings: append([]string{}, record.Warnings...),
	}
	// Without samples, a length of 0 means that the header gives none.
	if record.Length > 0 || record.Source != nil {
		report.Seconds = new(record.Seconds())
	}
	if record.HasDate {
		report.Date = new(record.Start.Format("2006-01-02"))
	}
	if record.HasClock {
		report.Time = new(record.Start.Format("15:04:05.999"))
	}
	ecg := record.ECGLeads()
	for i, lead := range record.Leads {
		report.Signals = append(report.Signals, signalInfo{record.LeadName(i), lead.Units, lead.Rate, lead.Samples, slices.Contains(ecg, i), !lead.Uncalibrated})
	}
	return report
}

func (r infoReport) print(c *console) error {
	title := r.Record + ": " + r.Format
	if r.Seconds != nil {
		title += ", " + timetext.Format(*r.Seconds, 3)
	}
	if start := strings.TrimSpace(*cmp.Or(r.Date, new("")) + " " + *cmp.Or(r.Time, new(""))); start != "" {
		title += ", from " + start
	}
	fmt.Fprintln(c.out, printable(title))
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	for i, s := range r.Signals {
		remark := "not analysed"
		if s.ECG {
			remark = "ECG"
		}
		if !s.Calibrated {
			remark += ", uncalibrated"
		}
		fmt.Fprintf(table, "  %d\t%s\t%s\t%.10g Hz\t%d samples\t%s\n", i, printable(s.Name), printable(s.Units), s.Rate, s.Samples, remark)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	fmt.Fprintln(c.out, "Annotators:", printable(cmp.Or(strings.Join(r.Annotators, ", "), "none")))
	for _, comment := range r.Comments {
		fmt.Fprintln(c.out, "#", printable(comment))
	}
	_, err := fmt.Fprintln(c.out)
	return err
}

// annotators counts the demo's own reference among a record's annotators.
func annotators(record *signal.Record) []string {
	if record.Path == "" && len(record.Marks) > 0 {
		return []string{recording.ReferenceAnnotator}
	}
	return formats.Annotators(record)
}
