package vary

import (
	"math"
	"math/rand/v2"
	"slices"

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
		onset := float64(template.Measure(&group.Waves, &group.QRS, group.Weights, set.Leads).Onset)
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
		for _, p := range r.normal {
			wave := r.pWave(p, lead)
			for i := range mean {
				mean[i] += wave(float64(i)/r.strip.Rate-pSeconds) / float64(len(r.normal))
			}
		}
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

// Play returns a strip of about so many of the patient's beats in a random rhythm.
func (r *Repertoire) Play(beats int, random *rand.Rand) Strip {
	events := compose(beats, r.cycle, len(r.ventricular) > 2, random)
	played := Strip{Rate: r.strip.Rate}
	length := played.samples(events[len(events)-1].seconds + 1.5)
	player := r.newPlayer(random)
	for lead := range r.strip.Leads {
		samples := make([]float64, length)
		muscle.add(samples, played.Rate, r.sizes[lead]*between(0.01, 0.06, random), random)
		played.Leads = append(played.Leads, samples)
	}
	nextNormal, nextV, previous := random.IntN(len(r.normal)), random.IntN(len(r.ventricular)+1), 0.0
	for _, e := range events {
		source := r.normal[nextNormal%len(r.normal)]
		if nextNormal++; e.class == signal.V {
			source = r.ventricular[nextV%len(r.ventricular)]
			nextV++
		}
		for lead, samples := range played.Leads {
			player.play(samples, lead, e, source, e.seconds-previous)
		}
		if previous = e.seconds; !e.blocked {
			played.Marks = append(played.Marks, signal.Annotation{Sample: int64(played.samples(e.seconds)), Code: e.class.Code()})
		}
	}
	return played
}

// player holds what is drawn at random once for a whole strip.
type player struct {
	*Repertoire
	// An ectopic P wave is the sinus one moved, narrowed, and scaled lead by lead.
	pShift, pSpeed float64
	pGains         []float64
	// The second QRS shape has a late, slow wave added, and a T wave away from it.
	qrsGains, lateWaves []float64
	lateAt, lateWidth   float64
	fHertz              float64
	fSizes              []float64
}

func (r *Repertoire) newPlayer(random *rand.Rand) *player {
	p := &player{
		Repertoire: r, pShift: between(-0.035, 0.035, random), pSpeed: between(0.9, 1.4, random),
		lateAt: between(0.06, 0.1, random), lateWidth: between(0.014, 0.028, random), fHertz: between(4.5, 8, random),
	}
	for lead, size := range r.sizes {
		p.pGains = append(p.pGains, between(-1, 1.3, random))
		p.qrsGains = append(p.qrsGains, between(0.55, 1.15, random))
		p.lateWaves = append(p.lateWaves, size*between(-0.9, 0.9, random))
		p.fSizes = append(p.fSizes, (slices.Max(r.meanP[lead])-slices.Min(r.meanP[lead]))*between(0.03, 0.35, random))
	}
	return p
}

func (p *player) play(samples []float64, lead int, e event, source piece, interval float64) {
	onset := e.seconds - (source.centre - source.onset)
	draw := func(from, to float64, wave curve) {
		for i := max(0, int(math.Ceil((onset+from)*p.strip.Rate))); i < len(samples) && float64(i) < (onset+to)*p.strip.Rate; i++ {
			samples[i] += wave(float64(i)/p.strip.Rate - onset)
		}
	}
	if e.fibrillating {
		draw(-interval, 0, func(t float64) float64 {
			t += onset
			return p.fSizes[lead] * math.Sin(2*math.Pi*p.fHertz*t+2*math.Sin(3.1*t)+2*math.Sin(7.3*t+float64(lead)))
		})
	}
	if e.class != signal.V {
		draw(-pSeconds, 0, p.atrial(lead, e.p, source))
	}
	if e.blocked {
		return
	}
	// Repolarisation shortens with the interval; the QRS complex does not.
	const qrsSeconds = 0.13
	speed := max(1, min(1.35, math.Cbrt(p.cycle/interval)))
	if e.class == signal.V {
		speed = 1
	}
	wave := p.levelled(source, lead, 0, source.length)
	draw(0, qrsSeconds+(source.length-qrsSeconds)/speed, func(t float64) float64 {
		if t > qrsSeconds {
			t = qrsSeconds + (t-qrsSeconds)*speed
		}
		if !e.secondShape || e.class == signal.V {
			return wave(t)
		}
		return p.qrsGains[lead]*wave(t) + p.lateWaves[lead]*(bell(t, p.lateAt, p.lateWidth)-0.2*bell(t, 0.27, 0.055))
	})
}

// atrial swaps the mean P wave for another, and keeps the source's own noise.
func (p *player) atrial(lead int, kind atrialWave, source piece) curve {
	own := p.pWave(source, lead)
	mean := func(t float64) float64 { return valueAt(p.meanP[lead], (t+pSeconds)*p.strip.Rate) }
	switch kind {
	case sinusP:
		return own
	case ectopicP:
		return func(t float64) float64 {
			fade := min(1, min(-t, t+pSeconds)/0.02)
			return own(t) - mean(t) + fade*p.pGains[lead]*mean((t+pSeconds/2-p.pShift)*p.pSpeed-pSeconds/2)
		}
	default:
		return func(t float64) float64 { return own(t) - mean(t) }
	}
}

func bell(t, centre, width float64) float64 {
	z := (t - centre) / width
	return math.Exp(-z * z / 2)
}
