// Package scene makes the short labelled recordings on which the multi-lead
// detector trains: pieces of real records, as they are and damaged in the ways
// that recorders and patients damage them.
package scene

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal"
	"ecgdesk/signal/filter"
	"ecgdesk/signal/synth"
)

// Scene is a recording in memory with its reference.
type Scene struct {
	Rate  float64
	Leads [][]float64
	Beats []signal.Beat
	// Unscored are the stretches in which no answer is right or wrong.
	Unscored []signal.Span
}

// Record returns the scene's samples as a record.
func (s *Scene) Record() *signal.Record { return signal.FromSamples(s.Rate, nil, s.Leads...) }

func (s *Scene) length() int { return len(s.Leads[0]) }

func (s *Scene) samples(seconds float64) int { return int(math.Round(seconds * s.Rate)) }

// Cut returns a piece of some leads of a record whose reference is in Marks.
func Cut(record *signal.Record, leads []int, span signal.Span) (*Scene, error) {
	s := &Scene{Rate: record.Rate}
	span.End = min(span.End, record.Length)
	for _, lead := range leads {
		samples := make([]float64, span.End-span.Start)
		if err := record.Read(lead, span.Start, samples); err != nil {
			return nil, err
		}
		filter.FillGaps(samples)
		s.Leads = append(s.Leads, samples)
	}
	for _, beat := range signal.Beats(record.Marks) {
		if span.Contains(beat.Sample) {
			s.Beats = append(s.Beats, signal.Beat{Sample: beat.Sample - span.Start, Class: beat.Class})
		}
	}
	for _, flutter := range signal.FlutterSpans(record.Marks, record.Length) {
		s.Unscored = append(s.Unscored, signal.Span{Start: flutter.Start - span.Start, End: flutter.End - span.Start})
	}
	return s, nil
}

// Maker draws random scenes.
type Maker struct {
	// Records have two leads, and their reference in Marks.
	Records []*signal.Record
	// Ectopics lists the ventricular beats of each record that has some.
	Ectopics []Ectopics
	// Wander and Muscle are recorded noise at 360 Hz.
	Wander, Muscle [][]float64
}

// dice is a seeded source of the choices that make one scene.
type dice struct {
	*rand.Rand
}

func (d dice) chance(share float64) bool { return d.Float64() < share }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// scale is spread evenly on a logarithmic axis.
func (d dice) scale(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func (d dice) sign() float64 { return float64(2*d.IntN(2) - 1) }

// Make returns the damaged scene that belongs to a seed.
func (m Maker) Make(seed uint64) (*Scene, error) {
	d := dice{rand.New(rand.NewPCG(seed, 7))}
	seconds := 100.0
	if d.chance(0.3) {
		seconds = d.between(2, 12)
	}
	s, err := m.base(d, seconds)
	if err != nil {
		return nil, err
	}
	s.mixLeads(d)
	redrawn := d.chance(0.2)
	if redrawn {
		s.redraw(d)
	}
	w := &workshop{Scene: s, dice: d, maker: m, heights: s.heights(), redrawn: redrawn}
	for _, damage := range []struct {
		share float64
		apply func()
	}{
		{0.15, w.sharpen}, {0.35, w.graft}, {0.12, w.raiseT}, {0.06, w.raiseP}, {0.2, w.pause}, {0.08, w.pace}, {0.12, w.changeGain},
		{0.7, w.addNoise}, {0.1, w.addHum}, {0.12, w.addPops}, {0.15, w.loseLeads}, {0.12, w.dropOut}, {0.1, w.narrowBand},
	} {
		if d.chance(damage.share) {
			damage.apply()
		}
	}
	return s, nil
}

func (m Maker) base(d dice, seconds float64) (*Scene, error) {
	if d.chance(0.07) {
		return synthetic(d, seconds)
	}
	record := m.Records[d.IntN(len(m.Records))]
	length := record.SampleAt(seconds)
	start := d.Int64N(record.Length - length)
	s, err := Cut(record, []int{0, 1}, signal.Span{Start: start, End: start + length})
	if err != nil {
		return nil, err
	}
	// Another rate makes a faster heart with narrower waves, or the reverse.
	speed := d.scale(0.75, 1.45)
	for i := 1; i < len(s.Beats); i++ {
		speed = min(speed, max(1, record.SecondsAt(s.Beats[i].Sample-s.Beats[i-1].Sample)/0.25))
	}
	s.Rate *= speed
	return s, nil
}

func synthetic(d dice, seconds float64) (*Scene, error) {
	names := synth.TwelveLeads()
	patterns := []string{"N", "N", "N", "L", "/", "NV", "NNVNS", "NNNNVVVVVV", "Nx", "NNNNNNNNNNNNNNNNNNNN" + strings.Repeat("x", 50),
		"NNN//F"}
	config := synth.Config{
		Seed: d.Uint64(), Seconds: seconds, Rate: d.scale(100, 600), HeartRate: d.scale(24, 250),
		Leads:   []string{names[d.IntN(len(names))], names[d.IntN(len(names))]},
		Pattern: patterns[d.IntN(len(patterns))], TallT: d.chance(0.2),
	}
	if config.HeartRate > 150 {
		config.Pattern, config.TallT = patterns[d.IntN(4)], false
	}
	if d.chance(0.7) {
		config.Noise = d.scale(0.002, 0.03)
	}
	record := synth.Generate(config)
	return Cut(record, []int{0, 1}, signal.Span{End: record.Length})
}

// mixLeads leaves one lead, both, or adds others that lie between them.
func (s *Scene) mixLeads(d dice) {
	first, second := s.Leads[0], s.Leads[1]
	count := [...]int{1, 1, 1, 2, 2, 2, 2, 2, 3, 6}[d.IntN(10)]
	d.Shuffle(2, func(i, j int) { s.Leads[i], s.Leads[j] = s.Leads[j], s.Leads[i] })
	for len(s.Leads) < count+1 {
		sine, cosine := math.Sincos(d.between(0, math.Pi))
		mixed := floats.ScaleTo(make([]float64, len(first)), sine, first)
		floats.AddScaled(mixed, cosine, second)
		s.Leads = append(s.Leads, mixed)
	}
	if d.chance(0.3) {
		slices.Reverse(s.Leads)
	}
	s.Leads = s.Leads[:count]
}

// heights returns each lead's median QRS height, from lowest to highest.
func (s *Scene) heights() []float64 {
	heights := make([]float64, len(s.Leads))
	for lead, samples := range s.Leads {
		var each []float64
		for _, beat := range s.Beats {
			qrs := samples[max(0, int(beat.Sample)-s.samples(0.06)):min(len(samples), int(beat.Sample)+s.samples(0.06))]
			each = append(each, floats.Max(qrs)-floats.Min(qrs))
		}
		slices.Sort(each)
		if heights[lead] = 1; len(each) > 0 {
			heights[lead] = each[len(each)/2]
		}
	}
	return heights
}
