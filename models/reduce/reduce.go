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

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/scale"
)

// Reducer learns a [Reduction] from training rows.
type Reducer interface {
	Reduce(ctx context.Context, data models.Dataset) (Reduction, error)
}

var errKeepNone = errors.New("a selection must keep at least one column")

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
	if err := learn.Check(ctx, p, data); err != nil {
		return Reduction{}, err
	}
	if p.Axes == nil {
		return Reduction{}, errors.New("a projection needs a function for its Axes")
	}
	scaler := scale.Fit(data, models.ScaleStandard)
	data.Nominal = nil
	for column, asNumber := range scale.Fit(data, models.ScaleStandard) {
		if len(scaler[column].Categories) <= 2 {
			scaler[column] = asNumber
		}
	}
	axes, err := p.Axes(scaler.All(data.Rows))
	if err != nil {
		return Reduction{}, err
	}
	reduction := Reduction{storedReduction{Columns: len(scaler), Scaler: scaler, Axes: axes}}
	return reduction, reduction.Check(len(scaler))
}

// Learner fits a reducer, and then a learner on the reduced rows.
type Learner struct {
	First Reducer
	Then  models.Learner
}

// Model is a reduction and the classifier that follows it. To read one back,
// first set Inner to a new model of that classifier's type.
type Model struct {
	Reduction Reduction         `json:"reduction"`
	Inner     models.Classifier `json:"inner"`
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	// reducingShare is a guess at the first step's part of the work.
	const reducingShare = 0.3
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	if l.First == nil || l.Then == nil {
		return nil, errors.New("a reducing learner needs both First and Then")
	}
	reduction, err := l.First.Reduce(learn.Part(ctx, 0, reducingShare), data)
	if err != nil {
		return nil, err
	}
	if err := reduction.Check(data.Columns()); err != nil {
		return nil, fmt.Errorf("the reduction cannot be used: %w", err)
	}
	inner, err := l.Then.Fit(learn.Part(ctx, reducingShare, 1), reduction.Apply(data))
	if err != nil {
		return nil, err
	}
	return &Model{reduction, inner}, nil
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) { m.Inner.Scores(m.Reduction.Row(row), dst) }

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if m.Inner == nil {
		return errors.New("its classifier is missing")
	}
	return cmp.Or(m.Reduction.Check(columns), m.Inner.Check(m.Reduction.Width(), classes))
}
