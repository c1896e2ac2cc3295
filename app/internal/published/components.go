package published

import (
	"context"
	"errors"

	"ecgdesk/features/pca"
	"ecgdesk/models"
	"ecgdesk/models/svm"
)

// Band is a run of columns that is reduced to its first principal components.
type Band struct{ Columns, Components int }

// Components holds one projection for each band at the start of a row. The
// columns after the bands pass through.
type Components []pca.Projection

// FitComponents finds each band's components.
func FitComponents(data models.Dataset, bands []Band) (Components, error) {
	var components Components
	from := 0
	for _, band := range bands {
		projection, err := pca.Fit(columnsOf(data, from, from+band.Columns).Rows)
		if err != nil {
			return nil, err
		}
		components, from = append(components, projection.First(band.Components)), from+band.Columns
	}
	return components, nil
}

// Of returns a row with its bands reduced.
func (c Components) Of(row []float64) []float64 {
	const usualColumns = 20
	reduced := make([]float64, 0, usualColumns)
	for _, projection := range c {
		reduced, row = projection.Append(reduced, row), row[len(projection.Mean):]
	}
	return append(reduced, row...)
}

// OfAll returns the dataset with every row reduced.
func (c Components) OfAll(data models.Dataset) models.Dataset {
	rows := make([][]float64, len(data.Rows))
	for i, row := range data.Rows {
		rows[i] = c.Of(row)
	}
	data.Rows = rows
	return data
}

// componentSVM learns components and an SVM together, so that a fold's
// components never see its test beats.
type componentSVM struct {
	bands   []Band
	machine models.Learner
}

type componentModel struct {
	Components Components `json:"components"`
	SVM        *svm.Model `json:"svm"`
}

func (l componentSVM) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := data.Check(); err != nil {
		return nil, err
	}
	components, err := FitComponents(data, l.bands)
	if err != nil {
		return nil, err
	}
	machine, err := l.machine.Fit(ctx, components.OfAll(data))
	if err != nil {
		return nil, err
	}
	return &componentModel{components, machine.(*svm.Model)}, nil
}

func (m *componentModel) Scores(row, dst []float64) { m.SVM.Scores(m.Components.Of(row), dst) }

func (m *componentModel) Check(columns, classes int) error {
	reduced := 0
	for _, projection := range m.Components {
		if err := projection.Check(min(columns, len(projection.Mean))); err != nil {
			return err
		}
		columns, reduced = columns-len(projection.Mean), reduced+len(projection.Axes)
	}
	if m.SVM == nil {
		return errors.New("it holds no SVM")
	}
	return m.SVM.Check(reduced+columns, classes)
}
