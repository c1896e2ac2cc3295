// Package synth makes synthetic ECG with its own reference labels, for the
// demo and for tests.
//
// The heart is a dipole. Each wave of a beat is a bell curve, with its own
// rise and fall, along one direction in the chest, and a lead sees the part of
// it that lies along the lead's axis. The limb leads therefore obey
// Einthoven's law, and the chest leads show the usual growth of R.
package synth

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"ecgdesk/signal"
)

// Config describes a recording. Its zero value is a clean minute of sinus
// rhythm at 72 a minute, on MLII and V1 at 360 Hz.
type Config struct {
	// Seed decides everything random. Equal configs give equal records.
	Seed    uint64
	Seconds float64
	Rate    float64
	// Leads are standard names. Any other name gets an axis by its place.
	Leads []string
	// HeartRate is the mean sinus rate, in beats a minute.
	HeartRate float64
	// Pattern has one letter a beat, and repeats: N normal, S early atrial,
	// V early ventricular, F fusion, / paced with a spike, L conducted with a
	// bundle branch block, x a P wave that is not conducted, with its mark and
	// its peak where the QRS would have been.
	Pattern string

	// AF are stretches of atrial fibrillation.
	AF []Interval
	// Pauses are stretches of quiet baseline.
	Pauses []Interval
	// Flutter are stretches of ventricular flutter, near 270 a minute.
	Flutter []Interval

	// TallT makes the T waves narrow and taller than R.
	TallT bool
	// Wander is the height of the baseline's drift, in mV.
	Wander float64
	// Noise is the standard deviation of white noise, in mV.
	Noise float64
	// Hum is the height of mains hum in mV, and Mains its frequency, by
	// default 50 Hz.
	Hum, Mains float64
}

// Interval is a stretch of time, in seconds.
type Interval struct {
	From, To float64
}

func within(intervals []Interval, seconds float64) bool {
	return slices.ContainsFunc(intervals, func(i Interval) bool { return i.From <= seconds && seconds < i.To })
}

// TwelveLeads returns the names of the standard leads, in their usual order.
func TwelveLeads() []string {
	return []string{"I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6"}
}

// Generate returns a record in memory, with its reference labels in Marks.
func Generate(config Config) *signal.Record {
	config = config.withDefaults()
	leads, marks := Samples(config)
	record := signal.FromSamples(config.Rate, config.Leads, leads...)
	record.Name, record.Format, record.Synthetic = "synthetic", "Synthetic", true
	record.Marks = marks
	return record
}

// Samples returns the leads and labels that [Generate] makes a record of, for
// a test that damages them first.
func Samples(config Config) ([][]float64, []signal.Annotation) {
	config = config.withDefaults()
	random := rand.New(rand.NewPCG(config.Seed, 0))
	paper := newCanvas(config)
	beats := schedule(config, random)
	for _, beat := range beats {
		paper.drawBeat(beat, config.TallT, random)
	}
	for _, interval := range config.AF {
		paper.drawOscillation(interval, fibrillatoryWaves)
	}
	for _, interval := range config.Flutter {
		paper.drawOscillation(interval, flutterWaves)
	}
	paper.addInterference(config, random)
	return paper.leads, reference(config, beats)
}

func (c Config) withDefaults() Config {
	c.Seconds = positiveOr(c.Seconds, 60)
	c.Rate = positiveOr(c.Rate, 360)
	c.HeartRate = positiveOr(c.HeartRate, 72)
	c.Mains = positiveOr(c.Mains, 50)
	c.Pattern = cmp.Or(c.Pattern, "N")
	if len(c.Leads) == 0 {
		c.Leads = []string{"MLII", "V1"}
	}
	return c
}

func positiveOr(value, fallback float64) float64 {
	if value > 0 {
		return value
	}
	return fallback
}

func (c Config) sampleAt(seconds float64) int64 { return int64(math.Round(seconds * c.Rate)) }

func reference(config Config, beats []beat) []signal.Annotation {
	var marks []signal.Annotation
	last := config.sampleAt(config.Seconds) - 1
	at := func(seconds float64) int64 { return max(0, min(last, config.sampleAt(seconds))) }
	for _, interval := range config.AF {
		marks = append(marks,
			signal.Annotation{Sample: at(interval.From), Code: signal.CodeRhythm, Note: "(AFIB"},
			signal.Annotation{Sample: at(interval.To), Code: signal.CodeRhythm, Note: "(N"})
	}
	for _, interval := range config.Flutter {
		marks = append(marks, signal.Span{Start: at(interval.From), End: at(interval.To)}.FlutterMarks()...)
	}
	for _, beat := range beats {
		code, _ := signal.ParseCode(string(beat.symbol))
		marks = append(marks, signal.Annotation{Sample: at(beat.time), Code: code})
	}
	signal.SortMarks(marks)
	return marks
}
