package holter

import (
	"fmt"
	"io"
	"math"
	"strings"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/signal"
)

// Report is the findings as the report command prints them in JSON. Times are
// seconds from the record's start, and nil is unknown.
type Report struct {
	Record         string       `json:"record"`
	Seconds        float64      `json:"seconds"`
	Model          *string      `json:"model"`
	Annotator      *string      `json:"annotator"`
	SeenInTraining bool         `json:"seen_in_training"`
	Reviewed       int          `json:"reviewed"`
	Thresholds     Thresholds   `json:"thresholds"`
	Burden         BurdenReport `json:"burden"`
	HRV            HRVReport    `json:"hrv"`
	PeriodReport
	LongestRR *SpanReport   `json:"longest_rr"`
	Events    []EventReport `json:"events"`
	Hours     []HourReport  `json:"hours"`
	Cautions  []string      `json:"cautions"`
}

// PeriodReport is a [Period] in JSON.
type PeriodReport struct {
	Beats      int                    `json:"beats"`
	Counts     agreement.ByClass[int] `json:"counts"`
	HeartRate  RateReport             `json:"heart_rate"`
	AF         float64                `json:"af"`
	Unreadable float64                `json:"unreadable"`
}

// SpanReport is a stretch of the record.
type SpanReport struct {
	Start float64 `json:"start"`
	End   float64 `json:"end"`
}

// HourReport is a row of the hourly table.
type HourReport struct {
	SpanReport
	PeriodReport
}

// RateReport is the heart rate, in beats a minute.
type RateReport struct {
	Min     *float64 `json:"min"`
	Mean    *float64 `json:"mean"`
	Max     *float64 `json:"max"`
	MinTime *float64 `json:"min_time"`
	MaxTime *float64 `json:"max_time"`
}

// BurdenReport holds shares: of the beats, and for AF of the readable time.
type BurdenReport struct {
	agreement.ByClass[*float64]
	AF *float64 `json:"af"`
}

// HRVReport is [HRV] in JSON.
type HRVReport struct {
	Intervals int      `json:"nn_count"`
	MeanNN    *float64 `json:"mean_nn_ms"`
	SDNN      *float64 `json:"sdnn_ms"`
	SDANN     *float64 `json:"sdann_ms"`
	RMSSD     *float64 `json:"rmssd_ms"`
	PNN50     *float64 `json:"pnn50"`
	LF        *float64 `json:"lf_ms2"`
	HF        *float64 `json:"hf_ms2"`
	Ratio     *float64 `json:"lf_hf"`
}

// EventReport is an [Event] in JSON.
type EventReport struct {
	Kind  string `json:"kind"`
	Title string `json:"title"`
	SpanReport
	Beats       int      `json:"beats"`
	Rate        *float64 `json:"rate"`
	Tachycardia bool     `json:"tachycardia"`
	Note        *string  `json:"note"`
}

func known(value float64) *float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	return &value
}

func unlessEmpty(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func unlessZero(rate float64) *float64 {
	if rate == 0 {
		return nil
	}
	return known(rate)
}

// Report returns the findings for JSON.
func (f *Findings) Report() Report {
	whole, hrv := f.Whole, f.HRV
	report := Report{
		Record: f.Record.Name, Seconds: f.Seconds(whole.Span), Thresholds: f.Thresholds, PeriodReport: f.periodReport(whole),
		Model: unlessEmpty(f.Labels.Source.Model), Annotator: unlessEmpty(f.Labels.Source.Annotator), Reviewed: f.Reviewed(),
		SeenInTraining: f.Labels.Source.SeenInTraining,
		Burden:         BurdenReport{agreement.EachClass(func(class signal.Class) *float64 { return known(whole.Burden(class)) }), known(f.AFBurden())},
		HRV: HRVReport{
			hrv.Intervals, known(hrv.MeanNN), known(hrv.SDNN), known(hrv.SDANN), known(hrv.RMSSD), known(hrv.PNN50),
			known(hrv.LF), known(hrv.HF), known(hrv.LF / hrv.HF),
		},
		Events: []EventReport{}, Hours: []HourReport{}, Cautions: append([]string{}, f.Cautions()...),
	}
	if f.LongestRR != (signal.Span{}) {
		report.LongestRR = new(f.spanReport(f.LongestRR))
	}
	for _, event := range f.Events {
		report.Events = append(report.Events, EventReport{
			event.Kind.Key(), event.Kind.String(), f.spanReport(event.Span),
			event.Beats, unlessZero(event.Rate), event.FastBeats > 0, unlessEmpty(event.Note),
		})
	}
	for _, hour := range f.Hours() {
		report.Hours = append(report.Hours, HourReport{f.spanReport(hour.Span), f.periodReport(hour)})
	}
	return report
}

func (f *Findings) spanReport(span signal.Span) SpanReport {
	return SpanReport{f.Record.SecondsAt(span.Start), f.Record.SecondsAt(span.End)}
}

func (f *Findings) periodReport(period Period) PeriodReport {
	rate := RateReport{Min: known(period.Lowest.Rate), Mean: known(period.Mean), Max: known(period.Highest.Rate)}
	if rate.Min != nil {
		rate.MinTime, rate.MaxTime = new(f.Record.SecondsAt(period.Lowest.Start)), new(f.Record.SecondsAt(period.Highest.Start))
	}
	return PeriodReport{period.Beats(), agreement.Counts(period.Counts), rate, period.AFSeconds, period.UnreadableSeconds}
}

// WriteText prints the summary for a person to read.
func (f *Findings) WriteText(w io.Writer) error {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\n", f.Record.Name, f.Provenance())
	for _, section := range f.Sections() {
		fmt.Fprintf(&text, "\n%s\n", section.Title)
		for _, figure := range section.Figures {
			fmt.Fprintf(&text, "  %-18s%s\n", figure.Name, figure.Value)
		}
	}
	text.WriteString("\nEvents, with the worst of each kind\n")
	line := func(name, count string, event Event) {
		fmt.Fprintf(&text, "  %-38s%6s  %9s  %s\n", name, count, f.Time(event.Start), f.Describe(event))
	}
	for kind := range KindCount {
		events := f.Of(kind)
		if len(events) > 0 {
			line(kind.String(), Number(len(events)), events[0])
		}
		if fastest := f.Fastest(kind); fastest > 0 {
			line("  the fastest", "", events[fastest])
		}
	}
	if len(f.Events) == 0 {
		text.WriteString("  None found\n")
	}
	_, err := fmt.Fprintf(w, "%s\n%s\n\n", &text, strings.Join(append(f.Cautions(), f.Thresholds.String(), NotAnalysed), "\n"))
	return err
}
