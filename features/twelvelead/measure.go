package twelvelead

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/filter"
	"ecgdesk/signal/qrs"
	"ecgdesk/signal/waves"
)

const (
	// Seconds is the length of a resting ECG, and the most that is measured.
	Seconds = 10
	// Rate is that of the median beats, in Hz.
	Rate = 500
	// MedianStart is the time of a median beat's first sample, in ms from the
	// main peak of its QRS.
	MedianStart = -600
	// MedianEnd is that of its last.
	MedianEnd = 800

	// slowest is the lowest sampling rate that can be measured, in Hz.
	slowest = 50
	perMs   = Rate / 1000.0
)

// ECG is a measured stretch of a record. It does not change once made.
type ECG struct {
	// From and To are the stretch, in seconds of the record.
	From, To float64
	Patient  Patient
	// Leads are in the order of [Complete].
	Leads  []Lead
	Beats  []Beat
	Rhythm Rhythm
	Bounds Bounds
	// PR, QRS and QT, and QT corrected by Bazett and by Fridericia, are in ms.
	PR, QRS, QT, QTcBazett, QTcFridericia float64
	Axes                                  Axes
	// Unreadable and Flutter are the seconds in which no lead could be read, and
	// of possible ventricular flutter or fibrillation.
	Unreadable, Flutter float64
	// LimbsDisagree is set when the recorded limb leads break Einthoven's law, so
	// that their gains or names are wrong.
	LimbsDisagree bool
}

// Lead is one lead's median beat and what is measured on it.
type Lead struct {
	// Name is a standard lead's usual name, and Recorded the one in the file, if any.
	Name, Recorded string
	// Standard is the lead's number, from [I] to [V6], or -1 for any other lead.
	Standard int
	// Derived is set for a limb lead that was computed from two others.
	Derived bool
	// Uncalibrated is set when the lead's heights are not known to be in mV.
	Uncalibrated bool
	// Median is in mV from MedianStart to MedianEnd, at Rate. It is nil where the
	// lead is flat or invalid, or there are no beats.
	Median []float64
	Shape
}

// Beat is one heartbeat, with its waves in the order of [ECG.Leads].
type Beat struct {
	waves.Beat
	// Time is that of the main peak, in seconds of the record.
	Time float64
	// Usual is set for a beat of the shape that the median beats are made of.
	Usual bool
	// Paced is set when a pacing spike comes before the QRS.
	Paced bool
}

// Axes are directions in the frontal plane, in degrees from −180 to 180.
type Axes struct {
	QRS, T, P, QRST, J float64
}

// Measure measures up to ten seconds of a record, from a time in seconds. A
// stretch that would pass the record's end starts earlier. It reads nothing of
// the record but its samples and the names of its leads.
func Measure(ctx context.Context, record *signal.Record, from float64, patient Patient) (*ECG, error) {
	if err := record.CheckSamples(); err != nil {
		return nil, err
	}
	if !(from == 0 || from > 0 && from < record.Seconds()) {
		return nil, fmt.Errorf("there is nothing at %g s, since the record lasts %g s; choose an earlier time", from, record.Seconds())
	}
	from = math.Floor(max(0, min(from, record.Seconds()-Seconds))*Rate+1e-6) / Rate
	e := &ECG{From: from, To: min(from+Seconds, record.Seconds()), Patient: patient}
	s, err := e.read(record)
	if err != nil {
		return nil, err
	}
	if err := e.findBeats(ctx, s); err != nil {
		return nil, err
	}
	s.removeHum()
	usual := s.usualBeats(e.Beats)
	s.removeDrift(usual, e.Beats)
	for l := range e.Leads {
		e.Leads[l].Median = s.medianBeat(l, usual, e.Beats)
	}
	e.Bounds = s.medianBounds(usual, e.Beats).tightened(e.Leads)
	e.Rhythm = s.rhythm(e, usual)
	e.LimbsDisagree = e.limbsDisagree()
	for i := range e.Beats {
		e.Beats[i].delay(from)
	}
	e.measureMedians()
	return e, nil
}

// strip is the stretch being measured, at Rate. Its times count from its start.
type strip struct {
	leads [][]float64
	// recorded is the lowest of the leads' own rates.
	recorded float64
	// blind are the spans in which beats cannot be seen.
	blind []signal.Span
}

func (e *ECG) read(record *signal.Record) (*strip, error) {
	layout := newLayout(record)
	if len(layout.leads) == 0 {
		return nil, errors.New("the record has no ECG lead to measure")
	}
	view, s := layout.view(), &strip{recorded: Rate}
	for l, lead := range layout.leads {
		own := view.Leads[l]
		if !(own.Rate >= slowest) {
			return nil, fmt.Errorf("%s is sampled at %g Hz, and measuring takes %d Hz or more; check the recording's rate", lead.name, own.Rate, slowest)
		}
		samples := make([]float64, int(math.Round((e.To-e.From)*Rate)))
		if err := filter.ReadAt(view, l, Rate, int64(math.Round(e.From*Rate)), samples); err != nil {
			return nil, err
		}
		s.leads, s.recorded = append(s.leads, samples), min(s.recorded, own.Rate)
		recorded := lead.name
		if len(lead.terms) == 1 && lead.terms[0].weight == 1 {
			recorded = record.LeadName(lead.terms[0].lead)
		}
		e.Leads = append(e.Leads, Lead{
			Name: lead.name, Recorded: recorded, Standard: lead.standard, Derived: len(lead.terms) > 1,
			Uncalibrated: own.Uncalibrated || own.Units != signal.Millivolts,
		})
	}
	return s, nil
}

func (e *ECG) findBeats(ctx context.Context, s *strip) error {
	var names []string
	var all, independent []int
	for l, lead := range e.Leads {
		names, all = append(names, lead.Name), append(all, l)
		if !lead.Derived {
			independent = append(independent, l)
		}
	}
	record := signal.FromSamples(Rate, names, s.leads...)
	detection, err := qrs.MultiLead(ctx, record, independent, nil)
	if err != nil {
		return err
	}
	e.Unreadable = record.SecondsAt(signal.TotalLength(detection.Unreadable))
	e.Flutter = record.SecondsAt(signal.TotalLength(detection.Flutter))
	s.blind = slices.Concat(detection.Unreadable, detection.Flutter)
	found, err := waves.Delineate(ctx, record, all, detection.Beats, nil)
	for i, beat := range found {
		e.Beats = append(e.Beats, Beat{Beat: beat, Time: record.SecondsAt(detection.Beats[i]), Paced: s.paced(beat.QRS)})
	}
	return err
}

// delay turns times of the strip into times of the record.
func (b *Beat) delay(seconds float64) {
	move := func(c *waves.Complex) {
		for _, wave := range []*waves.Wave{&c.P, &c.QRS, &c.T} {
			if wave.Found() {
				*wave = waves.Wave{Onset: wave.Onset + seconds, Peak: wave.Peak + seconds, End: wave.End + seconds}
			}
		}
	}
	b.Time += seconds
	move(&b.Complex)
	for l := range b.Leads {
		move(&b.Leads[l])
	}
}

// Standard returns a standard lead, and whether it has a median beat. If not,
// all its measurements are NaN.
func (e *ECG) Standard(number int) (Lead, bool) {
	for _, lead := range e.Leads {
		if lead.Standard == number {
			return lead, lead.Median != nil
		}
	}
	return Lead{Name: LeadName(number), Standard: number, Shape: unmeasured()}, false
}

// Corrected returns the ECG as measured between other bounds, for another patient.
func (e *ECG) Corrected(bounds Bounds, patient Patient) (*ECG, error) {
	if err := bounds.Check(); err != nil {
		return nil, err
	}
	corrected := *e
	corrected.Bounds, corrected.Patient, corrected.Leads = bounds, patient, slices.Clone(e.Leads)
	corrected.measureMedians()
	return &corrected, nil
}

func (e *ECG) measureMedians() {
	b, nan := e.Bounds, math.NaN()
	e.PR, e.QRS, e.QT = nan, nan, nan
	if b.QRS.Found() {
		e.QRS = b.QRS.Length()
	}
	if b.P.Found() {
		e.PR = b.QRS.Onset - b.P.Onset
	}
	if b.T.Found() {
		e.QT = b.T.End - b.QRS.Onset
	}
	e.QTcBazett, e.QTcFridericia = correctedQT(e.QT, e.Rhythm.HeartRate)
	for l := range e.Leads {
		e.Leads[l].Shape = measureShape(e.Leads[l].Median, b)
	}
	// An axis needs an area of some µV·s, or a J point off the baseline.
	const leastArea, leastJ = 0.3, 0.05
	e.Axes = Axes{
		QRS:  e.axis(leastArea, func(s Shape) float64 { return s.areaQRS }),
		T:    e.axis(leastArea, func(s Shape) float64 { return s.areaT }),
		P:    e.axis(leastArea, func(s Shape) float64 { return s.areaP }),
		QRST: e.axis(leastArea, func(s Shape) float64 { return s.areaQRS + s.areaT }),
		J:    e.axis(leastJ, func(s Shape) float64 { return s.J }),
	}
}

func correctedQT(qt, heartRate float64) (bazett, fridericia float64) {
	if !(heartRate > 0) {
		return math.NaN(), math.NaN()
	}
	interval := 60 / heartRate
	return qt / math.Sqrt(interval), qt / math.Cbrt(interval)
}

func (e *ECG) axis(least float64, value func(Shape) float64) float64 {
	var values [V1]float64
	for number := range values {
		lead, _ := e.Standard(number)
		values[number] = value(lead.Shape)
	}
	if degrees, length := frontalAxis(values); length >= least {
		return degrees
	}
	return math.NaN()
}

func (e *ECG) limbsDisagree() bool {
	const tolerance = 0.15
	one, okOne := e.Standard(I)
	two, okTwo := e.Standard(II)
	var residue, total float64
	for number := III; number < V1 && okOne && okTwo; number++ {
		lead, _ := e.Standard(number)
		for i, value := range lead.Median {
			miss := value - limbMix[number][0]*one.Median[i] - limbMix[number][1]*two.Median[i]
			residue, total = residue+miss*miss, total+value*value
		}
	}
	// Medians do not add up exactly, least of all in noise.
	const noise = 0.03 * 0.03 * medianSamples * (V1 - III)
	return residue > tolerance*tolerance*total+noise
}
