package holter

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/signal"
)

// NotAnalysed stands on every report.
const NotAnalysed = "Not analysed: ST changes, QT interval, P waves and AV conduction, and pacemaker function. AF is judged from RR intervals alone; atrial flutter may read as AF or be missed."

// unknown stands for a figure that cannot be measured.
const unknown = "–"

// Duration prints a length of time as a clinician would say it.
func Duration(seconds float64) string {
	switch whole := int(math.Round(seconds)); {
	case seconds == 0:
		return "0 s"
	case seconds < 59.95:
		return fmt.Sprintf("%.1f s", seconds)
	case whole < 3600:
		return fmt.Sprintf("%d min %02d s", whole/60, whole%60)
	default:
		return fmt.Sprintf("%d h %02d min", (whole+30)/3600, (whole+30)/60%60)
	}
}

// Number prints a figure rounded to a whole number, with commas between thousands.
func Number[T int | float64](value T) string {
	if math.IsNaN(float64(value)) {
		return unknown
	}
	text := strconv.Itoa(int(math.Round(float64(value))))
	for i := len(text) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Percent prints a share, and never rounds a little to nothing or nearly all to all.
func Percent(share float64) string {
	switch {
	case math.IsNaN(share):
		return unknown
	case share == 0 || share == 1:
		return Number(100*share) + "%"
	case share < 0.0005:
		return "<0.1%"
	case share >= 0.9995:
		return ">99.9%"
	default:
		return fmt.Sprintf("%.1f%%", 100*share)
	}
}

// WithUnit prints a whole number and its unit, or a dash alone.
func WithUnit(value float64, unit string) string {
	if math.IsNaN(value) {
		return unknown
	}
	return Number(value) + unit
}

// Time prints a moment by the clock if the record has one, with its day if the
// record is long enough for a time of day to come twice.
func (f *Findings) Time(sample int64) string {
	const day = 86400
	seconds := f.Record.SecondsAt(sample)
	text := timetext.Clock(f.Record, seconds, 0)
	if f.Record.HasClock && f.Seconds(f.Whole.Span) > day {
		text += " day " + strconv.Itoa(1+int(math.Round(seconds+f.clockOffset())/day))
	}
	return text
}

// Interval prints the time between two beats.
func (f *Findings) Interval(span signal.Span) string {
	if seconds := f.Seconds(span); seconds < 10 {
		return fmt.Sprintf("%.2f s", seconds)
	}
	return Duration(f.Seconds(span))
}

// Measure says how long and how fast an event is.
func (f *Findings) Measure(event Event) string {
	length, rate := Duration(f.Seconds(event.Span)), " at "+WithUnit(event.Rate, "/min")
	switch event.Kind {
	case PossibleVF, NoBeats:
		return length
	case Pause:
		return f.Interval(event.Span)
	case AF, Bradycardia:
		return length + rate
	case VBigeminy, VTrigeminy, SBigeminy, STrigeminy:
		return fmt.Sprintf("%s, %s beats", length, Number(event.Beats))
	case Diary:
		if event.Rate == 0 {
			return "no heart rate"
		}
		return WithUnit(event.Rate, "/min")
	}
	text := Number(event.Beats) + " beats" + rate
	if event.FastBeats > 0 && event.FastBeats < event.Beats {
		text = fmt.Sprintf("%s beats at %s, in a run of %s", Number(event.FastBeats), WithUnit(event.FastRate, "/min"), Number(event.Beats))
	}
	if f.Seconds(event.Span) >= 10 {
		text += " (" + length + ")"
	}
	return text
}

// Describe is the event's measure with its note. A diary entry also names what
// was found within half a minute of it.
func (f *Findings) Describe(event Event) string {
	text := f.Measure(event)
	if event.Kind == Diary {
		reach := f.Record.SampleAt(30)
		for kind := range Diary {
			if (signal.Span{Start: event.Start - reach, End: event.Start + reach}).Overlaps(f.spans[kind]) {
				text += "; " + kind.String()
			}
		}
		if event.Note != "" {
			return event.Note + " (" + text + ")"
		}
	}
	if event.Note != "" {
		text += "; " + event.Note
	}
	return text
}

// Figure is one named figure of the summary.
type Figure struct{ Name, Value string }

// Section is a group of figures.
type Section struct {
	Title   string
	Figures []Figure
}

// Sections returns the summary's figures, as the report, the window and the
// command line all show them.
func (f *Findings) Sections() []Section {
	whole, hrv := f.Whole, f.HRV
	reading := func(r Reading) string {
		if math.IsNaN(r.Rate) {
			return unknown
		}
		return WithUnit(r.Rate, "/min") + " at " + f.Time(r.Start)
	}
	class := func(class signal.Class) string {
		return fmt.Sprintf("%s (%s)", Number(whole.Counts[class]), Percent(whole.Burden(class)))
	}
	longest := unknown
	if f.LongestRR != (signal.Span{}) {
		longest = f.Interval(f.LongestRR) + " at " + f.Time(f.LongestRR.Start)
	}
	return []Section{
		{"Heart rate", []Figure{
			{"Lowest", reading(whole.Lowest)}, {"Mean", WithUnit(whole.Mean, "/min")}, {"Highest", reading(whole.Highest)},
			{"Longest RR", longest},
			{"AF burden", fmt.Sprintf("%s (%s)", Duration(whole.AFSeconds), Percent(f.AFBurden()))},
			{"Recorded", Duration(f.Seconds(whole.Span))},
			{"Unreadable", fmt.Sprintf("%s (%s)", Duration(whole.UnreadableSeconds), Percent(whole.UnreadableSeconds/f.Seconds(whole.Span)))},
		}},
		{"Beats", []Figure{
			{"All", Number(whole.Beats())}, {"Normal", class(signal.N)}, {"Supraventricular", class(signal.S)},
			{"Ventricular", class(signal.V)}, {"Fusion", class(signal.F)}, {"Paced or unknown", class(signal.Q)},
		}},
		{"Variability", []Figure{
			{"SDNN", WithUnit(hrv.SDNN, " ms")}, {"SDANN", WithUnit(hrv.SDANN, " ms")}, {"RMSSD", WithUnit(hrv.RMSSD, " ms")},
			{"pNN50", Percent(hrv.PNN50)}, {"LF", WithUnit(hrv.LF, " ms²")}, {"HF", WithUnit(hrv.HF, " ms²")},
		}},
	}
}

// Reviewed returns the number of beats that a person confirmed or corrected.
func (f *Findings) Reviewed() int {
	return f.Labels.Origins[review.Confirmed] + f.Labels.Origins[review.Corrected]
}

// Provenance says where the labels come from, and how much of them was reviewed.
func (f *Findings) Provenance() string {
	sentences := []string{fmt.Sprintf("Labels from %s.", f.Labels.Source), "No beat has been reviewed in ECG Desk."}
	if origins := f.Labels.Origins; f.Reviewed()+origins[review.Carried] > 0 {
		sentences[1] = fmt.Sprintf("Reviewed: %s of %s beats (%s), of which %s corrected; corrections were carried to %s more.",
			Number(f.Reviewed()), Number(len(f.Labels.Beats)), Percent(float64(f.Reviewed())/float64(len(f.Labels.Beats))),
			Number(origins[review.Corrected]), Number(origins[review.Carried]))
	}
	return strings.Join(sentences, " ")
}

// Cautions are sentences on what limits these findings.
func (f *Findings) Cautions() []string {
	var cautions []string
	add := func(applies bool, text string) {
		if applies {
			cautions = append(cautions, text)
		}
	}
	add(f.Record.Synthetic, "This recording is synthetic. No patient was recorded.")
	add(f.Record.Source == nil, "The record has no signal, so pauses cannot be told from missed beats, and VT or VF without labelled beats cannot be seen.")
	add(f.Labels.Source.SeenInTraining, "This record was in the model's training set.")
	add(f.Labels.Source.Model == "" && len(f.Beats) > 0 && f.Whole.Counts[signal.N] == len(f.Beats),
		"The annotations call every beat normal. If they hold only beat times, ectopy was not assessed.")
	add(len(f.Beats) < len(f.Labels.Beats), Number(len(f.Labels.Beats)-len(f.Beats))+" labels lie outside the record or repeat another, and are left out.")
	add(f.HRV.Intervals > 0 && f.HRV.Intervals < len(f.Beats)/2,
		fmt.Sprintf("Variability rests on %s NN intervals, under half of all.", Number(f.HRV.Intervals)))
	add(f.HRV.Intervals == 0 && len(f.Beats) > 1, "Variability takes sinus beats in a row, outside AF, and there are none.")
	return slices.Clip(cautions)
}

// Total returns how long the events of a kind last together, or nothing where that says little.
func (f *Findings) Total(kind Kind) string {
	if kind == VCouplet || kind == SCouplet || kind == Diary {
		return ""
	}
	return Duration(f.Record.SecondsAt(signal.TotalLength(f.spans[kind])))
}
