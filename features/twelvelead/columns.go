package twelvelead

import (
	"math"
	"slices"
	"strings"
	"sync"
)

// TableColumns is the number of columns of the UCI table, without its class.
const TableColumns = 279

// Column describes one value of a row.
type Column struct {
	// Name heads the column in a file, as in "v1_r_height".
	Name string
	// Label names it for people, as in "R height in V1".
	Label string
	// Unit is "ms", "0.1 mV", "°" and so on, or empty.
	Unit string
	// Nominal is set for a column of categories: 0 and 1.
	Nominal bool
}

// column is a Column and how it is measured, or else derived from the table's columns.
type column struct {
	Column
	measure func(*ECG) float64
	derive  func(tableRow) float64
}

const (
	unitMs, unitHeight, unitDegrees = "ms", "0.1 mV", "°"
	// tenths turns mV into the table's unit.
	tenths = 10
)

var allColumns = sync.OnceValue(func() []column {
	columns := generalColumns()
	for _, group := range [][]leadColumn{widthColumns(), heightColumns()} {
		for number := range StandardLeads {
			for _, c := range group {
				columns = append(columns, c.of(number))
			}
		}
	}
	return append(columns, extraColumns()...)
})

// Columns describes a row: the table's 279 columns in its order, then ours.
func Columns() []Column {
	columns := make([]Column, len(allColumns()))
	for i, c := range allColumns() {
		columns[i] = c.Column
	}
	return columns
}

// Row returns one value for each of [Columns], rounded as the table's are.
func (e *ECG) Row() []float64 {
	row := make([]float64, len(allColumns()))
	for i, c := range allColumns() {
		if row[i] = math.NaN(); c.measure != nil {
			row[i] = c.round(c.measure(e))
		}
	}
	return Extend(row)
}

// Extend returns a row with one value for each of [Columns]. It fills in those
// of ours that are missing and follow from the table's, such as QTc.
func Extend(row []float64) []float64 {
	extended := slices.Repeat([]float64{math.NaN()}, len(allColumns()))
	copy(extended, row)
	for i, c := range allColumns() {
		if c.derive != nil && math.IsNaN(extended[i]) {
			extended[i] = c.round(c.derive(extended))
		}
	}
	return extended
}

func (c Column) round(value float64) float64 {
	steps := 10.0
	if slices.Contains([]string{unitMs, unitDegrees, "/min"}, c.Unit) {
		steps = 1
	}
	// Adding zero turns −0 into 0.
	return math.Round(value*steps)/steps + 0
}

func known(value float64) float64 {
	if value == 0 {
		return math.NaN()
	}
	return value
}

func oneIf(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

func measured(name, label, unit string, measure func(*ECG) float64) column {
	return column{Column: Column{Name: name, Label: label, Unit: unit}, measure: measure}
}

// ofP gives zero where a QRS has no P wave.
func (e *ECG) ofP(value float64) float64 {
	switch {
	case !e.Bounds.QRS.Found():
		return math.NaN()
	case !e.Bounds.P.Found():
		return 0
	}
	return value
}

func generalColumns() []column {
	return []column{
		measured("age", "Age", "years", func(e *ECG) float64 { return known(e.Patient.Age) }),
		{Column: Column{Name: "sex", Label: "Female sex", Nominal: true}, measure: func(e *ECG) float64 {
			if e.Patient.Sex == "" {
				return math.NaN()
			}
			return oneIf(e.Patient.Sex == Female)
		}},
		measured("height", "Height", "cm", func(e *ECG) float64 { return known(e.Patient.Height) }),
		measured("weight", "Weight", "kg", func(e *ECG) float64 { return known(e.Patient.Weight) }),
		measured("qrs_duration", "QRS duration", unitMs, func(e *ECG) float64 { return e.QRS }),
		measured("pr_interval", "PR interval", unitMs, func(e *ECG) float64 { return e.ofP(e.PR) }),
		measured("qt_interval", "QT interval", unitMs, func(e *ECG) float64 { return e.QT }),
		measured("t_duration", "T duration", unitMs, func(e *ECG) float64 { return known(e.Bounds.T.Length()) }),
		measured("p_duration", "P duration", unitMs, func(e *ECG) float64 { return e.ofP(e.Bounds.P.Length()) }),
		measured("qrs_axis", "QRS axis", unitDegrees, func(e *ECG) float64 { return e.Axes.QRS }),
		measured("t_axis", "T axis", unitDegrees, func(e *ECG) float64 { return e.Axes.T }),
		measured("p_axis", "P axis", unitDegrees, func(e *ECG) float64 { return e.Axes.P }),
		measured("qrst_axis", "QRST axis", unitDegrees, func(e *ECG) float64 { return e.Axes.QRST }),
		measured("j_axis", "J axis", unitDegrees, func(e *ECG) float64 { return e.Axes.J }),
		measured("heart_rate", "Heart rate", "/min", func(e *ECG) float64 { return e.Rhythm.HeartRate }),
	}
}

// leadColumn is a column that every standard lead has.
type leadColumn struct {
	Column
	value func(Shape, Bounds) float64
}

func (c leadColumn) of(number int) column {
	c.Name, c.Label = strings.ToLower(LeadName(number))+"_"+c.Name, c.Label+" in "+LeadName(number)
	return column{Column: c.Column, measure: func(e *ECG) float64 {
		lead, ok := e.Standard(number)
		if !ok || !e.Bounds.QRS.Found() {
			return math.NaN()
		}
		return c.value(lead.Shape, e.Bounds)
	}}
}

func width(name, label string, value func(Shape) float64) leadColumn {
	return leadColumn{Column{Name: name, Label: label, Unit: unitMs}, func(s Shape, _ Bounds) float64 { return value(s) }}
}

func height(name, label string, value func(Shape) float64) leadColumn {
	return leadColumn{Column{Name: name, Label: label, Unit: unitHeight}, func(s Shape, _ Bounds) float64 { return tenths * value(s) }}
}

func flag(name, label string, value func(Shape) bool) leadColumn {
	return leadColumn{Column{Name: name, Label: label, Nominal: true}, func(s Shape, b Bounds) float64 {
		if strings.HasPrefix(name, "t_") && !b.T.Found() {
			return math.NaN()
		}
		return oneIf(value(s))
	}}
}

func widthColumns() []leadColumn {
	return []leadColumn{
		width("q_width", "Q width", func(s Shape) float64 { return s.Q.Width }),
		width("r_width", "R width", func(s Shape) float64 { return s.R.Width }),
		width("s_width", "S width", func(s Shape) float64 { return s.S.Width }),
		width("r2_width", "R' width", func(s Shape) float64 { return s.R2.Width }),
		width("s2_width", "S' width", func(s Shape) float64 { return s.S2.Width }),
		width("intrinsic", "R peak time", func(s Shape) float64 { return s.Intrinsic }),
		flag("r_ragged", "Notched R", func(s Shape) bool { return s.raggedR }),
		flag("r_diphasic", "Diphasic R", func(s Shape) bool { return s.R2.Height > 0 }),
		flag("p_ragged", "Notched P", func(s Shape) bool { return s.raggedP }),
		flag("p_diphasic", "Diphasic P", func(s Shape) bool { return s.diphasicP }),
		flag("t_ragged", "Notched T", func(s Shape) bool { return s.raggedT }),
		flag("t_diphasic", "Diphasic T", func(s Shape) bool { return s.diphasicT }),
	}
}

func heightColumns() []leadColumn {
	return []leadColumn{
		height("j_height", "J point", func(s Shape) float64 { return s.J }),
		height("q_height", "Q height", func(s Shape) float64 { return s.Q.Height }),
		height("r_height", "R height", func(s Shape) float64 { return s.R.Height }),
		height("s_height", "S height", func(s Shape) float64 { return s.S.Height }),
		height("r2_height", "R' height", func(s Shape) float64 { return s.R2.Height }),
		height("s2_height", "S' height", func(s Shape) float64 { return s.S2.Height }),
		height("p_height", "P height", func(s Shape) float64 { return s.P }),
		height("t_height", "T height", func(s Shape) float64 { return s.T }),
		{Column{Name: "qrs_area", Label: "QRS area", Unit: "µV·s"}, func(s Shape, _ Bounds) float64 { return s.triangles() }},
		{Column{Name: "qrst_area", Label: "QRST area", Unit: "µV·s"}, func(s Shape, b Bounds) float64 { return s.triangles() + b.T.Length()*s.T/2 }},
	}
}

// triangles is the table's QRSA: the area of the QRS's waves taken as triangles.
func (s Shape) triangles() (area float64) {
	for _, wave := range []Deflection{s.Q, s.R, s.S, s.R2, s.S2} {
		area += wave.Width * wave.Height / 2
	}
	return area
}
