package mlp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models/internal/numeric"
)

func (m *Model) newOutputs() [][]float64 {
	outputs := make([][]float64, len(m.stored.Layers))
	for i, layer := range m.stored.Layers {
		outputs[i] = make([]float64, len(layer))
	}
	return outputs
}

// forward fills outputs with each layer's answer to a scaled row.
func (m *Model) forward(x []float64, outputs [][]float64) {
	for i, layer := range m.stored.Layers {
		numeric.Affine(outputs[i], layer, x)
		if x = outputs[i]; i == len(m.stored.Layers)-1 {
			break
		}
		for j, sum := range x {
			if m.stored.Sigmoid {
				x[j] = 1 / (1 + math.Exp(-sum))
			} else {
				x[j] = math.Tanh(sum)
			}
		}
	}
	numeric.Softmax(x)
}

// pass holds the state of back-propagation.
type pass struct {
	model *Model
	// errors are the loss's derivatives by each unit's sum.
	outputs, errors [][]float64
	gradient        [][][]float64
}

func newPass(m *Model) *pass {
	return &pass{m, m.newOutputs(), m.newOutputs(), zerosLike(m.stored.Layers)}
}

func zerosLike(layers [][][]float64) [][][]float64 {
	zeros := make([][][]float64, len(layers))
	for i, layer := range layers {
		zeros[i] = numeric.Matrix(len(layer), len(layer[0]))
	}
	return zeros
}

// addGradient adds the gradient of one scaled row's loss, times its weight.
func (p *pass) addGradient(x []float64, label int, weight float64) {
	p.model.forward(x, p.outputs)
	last := len(p.outputs) - 1
	floats.ScaleTo(p.errors[last], weight, p.outputs[last])
	p.errors[last][label] -= weight
	for i := last; i > 0; i-- {
		input, below := p.outputs[i-1], p.errors[i-1]
		numeric.AddAffineGradient(p.gradient[i], p.errors[i], input)
		clear(below)
		for j, weights := range p.model.stored.Layers[i] {
			floats.AddScaled(below, p.errors[i][j], weights[:len(below)])
		}
		for j, output := range input {
			if p.model.stored.Sigmoid {
				below[j] *= output * (1 - output)
			} else {
				below[j] *= 1 - output*output
			}
		}
	}
	numeric.AddAffineGradient(p.gradient[0], p.errors[0], x)
}
