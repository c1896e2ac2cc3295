package vary

import (
	"math"
	"math/rand/v2"
	"slices"

	"ecgdesk/signal"
)

// qrsSeconds is the part of a beat that keeps its length when the rate changes.
const qrsSeconds = 0.13

// Play returns a strip of about so many of the patient's beats in a random rhythm.
func (r *Repertoire) Play(beats int, random *rand.Rand) Strip {
	events := compose(beats, r.cycle, r.hasP, random)
	played := Strip{Rate: r.strip.Rate}
	length := played.samples(events[len(events)-1].seconds + 1.5)
	player := r.newPlayer(random)
	for lead := range r.strip.Leads {
		samples := make([]float64, length)
		muscle.add(samples, played.Rate, r.sizes[lead]*between(0.01, 0.08, random), random)
		played.Leads = append(played.Leads, samples)
	}
	previous := 0.0
	for _, e := range events {
		for lead, samples := range played.Leads {
			player.play(samples, lead, e, e.seconds-previous)
		}
		player.turn++
		if previous = e.seconds; !e.blocked {
			played.Marks = append(played.Marks, signal.Annotation{Sample: int64(played.samples(e.seconds)), Code: e.class.Code()})
		}
	}
	return played
}

// player holds what is drawn at random once for a whole strip.
type player struct {
	*Repertoire
	// turn says which of the patient's beats comes next.
	turn  int
	leads []leadStyle
	// An ectopic P wave is the sinus one moved, narrowed, and scaled lead by lead.
	pShift, pSpeed float64
	// The second QRS shape has a slow wave added, late as in bundle branch block or
	// early as in pre-excitation, and a T wave away from it.
	slowAt, slowWidth float64
	// Ventricular beats are the patient's own if widening is 0, and otherwise normal
	// complexes slowed by that factor.
	widening float64
	// broadSecond gives the second shape the ventricular beats' outline instead.
	broadSecond bool
	fHertz      float64
}

type leadStyle struct {
	pGain, qrsGain, slowWave, fWave float64
	// vGain scales ventricular beats, and vWave is a slow wave added to made ones.
	vGain, vWave float64
}

func (r *Repertoire) newPlayer(random *rand.Rand) *player {
	p := &player{
		Repertoire: r, turn: random.IntN(len(r.normal)), fHertz: between(4.5, 8, random),
		pShift: between(0.012, 0.04, random) * pick([]float64{-1, 1, 1}, random), pSpeed: between(0.9, 1.4, random),
		slowAt: between(0.06, 0.1, random), slowWidth: between(0.014, 0.028, random),
	}
	p.broadSecond = random.IntN(4) == 0
	if random.IntN(5) == 0 {
		p.slowAt = between(0, 0.02, random)
	}
	if len(r.ventricular) < 3 || random.IntN(4) == 0 {
		p.widening = between(1.4, 2, random)
	}
	for lead, size := range r.sizes {
		style := leadStyle{
			pGain: between(-1, 1.3, random), qrsGain: between(0.45, 1.15, random), slowWave: size * between(-1, 1, random),
			fWave: (slices.Max(r.meanP[lead]) - slices.Min(r.meanP[lead])) * between(0.03, 0.4, random),
			vGain: between(0.55, 1.4, random), vWave: size * between(-0.7, 0.7, random),
		}
		if random.IntN(4) == 0 {
			style.vGain = -style.vGain
		}
		p.leads = append(p.leads, style)
	}
	return p
}

func (p *player) play(samples []float64, lead int, e event, interval float64) {
	source := p.normal[p.turn%len(p.normal)]
	onset := e.seconds - (source.centre - source.onset)
	draw := func(origin, from, to, share float64, wave curve) {
		for i := max(0, int(math.Ceil((origin+from)*p.strip.Rate))); i < len(samples) && float64(i) < (origin+to)*p.strip.Rate; i++ {
			samples[i] += share * wave(float64(i)/p.strip.Rate-origin)
		}
	}
	if e.fibrillating {
		draw(0, onset-interval, onset, p.leads[lead].fWave, func(t float64) float64 {
			return math.Sin(2*math.Pi*p.fHertz*t + 2*math.Sin(3.1*t) + 2*math.Sin(7.3*t+float64(lead)))
		})
	}
	draw(onset+e.pDelay, -pSeconds, 0, 1, p.atrial(lead, e.p, source))
	conducted := 1.0
	// Only a P wave and its timing tell such a beat from a ventricular one.
	broad := e.secondShape && p.broadSecond && e.class == signal.N && e.p == sinusP && !e.blocked
	if e.class == signal.V || e.class == signal.F || broad {
		conducted = e.fused
		wave, length := p.ventricularBeat(lead, source)
		draw(onset, 0, length, 1-conducted, wave)
	}
	if conducted > 0 && !e.blocked {
		// Repolarisation shortens with the interval.
		speed := max(1, min(1.35, math.Cbrt(p.cycle/interval)))
		wave := atSpeeds(p.levelled(source, lead, 0, source.length), 1, speed)
		if e.secondShape && !p.broadSecond {
			wave = withSlowWave(wave, p.leads[lead].qrsGain, p.leads[lead].slowWave, p.slowAt, p.slowWidth)
		}
		draw(onset, -0.05, qrsSeconds+(source.length-qrsSeconds)/speed, conducted, wave)
	}
}

func (p *player) ventricularBeat(lead int, normal piece) (wave curve, length float64) {
	style := p.leads[lead]
	if p.widening == 0 {
		source := p.ventricular[p.turn%len(p.ventricular)]
		return withSlowWave(p.levelled(source, lead, 0, source.length), style.vGain, 0, 0, 1), source.length
	}
	const speed = 1.3
	wave = atSpeeds(p.levelled(normal, lead, 0, normal.length), 1/p.widening, speed)
	return withSlowWave(wave, style.vGain, style.vWave, 0.07, 0.026), qrsSeconds*p.widening + (normal.length-qrsSeconds)/speed
}

// atSpeeds plays a beat's QRS complex at one speed and the rest at another.
func atSpeeds(wave curve, qrsSpeed, restSpeed float64) curve {
	return func(t float64) float64 {
		switch end := qrsSeconds / qrsSpeed; {
		case t < 0:
			return 0
		case t < end:
			return wave(t * qrsSpeed)
		default:
			return wave(qrsSeconds + (t-end)*restSpeed)
		}
	}
}

func withSlowWave(wave curve, gain, height, centre, width float64) curve {
	bell := func(z float64) float64 {
		if math.Abs(z) > 4 || height == 0 {
			return 0
		}
		return math.Exp(-z * z / 2)
	}
	return func(t float64) float64 {
		return gain*wave(t) + height*(bell((t-centre)/width)-0.25*bell((t-0.27)/0.055))
	}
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
			return own(t) - mean(t) + fade*p.leads[lead].pGain*mean((t+pSeconds/2-p.pShift)*p.pSpeed-pSeconds/2)
		}
	default:
		return func(t float64) float64 { return own(t) - mean(t) }
	}
}
