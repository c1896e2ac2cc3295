package synth

import (
	"math"
	"math/rand/v2"
	"strings"
)

const (
	breathsASecond = 0.25
	// edgeSeconds keeps the first and last QRS whole.
	edgeSeconds = 0.15
)

// beat is one letter of the pattern, placed in time.
type beat struct {
	symbol byte
	time   float64
	// cycle is the prevailing RR interval, which sets QT.
	cycle float64
	inAF  bool
}

func breath(seconds float64) float64 {
	return math.Sin(2*math.Pi*breathsASecond*seconds + 0.6*math.Sin(0.11*seconds))
}

// schedule places the pattern's beats over the whole recording.
func schedule(config Config, random *rand.Rand) []beat {
	var beats []beat
	previous := beat{symbol: 'N', time: 0.4 - 60/config.HeartRate}
	// owed is the time by which the next sinus beat comes late.
	owed := 0.0
	for i := 0; ; i++ {
		next := beat{symbol: config.Pattern[i%len(config.Pattern)], cycle: sinusCycle(config, previous.time, random)}
		if !strings.ContainsRune("NSVF/Lx", rune(next.symbol)) {
			next.symbol = 'N'
		}
		var interval float64
		interval, owed = timing(next, previous.symbol, owed, random)
		if next.inAF = within(config.AF, previous.time+interval); next.inAF && next.symbol != 'V' {
			interval, owed = next.cycle*(0.55+0.7*random.Float64()), 0
			if next.symbol == 'S' {
				next.symbol = 'N'
			}
		}
		next.time = max(edgeSeconds, previous.time+max(interval, 0.24))
		if next.time > config.Seconds-edgeSeconds {
			return beats
		}
		if !silenced(config, next.time) {
			beats = append(beats, next)
		}
		previous = next
	}
}

// silenced also holds just outside flutter, where a QRS would run into it.
func silenced(config Config, seconds float64) bool {
	return within(config.Pauses, seconds) || within(config.Flutter, seconds-0.3) ||
		within(config.Flutter, seconds) || within(config.Flutter, seconds+0.2)
}

// sinusCycle varies with breathing, blood pressure waves and a slow drift.
func sinusCycle(config Config, seconds float64, random *rand.Rand) float64 {
	swing := 0.02*breath(seconds) + 0.012*math.Sin(2*math.Pi*0.095*seconds) +
		0.035*math.Sin(2*math.Pi*seconds/140) + 0.005*random.NormFloat64()
	return 60 / config.HeartRate * (1 + swing)
}

// timing returns the interval before a beat, and the delay that it leaves to
// the next sinus beat. A ventricular beat does not reset the sinus node, so
// its pause makes up in full for its earliness; an atrial beat's does not.
func timing(next beat, previous byte, owed float64, random *rand.Rand) (interval, stillOwed float64) {
	jitter := 1 + 0.02*random.NormFloat64()
	switch {
	case next.symbol == 'V' && previous == 'V':
		return 0.54 * jitter * next.cycle, 0.38 * next.cycle
	case next.symbol == 'V':
		interval = 0.62 * jitter * next.cycle
		return interval, next.cycle - interval
	case next.symbol == 'S' && previous == 'S':
		return 0.58 * jitter * next.cycle, 0.15 * next.cycle
	case next.symbol == 'S':
		return 0.66 * jitter * next.cycle, 0.15 * next.cycle
	case next.symbol == 'F':
		return 0.95*next.cycle + owed, 0.05 * next.cycle
	default:
		return next.cycle + owed, 0
	}
}
