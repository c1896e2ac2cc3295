package vfi5

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/parallel"
	"ecgdesk/models/score"
)

const (
	innerFolds = 10
	// mostTrials bounds the rows that judge a candidate, and so the time that a
	// large table takes.
	mostTrials     = 2000
	tournamentSize = 3
	// mutations is the mean number of weights of a child that are drawn afresh.
	mutations = 4
	// softness is the lead, as a share of all the weight, at which a row counts
	// as three quarters right. A plain count would be flat almost everywhere.
	softness = 0.003
)

// trial is a training row, with the votes of a model that did not see it.
type trial struct {
	// votes holds one row a class, with one vote a feature.
	votes  [][]float64
	label  int
	weight float64
}

type candidate struct {
	weights []float64
	fitness float64
}

// evolve returns the fittest feature weights that it finds.
func (l Learner) evolve(ctx context.Context, data models.Dataset) ([]float64, error) {
	random := rand.New(rand.NewPCG(l.Seed, 0))
	trials := holdOut(data, l.Seed)
	population := firstGeneration(max(2, cmp.Or(l.Population, 50)), data.Columns(), random)
	for generation := 0; ; generation++ {
		err := parallel.Each(ctx, len(population), func(i int) error {
			population[i].fitness = fitness(population[i].weights, trials)
			return nil
		})
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(population, func(a, b candidate) int { return cmp.Compare(b.fitness, a.fitness) })
		if generation == l.Generations {
			return population[0].weights, nil
		}
		models.ProgressOf(ctx)(float64(generation+1) / float64(l.Generations+1))
		population = breed(population, random)
	}
}

func holdOut(data models.Dataset, seed uint64) []trial {
	var trials []trial
	stride := (len(data.Rows) + mostTrials - 1) / mostTrials
	for _, fold := range score.StratifiedFolds(data.Labels, innerFolds, seed) {
		model := countVotes(data.Subset(fold.Train))
		for i := 0; i < len(fold.Test); i += stride {
			row := fold.Test[i]
			t := trial{numeric.Matrix(data.Classes, data.Columns()), data.Labels[row], numeric.Weight(data, row)}
			for column, f := range model.stored.Features {
				for class, vote := range f.votesFor(data.Rows[row][column]) {
					t.votes[class][column] = vote
				}
			}
			trials = append(trials, t)
		}
	}
	return trials
}

func fitness(weights []float64, trials []trial) float64 {
	margin := softness*floats.Sum(weights) + math.SmallestNonzeroFloat64
	var right float64
	for _, t := range trials {
		var rival float64
		for class, votes := range t.votes {
			if class != t.label {
				rival = max(rival, floats.Dot(weights, votes))
			}
		}
		lead := floats.Dot(weights, t.votes[t.label]) - rival
		right += t.weight * (1 + lead/(math.Abs(lead)+margin)) / 2
	}
	return right
}

// firstGeneration is random, but for one candidate that is the unweighted model.
func firstGeneration(size, columns int, random *rand.Rand) []candidate {
	population := []candidate{{weights: slices.Repeat([]float64{1}, columns)}}
	for len(population) < size {
		weights := make([]float64, columns)
		for i := range weights {
			weights[i] = random.Float64()
		}
		population = append(population, candidate{weights: weights})
	}
	return population
}

// breed makes the next generation from one that is sorted, fittest first.
func breed(parents []candidate, random *rand.Rand) []candidate {
	pick := func() []float64 {
		winner := len(parents)
		for range tournamentSize {
			winner = min(winner, random.IntN(len(parents)))
		}
		return parents[winner].weights
	}
	children := []candidate{parents[0]}
	for len(children) < len(parents) {
		mother, father := pick(), pick()
		child := make([]float64, len(mother))
		mutationRate := min(0.1, mutations/float64(len(child)))
		for i := range child {
			// The blend reaches half their distance past either parent, or the
			// population would shrink to its mean.
			child[i] = min(1, max(0, mother[i]+(2*random.Float64()-0.5)*(father[i]-mother[i])))
			if random.Float64() < mutationRate {
				child[i] = random.Float64()
			}
		}
		children = append(children, candidate{weights: child})
	}
	return children
}
