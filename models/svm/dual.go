package svm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// dualTolerance is the largest violation of optimality at the end, as in LIBSVM.
	dualTolerance = 1e-3
	// firstViolation is that at the start, between gradients of +1 and −1.
	firstViolation = 2
	// shrinkEvery is the number of steps between looks for settled variables.
	shrinkEvery = 500
	// flattest stands in for the curvature between two equal rows.
	flattest = 1e-12
)

// dual solves, for β = yα,
//
//	maximise Σ yᵢβᵢ − ½ βᵀKβ  with Σ βᵢ = 0 and βᵢ between 0 and yᵢCᵢ
//
// by moving two variables at a time. Variables that have settled on a bound
// leave the active set, and are checked again at the end.
type dual struct {
	problem
	kernel formula
	// all holds every variable as it was when the gradients were last complete.
	all    []variable
	active []variable
	cache  columnCache
	// latest is every variable's present β, once it has left the active set.
	latest []float64
}

type variable struct {
	beta, gradient, least, most, diagonal float64
	row                                   int
}

func solveDual(ctx context.Context, p problem, kernel formula) (duel, error) {
	d := dual{problem: p, kernel: kernel, all: make([]variable, len(p.rows)), latest: make([]float64, len(p.rows))}
	for row, x := range p.rows {
		bound := p.signs[row] * p.costs[row]
		d.all[row] = variable{gradient: p.signs[row], least: min(0, bound), most: max(0, bound), diagonal: kernel.at(x, x), row: row}
	}
	// The budget only guards against a problem that rounding keeps from ending.
	for budget := max(10_000_000, 100*len(p.rows)); budget > 0; {
		if _, highest, lowest := extremes(d.all); !(highest-lowest > dualTolerance) {
			break
		}
		d.active = append(d.active[:0], d.all...)
		d.cache.reset(p.rows, kernel)
		for converged := false; !converged && budget > 0; budget -= shrinkEvery {
			if err := ctx.Err(); err != nil {
				return duel{}, err
			}
			_, highest, lowest := extremes(d.active)
			reportGap(ctx, highest-lowest, firstViolation, dualTolerance)
			d.shrink(highest, lowest)
			converged = d.steps(shrinkEvery)
		}
		if err := d.completeGradients(ctx); err != nil {
			return duel{}, err
		}
	}
	return d.duel(), ctx.Err()
}

// extremes returns the steepest variable that can rise, its gradient, and the
// lowest gradient of those that can fall. At the optimum the second is no less.
func extremes(variables []variable) (up int, highest, lowest float64) {
	highest, lowest = math.Inf(-1), math.Inf(1)
	for i := range variables {
		v := &variables[i]
		if v.gradient > highest && v.beta < v.most {
			up, highest = i, v.gradient
		}
		if v.gradient < lowest && v.beta > v.least {
			lowest = v.gradient
		}
	}
	return up, highest, lowest
}

// steps moves up to count pairs, and reports whether the active set is optimal.
func (d *dual) steps(count int) bool {
	for range count {
		up, highest, lowest := extremes(d.active)
		if !(highest-lowest > dualTolerance) {
			return true
		}
		upColumn := d.cache.column(up)
		down, curve := d.partner(up, upColumn)
		downColumn := d.cache.column(down)
		u, v := &d.active[up], &d.active[down]
		step := min((u.gradient-v.gradient)/curve, u.most-u.beta, v.beta-v.least)
		u.beta, v.beta = moved(u.beta, step, u.most), moved(v.beta, -step, v.least)
		for i := range d.active {
			d.active[i].gradient -= step * (float64(upColumn[i]) - float64(downColumn[i]))
		}
	}
	return false
}

// moved lands exactly on the bound when the step reaches it.
func moved(beta, step, bound float64) float64 {
	if step == bound-beta {
		return bound
	}
	return beta + step
}

// partner returns the variable whose fall, with the rise of up, gains the most.
func (d *dual) partner(up int, column []float32) (down int, curve float64) {
	u, bestGain := d.active[up], -1.0
	for i := range d.active {
		v := &d.active[i]
		if lead := u.gradient - v.gradient; v.beta > v.least && lead > 0 {
			bend := u.diagonal + v.diagonal - 2*float64(column[i])
			if !(bend > flattest) {
				bend = flattest
			}
			if lead*lead > bestGain*bend {
				down, curve, bestGain = i, bend, lead*lead/bend
			}
		}
	}
	return down, curve
}

// shrink drops the variables that no pair would move, if there are enough of
// them to pay for repacking the cache.
func (d *dual) shrink(highest, lowest float64) {
	keep := make([]int, 0, len(d.active))
	for i, v := range d.active {
		if settled := v.beta >= v.most && v.gradient > highest || v.beta <= v.least && v.gradient < lowest; !settled {
			keep = append(keep, i)
		}
	}
	if len(keep) > len(d.active)*9/10 {
		return
	}
	d.noteLatest()
	d.active = pick(d.active, keep)
	d.cache.keep(keep)
}

func (d *dual) noteLatest() {
	for _, v := range d.active {
		d.latest[v.row] = v.beta
	}
}

// pick moves the entries at the rising indexes to the front, and returns them.
func pick[T any](values []T, indexes []int) []T {
	for to, from := range indexes {
		values[to] = values[from]
	}
	return values[:len(indexes)]
}

// completeGradients brings the variables that left the active set up to date.
func (d *dual) completeGradients(ctx context.Context) error {
	d.noteLatest()
	var vectors [][]float64
	var changes []float64
	for row, beta := range d.latest {
		if change := beta - d.all[row].beta; change != 0 {
			vectors, changes = append(vectors, slices.Clone(d.rows[row])), append(changes, change)
		}
	}
	active, values := d.active, make([]float64, len(vectors))
	for row := range d.all {
		v := &d.all[row]
		if len(active) > 0 && active[0].row == row {
			*v, active = active[0], active[1:]
			continue
		}
		if row%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		v.beta = d.latest[row]
		evaluate(d.kernel, values, d.rows[row], vectors)
		v.gradient -= floats.Dot(changes, values)
	}
	return nil
}

func (d *dual) duel() duel {
	var result duel
	var sum, free float64
	for _, v := range d.all {
		if v.beta != 0 {
			result.Support, result.Weights = append(result.Support, d.ids[v.row]), append(result.Weights, v.beta)
		}
		if v.beta > v.least && v.beta < v.most {
			sum += v.gradient
			free++
		}
	}
	if result.Bias = sum / free; free == 0 {
		_, highest, lowest := extremes(d.all)
		result.Bias = (highest + lowest) / 2
	}
	return result
}
