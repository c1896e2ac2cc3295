package scene

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal"
)

// bump is one wave of an invented beat. Times are in seconds from its mark.
type bump struct {
	peak, rise, fall, height float64
	pointed                  bool
}

func (b bump) at(seconds float64) float64 {
	z := (seconds - b.peak) / b.fall
	if seconds < b.peak {
		z = (b.peak - seconds) / b.rise
	}
	if b.pointed {
		return b.height * max(0, 1-z/2.2)
	}
	if z > 5 {
		return 0
	}
	return b.height * math.Exp(-z*z/2)
}

// invent returns a beat of random shape on each of count leads, about 1 tall.
// A few dozen patients show too few shapes, and a network that has seen no
// others refuses a plain beat for being unfamiliar.
func (d dice) invent(rate float64, count int, width, cycle float64) [][]float64 {
	leads := make([][]float64, count)
	delay := max(d.between(0.2, 0.33)*math.Sqrt(min(cycle, 1)), 3.5*width)
	for lead := range leads {
		main := bump{0, width * d.scale(0.6, 1.4), width * d.scale(0.6, 1.4), d.sign(), d.chance(0.3)}
		bumps := []bump{main}
		for _, side := range [...]float64{-1, 1} {
			if own := width * d.scale(0.5, 1.2); d.chance(0.6) {
				height := -main.height * d.scale(0.08, 1.1) * math.Copysign(1, d.between(-0.2, 1))
				bumps = append(bumps, bump{side * min(d.between(1, 1.7)*(width+own), 0.07), own, own, height, main.pointed})
			}
		}
		if d.chance(0.9) {
			tWidth := max(d.between(0.03, 0.06), 1.5*width)
			bumps = append(bumps, bump{delay, tWidth * d.between(1, 1.4), tWidth, d.sign() * d.scale(0.08, 0.7), false})
		}
		leads[lead] = make([]float64, int(math.Round((graftBefore+graftAfter)*rate)))
		for i := range leads[lead] {
			for _, b := range bumps {
				leads[lead][i] += b.at(float64(i)/rate - graftBefore)
			}
		}
		level(leads[lead])
	}
	return leads
}

// level takes out the line between a wave's ends.
func level(wave []float64) {
	first, last := wave[0], wave[len(wave)-1]
	for i := range wave {
		wave[i] -= first + (last-first)*float64(i)/float64(len(wave))
	}
}

// redraw keeps a scene's rhythm, and gives it invented beats at a new rate.
func (s *Scene) redraw(d dice) {
	rate := d.scale(100, 600)
	for i := range s.Beats {
		s.Beats[i].Sample = int64(float64(s.Beats[i].Sample) * rate / s.Rate)
	}
	size, cycle := int(float64(s.length())*rate/s.Rate)+1, float64(s.length())/s.Rate/float64(len(s.Beats)+1)
	s.Rate, s.Unscored = rate, nil
	usual := d.invent(rate, len(s.Leads), d.scale(0.005, 0.03), cycle)
	ectopic, ectopicSize := d.invent(rate, len(s.Leads), d.scale(0.015, 0.05), cycle), d.scale(0.5, 3)
	atrial, hiss, sway := d.between(0.12, 0.22), d.scale(0.0005, 0.03), d.between(0, 0.15)
	for lead := range s.Leads {
		samples, atrialSize := make([]float64, size), d.sign()*d.between(0, 0.2)
		for _, beat := range s.Beats {
			wave, gain := usual[lead], 1+sway*math.Sin(1.5*float64(beat.Sample)/rate)
			if beat.Class == signal.V {
				wave, gain = ectopic[lead], gain*ectopicSize
			} else {
				s.addBell(samples, float64(beat.Sample)-atrial*rate, 0.022, atrialSize)
			}
			start := int(beat.Sample) - s.samples(graftBefore)
			from, to := max(0, start), min(size, start+len(wave))
			floats.AddScaled(samples[from:to], gain, wave[from-start:to-start])
		}
		for i := range samples {
			samples[i] += hiss * d.NormFloat64()
		}
		s.Leads[lead] = samples
	}
}
