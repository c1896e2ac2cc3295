package edf

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/limit"
	"ecgdesk/signal/internal/packed"
	"ecgdesk/signal/internal/units"
)

// notesRate is the time base, in Hz, of a file that holds only annotations.
const notesRate = 1000

// Open opens an EDF or BDF file without reading its samples; [ReadAnnotations]
// reads its annotations. An ECG lead that states no units gets ecgUnits, if any.
func Open(path, ecgUnits string) (*signal.Record, error) {
	file, err := infile.Open(path)
	if err != nil {
		return nil, err
	}
	record, err := open(file, ecgUnits)
	if err != nil || record.Source == nil {
		file.Release()
	}
	return record, err
}

func open(file *infile.File, ecgUnits string) (*signal.Record, error) {
	h, err := readHeader(file)
	if err != nil {
		return nil, err
	}
	t, err := h.readTimeline()
	if err != nil {
		return nil, err
	}
	seconds := h.trueEnd(t)
	if err := limit.CheckSeconds(file.Path, seconds); err != nil {
		return nil, err
	}
	record := &signal.Record{Name: infile.Stem(file.Path), Path: file.Path, Format: h.format(), Files: []string{file.Path}, Comments: h.comments()}
	if record.Start, record.HasClock, record.HasDate = h.start(); math.Abs(t.origin) < limit.Seconds {
		record.Start = record.Start.Add(time.Duration(math.Round(t.origin*1e6)) * time.Microsecond)
	}
	samples := &source{file: file}
	for _, c := range h.signals {
		lead, values, err := h.openSignal(c, ecgUnits)
		if err != nil {
			return nil, err
		}
		lead.Samples = int64(math.Round(seconds * lead.Rate))
		record.Leads = append(record.Leads, lead)
		samples.add(values, t, c.count, lead.Rate)
	}
	record.Rate = timeBase(record)
	record.Length = record.SampleAt(seconds)
	if len(t.stretches) > 1 {
		gaps := "one gap"
		if count := len(t.stretches) - 1; count > 1 {
			gaps = fmt.Sprint(count, " gaps")
		}
		h.warn(fmt.Sprintf("is discontinuous: %.6g s in %s were not recorded", t.seconds(h.duration)-float64(h.records)*h.duration, gaps))
	}
	if record.Warnings = h.warnings; len(h.signals) == 0 {
		record.SourceErr = fmt.Errorf("%s holds only annotations; open the recording, and give this file as its annotator", file.Path)
	} else {
		record.Source = samples
	}
	return record, nil
}

// trueEnd returns the recording's length without the filling of our last record.
func (h *header) trueEnd(t timeline) float64 {
	end := t.seconds(h.duration)
	if !h.ours() || len(h.notes) == 0 || h.records == 0 {
		return end
	}
	stated := end
	_ = h.eachAnnotation(h.records-1, h.records, func(a annotation) error { // An unreadable record fails when it is read.
		if seconds := a.onset - t.origin; a.text == endAnnotation && seconds >= end-h.duration && seconds < end {
			stated = seconds
		}
		return nil
	})
	return stated
}

func (h *header) comments() []string {
	var comments []string
	for i, prefix := range []string{patientComment, "Recording: "} {
		if field := h.fields[fieldPatient+i]; strings.Trim(strings.TrimPrefix(strings.TrimSuffix(field, equipment), "Startdate"), "X ") != "" {
			comments = append(comments, prefix+field)
		}
	}
	return comments
}

func timeBase(record *signal.Record) float64 {
	var fastest, fastestECG float64
	for _, lead := range record.Leads {
		fastest = max(fastest, lead.Rate)
	}
	for _, i := range record.ECGLeads() {
		fastestECG = max(fastestECG, record.Leads[i].Rate)
	}
	return cmp.Or(fastestECG, fastest, notesRate)
}

func (h *header) openSignal(c channel, ecgUnits string) (signal.Lead, *packed.Signal, error) {
	lead := signal.Lead{Name: c.fields[fieldLabel], Units: c.fields[fieldUnits]}
	// Rounding takes off the noise of dividing by a decimal duration.
	lead.Rate, _ = strconv.ParseFloat(strconv.FormatFloat(float64(c.count)/h.duration, 'g', 12, 64), 64)
	if err := limit.CheckRate(h.file.Path, lead.Rate); err != nil {
		return lead, nil, err
	}
	if lead.Units == "" && lead.IsECG() {
		if lead.Units = ecgUnits; ecgUnits == "" {
			lead.Uncalibrated = true
			h.warn(fmt.Sprintf("gives no units for %q, so it is uncalibrated; --units sets them", lead.Name))
		}
	}
	var ratio float64
	lead.Units, ratio = units.Normal(lead.Units)
	values := &packed.Signal{
		Digital: &packed.Channel{File: h.file, Encoding: h.encoding, Offset: h.offset, Frame: h.frame, First: c.first, Count: c.count},
		Gain:    ratio, Invalid: packed.NoInvalid,
	}
	bounds := c.bounds()
	const smallestRange = 1e-30
	if physical, digital := bounds[1]-bounds[0], bounds[3]-bounds[2]; math.Abs(physical) < smallestRange || math.Abs(digital) < 1 {
		lead.Uncalibrated = true
		h.warn(fmt.Sprintf("gives no usable range for %q, so it is uncalibrated; its stored numbers are shown", lead.Name))
	} else {
		values.Gain, values.Baseline = ratio*digital/physical, bounds[2]-bounds[0]*digital/physical
	}
	if whole := math.Round(values.Baseline); math.Abs(values.Baseline-whole) < 1e-6 {
		values.Baseline = whole
	}
	if c.fields[fieldTransducer] == invalidNotice {
		values.Invalid = int64(bounds[2])
	}
	lead.Step = 1 / math.Abs(values.Gain)
	return lead, values, nil
}

// bounds returns the physical and then the digital minimum and maximum, or
// zeros if any of them is no number.
func (c channel) bounds() (bounds [4]float64) {
	for i := range bounds {
		var ok bool
		if bounds[i], ok = parseNumber(c.fields[fieldPhysicalMin+i]); !ok {
			return [4]float64{}
		}
	}
	return bounds
}

type source struct {
	file    *infile.File
	signals []*packed.Signal
	runs    [][]packed.Run
	// runsByCount lets the leads of one rate share their runs.
	runsByCount map[int64][]packed.Run
}

func (s *source) add(values *packed.Signal, t timeline, count int64, rate float64) {
	if s.runsByCount == nil {
		s.runsByCount = map[int64][]packed.Run{}
	}
	if s.runsByCount[count] == nil {
		s.runsByCount[count] = t.runs(count, rate)
	}
	s.signals, s.runs = append(s.signals, values), append(s.runs, s.runsByCount[count])
}

func (s *source) ReadSamples(lead int, start int64, dst []float64) error {
	return packed.ReadRuns(s.runs[lead], start, dst, s.signals[lead].Read)
}

func (s *source) Close() error { return s.file.Close() }
