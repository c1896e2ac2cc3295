package game

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/parallel"
)

const (
	// survivors is the number of a layer's units that are frozen.
	survivors = 5
	// leastLayerGain is the share of the error that a layer must remove to be kept.
	leastLayerGain = 0.005
	// goodEnough is the mean squared error at which evolution and growth stop.
	goodEnough = 1e-4
)

// grower builds one network.
type grower struct {
	Learner
	random *rand.Rand
	// signals holds each column's values for every row, and then each frozen unit's.
	signals [][]float64
	targets []float64
	// fanIn is the most inputs of a unit in the present layer.
	fanIn int
}

// candidate is a fitted unit, with its mean squared errors on the second and third parts.
type candidate struct {
	unit
	validation, selection float64
	outputs               []float64
}

func (g *grower) grow(ctx context.Context) (network, error) {
	var grown network
	columns, output, leastError := len(g.signals), 0, math.Inf(1)
	for layer := 0; layer < g.Layers && leastError > goodEnough; layer++ {
		g.fanIn = min(layer+2, mostInputs, len(g.signals))
		population, err := g.evolve(learn.Part(ctx, float64(layer)/float64(g.Layers), float64(layer+1)/float64(g.Layers)))
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(population, func(a, b candidate) int { return cmp.Compare(a.selection, b.selection) })
		if population[0].selection > leastError*(1-leastLayerGain) {
			break
		}
		output, leastError = len(grown), population[0].selection
		for _, c := range population {
			isCopy := slices.ContainsFunc(grown[output:], func(u unit) bool { return slices.Equal(u.Inputs, c.Inputs) })
			if !isCopy && len(grown)-output < survivors {
				grown, g.signals = append(grown, c.unit), append(g.signals, c.outputs)
			}
		}
	}
	return grown.pruned(output, columns), nil
}

// evolve runs the genetic algorithm for one layer.
func (g *grower) evolve(ctx context.Context) ([]candidate, error) {
	genomes := make([]unit, g.Population)
	for i := range genomes {
		genomes[i] = g.randomGenome()
	}
	population, err := g.assess(ctx, genomes)
	byFitness := func(a, b candidate) int { return cmp.Compare(a.validation, b.validation) }
	for generation := 0; err == nil && generation < g.Generations && slices.MinFunc(population, byFitness).validation > goodEnough; generation++ {
		models.ProgressOf(ctx)(float64(generation+1) / float64(g.Generations+1))
		// Each unit mates with the fitter of two others.
		rivals := make([]int, len(population))
		for i, parent := range population {
			mate := g.random.IntN(len(population))
			if other := g.random.IntN(len(population)); byFitness(population[other], population[mate]) < 0 {
				mate = other
			}
			genomes[i], rivals[i] = g.mutate(g.cross(parent.unit, population[mate].unit)), i
			if difference(genomes[i], population[mate].unit) < difference(genomes[i], parent.unit) {
				rivals[i] = mate
			}
		}
		var children []candidate
		children, err = g.assess(ctx, genomes)
		for i, child := range children {
			if byFitness(child, population[rivals[i]]) < 0 {
				population[rivals[i]] = child
			}
		}
	}
	return population, err
}

// assess fits each genome on the first half of the rows, and scores it on the quarters.
func (g *grower) assess(ctx context.Context, genomes []unit) ([]candidate, error) {
	candidates := make([]candidate, len(genomes))
	count := len(g.targets)
	half, threeQuarters := count/2, count*3/4
	return candidates, parallel.Each(ctx, len(genomes), func(k int) error {
		c := candidate{unit: genomes[k], outputs: make([]float64, count)}
		rows := numeric.Matrix(count, len(c.Inputs))
		for i, source := range c.Inputs {
			for r, value := range g.signals[source] {
				rows[r][i] = value
			}
		}
		c.fit(rows[:half], g.targets)
		for r, row := range rows {
			c.outputs[r] = c.output(row)
		}
		meanError := func(from, to int) float64 {
			return numeric.SquaredDistance(c.outputs[from:to], g.targets[from:to]) / float64(to-from)
		}
		c.validation, c.selection = meanError(half, threeQuarters), meanError(threeQuarters, count)
		candidates[k] = c
		return nil
	})
}
