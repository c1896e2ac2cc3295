package cli

import (
	"math"
	"strings"

	"ecgdesk/app/internal/safefile"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/signal"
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
	Force bool `help:"Replace a file that ECG Desk did not write."`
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
