package setnet

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/blas/gonum"
)

const (
	batchSize    = 128
	learningRate = 0.004
	weightDecay  = 0.02
)

// Example is a set with its answer.
type Example struct {
	Input
	Yes bool
	// Weight is how many examples this one stands for.
	Weight float32
}

// Train minimises cross-entropy by AdamW, with a step that falls to zero. The
// same examples give the same network.
func Train(shape Shape, examples []Example, epochs int) Net {
	random := rand.New(rand.NewPCG(1, 1))
	net := randomNet(shape, random)
	learner := newLearner(net)
	optimiser := adam{mean: make([]float32, shape.Size()), square: make([]float32, shape.Size())}
	seen, total := 0, epochs*len(examples)
	for range epochs {
		for _, i := range random.Perm(len(examples)) {
			learner.addGradient(examples[i])
			if seen++; seen%batchSize == 0 {
				optimiser.step(net.Weights, learner.flat, learningRate*(1-float64(seen)/float64(total)))
				clear(learner.flat)
				learner.layOut()
			}
		}
	}
	return net
}

func randomNet(shape Shape, random *rand.Rand) Net {
	net := Net{Shape: shape, Weights: make([]float32, shape.Size())}
	fill := func(weights []float32, inputs int) {
		for i := range weights {
			weights[i] = float32(random.NormFloat64() / math.Sqrt(float64(inputs)))
		}
	}
	parts := shape.split(net.Weights)
	fill(parts.member, shape.Member)
	fill(parts.hidden, shape.Pooled+shape.Common)
	fill(parts.output, shape.Hidden)
	return net
}

// learner sums the gradient of the loss over examples.
type learner struct {
	*Scorer
	flat     []float32
	gradient layers
	// pooled is the gradient at the pooled units.
	pooled []float32
}

func newLearner(net Net) *learner {
	flat := make([]float32, net.Shape.Size())
	return &learner{net.Scorer(), flat, net.Shape.split(flat), make([]float32, net.Shape.Pooled)}
}

func (l *learner) addGradient(example Example) {
	miss := float32(1 / (1 + math.Exp(-float64(l.Score(example.Input)))))
	if example.Yes {
		miss--
	}
	if miss *= example.Weight; miss*miss < 1e-8 {
		return
	}
	l.gradient.outputBias[0] += miss
	addScaled(l.gradient.output, miss, l.hidden)
	clear(l.pooled)
	for unit, value := range l.hidden {
		if value > 0 {
			blame, row := miss*l.weights.output[unit], unit*len(l.joined)
			l.gradient.hiddenBias[unit] += blame
			axpy(l.gradient.hidden[row:], blame, l.joined)
			axpy(l.pooled, blame, l.weights.hidden[row:][:len(l.pooled)])
		}
	}
	l.blameMembers(example.Members)
}

func (l *learner) blameMembers(members []float32) {
	width, mean := l.shape.Member, dot(l.pooled, l.joined)
	for member, share := range l.shares {
		units := l.units[member*len(l.pooled):][:len(l.pooled)]
		attention := share * (dot(l.pooled, units) - mean)
		addScaled(l.gradient.attention, attention, units)
		for unit, value := range units {
			if value > 0 {
				blame := share*l.pooled[unit] + attention*l.weights.attention[unit]
				l.gradient.memberBias[unit] += blame
				axpy(l.gradient.member[unit*width:], blame, members[member*width:][:width])
			}
		}
	}
}

func axpy(dst []float32, factor float32, src []float32) {
	gonum.Implementation{}.Saxpy(len(src), factor, src, 1, dst, 1)
}

type adam struct {
	mean, square []float32
	steps        float64
}

func (a *adam) step(weights, gradient []float32, rate float64) {
	a.steps++
	size := float32(rate * math.Sqrt(1-math.Pow(0.999, a.steps)) / (1 - math.Pow(0.9, a.steps)))
	keep := float32(1 - rate*weightDecay)
	for i, slope := range gradient {
		// The small terms keep idle units out of the slow subnormal range.
		a.mean[i] += 0.1 * (slope + 1e-15 - a.mean[i])
		a.square[i] += 0.001 * (slope*slope + 1e-12 - a.square[i])
		weights[i] = keep*weights[i] - size*a.mean[i]/float32(math.Sqrt(float64(a.square[i])))
	}
}
