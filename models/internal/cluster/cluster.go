// Package cluster groups points by bisecting k-means: the largest cluster is
// split in two, again and again. It draws no random numbers.
package cluster

import (
	"container/heap"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/numeric"
)

const (
	// fewestMembers keeps a centre from being a copy of one point.
	fewestMembers = 2
	lloydRounds   = 8
)

// Cluster is a group of points.
type Cluster struct {
	Members []int
	Centre  []float64
	// Scatter is the sum of the members' squared distances from the centre.
	Scatter float64
}

// urgency counts members far more than spread. By spread alone, rare and
// scattered classes get more than their share of centres, and win too many rows.
func (c Cluster) urgency() float64 {
	members := float64(len(c.Members))
	return c.Scatter * members * members * members
}

// Bisect splits the starting groups until there are count clusters, or none can
// be split. No cluster spans two starting groups.
func Bisect(ctx context.Context, points [][]float64, groups [][]int, count int) ([]Cluster, error) {
	var open mostUrgentFirst
	var closed []Cluster
	report := models.ProgressOf(ctx)
	for _, members := range groups {
		if len(members) > 0 {
			heap.Push(&open, around(points, slices.Clone(members)))
		}
	}
	for len(open) > 0 && len(open)+len(closed) < count {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		report(float64(len(open)+len(closed)) / float64(count))
		next := heap.Pop(&open).(Cluster)
		if len(next.Members) < 2*fewestMembers || next.Scatter == 0 {
			closed = append(closed, next)
			continue
		}
		for _, half := range split(points, next) {
			heap.Push(&open, half)
		}
	}
	clusters := slices.Concat(closed, open)
	slices.SortFunc(clusters, func(a, b Cluster) int { return a.Members[0] - b.Members[0] })
	return clusters, nil
}

func around(points [][]float64, members []int) Cluster {
	c := Cluster{Members: members, Centre: make([]float64, len(points[0]))}
	for _, member := range members {
		floats.Add(c.Centre, points[member])
	}
	floats.Scale(1/float64(len(members)), c.Centre)
	for _, member := range members {
		c.Scatter += numeric.SquaredDistance(points[member], c.Centre)
	}
	return c
}

// split cuts across the cluster's longest axis, and refines by Lloyd's method.
func split(points [][]float64, c Cluster) [2]Cluster {
	direction, middle := longestAxis(points, c), slices.Clone(c.Centre)
	heights := make([]float64, len(c.Members))
	var halves [2]Cluster
	for range lloydRounds {
		for i, member := range c.Members {
			heights[i] = floats.Dot(points[member], direction)
		}
		sides := divide(c.Members, heights, floats.Dot(middle, direction))
		if slices.Equal(sides[0], halves[0].Members) {
			break
		}
		halves = [2]Cluster{around(points, sides[0]), around(points, sides[1])}
		floats.SubTo(direction, halves[1].Centre, halves[0].Centre)
		floats.AddScaledTo(middle, halves[0].Centre, 0.5, direction)
	}
	return halves
}

// divide parts the members at a height, or as near to it as leaves enough on each side.
func divide(members []int, heights []float64, at float64) (sides [2][]int) {
	for i, member := range members {
		if heights[i] <= at {
			sides[0] = append(sides[0], member)
		} else {
			sides[1] = append(sides[1], member)
		}
	}
	if min(len(sides[0]), len(sides[1])) >= fewestMembers {
		return sides
	}
	order := make([]int, len(members))
	floats.ArgsortStable(heights, order)
	for i, place := range order {
		order[i] = members[place]
	}
	cut := min(max(len(sides[0]), fewestMembers), len(members)-fewestMembers)
	return [2][]int{order[:cut:cut], order[cut:]}
}

// longestAxis takes a few steps of the power method from the farthest member.
func longestAxis(points [][]float64, c Cluster) []float64 {
	axis, offset := make([]float64, len(c.Centre)), make([]float64, len(c.Centre))
	farthest := 0.0
	for _, member := range c.Members {
		if distance := numeric.SquaredDistance(points[member], c.Centre); distance > farthest {
			farthest = distance
			floats.SubTo(axis, points[member], c.Centre)
		}
	}
	for range 3 {
		next := make([]float64, len(axis))
		for _, member := range c.Members {
			floats.SubTo(offset, points[member], c.Centre)
			floats.AddScaled(next, floats.Dot(offset, axis)/c.Scatter, offset)
		}
		axis = next
	}
	return axis
}

type mostUrgentFirst []Cluster

func (h mostUrgentFirst) Len() int           { return len(h) }
func (h mostUrgentFirst) Less(i, j int) bool { return h[i].urgency() > h[j].urgency() }
func (h mostUrgentFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *mostUrgentFirst) Push(c any)        { *h = append(*h, c.(Cluster)) }

func (h *mostUrgentFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
