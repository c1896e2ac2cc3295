package synth

import (
	"math"
	"math/rand/v2"
)

// canvas is the leads while waves are added to them.
type canvas struct {
	rate  float64
	axes  []vector
	leads [][]float64
}

func newCanvas(config Config) *canvas {
	paper := &canvas{rate: config.Rate}
	for place, name := range config.Leads {
		paper.axes = append(paper.axes, leadAxis(name, place))
		paper.leads = append(paper.leads, make([]float64, config.sampleAt(config.Seconds)))
	}
	return paper
}

// draw adds size times shape over an interval.
func (c *canvas) draw(interval Interval, size vector, shape func(seconds float64) float64) {
	end := min(len(c.leads[0]), int(math.Ceil(interval.To*c.rate)))
	for i := max(0, int(math.Ceil(interval.From*c.rate))); i < end; i++ {
		height := shape(float64(i) / c.rate)
		for lead, axis := range c.axes {
			c.leads[lead][i] += height * size.along(axis)
		}
	}
}

func (c *canvas) drawBeat(b beat, tallT bool, random *rand.Rand) {
	for _, w := range b.waves(tallT) {
		// Breathing tilts the heart, and no two beats are quite alike.
		w.size.down *= 1 + 0.05*breath(b.time) + 0.015*random.NormFloat64()
		w.size.front *= 1 - 0.04*breath(b.time) + 0.015*random.NormFloat64()
		peak := b.time + w.peak
		c.draw(Interval{peak - 4.5*w.rise, peak + 4.5*w.fall}, w.size, func(seconds float64) float64 {
			z := (seconds - peak) / w.fall
			if seconds < peak {
				z = (seconds - peak) / w.rise
			}
			return math.Exp(-z * z / 2)
		})
	}
	if b.symbol == '/' {
		// A spike lasts 2 ms, but never falls between samples.
		from := b.time + pacingSpike.peak
		c.draw(Interval{from, from + max(0.002, 1/c.rate)}, pacingSpike.size, func(float64) float64 { return 1 })
	}
}

func (c *canvas) drawOscillation(interval Interval, o oscillation) {
	const fadeSeconds = 0.1
	c.draw(interval, o.size, func(seconds float64) float64 {
		return o.at(seconds) * min(1, (seconds-interval.From)/fadeSeconds, (interval.To-seconds)/fadeSeconds)
	})
}

func (c *canvas) addInterference(config Config, random *rand.Rand) {
	for _, samples := range c.leads {
		offset := 2 * math.Pi * random.Float64()
		for i := range samples {
			seconds := float64(i) / c.rate
			if config.Wander != 0 {
				samples[i] += config.Wander * (0.5*breath(seconds) + 0.35*math.Sin(0.43*seconds+offset) + 0.15*math.Sin(0.97*seconds-offset))
			}
			if config.Hum != 0 {
				samples[i] += config.Hum * math.Sin(2*math.Pi*config.Mains*seconds+offset)
			}
			if config.Noise != 0 {
				samples[i] += config.Noise * random.NormFloat64()
			}
		}
	}
}
