package agreement

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"

	"ecgdesk/signal"
)

// Share is a figure from 0 to 1 (kappa may be below 0). NaN is unknown.
type Share float64

// MarshalJSON writes an unknown share as null.
func (s Share) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(s)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(s))
}

// Percent returns the share as a percentage with no sign, or a dash.
func (s Share) Percent(decimals int) string { return (100 * s).Decimal(decimals) }

// Decimal returns the share as it is, or a dash.
func (s Share) Decimal(decimals int) string {
	if math.IsNaN(float64(s)) {
		return "-"
	}
	digits := fmt.Sprintf("%.*f", decimals, float64(s))
	if strings.Trim(digits, "-0.") == "" {
		return strings.TrimPrefix(digits, "-")
	}
	return digits
}

// Report is a tally as the commands print it in JSON.
type Report struct {
	Record   string                `json:"record"`
	QRS      Found                 `json:"qrs"`
	Classes  ByClass[ClassFigures] `json:"classes"`
	Accuracy Share                 `json:"accuracy"`
	Kappa    Share                 `json:"kappa"`
	Matrix   Matrix                `json:"matrix"`
}

// Found is a sensitivity with its positive predictivity.
type Found struct {
	Sensitivity  Share `json:"se"`
	Predictivity Share `json:"ppv"`
}

// ClassFigures are the figures of one class.
type ClassFigures struct {
	Found
	Specificity Share `json:"sp"`
}

// ByClass holds one value a class, and keeps their order in JSON.
type ByClass[T any] struct {
	N, S, V, F, Q T
}

// Matrix has the reference's rows. Those of classes have the columns n, s, v,
// f, q, o and x; O and X have the first five.
type Matrix struct {
	ByClass[[]int]
	O, X []int
}

// EachClass returns a value for each class.
func EachClass[T any](value func(signal.Class) T) ByClass[T] {
	return ByClass[T]{value(signal.N), value(signal.S), value(signal.V), value(signal.F), value(signal.Q)}
}

// Counts returns counts that are indexed by class, for JSON.
func Counts(counts [signal.ClassCount]int) ByClass[int] {
	return EachClass(func(class signal.Class) int { return counts[class] })
}

// Report returns the tally's figures under a record's name.
func (t Tally) Report(record string) Report {
	return Report{
		Record: record,
		QRS:    Found{Share(t.QRSSensitivity()), Share(t.QRSPredictivity())},
		Classes: EachClass(func(class signal.Class) ClassFigures {
			return ClassFigures{Found{Share(t.Sensitivity(class)), Share(t.Predictivity(class))}, Share(t.Specificity(class))}
		}),
		Accuracy: Share(t.Accuracy()),
		Kappa:    Share(t.Kappa()),
		Matrix: Matrix{
			ByClass: EachClass(func(class signal.Class) []int { return t[class][:] }),
			O:       t[NoBeat][:NoBeat],
			X:       t[Unreadable][:NoBeat],
		},
	}
}

// WriteText prints the figures and the matrix for a person to read.
func (t Tally) WriteText(w io.Writer) error {
	withSign := func(share float64) string {
		if math.IsNaN(share) {
			return "-"
		}
		return Share(share).Percent(2) + "%"
	}
	var text strings.Builder
	fmt.Fprintf(&text, "  Beats found: sensitivity %s, positive predictivity %s (%d paired, %d missed, %d extra)\n",
		withSign(t.QRSSensitivity()), withSign(t.QRSPredictivity()), t.Paired(), t.Missed(), t.Extra())
	fmt.Fprintf(&text, "  Classes: accuracy %s, kappa %s\n", withSign(t.Accuracy()), Share(t.Kappa()).Decimal(3))
	fmt.Fprintf(&text, "  %-9s%8s%8s%8s%8s%8s%8s%9s%8s%8s\n", `Ref\test`, "N", "S", "V", "F", "Q", "missed", "Se %", "+P %", "Sp %")
	for _, class := range signal.Classes() {
		fmt.Fprintf(&text, "  %-9s", class)
		for _, count := range t[class][:NoBeat] {
			fmt.Fprintf(&text, "%8d", count)
		}
		fmt.Fprintf(&text, "%8d%9s%8s%8s\n", t[class][NoBeat]+t[class][Unreadable], Share(t.Sensitivity(class)).Percent(2),
			Share(t.Predictivity(class)).Percent(2), Share(t.Specificity(class)).Percent(2))
	}
	fmt.Fprintf(&text, "  %-9s", "extra")
	for _, class := range signal.Classes() {
		fmt.Fprintf(&text, "%8d", t[NoBeat][class]+t[Unreadable][class])
	}
	_, err := fmt.Fprintln(w, text.String())
	return err
}
