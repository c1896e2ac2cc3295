package published

import (
	"fmt"
	"math"
	"strings"

	"ecgdesk/features/shape"
)

// rule is one level of the rule-based tree: it cuts a feature into named intervals.
type rule struct {
	// format writes the feature's name and value.
	format string
	// borders lie between the intervals that words name.
	borders []float64
	words   []string
	// blur is how far to each side of a border the fuzzy intervals overlap.
	blur float64
}

// rules holds one rule a feature. The paper gives only the borders of the QRS
// width; the others are the round figures of everyday ECG reading.
var rules = [shape.Count]rule{
	shape.QRSWidth: {"QRS %.0f ms", []float64{50, 100, 110}, []string{"artefact", "normal", "widening", "wide"}, 5},
	shape.QTc:      {"QTc %.0f ms", []float64{350, 450, 500}, []string{"short", "normal", "borderline", "long"}, 15},
	shape.QDepth:   {"Q %.2f mV", []float64{0.3}, []string{"small", "deep"}, 0.05},
	shape.RHeight:  {"R %.2f mV", []float64{0.5, 1.5}, []string{"low", "normal", "tall"}, 0.1},
	shape.SDepth:   {"S %.2f mV", []float64{0.3, 1}, []string{"small", "moderate", "deep"}, 0.06},
	shape.THeight:  {"T up %.2f mV", []float64{0.1, 0.5}, []string{"flat", "normal", "tall"}, 0.03},
	shape.TDepth:   {"T down %.2f mV", []float64{0.1, 0.5}, []string{"none", "inverted", "deeply inverted"}, 0.03},
	shape.ROverT:   {"R/T %.1f", []float64{2}, []string{"large T", "usual"}, 0.3},
	shape.ROverS:   {"R/S %.1f", []float64{1}, []string{"S dominant", "R dominant"}, 0.15},
	shape.QOverR:   {"Q/R %.2f", []float64{0.25}, []string{"usual", "large Q"}, 0.05},
}

// branches is more than any rule's number of intervals. The last is for a
// feature that could not be measured.
const branches = 5

// membership is the degree to which a beat belongs to an interval or a group.
type membership struct {
	key    int
	degree float64
}

// intervals returns the interval that holds a value and, near a fuzzy border,
// its neighbour. The degrees cross in straight lines and sum to 1.
func (r rule) intervals(value float64, fuzzy bool) []membership {
	if math.IsNaN(value) {
		return []membership{{branches - 1, 1}}
	}
	interval := 0
	for i, border := range r.borders {
		if fuzzy && math.Abs(value-border) < r.blur {
			above := (value - border + r.blur) / (2 * r.blur)
			return []membership{{i, 1 - above}, {i + 1, above}}
		}
		if value > border {
			interval++
		}
	}
	return []membership{{interval, 1}}
}

// leaves follows the tree, along every branch that is open to the beat. A
// leaf's degree is the product of those on the way.
func leaves(features []float64, fuzzy bool) []membership {
	reached := []membership{{0, 1}}
	for feature, r := range rules {
		open := r.intervals(features[feature], fuzzy)
		next := make([]membership, 0, len(reached)*len(open))
		for _, path := range reached {
			for _, branch := range open {
				next = append(next, membership{path.key*branches + branch.key, path.degree * branch.degree})
			}
		}
		reached = next
	}
	return reached
}

// describePath says which branch a beat took at each level.
func describePath(features [shape.Count]float32, fuzzy bool) string {
	var steps []string
	for feature, r := range rules {
		value := float64(features[feature])
		if math.IsNaN(value) {
			name, _, _ := strings.Cut(r.format, " %")
			steps = append(steps, name+" not measured")
			continue
		}
		var words []string
		for _, interval := range r.intervals(value, fuzzy) {
			words = append(words, r.words[interval.key])
		}
		steps = append(steps, fmt.Sprintf(r.format+" (%s)", value, strings.Join(words, " or ")))
	}
	return strings.Join(steps, ", ")
}
