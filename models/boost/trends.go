package boost

// bounds limit the second class's step below a node, so that a split made on a
// column with a trend is not undone further down.
type bounds struct{ low, high float32 }

func (b bounds) clamp(step float32) float32 {
	switch {
	case step < b.low:
		return b.low
	case step > b.high:
		return b.high
	}
	return step
}

// boundedStep returns the second class's best step within limits, and how much it
// lowers the loss. The two classes' curvatures are equal, and were summed.
func (t *trainer) boundedStep(gradient, curvatures float32, limits bounds) (step, worth float32) {
	curvature := curvatures/2 + float32(t.L2)
	step = limits.clamp(-gradient / curvature)
	return step, -step * (2*gradient + curvature*step)
}

func (t *trainer) boundedWorth(left, total []float32, trend Trend, limits bounds) float32 {
	leftStep, leftWorth := t.boundedStep(left[1], left[2], limits)
	rightStep, rightWorth := t.boundedStep(total[1]-left[1], total[2]-left[2], limits)
	if trend == Rising && leftStep > rightStep || trend == Falling && leftStep < rightStep {
		return -1e30
	}
	return leftWorth + rightWorth
}

func (t *trainer) childBounds(left, total []float32, trend Trend, limits bounds) [2]bounds {
	if trend == Free {
		return [2]bounds{limits, limits}
	}
	leftStep, _ := t.boundedStep(left[1], left[2], limits)
	rightStep, _ := t.boundedStep(total[1]-left[1], total[2]-left[2], limits)
	lower, upper := bounds{limits.low, (leftStep + rightStep) / 2}, bounds{(leftStep + rightStep) / 2, limits.high}
	if trend == Rising {
		return [2]bounds{lower, upper}
	}
	return [2]bounds{upper, lower}
}
