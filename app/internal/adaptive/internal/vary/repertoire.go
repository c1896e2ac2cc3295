package vary

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"ecgdesk/app/internal/template"
	"ecgdesk/signal"
)

// pSeconds is the stretch before a QRS complex that is taken to hold its P wave.
const pSeconds = 0.25

// Repertoire is a patient's own beats, ready to be played in other rhythms.
type Repertoire struct {
	strip               Strip
	sizes               []float64
	normal, ventricular []piece
	// cycle is the median interval after the normal beats.
	cycle float64
	meanP [][]float64
	// hasP says whether the mean P wave stands out from the noise on some lead.
	hasP bool
}

// piece is one beat of the source. Its times are in seconds.
type piece struct {
	onset, centre float64
	// length runs from the onset to the next P wave or the end of the T wave.
	length float64
}

// NewRepertoire collects a strip's beats. It returns nil if there are too few
// normal ones that stand clear of their neighbours.
func NewRepertoire(s Strip) (*Repertoire, error) {
	const fewest = 30
	beats := signal.Beats(s.Marks)
	set, err := new(template.Reader).Read(s.Record(), []int{0, 1, 2}[:min(len(s.Leads), template.MaxLeads)], signal.Positions(beats))
	if err != nil {
		return nil, err
	}
	r := &Repertoire{strip: s, sizes: s.sizes()}
	var cycles []float64
	normalGroup := -1
	for i := 2; i < len(beats)-2; i++ {
		beat, group := &set.Beats[i], &set.Groups[set.Beats[i].Group]
		before, after := beat.Seconds-set.Beats[i-1].Seconds, set.Beats[i+1].Seconds-beat.Seconds
		if after < 0.6 || beats[i+1].Class != signal.N || beat.Seconds < 1 || s.samples(beat.Seconds+1) > s.length() {
			continue
		}
		onset := float64(template.Measure(&group.Waves, &group.QRS, &group.Weights, set.Leads).Onset)
		p := piece{beat.Seconds + max(-0.11, min(-0.04, onset)) - 0.008, beat.Seconds, min(0.58, after-pSeconds+0.03)}
		if beats[i].Class == signal.V {
			r.ventricular = append(r.ventricular, p)
		} else if beats[i].Class == signal.N && beats[i-1].Class == signal.N && before > 0.6 && group.Count*4 > set.Groups[0].Count {
			if normalGroup < 0 {
				normalGroup = beat.Group
			}
			if beat.Group == normalGroup {
				r.normal, cycles = append(r.normal, p), append(cycles, after)
			}
		}
	}
	if len(r.normal) < fewest {
		return nil, nil
	}
	slices.Sort(cycles)
	r.cycle = cycles[len(cycles)/2]
	r.averageP()
	return r, nil
}

func (r *Repertoire) averageP() {
	for lead := range r.strip.Leads {
		mean := make([]float64, r.strip.samples(pSeconds)+1)
		var energies []float64
		one := make([]float64, len(mean))
		for _, p := range r.normal {
			wave := r.pWave(p, lead)
			for i := range one {
				one[i] = wave(float64(i)/r.strip.Rate - pSeconds)
			}
			floats.AddScaled(mean, 1/float64(len(r.normal)), one)
			energies = append(energies, stat.Variance(one, nil))
		}
		slices.Sort(energies)
		r.hasP = r.hasP || stat.Variance(mean, nil) > 0.5*energies[len(energies)/2]
		r.meanP = append(r.meanP, mean)
	}
}

// curve gives a wave's value at a time from the QRS onset.
type curve func(seconds float64) float64

// valueAt interpolates with a cubic, since a straight line would blunt the QRS.
func valueAt(samples []float64, place float64) float64 {
	i := int(place)
	if place < 1 || i+2 >= len(samples) {
		return 0
	}
	a, b, c, d, t := samples[i-1], samples[i], samples[i+1], samples[i+2], place-float64(i)
	return b + t/2*(c-a+t*(2*a-5*b+4*c-d+t*(3*(b-c)+d-a)))
}

// levelled returns the source around a beat, less the line through two of its points.
func (r *Repertoire) levelled(p piece, lead int, from, to float64) curve {
	at := func(t float64) float64 { return valueAt(r.strip.Leads[lead], (p.onset+t)*r.strip.Rate) }
	level := func(t float64) float64 { return (at(t-0.008) + at(t) + at(t+0.008)) / 3 }
	start, slope := level(from), (level(to)-level(from))/(to-from)
	return func(t float64) float64 { return at(t) - start - slope*(t-from) }
}

func (r *Repertoire) pWave(p piece, lead int) curve { return r.levelled(p, lead, -pSeconds, 0) }
