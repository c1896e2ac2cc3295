package study

import (
	"math"

	"ecgdesk/app/internal/agreement"
)

// share is written as null when it is NaN.
type share = agreement.Share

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
	Matrix     map[string][]int `json:"matrix"`
	ClassOrder []string         `json:"class_order"`
	Measures   map[string]share `json:"measures"`
	Published  *figures         `json:"published"`
}

type figures struct {
	Accuracy share                   `json:"accuracy"`
	Kappa    share                   `json:"kappa"`
	Classes  map[string]classFigures `json:"classes"`
}

type classFigures struct {
	Sensitivity  share `json:"se"`
	Predictivity share `json:"ppv"`
	Specificity  share `json:"sp"`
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
		figures: figures{share(r.Matrix.Accuracy()), share(r.Matrix.Kappa()), map[string]classFigures{}},
		Matrix:  map[string][]int{}, ClassOrder: r.Classes, Measures: map[string]share{},
	}
	published := figures{share(given(r.Published.Accuracy)), share(given(r.Published.Kappa)), map[string]classFigures{}}
	for i, class := range r.Classes {
		report.Matrix[class] = r.Matrix[i]
		report.Classes[class] = classFigures{share(r.Matrix.Sensitivity(i)), share(r.Matrix.Predictivity(i)), share(r.Matrix.Specificity(i))}
		if se, sp := r.Published.Sensitivity[class], r.Published.Specificity[class]; se != 0 || sp != 0 {
			published.Classes[class] = classFigures{share(given(se)), share(math.NaN()), share(given(sp))}
		}
	}
	for key, value := range r.Measures {
		report.Measures[key] = share(value)
	}
	if r.Published.Accuracy != 0 || r.Published.Kappa != 0 || len(published.Classes) > 0 {
		report.Published = &published
	}
	return report
}
