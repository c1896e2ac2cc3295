package published

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"ecgdesk/models"
)

// prepared is a learner that first changes its training set.
type prepared struct {
	learner models.Learner
	prepare func(models.Dataset) models.Dataset
}

func (p prepared) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := data.Check(); err != nil {
		return nil, err
	}
	return p.learner.Fit(ctx, p.prepare(data))
}

func classCounts(data models.Dataset) []int {
	counts := make([]int, data.Classes)
	for _, label := range data.Labels {
		counts[label]++
	}
	return counts
}

// draw returns the wanted number of each class's rows, chosen at random.
func draw(data models.Dataset, wanted []int, seed uint64) models.Dataset {
	var rows []int
	for _, row := range rand.New(rand.NewPCG(seed, 0)).Perm(len(data.Rows)) {
		if label := data.Labels[row]; wanted[label] > 0 {
			rows = append(rows, row)
			wanted[label]--
		}
	}
	slices.Sort(rows)
	return data.Subset(rows)
}

// subsampled trains on about the given number of rows at most, with the classes
// in their proportions.
func subsampled(learner models.Learner, most int, seed uint64) models.Learner {
	return prepared{learner, func(data models.Dataset) models.Dataset {
		wanted := classCounts(data)
		for class, count := range wanted {
			wanted[class] = int(math.Ceil(float64(count) * float64(most) / float64(len(data.Rows))))
		}
		return draw(data, wanted, seed)
	}}
}

// balanced trains on the same number of rows of each class, and no more than given.
func balanced(learner models.Learner, mostOfEach int, seed uint64) models.Learner {
	return prepared{learner, func(data models.Dataset) models.Dataset {
		each := min(mostOfEach, slices.Min(classCounts(data)))
		return draw(data, slices.Repeat([]int{each}, data.Classes), seed)
	}}
}

// thinned keeps, evenly spread, at most so many of each patient's rows of one class.
func thinned(data models.Dataset, patients []int, most int) models.Dataset {
	counts, seen := map[[2]int]int{}, map[[2]int]int{}
	for i, label := range data.Labels {
		counts[[2]int{patients[i], label}]++
	}
	var rows []int
	for i, label := range data.Labels {
		key := [2]int{patients[i], label}
		if seen[key]%(1+counts[key]/most) == 0 {
			rows = append(rows, i)
		}
		seen[key]++
	}
	return data.Subset(rows)
}

// columnsOf returns the dataset with a range of its columns, which it shares.
func columnsOf(data models.Dataset, from, to int) models.Dataset {
	rows := make([][]float64, len(data.Rows))
	for i, row := range data.Rows {
		rows[i] = row[from:to]
	}
	data.Rows = rows
	return data
}
