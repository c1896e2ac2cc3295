package published

import (
	"context"
	"slices"
	"strconv"

	"ecgdesk/features/shape"
	"ecgdesk/models"
	"ecgdesk/models/game"
	"ecgdesk/models/mlp"
	"ecgdesk/models/rbfnet"
	"ecgdesk/models/som"
	"ecgdesk/models/svm"
	"ecgdesk/signal"
	"ecgdesk/signal/filter"
	"ecgdesk/signal/waves"
)

const (
	// An outline is a beat from 125 ms before its mark to 375 ms after, as the
	// means of runs of four samples.
	outlineBefore, outlinePoints, outlineStep = 45, 45, 4
	// shapeMargin lies around a section's beats, so that their waves are whole.
	shapeMargin = 2 * Rate
	// balancedBeats of each class are the most that a learner sees.
	balancedBeats = 3000
)

// ShapeFeatures describes a beat by the ten features of package shape, and then
// its outline for template matching.
func ShapeFeatures() Features {
	return Features{"ten shape features and the outline, after mains and 0.66 Hz filters", shape.Count + outlinePoints, describeShapes}
}

func describeShapes(ctx context.Context, s section) ([][]float64, error) {
	// A record does not say which mains it has, and the canceller of the other does nothing.
	filtered := filter.Settings{Baseline: 0.66, Mains: 60}.Apply(filter.Settings{Mains: 50}.Apply(s.Record))
	start := s.position(s.first) - shapeMargin
	samples := make([]float64, s.position(s.end-1)-start+shapeMargin)
	if err := filter.ReadAt(filtered, s.Lead, Rate, start, samples); err != nil {
		return nil, err
	}
	// A beat just outside the section still bounds its neighbour's T wave.
	var positions []int64
	skipped := 0
	for beat := max(0, s.first-1); beat < min(s.end+1, len(s.Beats)); beat++ {
		if at := s.position(beat) - start; at >= 0 && at < int64(len(samples)) {
			if positions = append(positions, at); beat < s.first {
				skipped = 1
			}
		}
	}
	found, err := waves.Delineate(ctx, signal.FromSamples(Rate, nil, samples), []int{0}, positions, nil)
	if err != nil {
		return nil, err
	}
	rows := s.cut(samples, start, outlineBefore, outlinePoints*outlineStep)
	for i, window := range rows {
		if window == nil {
			continue
		}
		measured := shape.Measure(samples, Rate, found[skipped+i].Complex, s.rrOr(s.first+i, s.localRR(s.first+i)))
		rows[i] = append(make([]float64, 0, shape.Count+outlinePoints), measured[:]...)
		for run := range slices.Chunk(window, outlineStep) {
			rows[i] = append(rows[i], (run[0]+run[1]+run[2]+run[3])/outlineStep)
		}
	}
	return rows, nil
}

// ShapeRecipes returns the classifiers of the GAME paper, which tell V from N only.
func ShapeRecipes(seed uint64) []Recipe {
	even := func(learner models.Learner) models.Learner { return balanced(learner, balancedBeats, seed) }
	onFeatures := func(learner Learner) Learner {
		learner.columns = shape.Count
		return learner
	}
	grown := func(kinds []game.Kind) Learner {
		return onFeatures(storedAs[game.Model](even(game.Learner{Kinds: kinds, Seed: seed})))
	}
	matched := func(learner templateMatcher) Learner { return storedAs[templateModel](even(learner)) }
	network := mlp.Learner{Hidden: []int{7, 4}, Sigmoid: true, Rate: 0.3, Momentum: 0.9, Epochs: 100, Seed: seed}
	const templates = "25 + 25, two of the best three"
	return []Recipe{
		shapeRecipe("game", "a GAME network of all six kinds of unit", grown(nil), "evolution", "24 units, 12 generations, at most 8 layers"),
		shapeRecipe("game-simple", "a GAME network of linear, polynomial and sigmoid units", grown(game.SimpleKinds()),
			"evolution", "24 units, 12 generations, at most 8 layers"),
		shapeRecipe("rule-tree", "a rule-based tree with template matching, which gives its reasons", matched(templateMatcher{grouping: byRules}), "templates", templates),
		shapeRecipe("fuzzy-tree", "a fuzzy rule-based tree with template matching", matched(templateMatcher{grouping: byFuzzyRules}), "templates", templates),
		shapeRecipe("shape-som", "a 15 × 9 self-organising map with template matching",
			matched(templateMatcher{byMap, som.Learner{Width: 15, Height: 9, Seed: seed}}), "templates", templates),
		shapeRecipe("shape-svm", "an RBF SVM", onFeatures(storedAs[svm.Model](even(svm.Learner{}))), "kernel", "exp(−|x−y|²/10), C = 1"),
		shapeRecipe("shape-mlp", "a 7-4 network", onFeatures(storedAs[mlp.Model](even(network))), "layers", "7, 4, sigmoid, momentum 0.9"),
		shapeRecipe("shape-rbf", "an RBF network", onFeatures(storedAs[rbfnet.Model](even(rbfnet.Learner{}))), "hidden units", "10 a class"),
	}
}

func shapeRecipe(name, learnerName string, learner Learner, setting, value string) Recipe {
	return Recipe{
		Name: name, Summary: "N or V only: ten shape features and " + learnerName,
		Parameters: map[string]string{setting: value, "training beats": "equally many N and V, at most " + strconv.Itoa(balancedBeats) + " each"},
		Features:   ShapeFeatures(), Learner: learner, Classes: []signal.Class{signal.N, signal.V},
	}
}
