package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal"
)

// Ectopics are the ventricular beats of one record, and a few others, that
// have room around them.
type Ectopics struct {
	Record  *signal.Record
	Samples []int64
}

// A graft runs from this long before a beat to this long after, in seconds.
const graftBefore, graftAfter = 0.14, 0.42

// Without returns the maker less every other record, from the first (0) or the
// second (1). Any other number leaves out none.
func (m Maker) Without(half int) Maker {
	kept := Maker{Wander: m.Wander, Muscle: m.Muscle}
	for i, record := range m.Records {
		if i%2 != half {
			kept.add(record)
		}
	}
	return kept
}

func (m *Maker) add(record *signal.Record) {
	m.Records = append(m.Records, record)
	found, beats := Ectopics{Record: record}, signal.Beats(record.Marks)
	// A normal beat of one patient is an aberrant one in another.
	const everyNormal = 400
	for i := 2; i < len(beats)-2; i++ {
		if (beats[i].Class == signal.V || i%everyNormal == 0) && record.SecondsAt(beats[i+1].Sample-beats[i].Sample) > graftAfter+0.1 &&
			record.SecondsAt(beats[i].Sample-beats[i-1].Sample) > graftBefore+0.2 {
			found.Samples = append(found.Samples, beats[i].Sample)
		}
	}
	if len(found.Samples) > 0 {
		m.Ectopics = append(m.Ectopics, found)
	}
}

// graft puts other patients' ventricular beats in place of some beats, singly
// and in runs. Without it, noise would teach that every odd shape is no beat.
func (w *workshop) graft() {
	for range 1 + w.IntN(4) {
		donor, ok := w.donor()
		for range int(w.scale(1, 25)) {
			if !ok || len(w.Beats) < 4 {
				return
			}
			w.graftAt(1+w.IntN(len(w.Beats)-2), donor)
		}
	}
}

// donor returns a ventricular beat on each of the scene's leads, at its rate.
func (w *workshop) donor() ([][]float64, bool) {
	if w.chance(0.3) {
		donor := w.invent(w.Rate, len(w.Leads), w.scale(0.008, 0.055), 1)
		for lead, wave := range donor {
			floats.Scale(w.scale(0.6, 2.5)*w.heights[lead], wave)
		}
		return donor, true
	}
	from := w.maker.Ectopics[w.IntN(len(w.maker.Ectopics))]
	record, at := from.Record, from.Samples[w.IntN(len(from.Samples))]
	cut, err := Cut(record, []int{0, 1}, signal.Span{Start: at - record.SampleAt(graftBefore), End: at + record.SampleAt(graftAfter) + 2})
	if err != nil {
		return nil, false
	}
	size := w.scale(0.45, 2.5) / max(slices.Max(cut.heights()), 0.1)
	if w.chance(0.2) {
		size *= 3.5
	}
	donor := make([][]float64, len(w.Leads))
	for lead := range donor {
		sine, cosine := math.Sincos(w.between(0, 2*math.Pi))
		if len(donor) == 1 {
			// A lone lead must show the beat.
			taller := slices.Index(cut.heights(), slices.Max(cut.heights()))
			sine, cosine = w.sign()*float64(1-taller), w.sign()*float64(taller)
		}
		wave := make([]float64, w.samples(graftBefore+graftAfter))
		for i := range wave {
			whole, part := math.Modf(min(float64(i)*record.Rate/w.Rate, float64(cut.length()-2)))
			value := func(samples []float64) float64 { return samples[int(whole)]*(1-part) + samples[int(whole)+1]*part }
			wave[i] = size * w.heights[lead] * (sine*value(cut.Leads[0]) + cosine*value(cut.Leads[1]))
		}
		level(wave)
		donor[lead] = wave
	}
	return donor, true
}

// graftAt erases some beats, and fills their time with the donor's.
func (w *workshop) graftAt(first int, donor [][]float64) {
	end, run := first+1, w.chance(0.2)
	if run {
		end = min(first+2+w.IntN(8), len(w.Beats)-1)
	}
	previous, replaced, next := w.Beats[first-1].Sample, w.Beats[first].Sample, w.Beats[end].Sample
	if int(replaced-previous) < w.samples(0.5) || int(next-replaced) < w.samples(0.5) {
		return
	}
	keepP := w.chance(0.5)
	for i := first; i < end; i++ {
		w.erase(i, keepP, 0.005)
	}
	var grafted []signal.Beat
	step := int64(w.samples(w.scale(0.28, 0.6)))
	at := previous + int64(max(0.3*w.Rate, w.between(0.4, 1.1)*float64(replaced-previous)))
	for ; int(next-at) > w.samples(0.4) && (run || len(grafted) == 0); at += step {
		grafted = append(grafted, w.draw(donor, at))
	}
	w.Beats = slices.Replace(w.Beats, first, end, grafted...)
}

// escape fills the pause before a beat with a slow rhythm of another shape.
func (w *workshop) escape(next int) {
	donor, ok := w.donor()
	if !ok {
		return
	}
	var grafted []signal.Beat
	step := int64(w.samples(w.scale(1.1, 5)))
	for at := w.Beats[next-1].Sample + step; int(w.Beats[next].Sample-at) > w.samples(0.5); at += step {
		grafted = append(grafted, w.draw(donor, at))
	}
	w.Beats = slices.Insert(w.Beats, next, grafted...)
}

func (w *workshop) draw(donor [][]float64, at int64) signal.Beat {
	start := int(at) - w.samples(graftBefore)
	for lead, wave := range donor {
		for i := range min(len(wave), w.length()-start) {
			w.Leads[lead][start+i] += wave[i]
		}
	}
	return signal.Beat{Sample: at, Class: signal.V}
}
