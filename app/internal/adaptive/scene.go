package adaptive

import (
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/template"
	"ecgdesk/signal"
)

const (
	// blockBeats is about how many beats are judged together: half an hour, which
	// is long enough to know a patient's shapes and short enough to follow them.
	blockBeats = 2400
	// blockMargin is how many beats to either side of a block serve as context.
	blockMargin = 48
	// tStart is the index in a wave at which the ST segment and T wave are cut.
	tStart = template.Centre + 10
)

// block is the beats from first up to end.
type block struct{ first, end int }

func blocks(beats int) []block {
	count := (beats + blockBeats/2) / blockBeats
	all := make([]block, max(count, min(1, beats)))
	for i := range all {
		all[i] = block{i * beats / len(all), (i + 1) * beats / len(all)}
	}
	return all
}

// scene is one block with everything that is measured on it. It reuses its
// memory from block to block.
type scene struct {
	reader template.Reader
	*template.Set
	record      *signal.Record
	recordLeads []int
	// offset is the index in the record of the scene's first beat.
	offset int
	rhythm rhythm
	beats  []beat
	groups []group
	// pWeights make the P-wave noise of each lead count as 1.
	pWeights template.PerLead
	// view is what follows from the present beliefs.
	view    view
	hearing hearing
}

// beat is what is measured once on a beat.
type beat struct {
	outline  template.Outline
	p, t     template.Shape
	pWeights template.PerLead
	// pLikeBefore is the correlation of the P wave with the one before.
	pLikeBefore float32
	// qrsFromBefore is the distance of the QRS complex from the one before.
	qrsFromBefore float32
	// tResidual is how far the T wave lies from its group's, as it does when an
	// early P wave falls on it.
	tResidual float32
	// roughness is the muscle noise beside the complex.
	roughness float32
	// afterDropped is set when a blocked P wave lies in the interval before the
	// beat, which then does not count.
	afterDropped bool
	// blockCycle is half the nearest such interval, or 0 if none is near.
	blockCycle float32
}

// group is what is measured once on a group of like beats.
type group struct {
	outline template.Outline
	p, t    template.Shape
	// pStart is the index in a wave at which the members' P waves are cut.
	pStart int
	// tail is the course of the wave after the QRS complex, without the next P wave.
	tail [template.MaxLeads][template.WaveLength - template.Centre]float32
	// pCoherence is the share of the members' P-wave energy that they have in common.
	pCoherence mean
	// discordance is near 1 when the T wave points away from the QRS complex.
	discordance float32

	overNext, overMedian, afterOwn, noise, distance mean
}

// mean is a weighted mean that leaves out unknown values.
type mean struct{ sum, weight float32 }

func (m *mean) add(value float32) { m.weigh(value, 1) }

func (m *mean) weigh(value, weight float32) {
	if known(value) {
		m.sum += value * weight
		m.weight += weight
	}
}

// value is NaN for a mean of nothing.
func (m mean) value() float32 { return m.sum / m.weight }

func (m mean) or(fallback float32) float32 {
	if m.weight > 0 {
		return m.value()
	}
	return fallback
}

func clamp(x, low, high float32) float32 {
	switch {
	case x < low:
		return low
	case x > high:
		return high
	}
	return x
}

// cleared returns a slice of zero values in the memory of buffer.
func cleared[T any](buffer []T, size int) []T {
	if size > cap(buffer) {
		return make([]T, size, size+size/16) // The next size will be alike.
	}
	clear(buffer[:size])
	return buffer[:size]
}

// load reads and measures a block.
func (s *scene) load(input method.Input, b block) error {
	s.offset = max(0, b.first-blockMargin)
	samples := input.Beats[s.offset:min(len(input.Beats), b.end+blockMargin)]
	leads, err := template.ChooseLeads(input.Record, input.Leads, input.Lead, samples)
	if err != nil {
		return err
	}
	if s.Set, err = s.reader.Read(input.Record, leads, samples); err != nil {
		return err
	}
	s.record, s.recordLeads = input.Record, leads
	intervals := s.intervals(input, samples)
	s.measure(intervals)
	if dropped := s.findDroppedBeats(); len(dropped) > 0 {
		for _, i := range dropped {
			intervals[i] = unknown
		}
		s.measure(intervals)
		s.noteDroppedBeats(dropped)
	}
	return nil
}

func (s *scene) measure(intervals []float32) {
	s.rhythm.set(intervals)
	s.beats, s.groups = cleared(s.beats, len(s.Beats)), cleared(s.groups, len(s.Groups))
	s.measureGroups()
	s.measureBeats()
	s.measurePWaves()
}

func (s *scene) intervals(input method.Input, samples []int64) []float32 {
	const shortest = 0.05
	intervals := make([]float32, len(samples))
	for i := range intervals {
		intervals[i] = unknown
		if i == 0 {
			continue
		}
		if between := (signal.Span{Start: samples[i-1], End: samples[i]}); !between.Overlaps(input.Unreadable) && !between.Overlaps(input.Flutter) {
			intervals[i] = max(shortest, float32(s.Beats[i].Seconds-s.Beats[i-1].Seconds))
		}
	}
	return intervals
}

func (s *scene) measureGroups() {
	for g := range s.groups {
		shape, group := &s.Groups[g], &s.groups[g]
		group.outline = template.Measure(&shape.Waves, &shape.QRS, &shape.Weights, s.Leads)
		s.cutT(&group.t, &shape.Waves)
		group.discordance = s.discordance(shape)
	}
	for i := range s.Beats {
		beat := &s.Beats[i]
		group, rr := &s.groups[beat.Group], s.rhythm.at(i)
		group.overNext.add(clamp(2*rr/(rr+s.rhythm.at(i+1)), 0.5, 1.5))
		group.overMedian.add(clamp(rr/s.rhythm.around[i/stride].median, 0.4, 1.6))
		group.noise.add(beat.Weights.Dot(&beat.Noise))
		group.distance.add(beat.Distance)
		if i > 0 {
			group.afterOwn.add(oneIf(s.Beats[i-1].Group == beat.Group))
		}
	}
}

func oneIf(condition bool) float32 {
	if condition {
		return 1
	}
	return 0
}

func (s *scene) cutT(t *template.Shape, waves *[template.MaxLeads]template.Wave) {
	for lead := range s.Leads {
		t.Leads[lead].Cut(waves[lead][tStart:])
	}
	t.Finish(1, s.Leads)
}

// discordance multiplies the mean level of the QRS complex with that of the ST
// segment and T wave, both from the level before the complex.
func (s *scene) discordance(shape *template.Group) float32 {
	var product float32
	for lead := range s.Leads {
		level := func(from, to int) (sum float32) {
			for _, value := range shape.Waves[lead][template.Centre+from : template.Centre+to] {
				sum += value
			}
			return sum / float32(to-from)
		}
		base := level(-16, -11)
		product -= shape.Weights[lead] * (level(-7, 8) - base) * (level(16, 36) - base)
	}
	return template.VectorLength * product / (shape.Weights.Dot(&shape.QRS.Energy) + tiny)
}

func (s *scene) measureBeats() {
	for i := range s.Beats {
		shape, beat := &s.Beats[i], &s.beats[i]
		beat.outline = template.Measure(&shape.Waves, &shape.QRS, &shape.Weights, s.Leads)
		s.cutT(&beat.t, &shape.Waves)
		beat.tResidual = beat.t.Match(&s.groups[shape.Group].t, &shape.Weights, s.Leads).Residual()
		beat.qrsFromBefore = unknown
		if i > 0 {
			beat.qrsFromBefore = shape.QRS.Match(&s.Beats[i-1].QRS, &shape.Weights, s.Leads).Distance()
		}
		for lead := range s.Leads {
			wave := &shape.Waves[lead]
			beat.roughness += shape.Weights[lead] * (slopeEnergy(wave[template.Centre-28:template.Centre-14]) + slopeEnergy(wave[template.Centre+16:template.Centre+30]))
		}
	}
}

func slopeEnergy(samples []float32) (energy float32) {
	for i, value := range samples[1:] {
		energy += (value - samples[i]) * (value - samples[i])
	}
	return energy
}
