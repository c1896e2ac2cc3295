package cli

import (
	"fmt"
	"math"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/features/twelvelead"
	"ecgdesk/signal"
)

// restingFlags choose the stretch, and say what the header does not.
type restingFlags struct {
	From     *timeFlag `placeholder:"T" help:"Measure the ten seconds from this time; by default the first."`
	Age      *float64  `placeholder:"YEARS" help:"The patient's age, in place of the header's."`
	Sex      string    `placeholder:"male|female" help:"The patient's sex, in place of the header's."`
	Reviewed bool      `help:"Use the stretch, boundaries, age and sex that were corrected in the window."`
}

func (f restingFlags) patient() (patient twelvelead.Patient, err error) {
	if f.Age != nil {
		if patient.Age, err = diagnosis.CheckAge(*f.Age); err != nil {
			return patient, usageError("--age: " + err.Error())
		}
	}
	var known bool
	if patient.Sex, known = twelvelead.ParseSex(f.Sex); !known && f.Sex != "" {
		return patient, usageError("--sex must be male or female")
	}
	return patient, nil
}

// measure returns the ECG, and whether a reader has corrected its boundaries.
func (f restingFlags) measure(c *console, record *signal.Record) (ecg *twelvelead.ECG, corrected bool, err error) {
	corrections, err := f.corrections(record)
	if err != nil {
		return nil, false, err
	}
	if ecg, err = corrections.Measure(c.ctx, record); err != nil {
		return nil, false, err
	}
	if record.Seconds() > twelvelead.Seconds+1 && f.From == nil && !f.Reviewed {
		c.warn(fmt.Sprintf("%s lasts %s, and its first ten seconds were measured; --from chooses others", recording.Title(record), timetext.Format(record.Seconds(), 0)))
	}
	ecg, err = corrections.Apply(ecg)
	return ecg, corrections.Bounds != nil, err
}

func (f restingFlags) corrections(record *signal.Record) (corrections diagnosis.Corrections, err error) {
	if f.Reviewed {
		stored, err := review.Read(record, review.Options{})
		if err != nil {
			return corrections, err
		}
		if corrections, err = diagnosis.CorrectionsOf(stored.Labels()); err != nil {
			return corrections, fmt.Errorf("%s: %w", recording.Title(record), err)
		}
	}
	if f.From != nil && float64(*f.From) != corrections.From {
		corrections.From, corrections.Bounds = float64(*f.From), nil
	}
	patient, err := f.patient()
	corrections.Patient = patient.Or(corrections.Patient)
	return corrections, err
}

// figureOf rounds a measurement for JSON, where what is unknown is null.
func figureOf(value float64, decimals int) *float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	scale := math.Pow10(decimals)
	return new(math.Round(value*scale)/scale + 0)
}

// restingSummary is the figures that measure and diagnose both print.
type restingSummary struct {
	Start         float64         `json:"start"`
	End           float64         `json:"end"`
	Age           *float64        `json:"age"`
	Sex           *twelvelead.Sex `json:"sex"`
	Beats         int             `json:"beats"`
	HeartRate     *float64        `json:"heart_rate"`
	PR            *float64        `json:"pr_ms"`
	QRS           *float64        `json:"qrs_ms"`
	QT            *float64        `json:"qt_ms"`
	QTcBazett     *float64        `json:"qtc_bazett_ms"`
	QTcFridericia *float64        `json:"qtc_fridericia_ms"`
	Axes          struct {
		QRS *float64 `json:"qrs"`
		P   *float64 `json:"p"`
		T   *float64 `json:"t"`
	} `json:"axes"`
}

func summaryOf(ecg *twelvelead.ECG) *restingSummary {
	s := &restingSummary{
		Start: ecg.From, End: ecg.To, Beats: len(ecg.Beats), HeartRate: figureOf(ecg.Rhythm.HeartRate, 1),
		PR: figureOf(ecg.PR, 0), QRS: figureOf(ecg.QRS, 0), QT: figureOf(ecg.QT, 0),
		QTcBazett: figureOf(ecg.QTcBazett, 0), QTcFridericia: figureOf(ecg.QTcFridericia, 0),
	}
	s.Axes.QRS, s.Axes.P, s.Axes.T = figureOf(ecg.Axes.QRS, 0), figureOf(ecg.Axes.P, 0), figureOf(ecg.Axes.T, 0)
	if ecg.Patient.Age > 0 {
		s.Age = &ecg.Patient.Age
	}
	if ecg.Patient.Sex != "" {
		s.Sex = &ecg.Patient.Sex
	}
	return s
}

func printMeasurements(c *console, record *signal.Record, ecg *twelvelead.ECG) {
	fmt.Fprintf(c.out, "%s: %s to %s, %s; %s\n", shownName(record), timetext.Format(ecg.From, 0), timetext.Format(ecg.To, 0),
		countOf(len(ecg.Beats), "beat"), diagnosis.DescribePatient(ecg.Patient))
	for _, m := range diagnosis.Measurements(ecg) {
		if fmt.Fprintf(c.out, "  %-15s %8s", m.Label, m.Value); m.Unusual != "" {
			fmt.Fprintf(c.out, "  %s (usual %s)", m.Unusual, m.Usual)
		}
		fmt.Fprintln(c.out)
	}
	if derived := diagnosis.DerivedLeads(ecg); derived != "" {
		fmt.Fprintln(c.out, derived)
	}
}

func printFlags(c *console, flags []diagnosis.Flag) {
	for _, flag := range flags {
		fmt.Fprintf(c.out, "! %s\n", flag.Text)
	}
}
