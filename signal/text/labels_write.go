package text

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
)

// WriteLabels writes a set as CSV with the columns sample, seconds, symbol,
// class, subtype, channel, number and note. Its samples are at rate Hz.
func WriteLabels(w io.Writer, set signal.AnnotationSet, rate float64) error {
	out := csv.NewWriter(w)
	row := make([]string, labelColumns)
	for i, names := range labelHeadings {
		row[i] = names[0]
	}
	_ = out.Write(row) // The writer keeps its first error for the end.
	for _, mark := range set.Marks {
		letter := ""
		if class, ok := mark.Code.Class(); ok {
			letter = class.String()
		}
		_ = out.Write(append(row[:0],
			strconv.FormatInt(mark.Sample, 10), strconv.FormatFloat(float64(mark.Sample)/rate, 'f', 6, 64),
			Guard(set.Symbol(mark.Code)), letter, strconv.Itoa(int(mark.Subtype)), strconv.Itoa(int(mark.Channel)),
			strconv.Itoa(int(mark.Number)), Guard(infile.String([]byte(strings.TrimRight(mark.Note, "\x00")))),
		))
	}
	out.Flush()
	return out.Error()
}
