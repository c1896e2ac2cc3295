package formats

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
)

// WriteLabelsCSV writes a set as CSV with the columns sample, seconds, symbol,
// class, subtype, channel, number and note.
func WriteLabelsCSV(w io.Writer, record *signal.Record, set signal.AnnotationSet) error {
	out := csv.NewWriter(w)
	_ = out.Write([]string{"sample", "seconds", "symbol", "class", "subtype", "channel", "number", "note"})
	for _, mark := range set.Marks {
		letter := ""
		if class, ok := mark.Code.Class(); ok {
			letter = class.String()
		}
		_ = out.Write([]string{
			strconv.FormatInt(mark.Sample, 10), strconv.FormatFloat(record.SecondsAt(mark.Sample), 'f', 6, 64),
			set.Symbol(mark.Code), letter, strconv.Itoa(int(mark.Subtype)), strconv.Itoa(int(mark.Channel)),
			strconv.Itoa(int(mark.Number)), infile.String([]byte(strings.TrimRight(mark.Note, "\x00"))),
		})
	}
	out.Flush()
	return out.Error()
}
