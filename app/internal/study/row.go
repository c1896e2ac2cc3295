package study

import (
	"math"
	"slices"

	"ecgdesk/models/score"
)

// Protocol is a way of testing.
type Protocol string

// The protocols.
const (
	// Paper is the paper's own test, for our variants too.
	Paper Protocol = "paper"
	// NewPatients has no patient on both sides.
	NewPatients Protocol = "new-patients"
	// Training scores a model on the data that it was drawn from.
	Training Protocol = "training"
	// Other is any further test, which the row's setting names.
	Other Protocol = "other"
)

// Row is one method under one test.
type Row struct {
	// Method is the name that train takes, where there is one.
	Method string
	// Setting tells apart the rows of one method, as in "mitdb to svdb".
	Setting  string
	Protocol Protocol
	// Ours marks a variant that is not in the paper.
	Ours bool
	// Note says how the row departs from the protocol, if it does.
	Note string
	// Classes names the rows and columns of Matrix.
	Classes []string
	Matrix  score.Confusion
	// Measures are further figures by JSON key, such as "auc".
	Measures  map[string]float64
	Published Published
}

// Published holds a paper's figures as shares. Zero means that it gives none.
type Published struct {
	Accuracy, Kappa float64
	// Sensitivity and Specificity go by the name of the class.
	Sensitivity, Specificity map[string]float64
}

// Label returns the method's name, marked if the method is ours.
func (r Row) Label() string {
	if r.Ours {
		return r.Method + " (ours)"
	}
	return r.Method
}

// Of returns a figure of the named class, such as [score.Confusion.Sensitivity],
// or NaN if the row has no such class.
func (r Row) Of(class string, measure func(score.Confusion, int) float64) float64 {
	if index := slices.Index(r.Classes, class); index >= 0 {
		return measure(r.Matrix, index)
	}
	return math.NaN()
}

// given turns the zero of a figure that was not published into NaN.
func given(share float64) float64 {
	if share == 0 {
		return math.NaN()
	}
	return share
}
