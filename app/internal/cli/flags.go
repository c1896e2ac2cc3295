package cli

import (
	"cmp"
	"math"
	"strings"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/safefile"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/signal"
	"ecgdesk/signal/filter"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/text"
)

// openFlags say what a file does not state about itself.
type openFlags struct {
	Rate  float64 `placeholder:"HZ" help:"Sampling rate, for a file that does not state it."`
	Units string  `placeholder:"uV|mV|V" help:"Units, for a file that does not state them."`

	Decimal    string `placeholder:"point|comma" help:"The decimal mark, for a text file that leaves it unclear."`
	TimeColumn string `placeholder:"C" help:"A text file's column of times: its name, its number from 1, or none."`
}

func (f openFlags) options() (formats.Options, error) {
	if f.Rate < 0 || math.IsNaN(f.Rate) || math.IsInf(f.Rate, 0) {
		return formats.Options{}, usageError("--rate must be a number of samples a second, above 0")
	}
	units, known := map[string]string{"": "", "uv": "uV", "µv": "uV", "μv": "uV", "mv": "mV", "v": "V"}[strings.ToLower(f.Units)]
	if !known {
		return formats.Options{}, usageError("--units must be uV, mV or V")
	}
	decimal, known := map[string]text.Decimal{"": "", "point": text.DecimalPoint, ".": text.DecimalPoint, "comma": text.DecimalComma, ",": text.DecimalComma}[strings.ToLower(f.Decimal)]
	if !known {
		return formats.Options{}, usageError("--decimal must be point or comma")
	}
	return formats.Options{Rate: f.Rate, Units: units, Decimal: decimal, TimeColumn: f.TimeColumn}, nil
}

// jsonFlag chooses output for programs.
type jsonFlag struct {
	JSON bool `name:"json" help:"Print one JSON object a line."`
}

// forceFlag lifts the guard on files that are not ours to replace.
type forceFlag struct {
	Force bool `help:"Replace an input, or a file that is not as ECG Desk wrote it."`
}

// output returns the writer for results that come from a record, which may be
// nil, and from other input files.
func (f forceFlag) output(record *signal.Record, inputs ...string) safefile.Output {
	if record != nil {
		inputs = append(inputs, record.Files...)
	}
	return safefile.Output{Force: f.Force, Inputs: inputs}
}

// timeFlag is seconds, written as 90, 90s, 1m30s or 1:30.
type timeFlag float64

func (t *timeFlag) UnmarshalText(written []byte) error {
	seconds, err := timetext.Parse(string(written))
	*t = timeFlag(seconds)
	return err
}

// partFlags choose a part of a record.
type partFlags struct {
	Lead   []string  `placeholder:"L" sep:"none" help:"Only this lead: its name, or its index from 0. Repeat for several."`
	From   timeFlag  `placeholder:"T" help:"Start at this time, such as 90, 1m30s or 1:30."`
	Length *timeFlag `placeholder:"T" help:"Stop after this long."`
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

func findLeads(record *signal.Record, names []string) ([]int, error) {
	var leads []int
	for _, name := range names {
		lead, err := record.FindLead(name)
		if err != nil {
			return nil, err
		}
		leads = append(leads, lead)
	}
	return leads, nil
}

// filterFlags choose the filters of strips. Without any the signal is drawn as it was recorded.
type filterFlags struct {
	Filter   bool     `help:"Apply the baseline (0.5 Hz) and muscle (40 Hz) filters."`
	Baseline float64  `placeholder:"HZ" help:"Apply a baseline filter with this corner."`
	Muscle   float64  `placeholder:"HZ" help:"Apply a muscle filter with this corner."`
	Mains    int      `placeholder:"50|60" enum:"0,50,60" default:"0" help:"Remove mains hum."`
	Invert   []string `placeholder:"L" sep:"none" help:"Turn this lead upside down."`
}

func (f filterFlags) checkFilters() error {
	if !(f.Baseline == 0 || f.Baseline >= 0.05 && f.Baseline <= 2) || !(f.Muscle == 0 || f.Muscle >= 10 && f.Muscle <= 250) {
		return usageError("--baseline must be from 0.05 to 2 Hz, and --muscle from 10 to 250 Hz")
	}
	return nil
}

// apply returns the filtered view of a record, and the filters' names.
func (f filterFlags) apply(record *signal.Record) (*signal.Record, string, error) {
	inverted, err := findLeads(record, f.Invert)
	settings := filter.Settings{Baseline: f.Baseline, Muscle: f.Muscle, Mains: float64(f.Mains), Inverted: inverted}
	if f.Filter {
		settings.Baseline, settings.Muscle = cmp.Or(f.Baseline, filter.DefaultBaseline), cmp.Or(f.Muscle, filter.DefaultMuscle)
	}
	return settings.Apply(record), settings.Describe(record), err
}

// paperFlag chooses the paper of a printed page.
type paperFlag struct {
	Paper string `default:"a4" placeholder:"a4|letter" help:"The size of the paper; a4 by default."`
}

func (f paperFlag) paper() (figure.Size, error) {
	size, known := map[string]figure.Size{"a4": figure.A4, "letter": figure.Letter}[strings.ToLower(f.Paper)]
	if !known {
		return size, usageError("--paper must be a4 or letter")
	}
	return size, nil
}
