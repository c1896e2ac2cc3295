package study

import (
	"math"
)

// Report is a result as the study command prints it for programs.
type Report struct {
	Study    string      `json:"study"`
	Seed     uint64      `json:"seed"`
	Rows     []rowReport `json:"rows"`
	Notes    []string    `json:"notes"`
	Warnings []string    `json:"warnings"`
	// Files are those that were written.
	Files []string `json:"files"`
}

type rowReport struct {
	Method   string   `json:"method"`
	Setting  string   `json:"setting"`
	Protocol Protocol `json:"protocol"`
	Ours     bool     `json:"ours"`
	Note     string   `json:"note"`
	Tested   int      `json:"tested"`
	figures
	// Matrix holds each true class's counts, in the order of ClassOrder.
	Matrix     map[string][]int    `json:"matrix"`
	ClassOrder []string            `json:"class_order"`
	Measures   map[string]*float64 `json:"measures"`
	Published  *figures            `json:"published"`
}

type figures struct {
	Accuracy *float64                `json:"accuracy"`
	Kappa    *float64                `json:"kappa"`
	Classes  map[string]classFigures `json:"classes"`
}

type classFigures struct {
	Sensitivity  *float64 `json:"se"`
	Predictivity *float64 `json:"ppv"`
	Specificity  *float64 `json:"sp"`
}

// known returns nil, which JSON writes as null, for NaN.
func known(value float64) *float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	return &value
}

// Report returns the result's JSON object, which lists the given files.
func (r *Result) Report(files []string) Report {
	orEmpty := func(texts []string) []string { return append([]string{}, texts...) }
	report := Report{Study: r.Name, Seed: r.Seed, Notes: orEmpty(r.Notes), Warnings: orEmpty(r.Warnings), Files: orEmpty(files)}
	for _, row := range r.Rows {
		report.Rows = append(report.Rows, row.report())
	}
	return report
}

func (r Row) report() rowReport {
	report := rowReport{
		Method: r.Method, Setting: r.Setting, Protocol: r.Protocol, Ours: r.Ours, Note: r.Note, Tested: r.Matrix.Total(),
		figures: figures{known(r.Matrix.Accuracy()), known(r.Matrix.Kappa()), map[string]classFigures{}},
		Matrix:  map[string][]int{}, ClassOrder: r.Classes, Measures: map[string]*float64{},
	}
	published := figures{known(given(r.Published.Accuracy)), known(given(r.Published.Kappa)), map[string]classFigures{}}
	for i, class := range r.Classes {
		report.Matrix[class] = r.Matrix[i]
		report.Classes[class] = classFigures{known(r.Matrix.Sensitivity(i)), known(r.Matrix.Predictivity(i)), known(r.Matrix.Specificity(i))}
		if se, sp := r.Published.Sensitivity[class], r.Published.Specificity[class]; se != 0 || sp != 0 {
			published.Classes[class] = classFigures{Sensitivity: known(given(se)), Specificity: known(given(sp))}
		}
	}
	for key, value := range r.Measures {
		report.Measures[key] = known(value)
	}
	if published.Accuracy != nil || published.Kappa != nil || len(published.Classes) > 0 {
		report.Published = &published
	}
	return report
}
