package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal"
	"ecgdesk/signal/filter"
)

const noiseRate = 360

// changeGain makes the leads larger or smaller for a while, as a turn in bed does.
func (w *workshop) changeGain() {
	from, to := w.stretch(3, 100)
	gain := w.scale(0.16, 4)
	for _, samples := range w.Leads {
		if w.chance(0.3) {
			gain = w.scale(0.16, 4)
		}
		filter.HighPass(samples, w.Rate, 0.3)
		floats.Scale(gain, samples[from:to])
	}
}

// addNoise adds noise of one kind in bursts, to some leads more than others.
func (w *workshop) addNoise() {
	kind := w.IntN(noiseKinds)
	for range 1 + w.IntN(3) {
		from, to := w.stretch(2, 150)
		size := w.scale(0.03, 0.3)
		for lead, samples := range w.Leads {
			if w.chance(0.85) {
				floats.AddScaled(samples[from:to], size*w.scale(0.5, 1.5)*w.heights[lead], w.noise(kind, to-from))
			}
		}
	}
}

const (
	white = iota
	muscle
	wander
	randomWalk
	// The rest stand for moving electrodes.
	hurriedWander
	slowedMuscle
	rumble
	jolts
	noiseKinds
)

// noise returns noise whose part above 1 Hz has a standard deviation near 1,
// less for the kinds that hide a QRS soonest.
func (w *workshop) noise(kind, size int) []float64 {
	noise, deviation := make([]float64, size), 1.0
	switch kind {
	case white:
		w.fillWhite(noise)
		deviation = 0.8 * math.Sqrt(w.Rate/noiseRate)
	case muscle:
		w.replay(noise, w.maker.Muscle, w.scale(0.8, 1.3))
	case wander:
		w.replay(noise, w.maker.Wander, w.scale(1, 3))
		deviation = 0.7
	case randomWalk:
		w.fillWhite(noise)
		floats.CumSum(noise, noise)
	case hurriedWander:
		w.replay(noise, w.maker.Wander, w.scale(4, 14))
	case slowedMuscle:
		w.replay(noise, w.maker.Muscle, w.scale(0.7, 3))
		filter.LowPass(noise, w.Rate, w.scale(5, 18))
	case rumble:
		w.fillWhite(noise)
		filter.LowPass(noise, w.Rate, w.scale(3, 14))
	case jolts:
		w.fillJolts(noise)
	}
	fast := slices.Clone(noise)
	filter.HighPass(fast, w.Rate, 1)
	if norm := floats.Norm(fast, 2); norm > 0 {
		floats.Scale(deviation*math.Sqrt(float64(size))/norm, noise)
	}
	filter.HighPass(noise, w.Rate, 0.3)
	for i := range min(size/2, w.samples(0.2)) {
		fade := float64(i) / (0.2 * w.Rate)
		noise[i] *= fade
		noise[size-1-i] *= fade
	}
	return noise
}

func (w *workshop) fillWhite(noise []float64) {
	for i := range noise {
		noise[i] = w.NormFloat64()
	}
}

// replay plays recorded noise at a speed, to and fro from a random place.
func (w *workshop) replay(noise []float64, recordings [][]float64, speed float64) {
	recorded := recordings[w.IntN(len(recordings))]
	last := float64(len(recorded) - 2)
	position, step := w.between(0, last), speed*noiseRate/w.Rate
	for i := range noise {
		if position+step > last || position+step < 0 {
			step = -step
		}
		position += step
		whole := int(position)
		noise[i] = recorded[whole] + (position-float64(whole))*(recorded[whole+1]-recorded[whole])
	}
}

// fillJolts draws steps that decay, at random times.
func (w *workshop) fillJolts(noise []float64) {
	share, decay, level := w.scale(1, 8)/w.Rate, math.Exp(-1/(w.scale(0.04, 0.6)*w.Rate)), 0.0
	for i := range noise {
		if level *= decay; w.chance(share) {
			level += w.NormFloat64()
		}
		noise[i] = level
	}
	filter.LowPass(noise, w.Rate, w.scale(5, 25))
}

func (w *workshop) addHum() {
	for lead, samples := range w.Leads {
		w.hum(samples, w.scale(0.03, 1.5)*w.heights[lead])
	}
}

func (w *workshop) hum(samples []float64, height float64) {
	turn := 2 * math.Pi * float64(50+10*w.IntN(2)) * w.between(0.998, 1.002) / w.Rate
	for i := range samples {
		samples[i] += height * math.Sin(turn*float64(i))
	}
}

// addPops adds single large artefacts.
func (w *workshop) addPops() {
	for range 1 + w.IntN(5) {
		at, width, decay := w.IntN(w.length()), w.scale(0.004, 0.1), w.scale(0.03, 0.5)*w.Rate
		everyLead, bell := w.chance(0.3), w.chance(0.3)
		for lead, samples := range w.Leads {
			if !everyLead && lead != at%len(w.Leads) {
				continue
			}
			height := w.sign() * w.scale(1, 30) * w.heights[lead]
			if bell {
				// Any smaller, and it could be a beat.
				w.addBell(samples, float64(at), width, 12*height)
				continue
			}
			for i := at; i < min(len(samples), at+int(10*decay)); i++ {
				samples[i] += height * math.Exp(-float64(i-at)/decay)
			}
		}
	}
}

// loseLeads replaces one lead or all, for a while, by a gap, a constant,
// noise or hum.
func (w *workshop) loseLeads() {
	from, to := w.stretch(1, 70)
	if w.chance(0.25) {
		from, to = 0, w.length()
	}
	lost, how, kind := w.Leads, w.IntN(7), w.IntN(noiseKinds)
	if len(lost) > 1 && w.chance(0.5) {
		lost = lost[:len(lost)/2]
	} else {
		w.Beats = slices.DeleteFunc(w.Beats, func(b signal.Beat) bool { return int(b.Sample) >= from && int(b.Sample) < to })
		for _, edge := range [...]int{from, to} {
			w.Unscored = append(w.Unscored, signal.Span{Start: int64(edge - w.samples(0.08)), End: int64(edge + w.samples(0.08))})
		}
	}
	for lead, samples := range lost {
		level := samples[min(from, len(samples)-1)]
		if how == 0 {
			level = math.NaN()
		}
		for i := from; i < to; i++ {
			samples[i] = level
		}
		if how > 1 {
			floats.AddScaled(samples[from:to], w.scale(0.01, 2)*w.heights[lead], w.noise(kind, to-from))
		}
		if how > 1 && w.chance(0.3) {
			w.hum(samples[from:to], w.scale(0.3, 10)*w.heights[lead])
		}
	}
}

// dropOut lets one of several leads fall quiet again and again.
func (w *workshop) dropOut() {
	if len(w.Leads) == 1 {
		return
	}
	for range 1 + w.length()/w.samples(15) {
		from, to := w.stretch(0.7, 12)
		hiss, samples := w.scale(0.002, 0.03)*w.heights[0], w.Leads[0]
		for i := from + 1; i < to; i++ {
			samples[i] = samples[from] + hiss*w.NormFloat64()
		}
	}
}

// narrowBand filters as a bedside monitor does.
func (w *workshop) narrowBand() {
	settings := filter.Settings{Baseline: w.scale(0.3, 2), Muscle: w.between(18, 40)}
	view := settings.Apply(w.Record())
	for lead := range w.Leads {
		filtered := make([]float64, w.length())
		if view.Read(lead, 0, filtered) == nil {
			w.Leads[lead] = filtered
		}
	}
}
