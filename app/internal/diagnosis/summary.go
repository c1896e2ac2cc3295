package diagnosis

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"ecgdesk/features/twelvelead"
)

// Unknown stands for a value that could not be measured.
const Unknown = "–"

// Number prints a value with a true minus sign, or [Unknown] for NaN.
func Number(value float64, decimals int) string {
	if math.IsNaN(value) {
		return Unknown
	}
	scale := math.Pow10(decimals)
	// Adding zero turns −0 into 0.
	return strings.Replace(strconv.FormatFloat(math.Round(value*scale)/scale+0, 'f', decimals, 64), "-", "−", 1)
}

// Percent prints a confidence.
func Percent(share float64) string { return Number(100*share, 0) + "%" }

// Measurement is one line of the figures that head a resting ECG.
type Measurement struct {
	// Value has its unit, and Usual is the range for adults, or empty.
	Label, Value, Usual string
	// Unusual is "high", "low", or empty.
	Unusual string
}

// Measurements returns the rate, the intervals and the axes.
func Measurements(ecg *twelvelead.ECG) []Measurement {
	qtc := longQTc(ecg.Patient.Sex == twelvelead.Female) - 1
	nan := math.NaN()
	return []Measurement{
		measurement("Heart rate", ecg.Rhythm.HeartRate, "/min", 60, 100),
		measurement("PR", ecg.PR, " ms", 120, longestPR),
		measurement("QRS", ecg.QRS, " ms", 60, 110),
		measurement("QT", ecg.QT, " ms", nan, nan),
		measurement("QTc Bazett", ecg.QTcBazett, " ms", 350, qtc),
		measurement("QTc Fridericia", ecg.QTcFridericia, " ms", 350, qtc),
		measurement("P axis", ecg.Axes.P, "°", 0, 75),
		measurement("QRS axis", ecg.Axes.QRS, "°", -30, 90),
		measurement("T axis", ecg.Axes.T, "°", -15, 90),
	}
}

func measurement(label string, value float64, unit string, low, high float64) Measurement {
	m := Measurement{Label: label, Value: Number(value, 0)}
	if !math.IsNaN(value) {
		m.Value += unit
	}
	if !math.IsNaN(low) {
		m.Usual = Number(low, 0) + " to " + Number(high, 0)
	}
	switch value = math.Round(value); {
	case value > high:
		m.Unusual = "high"
	case value < low:
		m.Unusual = "low"
	}
	return m
}

// DescribePatient gives age and sex, as in "63 years, female".
func DescribePatient(patient twelvelead.Patient) string {
	age, sex := "age unknown", "sex unknown"
	if patient.Age >= 2 {
		age = fmt.Sprintf("%.0f years", math.Floor(patient.Age))
	} else if patient.Age > 0 {
		age = "under 2 years"
	}
	if patient.Sex != "" {
		sex = string(patient.Sex)
	}
	return age + ", " + sex
}
