package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal"
	"ecgdesk/signal/filter"
)

// workshop damages one scene.
type workshop struct {
	*Scene
	dice
	maker   Maker
	heights []float64
	// redrawn is set if the beats are invented, and so perhaps narrow already.
	redrawn bool
}

// stretch picks a run of samples, of a length between two times.
func (w *workshop) stretch(shortest, longest float64) (from, to int) {
	size := w.samples(w.scale(shortest, longest))
	from = w.IntN(w.length()+size/2) - size/2
	return max(0, from), min(w.length(), from+size)
}

// addBell adds a bell curve with its peak at a sample and its width in seconds.
func (s *Scene) addBell(samples []float64, peak, width, height float64) {
	width *= s.Rate
	for i := max(0, int(peak-4*width)); i < min(len(samples), int(peak+4*width)+1); i++ {
		z := (float64(i) - peak) / width
		samples[i] += height * math.Exp(-z*z/2)
	}
}

// addWaves adds one wave to every beat that has the room, a delay after it.
func (w *workshop) addWaves(delay, width, height float64) {
	for lead, samples := range w.Leads {
		size := w.sign() * height * w.between(0.6, 1) * w.heights[lead]
		for i, beat := range w.Beats {
			if i+1 == len(w.Beats) || int(w.Beats[i+1].Sample-beat.Sample) > w.samples(delay+3*width) {
				w.addBell(samples, float64(beat.Sample)+delay*w.Rate, width, size)
			}
		}
	}
}

func (w *workshop) raiseT() {
	width := w.scale(0.028, 0.07)
	w.addWaves(w.between(0.12+2*width, 0.36), width, w.scale(0.6, 60*width))
}

func (w *workshop) raiseP() {
	w.addWaves(-w.between(0.13, 0.3), w.between(0.015, 0.028), w.scale(0.15, 0.6))
}

// sharpen takes the slow part out of each QRS, which leaves it small, narrow
// and notched, as a wide-band recorder shows it across the heart's axis.
func (w *workshop) sharpen() {
	half := w.samples(0.08)
	if w.redrawn {
		return
	}
	for _, samples := range w.Leads {
		slow := slices.Clone(samples)
		filter.LowPass(slow, w.Rate, w.scale(14, 35))
		fastGain, slowGain := w.scale(0.7, 2), w.between(0, 0.4)
		for _, beat := range w.Beats {
			from, to := int(beat.Sample)-half, int(beat.Sample)+half
			if beat.Class > signal.S || from < 0 || to >= len(samples) {
				continue
			}
			for i := from; i < to; i++ {
				base := slow[from] + (slow[to]-slow[from])*float64(i-from)/float64(to-from)
				samples[i] = base + slowGain*(slow[i]-base) + fastGain*(samples[i]-slow[i])
			}
		}
	}
	w.heights = w.Scene.heights()
}

// pause takes beats out, and leaves baseline or P waves alone.
func (w *workshop) pause() {
	for range 1 + w.IntN(4) {
		from, to := w.stretch(0.5, 120)
		// Only now and then does a pause reach the edge of a scene.
		first := max(1, slices.IndexFunc(w.Beats, func(b signal.Beat) bool { return int(b.Sample) >= from }))
		end := first
		for end < len(w.Beats)-1 && int(w.Beats[end].Sample) < to {
			end++
		}
		if end == first || end-first > len(w.Beats)*3/4 {
			continue
		}
		keepP, hiss := w.chance(0.6), w.scale(0.002, 0.02)
		for i := first; i < end; i++ {
			w.erase(i, keepP, hiss)
		}
		w.Beats = slices.Delete(w.Beats, first, end)
		if w.chance(0.3) {
			w.escape(first)
		}
	}
}

// erase draws baseline over a beat, up to the next one's P wave.
func (w *workshop) erase(beat int, keepP bool, hiss float64) {
	lead := func(b signal.Beat) int {
		if keepP && b.Class <= signal.S {
			return int(b.Sample) - w.samples(0.085)
		}
		return int(b.Sample) - w.samples(0.3)
	}
	at, next := int(w.Beats[beat].Sample), int(w.Beats[beat+1].Sample)
	from := max(lead(w.Beats[beat]), (int(w.Beats[beat-1].Sample)+at)/2)
	to := max(next-w.samples(0.3), (at+next)/2)
	for i, samples := range w.Leads {
		step := samples[to] - samples[from]
		for j := from + 1; j < to; j++ {
			samples[j] = samples[from] + step*float64(j-from)/float64(to-from) + hiss*w.heights[i]*w.NormFloat64()
		}
	}
}

// pace adds pacing spikes before the QRS, before the P wave, and with no beat.
func (w *workshop) pace() {
	var times []float64
	ventricular, atrial := w.between(0.03, 0.09), w.between(0.15, 0.3)
	chambers := [][]float64{{ventricular}, {atrial}, {ventricular, atrial}}[w.IntN(3)]
	for _, beat := range w.Beats {
		for _, lead := range chambers {
			times = append(times, float64(beat.Sample)-lead*w.Rate)
		}
	}
	for range w.IntN(1 + len(w.Beats)/5) {
		times = append(times, w.between(0, float64(w.length())))
	}
	spikes, width := make([]float64, w.length()), max(1, w.samples(w.between(0.001, 0.004)))
	for _, time := range times {
		for i := max(0, int(time)); i < min(len(spikes), int(time)+width); i++ {
			spikes[i] = min(1, w.Rate/500)
		}
	}
	// Most recorders blunt a spike, and then it cannot be cut out.
	if w.chance(0.4) {
		filter.LowPass(spikes, w.Rate, w.scale(40, 120))
	}
	for lead, samples := range w.Leads {
		floats.AddScaled(samples, w.sign()*w.scale(0.5, 8)*w.heights[lead], spikes)
	}
}
