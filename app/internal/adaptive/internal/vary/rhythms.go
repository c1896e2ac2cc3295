package vary

import (
	"math"
	"math/rand/v2"

	"ecgdesk/signal"
)

// atrialWave is what comes before a QRS complex.
type atrialWave int

const (
	noP atrialWave = iota
	sinusP
	ectopicP
)

// event is one beat of a composed rhythm, or one P wave that is not conducted.
type event struct {
	seconds float64
	class   signal.Class
	p       atrialWave
	// pDelay is how much later than usual the P wave lies, in seconds.
	pDelay  float64
	blocked bool
	// fibrillating is set when the atria fibrillate up to this beat.
	fibrillating bool
	// secondShape is set when the beat is conducted with the other QRS shape.
	secondShape bool
	// fused is the share of a ventricular beat's shape that is the normal one.
	fused float64
}

// composer writes a rhythm, one episode after another.
type composer struct {
	random *rand.Rand
	events []event
	now    float64
	// cycle is the sinus interval. It swings with breathing by a share, over a
	// number of seconds.
	cycle, swing, breath float64
	// ectopy is the chance of a single ventricular beat in sinus rhythm, and
	// aberrancy that of an early atrial beat being conducted with the second shape.
	ectopy, aberrancy float64
}

// compose returns a rhythm of at least so many beats, of one of several kinds.
func compose(beats int, ownCycle float64, hasP bool, random *rand.Rand) []event {
	c := &composer{random: random, now: 1, breath: between(3, 9, random)}
	c.cycle = max(0.55, min(1.5, ownCycle*between(0.85, 1.4, random)))
	c.swing = 0.005 + 0.05*math.Pow(random.Float64(), 2)
	c.ectopy = c.spanning(0.002, 0.06)
	if c.chance(0.15) {
		c.aberrancy = between(0.1, 0.5, random)
	}
	kinds := []func() func(){
		c.fibrillation, c.fibrillation, c.fibrillation, c.sinusArrhythmia, c.exertion, c.heartBlock, c.heartBlock,
		c.atrialRuns, c.atrialRuns, c.atrialBeats, c.atrialBeats, c.slowSinusWithRuns, c.slowSinusWithRuns, c.ventricularRuns, c.lateVentricular, c.tachycardia,
	}
	if !hasP { // the other kinds can be told apart only by their P waves
		kinds = []func() func(){c.fibrillation, c.atrialBeats, c.atrialBeats, c.exertion}
	}
	episode := pick(kinds, random)()
	for len(c.events) < beats {
		episode()
	}
	if hasP && random.Float64() < 0.4 {
		c.switchShapes()
	}
	return c.events
}

func (c *composer) add(interval float64, e event) {
	e.secondShape = e.class == signal.S && interval < 0.55 && c.chance(c.aberrancy)
	c.now += max(0.27, interval)
	e.seconds = c.now
	c.events = append(c.events, e)
}

func (c *composer) chance(p float64) bool { return c.random.Float64() < p }

func (c *composer) jitter(share float64) float64 { return math.Exp(share * c.random.NormFloat64()) }

// count returns a random number of beats, at least 1, with about this mean.
func (c *composer) count(mean float64) int { return 1 + int((mean-0.6)*c.random.ExpFloat64()) }

// spanning returns a number between two, each order of magnitude as likely.
func (c *composer) spanning(low, high float64) float64 {
	return low * math.Pow(high/low, c.random.Float64())
}

func (c *composer) sinusInterval() float64 {
	return c.cycle * (1 + c.swing*math.Sin(2*math.Pi*c.now/c.breath)) * c.jitter(0.006+c.swing/3)
}

// sinus adds normal beats, and now and then a single ectopic one.
func (c *composer) sinus(beats int) {
	for i := range beats {
		interval := c.sinusInterval()
		if i > 0 && c.chance(c.ectopy) {
			coupling := min(0.85*interval, between(0.42, 0.62, c.random))
			c.add(coupling, event{class: signal.V})
			if interval-coupling > 0.45 && c.chance(0.4) { // interpolated
				interval = 1.06*interval - coupling
			} else {
				interval = 2*interval - coupling
			}
		} else if i > 0 && c.chance(0.012) {
			c.add(min(interval, c.cycle)*between(0.55, 0.82, c.random), event{class: signal.S, p: ectopicP})
			interval *= between(1, 1.25, c.random)
		}
		c.add(interval, event{p: sinusP})
	}
}

func (c *composer) fibrillation() func() {
	mean, spread, paroxysmal := c.spanning(0.4, 1.15), between(0.12, 0.28, c.random), c.chance(0.55)
	spread *= min(1, mean/0.6) // fast fibrillation is more even
	coupling, ectopy := between(0.4, 0.6, c.random), c.spanning(0.005, 0.2)
	return func() {
		if paroxysmal {
			c.sinus(c.count(60))
		}
		for range 40 + c.count(60) {
			interval := mean * c.jitter(spread)
			if c.chance(ectopy) {
				c.add(coupling*c.jitter(0.06), event{class: signal.V, fibrillating: true})
				interval *= 1.2
			}
			c.add(max(interval, between(0.32, 0.38, c.random)), event{fibrillating: true})
		}
	}
}

func (c *composer) sinusArrhythmia() func() {
	c.cycle, c.swing = max(c.cycle, between(0.75, 1.25, c.random)), between(0.06, 0.17, c.random)
	rest := c.cycle
	return func() {
		c.sinus(c.count(30))
		// Exertion or arousal speeds the sinus node up over several beats.
		target := rest * between(0.65, 1.1, c.random)
		for range 12 {
			c.cycle += (target - c.cycle) / 4
			c.sinus(1)
		}
	}
}

// exertion is sinus tachycardia, which comes and goes gradually.
func (c *composer) exertion() func() {
	rest, peak := c.cycle, between(0.38, 0.55, c.random)
	c.swing = min(c.swing, 0.015)
	return func() {
		c.sinus(c.count(25))
		for _, target := range []float64{peak, rest} {
			lag := between(5, 20, c.random)
			for range 50 + c.count(20) {
				c.cycle += (target - c.cycle) / lag
				c.add(c.sinusInterval(), event{p: sinusP})
			}
		}
	}
}

// heartBlock drops beats, in the sinus node or below it. What is left is normal,
// however early it looks beside the pauses.
func (c *composer) heartBlock() func() {
	c.cycle = min(c.cycle, between(0.7, 1.05, c.random))
	conducted, dropped, kind := c.spanning(2, 40), c.spanning(1, 20), c.random.IntN(4)
	return func() {
		c.sinus(c.count(conducted))
		switch kind {
		case 0, 1: // second-degree block, 2:1 while it lasts
			for range c.count(dropped) {
				c.add(c.sinusInterval(), event{p: sinusP, blocked: true})
				c.sinus(1)
			}
		case 2: // an early P wave that is not conducted
			c.add(between(0.3, 0.45, c.random), event{p: ectopicP, blocked: true})
			c.add(c.cycle*between(1, 1.3, c.random), event{p: sinusP})
		default: // a sinus pause, which a junctional escape may end
			c.add(c.cycle*between(1.4, 2.6, c.random), event{p: pick([]atrialWave{noP, sinusP}, c.random)})
		}
	}
}

func (c *composer) atrialRuns() func() {
	return c.runs(max(0.33, c.cycle*between(0.42, 0.8, c.random)), c.spanning(1, 60), c.spanning(1, 40))
}

// tachycardia is a sustained, steady supraventricular one, which starts and stops at once.
func (c *composer) tachycardia() func() {
	interval := max(0.32, min(0.55, c.cycle*between(0.42, 0.7, c.random)))
	return func() {
		c.sinus(20 + c.count(50))
		for range 40 + c.count(60) {
			c.add(interval*c.jitter(0.008), event{class: signal.S, p: ectopicP})
		}
		c.add(c.sinusInterval()*between(1, 1.6, c.random), event{p: sinusP})
		c.sinus(c.count(20))
	}
}

// atrialBeats are frequent single early beats, some of them only just early.
func (c *composer) atrialBeats() func() {
	coupling, scatter, gap := between(0.55, 0.86, c.random), c.spanning(0.01, 0.1), c.spanning(1, 8)
	c.swing = min(c.swing, 0.03)
	return func() {
		interval := c.sinusInterval()
		c.add(interval*min(0.88, coupling*c.jitter(scatter)), event{class: signal.S, p: ectopicP})
		c.add(interval*(1+0.25*c.random.Float64()), event{p: sinusP})
		c.sinus(c.count(gap) - 1)
	}
}

// slowSinusWithRuns is a sick sinus node, whose few slow beats are outnumbered by
// those of an atrial focus.
func (c *composer) slowSinusWithRuns() func() {
	c.cycle, c.swing = between(1.1, 2, c.random), between(0.02, 0.12, c.random)
	return c.runs(between(0.45, min(0.9, 0.7*c.cycle), c.random), c.spanning(1.5, 12), c.spanning(1, 5))
}

func (c *composer) runs(interval, runBeats, sinusBeats float64) func() {
	unevenness := c.spanning(0.01, 0.07)
	return func() {
		pace := interval * c.jitter(0.04)
		for i := range min(150, c.count(runBeats)) {
			warmUp := 1 + 0.08*math.Exp(-float64(i))
			c.add(pace*warmUp*c.jitter(unevenness), event{class: signal.S, p: ectopicP})
		}
		c.add(c.sinusInterval()*between(1, 1.35, c.random), event{p: sinusP})
		c.sinus(c.count(sinusBeats) - 1)
	}
}

func (c *composer) ventricularRuns() func() {
	interval, runBeats, sinusBeats := between(0.36, 0.9*c.cycle, c.random), c.spanning(1, 25), c.spanning(1, 15)
	return func() {
		for range c.count(runBeats) {
			c.add(interval*c.jitter(0.04), event{class: signal.V})
		}
		c.add(c.sinusInterval()*between(1, 1.4, c.random), event{p: sinusP})
		c.sinus(c.count(sinusBeats) - 1)
	}
}

// lateVentricular beats come about when the sinus beat is due. The later they are,
// the more they fuse with it.
func (c *composer) lateVentricular() func() {
	earliest, gap := between(0.04, 0.25, c.random), c.spanning(1.2, 10)
	return func() {
		interval, early := c.sinusInterval(), between(0, earliest, c.random)
		beat := event{class: signal.V, p: sinusP, pDelay: early}
		if early < 0.045 {
			beat.class, beat.fused = signal.F, 0.75-9*early
		}
		c.add(interval-early, beat)
		c.add(c.sinusInterval()+early, event{p: sinusP})
		c.sinus(c.count(gap) - 1)
	}
}

// switchShapes makes conduction change back and forth, as in an intermittent
// bundle branch block, or stay changed throughout.
func (c *composer) switchShapes() {
	stay := [2]float64{c.spanning(5, 150), c.spanning(3, 150)}
	second, always := c.chance(0.5), c.chance(0.25)
	for i := range c.events {
		if second {
			second = !c.chance(1 / stay[1])
		} else {
			second = c.chance(1 / stay[0])
		}
		c.events[i].secondShape = c.events[i].secondShape || second || always
	}
}
