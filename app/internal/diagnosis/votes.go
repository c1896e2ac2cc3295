package diagnosis

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/app/internal/table"
)

// Vote is what one measurement says of one diagnosis.
type Vote struct {
	// Column is the measurement's name in a file, and Label its name for people.
	Column, Label string
	// Value and Usual, the middle 80% of the class's examples, are in Unit.
	Value float64
	Usual table.Range
	Unit  string
	// Weight is what it adds to the confidence, or takes from it if negative.
	Weight float64

	// words names the values of a nominal column.
	words []string
}

// Votes returns the strongest measurements for and against a diagnosis, up to
// so many of each.
func (r Result) Votes(d Diagnosis, most int) (inFavour, against []Vote) {
	for column, weight := range r.Model.Evidence(r.row, d.class) {
		if math.IsNaN(r.row[column]) || math.Abs(weight) < 1e-9 {
			continue
		}
		vote := r.Model.vote(column, d.class)
		if vote.Value, vote.Weight = r.row[column], weight; weight > 0 {
			inFavour = append(inFavour, vote)
		} else {
			against = append(against, vote)
		}
	}
	strongest := func(votes []Vote) []Vote {
		slices.SortStableFunc(votes, func(a, b Vote) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
		return votes[:min(most, len(votes))]
	}
	return strongest(inFavour), strongest(against)
}

func (m *Model) vote(column, class int) Vote {
	own := m.Columns[column]
	vote := Vote{Column: own.Name, Label: own.Name, Usual: m.Usual[class][column], words: own.Categories}
	if source := m.sources[column]; source >= 0 && own.Categories == nil {
		measured := measuredColumns()[source]
		if vote.Label, vote.Unit = measured.Label, measured.Unit; measured.Nominal {
			vote.words = []string{"no", "yes"}
		}
	}
	return vote
}

// ValueText gives the value with its unit, and a height in mV.
func (v Vote) ValueText() string { return v.number(v.Value) + v.unitText() }

// UsualText gives the range that is usual for the class, as ValueText would.
func (v Vote) UsualText() string {
	low, high := v.number(v.Usual.Low), v.number(v.Usual.High)
	switch {
	case !v.Usual.Known:
		return Unknown
	case low == high:
		return low + v.unitText()
	case v.words != nil:
		return "varies"
	}
	return low + " to " + high + v.unitText()
}

const tenthsOfMillivolt = "0.1 mV"

func (v Vote) number(value float64) string {
	switch index := int(value); {
	case float64(index) == value && index >= 0 && index < len(v.words):
		return v.words[index]
	case v.Unit == tenthsOfMillivolt:
		return Number(value/10, 2)
	case v.Unit == "%" && value >= 10:
		return Number(value, 0)
	}
	return strings.Replace(strconv.FormatFloat(value, 'g', 5, 64), "-", "−", 1)
}

func (v Vote) unitText() string {
	switch v.Unit {
	case "", "°", "%", "/min":
		return v.Unit
	case tenthsOfMillivolt:
		return " mV"
	}
	return " " + v.Unit
}
