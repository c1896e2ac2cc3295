package template

// Outline measures a QRS complex. Times are in seconds, and sizes are in the
// waves' own units.
type Outline struct {
	// Onset and Offset are counted from the wave's centre.
	Onset, Offset float32
	// Rise is the time from the onset until the slope reaches half its greatest.
	Rise float32
	// Breadth is the length of a burst of even slope that would match the complex's.
	Breadth float32
	// Period is the complex's size over its slope, and Smoothness its slope over its
	// curvature. Both grow when conduction is slow.
	Period, Smoothness float32
	// Steepest is the greatest slope.
	Steepest float32
}

// Duration returns the time from onset to offset.
func (o Outline) Duration() float32 { return o.Offset - o.Onset }

// outlineReach is how far to either side of the centre a complex may extend.
const outlineReach = 18

// Measure outlines the QRS complex of a beat's or a group's waves.
func Measure(waves *[MaxLeads]Wave, qrs *Shape, weights *PerLead, leads int) Outline {
	var slopes [2*outlineReach + 1]float32
	var curvature, slopeEnergy, slopeSum, steepest float32
	for lead, weight := range weights[:leads] {
		window := (*[len(slopes) + 2]float32)(waves[lead][Centre-outlineReach-1:])
		addSlopeEnergy(slopes[:], window[:], weight)
		var bends float32
		for i := range slopes {
			bend := window[i+2] + window[i] - 2*window[i+1]
			bends += bend * bend
		}
		curvature += weight * bends
	}
	peak := outlineReach
	for i, energy := range &slopes {
		slopes[i] = Sqrt(energy)
		slopeEnergy += energy
		slopeSum += slopes[i]
		if slopes[i] > steepest && i >= outlineReach/2 && i <= 3*outlineReach/2 {
			steepest, peak = slopes[i], i
		}
	}
	const quiet = 0.14
	onset := edge(slopes[:], peak, -1, quiet*steepest)
	return Outline{
		Onset:      (onset - outlineReach) / Rate,
		Offset:     (edge(slopes[:], peak, 1, quiet*steepest) - outlineReach) / Rate,
		Rise:       (edge(slopes[:], peak, -1, steepest/2) - onset) / Rate,
		Breadth:    slopeSum * slopeSum / (slopeEnergy + Tiny) / Rate,
		Period:     Sqrt(weights.Dot(&qrs.Energy)/(slopeEnergy+Tiny)) / Rate,
		Smoothness: Sqrt(slopeEnergy/(curvature+Tiny)) / Rate,
		Steepest:   steepest,
	}
}

// edge walks out from the peak to where the slopes last fall below a level. It
// steps over the short lulls at a complex's turning points.
func edge(slopes []float32, peak, direction int, level float32) float32 {
	const longestLull = 2
	last := peak
	for i := peak + direction; i > 0 && i < len(slopes)-1 && (i-last)*direction <= longestLull+1; i += direction {
		if slopes[i] > level {
			last = i
		}
	}
	beyond := slopes[last+direction]
	if !(beyond < level) {
		return float32(last + direction)
	}
	if part := (slopes[last] - level) / (slopes[last] - beyond); part > 0 && part < 1 {
		return float32(last) + float32(direction)*part
	}
	return float32(last)
}
