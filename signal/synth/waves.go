package synth

import (
	"math"
	"strings"
)

// vector is a direction and size in the chest: to the left, down and forward.
type vector struct {
	left, down, front float64
}

func (v vector) along(axis vector) float64 {
	return v.left*axis.left + v.down*axis.down + v.front*axis.front
}

var leadAxes = map[string]vector{
	"i": {1, 0, 0}, "ii": {0.5, 0.866, 0}, "iii": {-0.5, 0.866, 0},
	"avr": {-0.75, -0.433, 0}, "avl": {0.75, -0.433, 0}, "avf": {0, 0.866, 0},
	"v1": {-0.55, -0.05, 0.95}, "v2": {0, 0, 1.5}, "v3": {0.6, 0.15, 1.25},
	"v4": {1.15, 0.25, 0.7}, "v5": {1.25, 0.25, 0.2}, "v6": {1, 0.2, -0.15},
}

// leadAxis reads a modified limb lead, such as MLII, as the plain one.
func leadAxis(name string, place int) vector {
	if axis, ok := leadAxes[strings.TrimPrefix(strings.ToLower(name), "ml")]; ok {
		return axis
	}
	return leadAxes[[...]string{"ii", "v1", "v5"}[place%3]]
}

// wave is a bell curve. Its peak is in seconds from the beat's mark, and rise
// and fall are the standard deviations of its two sides.
type wave struct {
	peak, rise, fall float64
	size             vector
}

var (
	sinusP = []wave{
		{-0.175, 0.018, 0.018, vector{0.03, 0.09, 0.05}},
		{-0.145, 0.018, 0.015, vector{0.06, 0.05, -0.03}},
	}
	ectopicP  = []wave{{-0.125, 0.018, 0.016, vector{0.02, -0.12, 0.05}}}
	narrowQRS = []wave{
		{-0.026, 0.007, 0.007, vector{-0.12, -0.08, 0.20}},
		{0, 0.011, 0.009, vector{0.90, 0.95, -0.12}},
		{0.020, 0.011, 0.010, vector{-0.14, -0.28, -0.72}},
	}
	blockedQRS = []wave{
		{0, 0.022, 0.018, vector{0.95, 0.50, -0.90}},
		{0.042, 0.014, 0.017, vector{0.65, 0.25, -0.40}},
	}
	ventricularQRS = []wave{
		{-0.040, 0.018, 0.016, vector{0.05, 0.25, 0.10}},
		{0, 0.020, 0.022, vector{0.35, 1.70, -1.15}},
		{0.065, 0.018, 0.025, vector{-0.10, -0.30, 0.12}},
	}
	pacedQRS = []wave{
		{0, 0.024, 0.026, vector{0.45, -1.45, -0.85}},
		{0.050, 0.016, 0.020, vector{0.15, -0.25, -0.20}},
	}
	pacingSpike = wave{peak: -0.075, size: vector{0.8, 2.4, -1.2}}

	// The T waves are as at 60 beats a minute.
	normalT      = wave{0.280, 0.058, 0.038, vector{0.24, 0.22, 0.17}}
	peakedT      = wave{0.270, 0.042, 0.034, vector{1.10, 1.35, 1.60}}
	blockedT     = wave{0.310, 0.070, 0.042, vector{-0.28, -0.14, 0.30}}
	ventricularT = wave{0.290, 0.080, 0.048, vector{-0.15, -0.62, 0.45}}
	pacedT       = wave{0.310, 0.075, 0.048, vector{-0.15, 0.55, 0.35}}
)

// waves returns everything that a beat draws but its pacing spike.
func (b beat) waves(tallT bool) []wave {
	atrial, qrs, t := sinusP, narrowQRS, normalT
	if tallT {
		t = peakedT
	}
	switch b.symbol {
	case 'x':
		return shifted(sinusP, 0.16)
	case 'S':
		atrial = ectopicP
	case 'L':
		atrial, qrs, t = shifted(sinusP, -0.02), blockedQRS, blockedT
	case 'V':
		atrial, qrs, t = nil, ventricularQRS, ventricularT
	case '/':
		atrial, qrs, t = nil, pacedQRS, pacedT
	case 'F':
		qrs, t = append(scaled(narrowQRS, 0.5), scaled(ventricularQRS, 0.5)...), scaled([]wave{ventricularT}, 0.3)[0]
	}
	if b.inAF {
		atrial = nil
	}
	// Bazett's rule, which overshoots at slow rates.
	stretch := min(math.Sqrt(b.cycle), 1.2)
	t.peak, t.rise, t.fall = t.peak*stretch, t.rise*stretch, t.fall*stretch
	return append(append(shifted(atrial, 0.05*max(0, 1-stretch)), qrs...), t)
}

func shifted(waves []wave, seconds float64) []wave {
	moved := make([]wave, len(waves))
	for i, w := range waves {
		w.peak += seconds
		moved[i] = w
	}
	return moved
}

func scaled(waves []wave, factor float64) []wave {
	resized := make([]wave, len(waves))
	for i, w := range waves {
		w.size = vector{w.size.left * factor, w.size.down * factor, w.size.front * factor}
		resized[i] = w
	}
	return resized
}

// oscillation is a wave without beats, whose rate and height drift.
type oscillation struct {
	hertz float64
	// drift is how far the phase strays from a steady rate, in radians.
	drift float64
	size  vector
}

var (
	fibrillatoryWaves = oscillation{6.2, 2.5, vector{0.01, 0.035, 0.05}}
	flutterWaves      = oscillation{4.5, 0.8, vector{0.3, 0.95, -0.6}}
)

func (o oscillation) at(seconds float64) float64 {
	phase := 2*math.Pi*o.hertz*seconds + o.drift*(math.Sin(1.7*seconds)+0.5*math.Sin(4.3*seconds))
	return (1 + 0.2*math.Sin(2.3*seconds)) * (math.Sin(phase) + 0.15*math.Sin(2*phase))
}
