package setnet

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var testShape = Shape{Member: 2, Common: 1, Pooled: 8, Hidden: 8}

// trustedWitness is a set in which one member is marked as the one to believe.
func trustedWitness(random *rand.Rand, members int) Example {
	example := Example{Input: Input{Common: []float32{random.Float32()}}, Weight: 1}
	trusted := random.IntN(members)
	for member := range members {
		says, trust := float32(random.NormFloat64()), float32(-1)
		if member == trusted {
			example.Yes, trust = says > 0, 1
		}
		example.Members = append(example.Members, says, trust)
	}
	return example
}

func TestGradientMatchesTheLoss(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	net, example := randomNet(testShape, random), trustedWitness(random, 3)
	for i := range net.Weights {
		net.Weights[i] += 0.3 * float32(random.NormFloat64())
	}
	example.Yes = true
	learner := newLearner(net)
	learner.addGradient(example)
	for i, weight := range net.Weights {
		loss := func(change float32) float64 {
			net.Weights[i] = weight + change
			learner.layOut()
			return math.Log1p(math.Exp(-float64(learner.Score(example.Input))))
		}
		want := (loss(0.001) - loss(-0.001)) / 0.002
		net.Weights[i] = weight
		if got := float64(learner.flat[i]); math.Abs(got-want) > 0.002 {
			t.Errorf("weight %d: gradient %g, want %g", i, got, want)
		}
	}
}

func TestTrainingLearnsWhomToBelieve(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var examples []Example
	for range 10_000 {
		examples = append(examples, trustedWitness(random, 1+random.IntN(3)))
	}
	net := Train(testShape, examples, 10)
	if !slices.Equal(net.Weights, Train(testShape, examples, 10).Weights) {
		t.Error("training is not repeatable")
	}
	right, scorer := 0, net.Scorer()
	for range 1000 {
		if example := trustedWitness(random, 6); scorer.Score(example.Input) > 0 == example.Yes {
			right++
		}
	}
	if right < 950 {
		t.Errorf("%d of 1000 right on larger sets than it trained on", right)
	}
}
