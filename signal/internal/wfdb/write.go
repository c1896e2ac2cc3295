package wfdb

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/internal/framing"
	"ecgdesk/signal/internal/infile"
)

// Header is the header of a signal file that has been written.
type Header struct {
	record  *signal.Record
	frame   framing.Frame
	format  int
	signals []storedSignal
}

type storedSignal struct {
	gain, baseline    float64
	initial, checksum int32
}

// WriteSignals writes a record's samples as one signal file, and returns its
// header. The format is 16 if that holds every value exactly, and otherwise 32.
func WriteSignals(ctx context.Context, w io.Writer, record *signal.Record, progress chunk.Progress) (*Header, error) {
	frame, err := framing.Shortest(record)
	if err != nil {
		return nil, err
	}
	ranges, err := framing.Survey(ctx, record, progress.Part(0, 0.3))
	if err != nil {
		return nil, err
	}
	h := &Header{record: record, frame: frame, format: 16}
	for _, r := range ranges {
		if r.Step == 0 || r.Steps() > 2*math.MaxInt16 || max(-r.Low, r.High)/r.Step > math.MaxInt32/2 {
			h.format = 32
		}
	}
	for _, r := range ranges {
		h.signals = append(h.signals, calibrate(r, h.format))
	}
	var data []byte
	return h, frame.Each(ctx, record, progress.Part(0.3, 1), func(first, frames int64, leads [][]float64) error {
		data = h.encode(data[:0], first, frames, leads)
		_, err := w.Write(data)
		return err
	})
}

// calibrate keeps a lead's own step where it fits, and otherwise takes the
// largest power of ten that does.
func calibrate(r framing.Range, format int) storedSignal {
	largest := max(-r.Low, r.High)
	if r.Step == 0 || largest/r.Step > math.MaxInt32 {
		const finest = 1e12
		return storedSignal{gain: min(finest, math.Pow(10, math.Floor(math.Log10(math.MaxInt32/largest))))}
	}
	s := storedSignal{}
	s.gain, _ = strconv.ParseFloat(formatNumber(1/r.Step), 64)
	if format == 16 && math.Round(largest*s.gain) > math.MaxInt16 {
		s.baseline = -math.MaxInt16 - math.Round(r.Low*s.gain)
	}
	return s
}

func (h *Header) encode(data []byte, first, frames int64, leads [][]float64) []byte {
	invalid := int32(invalidValue(h.format))
	for frame := range frames {
		for i, count := range h.frame.Counts {
			s := &h.signals[i]
			for j, value := range leads[i][frame*count:][:count] {
				stored := invalid
				if framing.IsValid(value) {
					stored = int32(math.RoundToEven(value*s.gain) + s.baseline)
				}
				if s.checksum += stored; first+frame == 0 && j == 0 {
					s.initial = stored
				}
				if h.format == 16 {
					data = binary.LittleEndian.AppendUint16(data, uint16(stored))
				} else {
					data = binary.LittleEndian.AppendUint32(data, uint32(stored))
				}
			}
		}
	}
	return data
}

// FrameRate returns the time base, in Hz, of annotation files that state none.
func (h *Header) FrameRate() float64 { return h.frame.Rate }

var (
	notInName = regexp.MustCompile(`[^A-Za-z0-9_-]`)
	notInFile = regexp.MustCompile(`[\s\p{Z}\p{C}\\]|^#`)
)

// SignalFileName returns the name of the signal file for a record's name. A
// header cannot name a file with a space in it.
func SignalFileName(name string) string { return notInFile.ReplaceAllString(name, "_") + ".dat" }

// Write writes the header of a record with the given name, whose samples are
// in the file that [SignalFileName] gives.
func (h *Header) Write(w io.Writer, name string) error {
	var text strings.Builder
	fmt.Fprintf(&text, "%s %d %s %d", notInName.ReplaceAllString(name, "_"), len(h.signals), formatNumber(h.frame.Rate), h.frame.Needed(h.record))
	if h.record.HasClock {
		text.WriteString(h.record.Start.Format(" 15:04:05.999"))
		if h.record.HasDate {
			text.WriteString(h.record.Start.Format(" 02/01/2006"))
		}
	}
	text.WriteByte('\n')
	for i := range h.signals {
		fmt.Fprintln(&text, SignalFileName(name), h.describeSignal(i))
	}
	// WFDB's own reader takes lines of 255 bytes.
	const longestComment = 250
	for _, comment := range h.record.Comments {
		for comment = oneLine(comment); comment != ""; {
			part := infile.Clip(comment, longestComment)
			fmt.Fprintln(&text, "#", part)
			comment = comment[len(part):]
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (h *Header) describeSignal(index int) string {
	s, lead := h.signals[index], h.record.Leads[index]
	format := strconv.Itoa(h.format)
	if count := h.frame.Counts[index]; count > 1 {
		format += fmt.Sprintf("x%d", count)
	}
	gain := s.gain
	if lead.Uncalibrated && gain == defaultGain {
		gain = 0
	}
	unit := strings.ReplaceAll(oneLine(lead.Units), " ", "_")
	if unit == "" {
		unit = "NU"
	}
	return strings.TrimSpace(fmt.Sprintf("%s %s(%d)/%s %d 0 %d %d 0 %s",
		format, formatNumber(gain), int64(s.baseline), unit, h.format, s.initial, int16(s.checksum), oneLine(lead.Name)))
}

// oneLine keeps a user's text from starting a line of its own in a header.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool { return r <= ' ' || r == '\u0085' }), " ")
}

func formatNumber(value float64) string {
	const digits = 12
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
