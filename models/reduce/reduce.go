// Package reduce chooses or combines columns before a learner sees them. As
// [Learner] does so inside Fit, a cross-validation cannot leak its test rows into
// the choice.
//
// [Relief], [TreeSelection] and [RFE] rank columns, and [Projection] replaces
// them with linear combinations such as principal components.
package reduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/scale"
)

// Reducer learns a [Reduction] from training rows.
type Reducer interface {
	Reduce(ctx context.Context, data models.Dataset) (Reduction, error)
}

// Reduction maps a row to a shorter one: some of its columns, or else the
// products of its scaled form with some axes.
type Reduction struct {
	// Columns is the length of the rows that it takes.
	Columns int `json:"columns"`
	// Kept lists the chosen columns, best first.
	Kept   []int        `json:"kept,omitempty"`
	Scaler scale.Scaler `json:"scaler,omitempty"`
	Axes   [][]float64  `json:"axes,omitempty"`
}

// best keeps the count columns of highest merit, the earlier on a tie.
func best(merits []float64, count int) Reduction {
	order := make([]int, len(merits))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(merits[b], merits[a]) })
	return Reduction{Columns: len(merits), Kept: order[:min(count, len(order))]}
}

var errKeepNone = errors.New("a selection must keep at least one column")

// Width returns the length of a reduced row.
func (r Reduction) Width() int { return len(r.Kept) + len(r.Axes) }

// Row returns the reduced form of a row.
func (r Reduction) Row(row []float64) []float64 {
	reduced := make([]float64, 0, r.Width())
	for _, column := range r.Kept {
		reduced = append(reduced, row[column])
	}
	if len(r.Axes) > 0 {
		scaled := r.Scaler.Append(nil, row)
		for _, axis := range r.Axes {
			reduced = append(reduced, floats.Dot(axis, scaled))
		}
	}
	return reduced
}

// Apply returns the dataset with every row reduced.
func (r Reduction) Apply(data models.Dataset) models.Dataset {
	reduced := data
	reduced.Rows, reduced.Nominal = make([][]float64, len(data.Rows)), make([]bool, r.Width())
	for i, row := range data.Rows {
		reduced.Rows[i] = r.Row(row)
	}
	for i, column := range r.Kept {
		reduced.Nominal[i] = data.Nominal != nil && data.Nominal[column]
	}
	return reduced
}

// Check returns an error unless the reduction is for rows of the given length.
func (r Reduction) Check(columns int) error {
	switch {
	case r.Columns != columns:
		return fmt.Errorf("it is made for %d features instead of %d", r.Columns, columns)
	case r.Width() == 0 || slices.ContainsFunc(r.Kept, func(column int) bool { return column < 0 || column >= columns }):
		return errors.New("its choice of features is incomplete")
	case len(r.Axes) == 0:
		return nil
	case !numeric.AllOfLength(r.Axes, r.Scaler.Width()):
		return errors.New("its axes are incomplete")
	}
	return r.Scaler.Check(columns)
}

// Projection fills in missing values, standardises the columns, and projects the
// rows on axes that it learns from them.
type Projection struct {
	// Axes returns the axes for the standardised rows, such as the principal
	// components of package [ecgdesk/features/pca].
	Axes func(rows [][]float64) ([][]float64, error)
}

// Reduce implements [Reducer]. A column of two categories stays one column, so
// that it does not count twice.
func (p Projection) Reduce(ctx context.Context, data models.Dataset) (Reduction, error) {
	if err := errors.Join(data.Check(), ctx.Err()); err != nil {
		return Reduction{}, err
	}
	scaler := scale.Fit(data, scale.Standard)
	data.Nominal = nil
	for column, asNumber := range scale.Fit(data, scale.Standard) {
		if len(scaler[column].Categories) <= 2 {
			scaler[column] = asNumber
		}
	}
	axes, err := p.Axes(scaler.All(data.Rows))
	if err != nil {
		return Reduction{}, err
	}
	reduction := Reduction{Columns: len(scaler), Scaler: scaler, Axes: axes}
	return reduction, reduction.Check(len(scaler))
}

// Stored is a pointer to a learner's model, which can tell whether it was read
// back whole.
type Stored interface {
	comparable
	models.Classifier
	Check(columns, classes int) error
}

// Learner fits a reducer, and then a learner on the reduced rows. M is the type
// of that learner's model, which reading it back from JSON needs.
type Learner[M Stored] struct {
	First Reducer
	Then  models.Learner
}

// Model is a reduction and the model that follows it.
type Model[M Stored] struct {
	Reduction Reduction `json:"reduction"`
	Inner     M         `json:"inner"`
}

// Fit returns a [*Model].
func (l Learner[M]) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	reduction, err := l.First.Reduce(ctx, data)
	if err != nil {
		return nil, err
	}
	classifier, err := l.Then.Fit(ctx, reduction.Apply(data))
	if err != nil {
		return nil, err
	}
	inner, ok := classifier.(M)
	if !ok {
		return nil, fmt.Errorf("the learner gives a %T instead of a %T", classifier, inner)
	}
	return &Model[M]{reduction, inner}, nil
}

// Scores implements [models.Classifier].
func (m *Model[M]) Scores(row, dst []float64) { m.Inner.Scores(m.Reduction.Row(row), dst) }

// Check returns an error unless the model can score rows of the given length
// into the given number of classes.
func (m *Model[M]) Check(columns, classes int) error {
	var none M
	if m.Inner == none {
		return errors.New("its classifier is missing")
	}
	if err := m.Reduction.Check(columns); err != nil {
		return err
	}
	return m.Inner.Check(m.Reduction.Width(), classes)
}
