package svm

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// gapTolerance is the duality gap, as a share of the objective, that ends training.
	gapTolerance = 1e-5
	// firstRows is the number of each class's rows in the first working set.
	firstRows = 300
	maxRounds = 80
	// Stiffness rises by stiffening each round, up to maxStiffness times C.
	stiffening   = 4
	maxStiffness = 1e4
)

// primal finds w in the explicit space by the method of multipliers. With
// margins mᵢ = yᵢ w·φ(xᵢ), each round minimises the smooth function whose
// gradient is
//
//	w − Σ aᵢ yᵢ φ(xᵢ),  aᵢ = clip(αᵢ + σ(1 − mᵢ), 0, Cᵢ)
//
// and then sets α = a. The fixed point is the exact optimum for any stiffness σ.
// The bias is w[0], which has no penalty. Most rows lie far beyond the margin,
// so only a working set is expanded, and it grows by the worst violators.
type primal struct {
	problem
	space     space
	w         []float64
	stiffness float64
	members   []member
	isMember  []bool
	curvature curvature
}

// member is a row of the working set.
type member struct {
	// point is y·φ(x).
	point               []float64
	cost, alpha, margin float64
	// slope is the change in margin along the Newton direction.
	slope float64
	// curved is set while the point is counted in the curvature.
	curved bool
}

func solvePrimal(ctx context.Context, p problem, s space) (duel, error) {
	solver := primal{problem: p, space: s, w: make([]float64, len(s.scales)), isMember: make([]bool, len(p.rows))}
	solver.curvature = newCurvature(len(solver.w))
	typicalCost := slices.Min(p.costs)
	solver.stiffness = typicalCost
	solver.admit(spreadRows(p.signs))
	for range maxRounds {
		if err := solver.minimise(ctx); err != nil {
			return duel{}, err
		}
		objective, gap := solver.updateMultipliers()
		violators, loss := solver.violators()
		if gap+loss <= gapTolerance*objective {
			break
		}
		reportGap(ctx, (gap+loss)/objective, 1, gapTolerance)
		if len(violators) < len(solver.members)/10 {
			solver.stiffness = min(stiffening*solver.stiffness, maxStiffness*typicalCost)
		}
		solver.admit(violators[:min(len(violators), len(solver.members))])
	}
	return s.duel(solver.w), nil
}

// spreadRows picks rows evenly from each class.
func spreadRows(signs []float64) []int {
	var rows []int
	split := slices.Index(signs, -1)
	for _, class := range [][2]int{{0, split}, {split, len(signs)}} {
		for row := class[0]; row < class[1]; row += 1 + (class[1]-class[0])/firstRows {
			rows = append(rows, row)
		}
	}
	return rows
}

func (p *primal) admit(rows []int) {
	size := len(p.w)
	block := make([]float64, len(rows)*size)
	for i, row := range rows {
		point := block[i*size:][:size]
		expand(point, p.rows[row], p.space.degree)
		floats.Mul(point, p.space.scales)
		floats.Scale(p.signs[row], point)
		p.members = append(p.members, member{point: point, cost: p.costs[row], margin: floats.Dot(point, p.w)})
		p.isMember[row] = true
	}
}

// violators returns the rows outside the working set that are inside the
// margin, worst first, and their share of the objective.
func (p *primal) violators() (rows []int, loss float64) {
	weights := floats.MulTo(make([]float64, len(p.w)), p.w, p.space.scales)
	monomials, margins := make([]float64, len(p.w)), make([]float64, len(p.rows))
	for row, x := range p.rows {
		if p.isMember[row] {
			continue
		}
		expand(monomials, x, p.space.degree)
		if margins[row] = p.signs[row] * floats.Dot(monomials, weights); margins[row] < 1 {
			rows = append(rows, row)
			loss += p.costs[row] * (1 - margins[row])
		}
	}
	slices.SortFunc(rows, func(a, b int) int { return cmp.Or(cmp.Compare(margins[a], margins[b]), a-b) })
	return rows, loss
}

// pull returns aᵢ at a margin, and whether it lies strictly between its bounds.
func (m *member) pull(stiffness, margin float64) (float64, bool) {
	switch a := m.alpha + stiffness*(1-margin); {
	case a <= 0:
		return 0, false
	case a >= m.cost:
		return m.cost, false
	default:
		return a, true
	}
}

// updateMultipliers returns the objective and the duality gap on the working set.
func (p *primal) updateMultipliers() (objective, gap float64) {
	objective = floats.Dot(p.w[1:], p.w[1:]) / 2
	for i := range p.members {
		m := &p.members[i]
		m.alpha, _ = m.pull(p.stiffness, m.margin)
		hinge := m.cost * max(0, 1-m.margin)
		objective += hinge
		gap += hinge - m.alpha*(1-m.margin)
	}
	return objective, gap
}

// minimise takes Newton steps on the smooth function of this round.
func (p *primal) minimise(ctx context.Context) error {
	const maxSteps, tolerance = 200, gapTolerance / 100
	gradient, direction := make([]float64, len(p.w)), make([]float64, len(p.w))
	for range maxSteps {
		if err := ctx.Err(); err != nil {
			return err
		}
		copy(gradient, p.w)
		gradient[0] = 0
		size := floats.Dot(gradient, gradient) / 2
		for i := range p.members {
			m := &p.members[i]
			a, curved := m.pull(p.stiffness, m.margin)
			if a > 0 {
				floats.AddScaled(gradient, -a, m.point)
				size += a * math.Abs(1-m.margin)
			}
			if curved != m.curved {
				m.curved = curved
				p.curvature.change(m.point, curved)
			}
		}
		p.curvature.descend(direction, gradient, p.stiffness)
		if !(-floats.Dot(gradient, direction) > tolerance*size) {
			break
		}
		p.step(direction)
	}
	return nil
}

// step moves to the minimum along the direction. The derivative there is
// piecewise linear and rising, so Newton's method in a bracket finds its zero.
func (p *primal) step(direction []float64) {
	for i := range p.members {
		p.members[i].slope = floats.Dot(p.members[i].point, direction)
	}
	along, square := floats.Dot(p.w[1:], direction[1:]), floats.Dot(direction[1:], direction[1:])
	below, above, length := 0.0, math.Inf(1), 1.0
	for range 50 {
		first, second := along+length*square, square
		for i := range p.members {
			m := &p.members[i]
			a, curved := m.pull(p.stiffness, m.margin+length*m.slope)
			first -= a * m.slope
			if curved {
				second += p.stiffness * m.slope * m.slope
			}
		}
		if math.Abs(first) <= 1e-3*length*second {
			break
		}
		if first < 0 {
			below = length
		} else {
			above = length
		}
		if next := length - first/second; next > below && next < above {
			length = next
		} else {
			length = min((below+above)/2, 2*length)
		}
	}
	floats.AddScaled(p.w, length, direction)
	for i := range p.members {
		p.members[i].margin += length * p.members[i].slope
	}
}
