// Package ludb scores wave boundaries against those that cardiologists marked
// in each lead of the Lobachevsky University Database.
package ludb

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/qrs"
	"ecgdesk/signal/waves"
)

// tolerance is the farthest that a boundary may lie from its reference, in seconds.
const tolerance = 0.150

// Kinds names the waves, and Points the places on each, as a [Tally] orders them.
var (
	Kinds  = [3]string{"P", "QRS", "T"}
	Points = [3]string{"onset", "peak", "end"}
)

// Record is a recording with its detected beats and its reference.
type Record struct {
	*signal.Record
	Beats []int64
	// Reference holds each lead's waves by kind, as onset, peak and end in
	// seconds. An unmarked boundary is NaN.
	Reference [][3][][3]float64
}

// Open reads a record and its reference, and detects its beats.
func Open(ctx context.Context, path string) (Record, error) {
	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		return Record{}, err
	}
	r := Record{Record: record}
	for _, lead := range record.Leads {
		set, err := formats.ReadAnnotations(record, lead.Name)
		if err != nil {
			record.Close()
			return Record{}, err
		}
		r.Reference = append(r.Reference, referenceWaves(record, set.Marks))
	}
	detection, err := qrs.MultiLead(ctx, record.Anonymous(), record.ECGLeads(), nil)
	if err != nil {
		record.Close()
		return Record{}, err
	}
	r.Beats = detection.Beats
	return r, nil
}

func referenceWaves(record *signal.Record, marks []signal.Annotation) (found [3][][3]float64) {
	boundary := func(i int, symbol string) float64 {
		if i < 0 || i >= len(marks) || marks[i].Code.String() != symbol {
			return math.NaN()
		}
		return record.SecondsAt(marks[i].Sample)
	}
	for i, mark := range marks {
		if kind := strings.Index("pNt", mark.Code.String()); kind >= 0 {
			found[kind] = append(found[kind], [3]float64{boundary(i-1, "("), record.SecondsAt(mark.Sample), boundary(i+1, ")")})
		}
	}
	return found
}

// Tuning reports whether the record is of the half on which the delineator's
// settings were chosen: numbers 1 and 2, 5 and 6, 9 and 10, and so on.
func (r Record) Tuning() bool {
	number, err := strconv.Atoi(r.Name)
	return err == nil && (number-1)%4 < 2
}

// Fibrillating reports whether the cardiologists named atrial fibrillation or flutter.
func (r Record) Fibrillating() bool {
	text := strings.ToLower(strings.Join(r.Comments, " "))
	return strings.Contains(text, "atrial fibrillation") || strings.Contains(text, "atrial flutter")
}

// Boundary is the score of one point of one kind of wave.
type Boundary struct {
	Marked int
	// Errors holds ours less the reference, in ms, for each one found.
	Errors []float64
}

// Found returns the share of the marked boundaries that were found.
func (b Boundary) Found() float64 { return float64(len(b.Errors)) / float64(b.Marked) }

// Spread returns the mean and standard deviation of the errors, in ms.
func (b Boundary) Spread() (mean, deviation float64) { return stat.MeanStdDev(b.Errors, nil) }

// Tally sums the scores of records, over all leads.
type Tally struct {
	Records    int
	Boundaries [3][3]Boundary
	// Reported counts our waves within the marked part of each lead, and False
	// those among them with no reference.
	Reported, False [3]int
}

// Add scores the beats found on the given leads of a record.
func (t *Tally) Add(record Record, leads []int, beats []waves.Beat) {
	t.Records++
	for l, lead := range leads {
		var ours [3][][3]float64
		for _, beat := range beats {
			for kind, wave := range []waves.Wave{beat.Leads[l].P, beat.Leads[l].QRS, beat.Leads[l].T} {
				if wave.Found() {
					ours[kind] = append(ours[kind], [3]float64{wave.Onset, wave.Peak, wave.End})
				}
			}
		}
		reference := record.Reference[lead]
		for kind := range Kinds {
			t.addBoundaries(kind, reference[kind], ours[kind])
			t.addFalse(kind, reference, ours[kind])
		}
	}
}

func (t *Tally) addBoundaries(kind int, reference, ours [][3]float64) {
	for _, wave := range reference {
		for point, time := range wave {
			if math.IsNaN(time) {
				continue
			}
			boundary := &t.Boundaries[kind][point]
			boundary.Marked++
			if miss := nearest(ours, point, time); math.Abs(miss) <= tolerance {
				boundary.Errors = append(boundary.Errors, 1000*miss)
			}
		}
	}
}

// addFalse looks between the first and last marked QRS, since the beats at a
// record's ends were left unmarked.
func (t *Tally) addFalse(kind int, reference [3][][3]float64, ours [][3]float64) {
	const qrsKind, peak = 1, 1
	marked := reference[qrsKind]
	for _, wave := range ours {
		if len(marked) == 0 || wave[peak] < marked[0][peak] || wave[peak] > marked[len(marked)-1][peak] {
			continue
		}
		t.Reported[kind]++
		if math.Abs(nearest(reference[kind], peak, wave[peak])) > tolerance {
			t.False[kind]++
		}
	}
}

func nearest(found [][3]float64, point int, time float64) float64 {
	miss := math.Inf(1)
	for _, wave := range found {
		if math.Abs(wave[point]-time) < math.Abs(miss) {
			miss = wave[point] - time
		}
	}
	return miss
}

// String returns the tally as a Markdown table.
func (t *Tally) String() string {
	var text strings.Builder
	text.WriteString("| Boundary | Marked | Found | Mean error, ms | SD, ms | False waves |\n|---|---|---|---|---|---|\n")
	for kind, name := range Kinds {
		for point, boundary := range t.Boundaries[kind] {
			mean, deviation := boundary.Spread()
			fmt.Fprintf(&text, "| %s %s | %d | %.2f%% | %+.1f | %.1f | ", name, Points[point], boundary.Marked, 100*boundary.Found(), mean, deviation)
			if point == 0 {
				fmt.Fprintf(&text, "%d of %d ", t.False[kind], t.Reported[kind])
			}
			text.WriteString("|\n")
		}
	}
	return text.String()
}
