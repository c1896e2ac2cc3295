// Package ishne reads Holter recordings in the ISHNE 1.0 format (Badilini,
// Annals of Noninvasive Electrocardiology 3, 1998).
//
// Writers disagree on whether the header counts the samples of one lead or of
// all, and many get its checksum wrong. Both give a warning, and the file's
// size decides the length.
package ishne

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"strings"
	"time"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/limit"
	"ecgdesk/signal/internal/packed"
)

// Format is the [signal.Record.Format] of the records that [Open] returns.
const Format = "ISHNE"

const (
	magic = "ISHNE1.0"
	// checkedFrom is the byte at which the checksum's cover starts.
	checkedFrom = len(magic) + 2
	fixedBytes  = 522
	maxLeads    = 12
	// maxTextBytes is how much of the free text is checked and kept.
	maxTextBytes = 1 << 20
	// leadFault is the sample that stands for a lead that was off.
	leadFault = math.MinInt16
	// assumedNanovolts is the step of a lead that states none.
	assumedNanovolts = 5000
)

// header is the fixed part of the file. Dates are day, month and year.
type header struct {
	Magic                                     [len(magic)]byte
	Checksum                                  uint16
	TextBytes, Samples, TextOffset, ECGOffset uint32
	Version                                   int16
	FirstName, LastName                       [40]byte
	ID                                        [20]byte
	Sex, Race                                 int16
	Born, Recorded, Written, Clock            [3]int16
	Leads                                     int16
	Kinds, Qualities, Nanovolts               [maxLeads]int16
	Pacemaker                                 int16
	Recorder                                  [40]byte
	Rate                                      int16
	Proprietor, Copyright                     [80]byte
	Reserved                                  [88]byte
}

// leadNames is indexed by a lead's kind. The first two say nothing of its place.
var leadNames = [...]string{"", "", "X", "Y", "Z", "I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6", "ES", "AS", "AI"}

// IsHeader reports whether a file's first bytes are those of ISHNE.
func IsHeader(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Open opens an ISHNE file without reading its samples.
func Open(path string) (*signal.Record, error) {
	file, err := infile.Open(path)
	if err != nil {
		return nil, err
	}
	r := &reader{file: file, record: &signal.Record{Name: infile.Stem(path), Path: path, Format: Format, Files: []string{path}}}
	if err := r.read(); err != nil {
		file.Release()
		return nil, err
	}
	return r.record, nil
}

type reader struct {
	header

	file   *infile.File
	record *signal.Record
}

func (r *reader) warn(text string) {
	r.record.Warnings = append(r.record.Warnings, r.file.Path+" "+text)
}

func (r *reader) read() error {
	if err := r.readHeader(); err != nil {
		return err
	}
	head, err := r.file.Head(min(int64(r.ECGOffset), fixedBytes+maxTextBytes))
	if err != nil {
		return err
	}
	// The standard's own routine leaves the two bytes in either order.
	if sum := checksum(head[checkedFrom:]); len(head) == int(r.ECGOffset) && sum != r.Checksum && bits.ReverseBytes16(sum) != r.Checksum {
		r.warn(fmt.Sprintf("has header checksum (CRC) %04X where its content gives %04X; the header may be damaged or edited", r.Checksum, sum))
	}
	r.record.Rate = float64(r.Rate)
	if err := r.settleLength(); err != nil {
		return err
	}
	r.readStart()
	r.readComments(head[fixedBytes:])
	r.openLeads()
	return limit.CheckSeconds(r.file.Path, r.record.Seconds())
}

func (r *reader) readHeader() error {
	head, err := r.file.Head(fixedBytes)
	if err != nil {
		return err
	}
	_, cut := binary.Decode(head, binary.LittleEndian, &r.header)
	switch path := r.file.Path; {
	case len(head) == 0:
		return infile.Empty(path)
	case !IsHeader(head):
		return fmt.Errorf("%s does not start as an ISHNE file does; export it again as ISHNE, EDF or CSV", path)
	case cut != nil:
		return fmt.Errorf("%s is cut short within its header, after %d bytes; copy it again", path, len(head))
	case r.Leads < 1 || r.Leads > maxLeads:
		return fmt.Errorf("%s announces %d leads, and ISHNE holds 1 to %d; export it again", path, r.Leads, maxLeads)
	case r.Rate < 1:
		return fmt.Errorf("%s gives its sampling rate as %d Hz, which is not valid; export it again", path, r.Rate)
	case r.ECGOffset < fixedBytes || int64(r.ECGOffset) > r.file.Size:
		return fmt.Errorf("%s has %d bytes and says that its samples start at byte %d; copy it again", path, r.file.Size, r.ECGOffset)
	}
	return nil
}

// checksum is CRC-CCITT: polynomial 0x1021, from all ones.
func checksum(data []byte) uint16 {
	sum := uint16(0xFFFF)
	for _, b := range data {
		sum ^= uint16(b) << 8
		for range 8 {
			sum = sum<<1 ^ 0x1021*(sum>>15)
		}
	}
	return sum
}

func (r *reader) settleLength() error {
	leads, promised := int64(r.Leads), int64(r.Samples)
	held := (r.file.Size - int64(r.ECGOffset)) / (2 * leads)
	switch r.record.Length = held; {
	case promised == held:
	case promised == held*leads:
		r.warn(fmt.Sprintf("counts its %d samples over all %d leads rather than for one; each has %d", promised, leads, held))
	case held == 0:
		return fmt.Errorf("%s holds none of the %d samples that its header promises; copy it again", r.file.Path, promised)
	case promised > held:
		r.warn(fmt.Sprintf("may be cut short: it holds %d samples a lead, and its header promises %d", held, promised))
	default:
		r.warn(fmt.Sprintf("holds %d samples a lead, and its header announces only %d; all are shown", held, promised))
	}
	return nil
}

func parseDate(fields [3]int16) (time.Time, bool) {
	date, err := time.Parse("2 1 2006", fmt.Sprint(fields[0], fields[1], fields[2]))
	return date, err == nil
}

func (r *reader) readStart() {
	date, hasDate := parseDate(r.Recorded)
	clock, err := time.Parse("15 4 5", fmt.Sprint(r.Clock[0], r.Clock[1], r.Clock[2]))
	r.record.HasDate, r.record.HasClock = hasDate, err == nil && (hasDate || r.Clock != [3]int16{})
	r.record.Start = time.Date(date.Year(), date.Month(), date.Day(), clock.Hour(), clock.Minute(), clock.Second(), 0, time.UTC)
}

func field(data []byte) string {
	text, _, _ := bytes.Cut(data, []byte{0})
	return strings.Join(strings.FieldsFunc(infile.String(text), func(r rune) bool { return r <= ' ' }), " ")
}

func (r *reader) readComments(text []byte) {
	const longest = 2000
	add := func(name, value string) {
		if value = strings.TrimSpace(value); value != "" {
			r.record.Comments = append(r.record.Comments, name+": "+infile.Clip(value, longest))
		}
	}
	add("Name", field(r.FirstName[:])+" "+field(r.LastName[:]))
	add("ID", field(r.ID[:]))
	add("Sex", map[int16]string{1: "M", 2: "F"}[r.Sex])
	if born, ok := parseDate(r.Born); ok {
		add("Born", born.Format(time.DateOnly))
	}
	if r.Pacemaker > 0 {
		add("Pacemaker", "yes")
	}
	add("Recorder", field(r.Recorder[:]))
	add("Remarks", field(text))
}

func (r *reader) openLeads() {
	samples := &source{file: r.file}
	for i := range int64(r.Leads) {
		lead := signal.Lead{Name: fmt.Sprint("ECG", i+1), Units: signal.Millivolts, Rate: r.record.Rate, Samples: r.record.Length}
		if kind := int(r.Kinds[i]); kind > 0 && kind < len(leadNames) && leadNames[kind] != "" {
			lead.Name = leadNames[kind]
		}
		nanovolts := float64(r.Nanovolts[i])
		if lead.Uncalibrated = nanovolts <= 0; lead.Uncalibrated {
			nanovolts = assumedNanovolts
			r.warn(fmt.Sprintf("gives no resolution for %s, so it is uncalibrated; 5 µV is assumed", lead.Name))
		}
		lead.Step = nanovolts / 1e6
		r.record.Leads = append(r.record.Leads, lead)
		samples.leads = append(samples.leads, &packed.Signal{
			Digital: &packed.Channel{File: r.file, Encoding: packed.Little16, Offset: int64(r.ECGOffset), Frame: int64(r.Leads), First: i, Count: 1},
			Gain:    1e6 / nanovolts, Invalid: leadFault,
		})
	}
	r.record.Source = samples
}

type source struct {
	file  *infile.File
	leads []*packed.Signal
}

func (s *source) ReadSamples(lead int, start int64, dst []float64) error {
	return s.leads[lead].Read(start, dst)
}

func (s *source) Close() error { return s.file.Close() }
