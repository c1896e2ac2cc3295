package diagnosis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/features/twelvelead"
)

const (
	// FewExamples is the number of training examples below which a class is not to be trusted.
	FewExamples = 20
	// leastLeads is how many of the twelve leads a diagnosis takes.
	leastLeads = 10
)

// Result is a model's answer on one ECG, and the flags that stand beside it.
type Result struct {
	Model *Model
	// Diagnoses are ranked, the likeliest first. Without any, Reason says why.
	Diagnoses []Diagnosis
	Reason    string
	Flags     []Flag

	// row is in the model's columns.
	row []float64
}

// Diagnosis is one class of a model.
type Diagnosis struct {
	// Number is the class's UCI number, a user's own number for it, or nil.
	Number *int
	// Name says so if the class is normal and there are flags.
	Name string
	// Confidence is the class's share of the model's votes, and no probability.
	Confidence float64
	// Examples is the number of rows that the class was learned from.
	Examples int

	class int
}

// Few reports whether the class has too few examples to trust.
func (d Diagnosis) Few() bool { return d.Examples < FewExamples }

// Diagnose judges a measured ECG. The model must pass [Model.CheckMeasured].
func (m *Model) Diagnose(ecg *twelvelead.ECG) Result {
	measured := ecg.Row()
	result := Result{Model: m, Flags: flagsOf(ecg, measured), Reason: whyNot(ecg)}
	if result.Reason == "" {
		for _, source := range m.sources {
			result.row = append(result.row, measured[source])
		}
		result.rank()
	}
	return result
}

// DiagnoseRow judges a row in the model's columns.
func (m *Model) DiagnoseRow(row []float64) Result {
	measured := twelvelead.Extend(nil)
	for i, source := range m.sources {
		if source >= 0 {
			measured[source] = row[i]
		}
	}
	measured = twelvelead.Extend(measured)
	result := Result{Model: m, Flags: ruleFlags(measured), row: slices.Clone(row)}
	known := 0
	for i, source := range m.sources {
		if source >= 0 {
			result.row[i] = measured[source]
		}
		if !math.IsNaN(row[i]) {
			known++
		}
	}
	if wanted := min(len(row), twelvelead.TableColumns); 2*known < wanted {
		result.Reason = fmt.Sprintf("There is no diagnosis, because only %d of the %d measurements are given.", known, wanted)
	} else {
		result.rank()
	}
	return result
}

func whyNot(ecg *twelvelead.ECG) string {
	const leastBeats, start = 3, "There is no diagnosis, because "
	named := 0
	for _, lead := range ecg.Leads {
		if lead.Standard >= 0 {
			named++
		}
	}
	switch missing := missingLeads(ecg); {
	case named < leastLeads && len(ecg.Leads) >= twelvelead.StandardLeads:
		return start + "the leads are not named I, II, III, aVR, aVL, aVF and V1 to V6; name them in the file."
	case named < leastLeads:
		return fmt.Sprintf(start+"the record has too few leads: %d of the twelve standard ones. It takes two limb leads and at least four of V1 to V6.", named)
	case len(ecg.Beats) < leastBeats || !ecg.Bounds.QRS.Found():
		return fmt.Sprintf(start+"it takes at least %d readable beats, and this stretch has %d.", leastBeats, len(ecg.Beats))
	case twelvelead.StandardLeads-len(missing) < leastLeads:
		return start + "too few leads can be read: " + strings.Join(missing, ", ") + " are absent, flat or invalid."
	}
	return ""
}

func missingLeads(ecg *twelvelead.ECG) (names []string) {
	for number := range twelvelead.StandardLeads {
		if lead, ok := ecg.Standard(number); !ok {
			names = append(names, lead.Name)
		}
	}
	return names
}

func (r *Result) rank() {
	m := r.Model
	for class, score := range m.Scores(r.row) {
		d := Diagnosis{Name: m.className(class), Confidence: score, Examples: m.Examples[class], class: class}
		if m.classes[class] != 0 {
			d.Number = new(int(m.classes[class]))
		} else if number, err := strconv.Atoi(m.File.Classes[class]); err == nil {
			d.Number = &number
		}
		if m.classes[class] == twelvelead.Normal && len(r.Flags) > 0 {
			d.Name += ", but flagged"
		}
		r.Diagnoses = append(r.Diagnoses, d)
	}
	slices.SortStableFunc(r.Diagnoses, func(a, b Diagnosis) int { return cmp.Compare(b.Confidence, a.Confidence) })
}

// Headline is the answer in one line, with every flag named.
func (r Result) Headline() string {
	var flags []string
	for _, flag := range r.Flags {
		flags = append(flags, flag.Title)
	}
	answer := "No diagnosis"
	if len(r.Diagnoses) > 0 {
		answer = r.Model.className(r.Diagnoses[0].class)
	}
	switch {
	case len(flags) == 0:
		return answer
	case answer == twelvelead.Normal.String():
		return "Check: " + strings.Join(flags, ", ") + ". The model alone would say normal"
	}
	return answer + ". Check: " + strings.Join(flags, ", ")
}

// Find returns the rank of the diagnosis with a number, or with a name in any letter case.
func (r Result) Find(numberOrName string) (int, bool) {
	class := r.Model.find(numberOrName)
	rank := slices.IndexFunc(r.Diagnoses, func(d Diagnosis) bool { return d.class == class })
	return rank, rank >= 0
}
