package text

import (
	"bufio"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// WriteOptions say how [Write] lays out its table.
type WriteOptions struct {
	// Offset is added to every time, in seconds.
	Offset float64
	// Units puts each lead's units after its name, as in "II (mV)".
	Units bool
}

// Write writes a record as CSV: a header, then the seconds and one value a
// lead, with seven significant digits. Rows come at the fastest lead's rate,
// and a slower lead repeats its value. An invalid sample is an empty cell.
func Write(ctx context.Context, w io.Writer, record *signal.Record, options WriteOptions, progress chunk.Progress) error {
	const blockRows = 8 << 10
	if err := record.CheckSamples(); err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 64<<10)
	if err := writeHeadings(out, record, options.Units); err != nil {
		return err
	}
	var fastest signal.Lead
	for _, lead := range record.Leads {
		if lead.Rate > fastest.Rate {
			fastest = lead
		}
	}
	columns := make([]heldLead, len(record.Leads))
	for first := int64(0); first < fastest.Samples; first += blockRows {
		end := min(first+blockRows, fastest.Samples)
		for i := range columns {
			if err := errors.Join(ctx.Err(), columns[i].load(record, i, record.Leads[i].Rate/fastest.Rate, first, end)); err != nil {
				return err
			}
		}
		for row := first; row < end; row++ {
			line := appendSeconds(out.AvailableBuffer(), options.Offset+float64(row)/fastest.Rate)
			for i := range columns {
				line = appendValue(append(line, ','), columns[i].at(row))
			}
			if _, err := out.Write(append(line, '\n')); err != nil {
				return err
			}
		}
		progress.Report(float64(end) / float64(fastest.Samples))
	}
	return out.Flush()
}

func writeHeadings(w io.Writer, record *signal.Record, withUnits bool) error {
	headings := []string{"seconds"}
	for i, lead := range record.Leads {
		heading := record.LeadName(i)
		switch {
		case !withUnits || lead.Units == "":
		case isUnit(lead.Units):
			heading += " (" + lead.Units + ")"
		default:
			heading += " [" + lead.Units + "]"
		}
		headings = append(headings, Guard(heading))
	}
	return csv.NewWriter(w).WriteAll([][]string{headings})
}

// heldLead is a block of a lead's values, looked up by the rows of a faster one.
type heldLead struct {
	ratio  float64
	start  int64
	values []float64
}

func (h *heldLead) sample(row int64) int64 { return int64(float64(row)*h.ratio + 1e-6) }

func (h *heldLead) load(record *signal.Record, lead int, ratio float64, first, end int64) error {
	h.ratio = ratio
	h.start = h.sample(first)
	count := int(h.sample(end-1) - h.start + 1)
	h.values = slices.Grow(h.values[:0], count)[:count]
	return record.Read(lead, h.start, h.values)
}

func (h *heldLead) at(row int64) float64 { return h.values[h.sample(row)-h.start] }

// appendSeconds keeps microseconds, however long the record.
func appendSeconds(line []byte, seconds float64) []byte {
	const decimals = 6
	return appendFixed(line, int64(math.Round(seconds*1e6)), decimals)
}

// appendValue writes seven significant digits, without an exponent for
// values of a usual size. strconv alone is three times slower.
func appendValue(line []byte, value float64) []byte {
	const digits, mostDecimals = 7, 13
	size := math.Abs(value)
	switch {
	case !(size <= math.MaxFloat64):
		return line
	case size == 0:
		return append(line, '0')
	case size >= 1e7 || size < 1e-7:
		return strconv.AppendFloat(line, value, 'g', digits, 64)
	}
	decimals := 0
	for decimals < mostDecimals && size*powersOfTen[decimals] < powersOfTen[digits-1] {
		decimals++
	}
	return appendFixed(line, int64(math.Round(value*powersOfTen[decimals])), decimals)
}

// appendFixed writes an integer over a power of ten, without trailing zeros.
func appendFixed(line []byte, scaled int64, decimals int) []byte {
	if scaled < 0 {
		line, scaled = append(line, '-'), -scaled
	}
	for ; decimals > 0 && scaled%10 == 0; decimals-- {
		scaled /= 10
	}
	var buffer [24]byte
	at := len(buffer)
	for place := 0; scaled > 0 || place <= decimals; place++ {
		if place == decimals && place > 0 {
			at--
			buffer[at] = '.'
		}
		at--
		buffer[at], scaled = '0'+byte(scaled%10), scaled/10
	}
	return append(line, buffer[at:]...)
}
