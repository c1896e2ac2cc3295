package edf

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/limit"
	"ecgdesk/signal/internal/packed"
)

const (
	edfMagic = "0       "
	bdfMagic = "\xFFBIOSEMI"
	// partBytes is the size of the header's fixed part, and of each signal's.
	partBytes = 256

	// What this package writes to mark its own conventions.
	equipment      = "ecgdesk"
	invalidNotice  = "digital minimum = no sample"
	endAnnotation  = "Recording ends"
	patientComment = "Patient: "
)

// The fields of the fixed part, in order.
const (
	fieldVersion = iota
	fieldPatient
	fieldRecording
	fieldDate
	fieldTime
	fieldHeaderBytes
	fieldKind
	fieldRecords
	fieldDuration
	fieldSignals
	fixedFields
)

// The fields of a signal, in order. The header holds each for all signals in turn.
const (
	fieldLabel = iota
	fieldTransducer
	fieldUnits
	fieldPhysicalMin
	fieldPhysicalMax
	fieldDigitalMin
	fieldDigitalMax
	fieldFiltering
	fieldCount
	fieldReserved
	signalFields
)

var (
	fixedWidths  = [fixedFields]int{8, 80, 80, 8, 8, 8, 44, 8, 8, 4}
	signalWidths = [signalFields]int{16, 80, 8, 8, 8, 8, 8, 80, 8, 32}
)

// header is a file's header, checked against the file's size.
type header struct {
	file   *infile.File
	fields [fixedFields]string
	// signals are the ordinary ones, and notes those that hold annotations.
	signals, notes []channel
	encoding       *packed.Encoding
	// offset is the byte of the first data record, and frame its number of samples.
	offset, frame int64
	records       int64
	duration      float64
	warnings      []string
}

type channel struct {
	fields       [signalFields]string
	first, count int64
}

// IsHeader reports whether a file's first bytes are those of EDF or BDF.
func IsHeader(head []byte) bool {
	if bytes.HasPrefix(head, []byte(bdfMagic)) {
		return true
	}
	// A table of numbers can start like EDF too, but soon ends its line.
	return bytes.HasPrefix(head, []byte(edfMagic)) && len(head) >= partBytes && !bytes.ContainsAny(head[:partBytes], "\r\n")
}

func readHeader(file *infile.File) (*header, error) {
	fixed, err := file.Head(partBytes)
	switch {
	case err != nil:
		return nil, err
	case len(fixed) == 0:
		return nil, infile.Empty(file.Path)
	case !bytes.HasPrefix(fixed, []byte(bdfMagic)) && cleanField(fixed[:min(len(fixed), len(edfMagic))]) != "0":
		return nil, fmt.Errorf("%s does not start as an EDF or BDF file does; export it again, or give it its true extension", file.Path)
	case len(fixed) < partBytes:
		return nil, cutHeader(file)
	}
	h := &header{file: file, encoding: packed.Little16}
	if fixed[0] == bdfMagic[0] {
		h.encoding = packed.Little24
	}
	for i, width := range fixedWidths {
		h.fields[i], fixed = cleanField(fixed[:width]), fixed[width:]
	}
	if err := h.readChannels(); err != nil {
		return nil, err
	}
	return h, h.countRecords()
}

func cutHeader(file *infile.File) error {
	return fmt.Errorf("%s is cut short within its header, after %d bytes; copy it again", file.Path, file.Size)
}

func cleanField(field []byte) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune { return max(r, ' ') }, infile.String(field)))
}

func (h *header) badField(name, value string) error {
	return fmt.Errorf("%s has %q as its %s, which is not valid in EDF; export it again", h.file.Path, value, name)
}

func (h *header) warn(text string) { h.warnings = append(h.warnings, h.file.Path+" "+text) }

// parseNumber takes a decimal comma too, which some writers' locales put in.
func parseNumber(field string) (float64, bool) {
	const largest = 1e30
	value, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	return value, err == nil && math.Abs(value) < largest
}

func (h *header) readChannels() error {
	count, err := strconv.Atoi(h.fields[fieldSignals])
	if err != nil || count < 1 {
		return h.badField("number of signals", h.fields[fieldSignals])
	}
	if err := limit.CheckSignals(h.file.Path, int64(count)); err != nil {
		return err
	}
	if h.offset = int64(count+1) * partBytes; h.offset > h.file.Size {
		return cutHeader(h.file)
	}
	if stated := h.fields[fieldHeaderBytes]; strings.TrimLeft(stated, "0") != strconv.FormatInt(h.offset, 10) {
		h.warn(fmt.Sprintf("gives its header's size as %q, but %d signals take %d bytes, which is used", stated, count, h.offset))
	}
	data := make([]byte, count*partBytes)
	if err := h.file.Fill(data, partBytes); err != nil {
		return err
	}
	channels := make([]channel, count)
	for field, width := range signalWidths {
		for i := range channels {
			channels[i].fields[field], data = cleanField(data[:width]), data[width:]
		}
	}
	return h.placeChannels(channels)
}

func (h *header) placeChannels(channels []channel) error {
	for _, c := range channels {
		count, err := strconv.ParseInt(c.fields[fieldCount], 10, 64)
		if err != nil || count < 0 {
			return h.badField(fmt.Sprintf("number of samples for %q", c.fields[fieldLabel]), c.fields[fieldCount])
		}
		c.first, c.count = h.frame, count
		h.frame += count
		switch label := strings.ToLower(c.fields[fieldLabel]); {
		case count == 0:
			h.warn(fmt.Sprintf("has no samples of %q, which is left out", c.fields[fieldLabel]))
		case label == "edf annotations", label == "bdf annotations":
			h.notes = append(h.notes, c)
		default:
			h.signals = append(h.signals, c)
		}
	}
	if h.frame == 0 {
		return h.badField("number of samples in a data record", "0")
	}
	return nil
}

func (h *header) sampleBytes() int64 { return int64(h.encoding.Bits / 8) }

// countRecords goes by the file's size wherever the header promises more.
func (h *header) countRecords() error {
	var ok bool
	if h.duration, ok = parseNumber(h.fields[fieldDuration]); !ok || h.duration < 0 || h.duration == 0 && len(h.signals) > 0 {
		return h.badField("duration of a data record", h.fields[fieldDuration])
	}
	promised, err := strconv.ParseInt(h.fields[fieldRecords], 10, 64)
	if err != nil || promised < -1 {
		return h.badField("number of data records", h.fields[fieldRecords])
	}
	h.records = (h.file.Size - h.offset) / (h.frame * h.sampleBytes())
	switch {
	case promised == h.records:
	case promised <= 0:
		h.warn(fmt.Sprintf("was not closed by its recorder and gives no length; it holds %d data records", h.records))
	case h.records == 0:
		return fmt.Errorf("%s holds none of the %d data records that its header promises; copy it again", h.file.Path, promised)
	case promised > h.records:
		h.warn(fmt.Sprintf("is cut short: it holds %d of the %d data records that its header promises", h.records, promised))
	default:
		h.warn(fmt.Sprintf("holds %d data records, of which its header announces %d; the rest is ignored", h.records, promised))
		h.records = promised
	}
	return nil
}

func (h *header) format() string {
	name := "EDF"
	if h.encoding == packed.Little24 {
		name = "BDF"
	}
	if kind := h.fields[fieldKind]; len(kind) >= len("EDF+C") && kind[3] == '+' {
		name += "+"
	}
	return name
}

func (h *header) discontinuous() bool { return strings.Contains(h.fields[fieldKind], "DF+D") }

// ours reports whether this package wrote the file.
func (h *header) ours() bool { return strings.HasSuffix(h.fields[fieldRecording], " "+equipment) }

var threeNumbers = regexp.MustCompile(`^(\d\d?)\D+(\d\d?)\D+(\d\d?)$`)

// start returns the header's start. Its two-digit years run from 1985 to 2084,
// and EDF+ repeats the date in full, or as X where it is withheld.
func (h *header) start() (start time.Time, hasClock, hasDate bool) {
	const firstYear = 1985
	day, err := time.Parse("2.1.06", threeNumbers.ReplaceAllString(h.fields[fieldDate], "$1.$2.$3"))
	if hasDate = err == nil; day.Year() < firstYear && hasDate {
		day = day.AddDate(100, 0, 0)
	}
	withheld := false
	if words := strings.Fields(h.fields[fieldRecording]); len(words) > 1 && words[0] == "Startdate" {
		if full, err := time.Parse("2-Jan-2006", words[1]); err == nil {
			day, hasDate = full, true
		}
		withheld = words[1] == "X"
	}
	clock, err := time.Parse("15.4.5", threeNumbers.ReplaceAllString(h.fields[fieldTime], "$1.$2.$3"))
	if hasClock = err == nil; !hasClock || !hasDate && !withheld {
		h.warn(fmt.Sprintf("gives its start as %q, which is not a valid date and time", h.fields[fieldDate]+" "+h.fields[fieldTime]))
	}
	if withheld {
		day, hasDate, hasClock = time.Time{}, false, hasClock && h.fields[fieldTime] != "00.00.00"
	}
	return time.Date(day.Year(), day.Month(), day.Day(), clock.Hour(), clock.Minute(), clock.Second(), 0, time.UTC), hasClock, hasDate
}
