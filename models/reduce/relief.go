package reduce

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/scale"
)

// mostProbes bounds the rows whose neighbours are sought, so that time grows in
// line with a large table.
const mostProbes = 1000

// Relief rates a column by how much more it differs between a row and its
// nearest misses, of other classes, than its nearest hits, of its own (Kira and
// Rendell, AAAI 1992; with several neighbours and classes, Kononenko's ReliefF):
//
//	merit += (mean difference to the misses − mean difference to the hits) / rows
//
// A difference is a share of the column's range, or 0 or 1 for categories, and a
// distance is their sum. A missing value counts as the column's mean or commonest
// category. Every row is a probe, or an even spread of them in a large table, so
// nothing is random. Rows' weights play no part.
type Relief struct {
	// Keep is the number of columns to keep.
	Keep int
	// Neighbours is the number of hits, and of misses from each class; 10 by default.
	Neighbours int
}

// Reduce implements [Reducer].
func (r Relief) Reduce(ctx context.Context, data models.Dataset) (Reduction, error) {
	if r.Keep < 1 {
		return Reduction{}, errKeepNone
	}
	merits, err := r.Merits(ctx, data)
	return Best(merits, r.Keep), err
}

// Merits returns each column's rating, from −1 to 1.
func (r Relief) Merits(ctx context.Context, data models.Dataset) ([]float64, error) {
	if err := learn.Check(ctx, r, data); err != nil {
		return nil, err
	}
	data.Weights = nil
	scaler := scale.Fit(data, models.ScaleRange)
	for column := range scaler {
		if len(scaler[column].Categories) > 0 {
			// Two categories differ in two indicators, which must add up to 1.
			scaler[column].Factor = 0.5
		}
	}
	rows, byClass := scaler.All(data.Rows), numeric.RowsByClass(data)
	order, probes := slices.Concat(byClass...), min(len(rows), mostProbes)
	sums := make([]float64, scaler.Width())
	for i := range probes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		models.ProgressOf(ctx)(float64(i) / float64(probes))
		probe := order[i*len(order)/probes]
		own := data.Labels[probe]
		for class, members := range byClass {
			share := -1.0
			if class != own {
				share = float64(len(members)) / float64(len(rows)-len(byClass[own]))
			}
			near := nearest(rows, probe, members, cmp.Or(r.Neighbours, 10))
			for _, n := range near {
				for j, value := range rows[n.row] {
					sums[j] += share * math.Abs(value-rows[probe][j]) / float64(probes*len(near))
				}
			}
		}
	}
	merits := make([]float64, len(scaler))
	for column := range merits {
		width := scaler[column : column+1].Width()
		merits[column], sums = floats.Sum(sums[:width]), sums[width:]
	}
	return merits, nil
}

type neighbour struct {
	row      int
	distance float64
}

// nearest returns up to count of the members that lie closest to the probe.
func nearest(rows [][]float64, probe int, members []int, count int) []neighbour {
	var near []neighbour
	for _, row := range members {
		if row == probe {
			continue
		}
		distance, at := floats.Distance(rows[probe], rows[row], 1), len(near)
		for at > 0 && distance < near[at-1].distance {
			at--
		}
		if at < count {
			near = slices.Insert(near[:min(len(near), count-1)], at, neighbour{row, distance})
		}
	}
	return near
}
