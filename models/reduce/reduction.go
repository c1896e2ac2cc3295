package reduce

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/scale"
)

// Reduction maps a row to a shorter one: some of its columns, or else the
// products of its scaled form with some axes.
type Reduction struct {
	stored storedReduction
}

type storedReduction struct {
	// Columns is the length of the rows that it takes.
	Columns int `json:"columns"`
	// Kept lists the chosen columns, best first.
	Kept   []int        `json:"kept,omitempty"`
	Scaler scale.Scaler `json:"scaler,omitempty"`
	Axes   [][]float64  `json:"axes,omitempty"`
}

// Best keeps the count columns of highest merit, the earlier on a tie. With it,
// any rating of the columns makes a [Reducer].
func Best(merits []float64, count int) Reduction {
	order := make([]int, len(merits))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(merits[b], merits[a]) })
	return Reduction{storedReduction{Columns: len(merits), Kept: order[:min(max(0, count), len(order))]}}
}

// Kept returns the chosen columns, best first. A projection has none.
func (r Reduction) Kept() []int { return slices.Clone(r.stored.Kept) }

// Width returns the length of a reduced row.
func (r Reduction) Width() int { return len(r.stored.Kept) + len(r.stored.Axes) }

// Row returns the reduced form of a row, whose length Check must accept.
func (r Reduction) Row(row []float64) []float64 {
	reduced := make([]float64, 0, r.Width())
	for _, column := range r.stored.Kept {
		reduced = append(reduced, row[column])
	}
	if len(r.stored.Axes) > 0 {
		scaled := r.stored.Scaler.Append(nil, row)
		for _, axis := range r.stored.Axes {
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
	for i, column := range r.stored.Kept {
		reduced.Nominal[i] = numeric.Nominal(data, column)
	}
	return reduced
}

// Check returns an error unless the reduction is for rows of the given length.
func (r Reduction) Check(columns int) error {
	switch {
	case r.stored.Columns != columns:
		return learn.CheckColumns(r.stored.Columns, columns)
	case r.Width() == 0 || slices.ContainsFunc(r.stored.Kept, func(column int) bool { return column < 0 || column >= columns }):
		return errors.New("its choice of features is incomplete")
	case len(r.stored.Axes) == 0:
		return nil
	case !numeric.AllOfLength(r.stored.Axes, r.stored.Scaler.Width()):
		return errors.New("its axes are incomplete")
	}
	return r.stored.Scaler.Check(columns)
}

// MarshalJSON implements [json.Marshaler].
func (r Reduction) MarshalJSON() ([]byte, error) { return json.Marshal(r.stored) }

// UnmarshalJSON implements [json.Unmarshaler].
func (r *Reduction) UnmarshalJSON(text []byte) error {
	*r = Reduction{}
	return json.Unmarshal(text, &r.stored)
}
