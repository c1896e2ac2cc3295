// Package logistic is multinomial logistic regression. L-BFGS minimises
//
//	mean of −log softmax(W·x + b)[class]  +  L2/2·|W|²
//
// Without a penalty, classes that a plane can part have no finite optimum, so
// the search also ends after a fixed number of iterations.
package logistic

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/parallel"
	"ecgdesk/models/internal/scale"
)

// blockRows is the number of rows that one core sums at a time.
const blockRows = 2048

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// L2 is the penalty on the squared weights. The biases have none.
	L2 float64
	// Iterations bounds the search; 500 by default.
	Iterations int
	Scaling    models.Scaling
}

// Model is a fitted regression.
type Model struct {
	stored storedModel
}

type storedModel struct {
	Scaler scale.Scaler `json:"scaler"`
	// Weights holds one row a class, which ends with its bias.
	Weights [][]float64 `json:"weights"`
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	scaler := scale.Fit(data, l.Scaling)
	data.Rows = scaler.All(data.Rows)
	loss := objective{data: data, l2: l.L2, stride: scaler.Width() + 1}
	// Most iterations ask for one gradient.
	iterations, gradients, report := cmp.Or(l.Iterations, 500), 0, models.ProgressOf(ctx)
	problem := optimize.Problem{
		Func: func(x []float64) float64 { return loss.at(ctx, x).value },
		Grad: func(gradient, x []float64) {
			copy(gradient, loss.at(ctx, x).gradient)
			gradients++
			report(float64(gradients) / float64(iterations))
		},
		Status: func() (optimize.Status, error) {
			return optimize.NotTerminated, ctx.Err()
		},
	}
	settings := optimize.Settings{GradientThreshold: 1e-7, MajorIterations: iterations}
	// A line search that can gain no more ends with an error, and with the best point.
	result, err := optimize.Minimize(problem, make([]float64, data.Classes*loss.stride), &settings, &optimize.LBFGS{})
	if ctx.Err() != nil || result == nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return &Model{storedModel{scaler, loss.rowsOf(result.X)}}, nil
}

// objective remembers its last point, as the search asks for its value and its
// gradient in turn.
type objective struct {
	data   models.Dataset
	l2     float64
	stride int
	point  []float64
	last   sums
}

type sums struct {
	value, weight float64
	gradient      []float64
}

func (o *objective) rowsOf(x []float64) [][]float64 { return slices.Collect(slices.Chunk(x, o.stride)) }

func (o *objective) at(ctx context.Context, x []float64) sums {
	if slices.Equal(x, o.point) {
		return o.last
	}
	blocks := make([]sums, (len(o.data.Rows)+blockRows-1)/blockRows)
	total := sums{gradient: make([]float64, len(x))}
	if parallel.Each(ctx, len(blocks), func(i int) error { blocks[i] = o.block(x, i*blockRows); return nil }) != nil {
		return total
	}
	for _, block := range blocks {
		total.value += block.value
		total.weight += block.weight
		floats.Add(total.gradient, block.gradient)
	}
	total.value /= total.weight
	floats.Scale(1/total.weight, total.gradient)
	for i, weight := range x {
		if isBias := (i+1)%o.stride == 0; !isBias {
			total.value += o.l2 * weight * weight / 2
			total.gradient[i] += o.l2 * weight
		}
	}
	o.point, o.last = slices.Clone(x), total
	return total
}

func (o *objective) block(x []float64, first int) sums {
	block := sums{gradient: make([]float64, len(x))}
	weights, gradient, shares := o.rowsOf(x), o.rowsOf(block.gradient), make([]float64, o.data.Classes)
	for i := first; i < min(first+blockRows, len(o.data.Rows)); i++ {
		row, label, weight := o.data.Rows[i], o.data.Labels[i], numeric.Weight(o.data, i)
		numeric.Affine(shares, weights, row)
		top := floats.MaxIdx(shares)
		deficit := shares[top] - shares[label]
		numeric.Softmax(shares)
		block.value += weight * (deficit - math.Log(shares[top]))
		block.weight += weight
		shares[label]--
		floats.Scale(weight, shares)
		numeric.AddAffineGradient(gradient, shares, row)
	}
	return block
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	numeric.Affine(dst, m.stored.Weights, m.stored.Scaler.Append(make([]float64, 0, len(row)), row))
	numeric.Softmax(dst)
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if len(m.stored.Weights) != classes || !numeric.AllOfLength(m.stored.Weights, m.stored.Scaler.Width()+1) {
		return errors.New("its weights are incomplete")
	}
	return m.stored.Scaler.Check(columns)
}

// MarshalJSON implements [json.Marshaler].
func (m Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored) }

// UnmarshalJSON implements [json.Unmarshaler]. [models.Decode] also checks the model.
func (m *Model) UnmarshalJSON(text []byte) error {
	*m = Model{}
	return json.Unmarshal(text, &m.stored)
}
