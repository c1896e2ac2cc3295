package cli

import (
	"encoding/csv"
	"fmt"
	"math"
	"strconv"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/features/twelvelead"
	"ecgdesk/signal"
	"ecgdesk/signal/qrs"
	"ecgdesk/signal/text"
	"ecgdesk/signal/waves"
)

type measureCommand struct {
	Records []string `arg:"" name:"record" help:"Records, or folders of them."`
	restingFlags
	CSV      bool `name:"csv" help:"Print a header, and one row a record with the UCI table's 279 columns; ? is missing."`
	NoHeader bool `help:"With --csv, leave out the header."`
	IDs      bool `name:"ids" help:"With --csv, put the record's name first."`
	Extra    bool `help:"With --csv, add our own columns after the 279."`
	AllBeats bool `help:"With --json, list the waves of the whole record, not just of the ten seconds."`
	openFlags
	jsonFlag
}

func (cmd *measureCommand) check() error {
	switch {
	case cmd.CSV && cmd.JSON:
		return usageError("choose one of --csv and --json")
	case !cmd.CSV && (cmd.NoHeader || cmd.IDs || cmd.Extra):
		return usageError("--no-header, --ids and --extra go with --csv")
	case !cmd.JSON && cmd.AllBeats:
		return usageError("--all-beats goes with --json")
	}
	if _, err := cmd.options(); err != nil {
		return err
	}
	_, err := cmd.patient()
	return err
}

func (cmd *measureCommand) Run(c *console) error {
	if err := cmd.check(); err != nil {
		return err
	}
	if cmd.CSV && !cmd.NoHeader {
		var names []string
		for _, column := range twelvelead.Columns() {
			names = append(names, column.Name)
		}
		if err := cmd.writeRow(c, "record", names); err != nil {
			return err
		}
	}
	return c.eachRecord(cmd.Records, cmd.openFlags, func(c *console, record *signal.Record) error {
		ecg, _, err := cmd.measure(c, record)
		switch {
		case err != nil:
			return err
		case cmd.CSV:
			return cmd.writeRow(c, text.Guard(record.Name), cellsOf(ecg.Row()))
		case cmd.JSON:
			return cmd.printJSON(c, record, ecg)
		}
		printMeasurements(c, record, ecg)
		printLeads(c, ecg)
		printFlags(c, diagnosis.Flags(ecg))
		_, err = fmt.Fprintln(c.out)
		return err
	})
}

func cellsOf(row []float64) []string {
	cells := make([]string, len(row))
	for i, value := range row {
		if cells[i] = "?"; !math.IsNaN(value) {
			cells[i] = strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	return cells
}

func (cmd *measureCommand) writeRow(c *console, id string, cells []string) error {
	if !cmd.Extra {
		cells = cells[:twelvelead.TableColumns]
	}
	if cmd.IDs {
		cells = append([]string{id}, cells...)
	}
	return csv.NewWriter(c.out).WriteAll([][]string{cells})
}

func printLeads(c *console, ecg *twelvelead.ECG) {
	const format = "  %-8s %6s %6s %6s %6s %6s %6s %6s %6s\n"
	fmt.Fprintf(c.out, format, "mV", "P", "Q", "R", "S", "R'", "J", "ST60", "T")
	mV := func(value float64) string { return diagnosis.Number(value, 2) }
	for _, l := range ecg.Leads {
		fmt.Fprintf(c.out, format, l.Name, mV(l.P), mV(l.Q.Height), mV(l.R.Height), mV(l.S.Height), mV(l.R2.Height), mV(l.J), mV(l.ST), mV(l.T))
	}
}

// measureReport is what measure prints for one record.
type measureReport struct {
	Record string `json:"record"`
	*restingSummary
	Flags []diagnosis.Flag `json:"flags"`
	Leads []leadReport     `json:"leads"`
}

type leadReport struct {
	Name    string `json:"name"`
	Derived bool   `json:"derived"`
	// Heights are those of the median beat.
	Heights map[string]*float64 `json:"heights_mv"`
	Waves   []waveReport        `json:"waves"`
}

type waveReport struct {
	Kind   string   `json:"kind"`
	Onset  *float64 `json:"onset"`
	Peak   *float64 `json:"peak"`
	Offset *float64 `json:"offset"`
}

func (cmd *measureCommand) printJSON(c *console, record *signal.Record, ecg *twelvelead.ECG) error {
	beats, err := cmd.beats(c, record, ecg)
	if err != nil {
		return err
	}
	report := measureReport{Record: record.Name, restingSummary: summaryOf(ecg), Flags: append([]diagnosis.Flag{}, diagnosis.Flags(ecg)...)}
	const microvolt, tenthOfMs = 3, 4
	for l, lead := range ecg.Leads {
		own := leadReport{Name: lead.Recorded, Derived: lead.Derived, Heights: map[string]*float64{}, Waves: []waveReport{}}
		for name, height := range map[string]float64{
			"p": lead.P, "q": lead.Q.Height, "r": lead.R.Height, "s": lead.S.Height, "r2": lead.R2.Height, "s2": lead.S2.Height,
			"j": lead.J, "st60": lead.ST, "t": lead.T,
		} {
			own.Heights[name] = figureOf(height, microvolt)
		}
		for _, beat := range beats {
			for kind, wave := range []waves.Wave{beat.Leads[l].P, beat.Leads[l].QRS, beat.Leads[l].T} {
				if wave.Found() {
					own.Waves = append(own.Waves, waveReport{
						[]string{"P", "QRS", "T"}[kind], figureOf(wave.Onset, tenthOfMs), figureOf(wave.Peak, tenthOfMs), figureOf(wave.End, tenthOfMs),
					})
				}
			}
		}
		report.Leads = append(report.Leads, own)
	}
	return printJSON(c, report)
}

// beats returns the waves to list, with their leads in the order of the ECG's.
func (cmd *measureCommand) beats(c *console, record *signal.Record, ecg *twelvelead.ECG) ([]waves.Beat, error) {
	if !cmd.AllBeats {
		beats := make([]waves.Beat, len(ecg.Beats))
		for i, beat := range ecg.Beats {
			beats[i] = beat.Beat
		}
		return beats, nil
	}
	complete, leads := twelvelead.Complete(record), make([]int, len(ecg.Leads))
	for l := range leads {
		leads[l] = l
	}
	progress, finish := c.progress("Measuring " + record.Name)
	defer finish()
	detection, err := qrs.MultiLead(c.ctx, complete, leads, progress.Part(0, 0.3))
	if err != nil {
		return nil, err
	}
	return waves.Delineate(c.ctx, complete, leads, detection.Beats, progress.Part(0.3, 1))
}
