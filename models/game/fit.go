package game

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	fitSteps = 15
	// leastFitGain is the share of the error that a step must remove for another to follow.
	leastFitGain = 1e-3
)

// fit sets the unit's coefficients to minimise its squared error on the rows,
// by Levenberg and Marquardt's damped Gauss-Newton steps.
func (u *unit) fit(rows [][]float64, targets []float64) {
	u.start(rows, targets)
	count := len(u.Coefficients)
	curvature, pull := mat.NewSymDense(count, nil), mat.NewVecDense(count, nil)
	loss, damping := u.linearise(rows, targets, curvature, pull), 1e-6
	var factor mat.Cholesky
	var step mat.VecDense
	for range fitSteps {
		damped := mat.NewSymDense(count, slices.Clone(curvature.RawSymmetric().Data))
		for i := range count {
			damped.SetSym(i, i, damped.At(i, i)+damping*float64(len(rows)))
		}
		trial := *u
		if factor.Factorize(damped) && factor.SolveVecTo(&step, pull) == nil {
			step.AddVec(&step, mat.NewVecDense(count, u.Coefficients))
			trial.Coefficients = slices.Clone(step.RawVector().Data)
		}
		trialLoss := trial.loss(rows, targets)
		if !(trialLoss < loss) {
			damping *= 30
			continue
		}
		if *u = trial; trialLoss > loss*(1-leastFitGain) || u.Kind == Linear || u.Kind == Polynomial {
			return
		}
		loss, damping = u.linearise(rows, targets, curvature, pull), damping/10
	}
}

// start gives the coefficients values at which every derivative is alive.
func (u *unit) start(rows [][]float64, targets []float64) {
	n := len(u.Inputs)
	u.Coefficients = make([]float64, u.coefficientCount())
	switch u.Kind {
	case Exponential:
		u.Coefficients[n+1], u.Coefficients[n+2] = 1, -0.5
	case Sine:
		u.Coefficients[n+1], u.Coefficients[n+2] = 0.5, 0.5
	case Gaussian:
		// The bump starts on the mean of the class.
		weight := 1.0
		for r, row := range rows {
			weight += targets[r]
			for i, value := range row {
				u.Coefficients[i] += targets[r] * value
			}
		}
		for i := range n {
			u.Coefficients[i] /= weight
		}
		u.Coefficients[n], u.Coefficients[n+1] = 0.5, 1
	}
}

func (u unit) loss(rows [][]float64, targets []float64) float64 {
	var sum float64
	for r, row := range rows {
		miss := targets[r] - u.value(row, nil)
		sum += miss * miss
	}
	return sum
}

// linearise sets JᵀJ and Jᵀe for the Jacobian J and the errors e, and returns eᵀe.
func (u unit) linearise(rows [][]float64, targets []float64, curvature *mat.SymDense, pull *mat.VecDense) float64 {
	curvature.Zero()
	pull.Zero()
	square, sums, gradient := curvature.RawSymmetric().Data, pull.RawVector().Data, make([]float64, pull.Len())
	var loss float64
	for r, row := range rows {
		miss := targets[r] - u.value(row, gradient)
		loss += miss * miss
		for i, g := range gradient {
			sums[i] += miss * g
			upper := square[i*len(gradient)+i:]
			for j, h := range gradient[i:] {
				upper[j] += g * h
			}
		}
	}
	return loss
}
