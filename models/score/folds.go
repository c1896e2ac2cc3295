package score

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
)

// Fold is one split of a table's rows, each side in rising order.
type Fold struct {
	Train, Test []int
}

// StratifiedFolds deals the rows into count folds, so that every row is tested
// once and each class is spread evenly. With fewer rows than folds, there is
// one fold a row.
func StratifiedFolds(labels []int, count int, seed uint64) []Fold {
	count = min(count, len(labels))
	if count < 1 {
		return nil
	}
	order := rand.New(rand.NewPCG(seed, 0)).Perm(len(labels))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(labels[a], labels[b]) })
	foldOf := make([]int, len(labels))
	for turn, row := range order {
		foldOf[row] = turn % count
	}
	return foldsFrom(foldOf, count)
}

// GroupFolds deals whole groups, such as patients, into count folds, so that no
// group is on both sides of a fold. groups holds each row's group. The folds'
// numbers of groups differ by at most one. With fewer groups than folds, there
// is one fold a group.
func GroupFolds(groups []int, count int, seed uint64) []Fold {
	foldOfGroup := map[int]int{}
	for _, group := range groups {
		foldOfGroup[group] = 0
	}
	count = min(count, len(foldOfGroup))
	if count < 1 {
		return nil
	}
	distinct := slices.Sorted(maps.Keys(foldOfGroup))
	for turn, i := range rand.New(rand.NewPCG(seed, 0)).Perm(len(distinct)) {
		foldOfGroup[distinct[i]] = turn % count
	}
	foldOf := make([]int, len(groups))
	for row, group := range groups {
		foldOf[row] = foldOfGroup[group]
	}
	return foldsFrom(foldOf, count)
}

func foldsFrom(foldOf []int, count int) []Fold {
	folds := make([]Fold, count)
	for i := range folds {
		for row, fold := range foldOf {
			if fold == i {
				folds[i].Test = append(folds[i].Test, row)
			} else {
				folds[i].Train = append(folds[i].Train, row)
			}
		}
	}
	return folds
}
