// Package sidebyside sets several models' labels of one record beside each
// other: how well each agrees with a baseline, and where they differ.
package sidebyside

import (
	"math"
	"slices"
	"strconv"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/study"
	"ecgdesk/signal"
)

// Entry is one model's labels.
type Entry struct {
	Model string
	Marks []signal.Annotation
	// SeenInTraining is set when the model learned from this very record.
	SeenInTraining bool
}

// Standing is how one model fares against the baseline.
type Standing struct {
	Model          string
	SeenInTraining bool
	Beats          int
	// Tally is empty without a baseline.
	Tally agreement.Tally
	// Disagreements are the samples at which it differs from the baseline.
	Disagreements []int64
}

// Difference is a beat that the models do not all label alike.
type Difference struct {
	Sample   int64
	Baseline agreement.Label
	// Labels holds one entry a model, which is agreement.NoBeat where it found none.
	Labels []agreement.Label
}

// Outcome is the whole comparison.
type Outcome struct {
	Standings   []Standing
	Differences []Difference
}

// Compare scores each entry against the baseline, which may be empty, as the
// score command does.
func Compare(entries []Entry, baseline []signal.Annotation, rate float64) Outcome {
	var outcome Outcome
	series := [][]signal.Beat{signal.Beats(baseline)}
	for _, entry := range entries {
		beats := signal.Beats(entry.Marks)
		standing := Standing{Model: entry.Model, SeenInTraining: entry.SeenInTraining, Beats: len(beats)}
		if len(series[0]) > 0 {
			result := agreement.Compare(baseline, entry.Marks, rate)
			standing.Tally = result.Tally
			for _, pair := range result.Pairs {
				if !pair.Agrees() {
					standing.Disagreements = append(standing.Disagreements, pair.TestSample)
				}
			}
		}
		outcome.Standings, series = append(outcome.Standings, standing), append(series, beats)
	}
	outcome.Differences = differences(series, agreement.Window(rate))
	return outcome
}

// differences walks all series at once. The first is the baseline, which has no
// say in whether the others differ.
func differences(series [][]signal.Beat, window int64) []Difference {
	var found []Difference
	labels := make([]agreement.Label, len(series))
	for {
		earliest := int64(math.MaxInt64)
		for _, beats := range series {
			if len(beats) > 0 {
				earliest = min(earliest, beats[0].Sample)
			}
		}
		if earliest == math.MaxInt64 {
			return found
		}
		for i, beats := range series {
			if labels[i] = agreement.NoBeat; len(beats) > 0 && beats[0].Sample-earliest <= window {
				labels[i], series[i] = agreement.Label(beats[0].Class), beats[1:]
			}
		}
		if models := labels[1:]; slices.ContainsFunc(models, func(label agreement.Label) bool { return label != models[0] }) {
			found = append(found, Difference{earliest, labels[0], slices.Clone(models)})
		}
	}
}

// Samples returns where the models differ.
func (o Outcome) Samples() []int64 {
	samples := make([]int64, len(o.Differences))
	for i, difference := range o.Differences {
		samples[i] = difference.Sample
	}
	return samples
}

// Table returns the standings, for export.
func (o Outcome) Table() study.Table {
	table := study.Table{Header: []string{"Model", "Seen in training", "Beats", "Kappa", "Accuracy %", "Disagreements"}}
	for _, class := range signal.Classes() {
		table.Header = append(table.Header, class.String()+" Se %", class.String()+" +P %", class.String()+" Sp %")
	}
	for _, s := range o.Standings {
		cells := []string{
			s.Model, strconv.FormatBool(s.SeenInTraining), strconv.Itoa(s.Beats),
			study.Decimal(s.Tally.Kappa(), 3), study.Percent(s.Tally.Accuracy()), strconv.Itoa(len(s.Disagreements)),
		}
		for _, class := range signal.Classes() {
			cells = append(cells, study.Percent(s.Tally.Sensitivity(class)), study.Percent(s.Tally.Predictivity(class)), study.Percent(s.Tally.Specificity(class)))
		}
		table.Cells = append(table.Cells, cells)
	}
	return table
}

// DifferenceTable returns the beats on which the models differ, for export. A
// cell is empty where no beat was found.
func (o Outcome) DifferenceTable(baseline string, rate float64) study.Table {
	table := study.Table{Header: []string{"sample", "seconds", baseline}}
	for _, s := range o.Standings {
		table.Header = append(table.Header, s.Model)
	}
	for _, d := range o.Differences {
		cells := []string{strconv.FormatInt(d.Sample, 10), study.Decimal(float64(d.Sample)/rate, 6)}
		for _, label := range append([]agreement.Label{d.Baseline}, d.Labels...) {
			letter := ""
			if class, isBeat := label.Class(); isBeat {
				letter = class.String()
			}
			cells = append(cells, letter)
		}
		table.Cells = append(table.Cells, cells)
	}
	return table
}
