// Package template cuts a run of beats out of a record, aligns them, and groups
// them by the shape of their QRS complexes.
//
// What it returns does not depend on the recorder: waves are at [Rate], limited
// to about 0.7-25 Hz, and scaled so that each lead's typical QRS complex has an
// energy of 1. Each beat carries a weight for each lead, by that lead's signal
// to noise ratio over the neighbouring beats, so a lead that is noisy or comes
// off stops counting for as long as it does.
package template

import (
	"slices"

	"ecgdesk/signal"
)

const (
	// Rate is the sampling rate of every wave, in Hz.
	Rate = 120
	// MaxLeads is the most leads that are read. [ChooseLeads] picks them.
	MaxLeads = 3
	// Centre is the index in a [Wave] of the middle of the QRS complex.
	Centre = 48
	// WaveLength makes a wave run from 400 ms before that to 533 ms after.
	WaveLength = 112
	// QRSStart is the index in a wave at which the QRS vector starts.
	QRSStart = Centre - 15
	// LongestGap is the most seconds between two beats that are sure to be read whole.
	LongestGap = 2.0*runMargin/Rate - 0.3
)

// Wave is one beat on one lead.
type Wave [WaveLength]float32

// Beat is one aligned beat.
type Beat struct {
	// Seconds is the time of the wave's centre.
	Seconds float64
	Waves   [MaxLeads]Wave
	QRS     Shape
	// Weights says how far each lead can be trusted here. They sum to 1.
	Weights PerLead
	// Noise is the residual to expect between like QRS complexes here.
	Noise PerLead
	// Group is an index into [Set.Groups], and Distance is how far the beat lies
	// from that group's mean.
	Group    int
	Distance float32
}

// Set is a run of beats with their groups.
type Set struct {
	Leads int
	// Millivolts is the size of one unit of each lead's waves.
	Millivolts PerLead
	Beats      []Beat
	Groups     []Group
}

// Reader reads sets. It reuses its memory, so a set lasts until the next read.
// The zero value is ready.
type Reader struct {
	// KeepDetached leaves a lead of mere noise as it is, in place of making it flat.
	KeepDetached bool

	set    Set
	traces [MaxLeads][]float32
	// places holds where each beat's centre lies in the traces.
	places  []float64
	native  []float64
	scratch []float32
}

// Read returns the beats at the given samples, which are in order, on at most
// [MaxLeads] leads. It is meant for a few thousand beats at a time.
func (r *Reader) Read(record *signal.Record, leads []int, samples []int64) (*Set, error) {
	if err := r.readComplexes(record, leads, samples); err != nil {
		return nil, err
	}
	set := &r.set
	for i, shift := range set.findGroups() {
		r.move(i, float64(shift))
		beat := &set.Beats[i]
		for lead := range set.Leads {
			interpolate(beat.Waves[lead][:], r.traces[lead], r.places[i]-Centre, 1/set.Millivolts[lead])
			beat.QRS.Leads[lead].Cut(beat.Waves[lead][QRSStart:])
		}
		beat.QRS.Finish(1, set.Leads)
	}
	set.settleGroups()
	return set, nil
}

// Around fills dst with a lead as a beat's wave would show it from index start on.
// That may lie before the wave, back to the beat before if it is within [LongestGap].
func (r *Reader) Around(beat, lead, start int, dst []float32) {
	interpolate(dst, r.traces[lead], r.places[beat]+float64(start-Centre), 1/r.set.Millivolts[lead])
}

// readComplexes fills in each beat's time, QRS shape, noise and weights.
func (r *Reader) readComplexes(record *signal.Record, leads []int, samples []int64) error {
	set := &r.set
	*set = Set{Leads: min(len(leads), MaxLeads), Beats: resize(set.Beats, len(samples)), Groups: set.Groups[:0]}
	r.places = resize(r.places, len(samples))
	runs, total := layOut(record, samples, r.places)
	if err := r.readTraces(record, leads[:set.Leads], runs, total); err != nil {
		return err
	}
	r.cutComplexes(record, samples)
	if !r.KeepDetached && r.silenceDetached() {
		layOut(record, samples, r.places)
		r.cutComplexes(record, samples)
	}
	r.weighLeads()
	return nil
}

func (r *Reader) cutComplexes(record *signal.Record, samples []int64) {
	set, levels := &r.set, r.slopeLevels()
	for i, sample := range samples {
		beat := &set.Beats[i]
		beat.Seconds, beat.QRS.Energy, beat.Weights, beat.Noise = record.SecondsAt(sample), PerLead{}, PerLead{}, PerLead{}
		r.move(i, r.centreOfSlopes(r.places[i], r.slopeWeights(i, &levels))-r.places[i])
		for lead := range set.Leads {
			var qrs Vector
			interpolate(qrs[:], r.traces[lead], r.places[i]-(Centre-QRSStart), 1)
			beat.QRS.Leads[lead].Cut(qrs[:])
		}
		beat.QRS.Finish(1, set.Leads)
	}
	for lead := range set.Leads {
		r.scale(lead)
	}
}

func (r *Reader) move(beat int, shift float64) {
	r.places[beat] += shift
	r.set.Beats[beat].Seconds += shift / Rate
}

// scale brings a lead's typical QRS energy to 1.
func (r *Reader) scale(lead int) {
	beats := r.set.Beats
	typical := r.typical(func(i int) float32 { return beats[i].QRS.Energy[lead] })
	r.set.Millivolts[lead] = Sqrt(typical)
	for i := range beats {
		beats[i].QRS.Leads[lead].Scale(1 / r.set.Millivolts[lead])
		beats[i].QRS.Energy[lead] /= typical
	}
}

// typical returns the median of an energy over a sample of the beats, or more if
// the lead is flat for most of them. It is never 0.
func (r *Reader) typical(energy func(beat int) float32) float32 {
	const sampleSize, flat = 200, 1e-13
	values := r.scratch[:0]
	for i := 0; i < len(r.places); i += len(r.places)/sampleSize | 1 {
		values = append(values, energy(i))
	}
	if r.scratch = values; len(values) == 0 {
		return 1
	}
	slices.Sort(values)
	if typical := max(values[len(values)/2], values[len(values)*9/10]/50); typical > flat {
		return typical
	}
	return 1
}
