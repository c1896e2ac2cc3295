package holter_test

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
)

const rate = 1000

// tape builds labels for a record that has no signal.
type tape struct {
	marks []signal.Annotation
	now   int64
}

// beats adds one beat for each letter, each so many ms after the last.
func (t *tape) beats(letters string, ms int64) *tape {
	for _, letter := range letters {
		code, _ := signal.ParseCode(string(letter))
		t.now += ms
		t.marks = append(t.marks, signal.Annotation{Sample: t.now, Code: code})
	}
	return t
}

func (t *tape) sinus(count int, ms int64) *tape { return t.beats(strings.Repeat("N", count), ms) }

func (t *tape) record() *signal.Record {
	return &signal.Record{Name: "tape", Rate: rate, Length: t.now + 500}
}

func examine(tb rapid.TB, record *signal.Record, marks []signal.Annotation, thresholds holter.Thresholds) *holter.Findings {
	tb.Helper()
	labels := review.LabelsOfFile(record, "test", signal.AnnotationSet{Marks: marks})
	findings, err := holter.NewExaminer(record).Examine(context.Background(), labels, thresholds)
	if err != nil {
		tb.Fatal(err)
	}
	return findings
}

func (t *tape) examine(tb rapid.TB) *holter.Findings {
	return examine(tb, t.record(), t.marks, holter.DefaultThresholds())
}

func described(f *holter.Findings) (lines []string) {
	for _, event := range f.Events {
		lines = append(lines, event.Kind.String()+": "+f.Measure(event))
	}
	return lines
}

func TestEvents(t *testing.T) {
	start := func() *tape { return new(tape).sinus(20, 800) }
	for name, test := range map[string]struct {
		tape *tape
		want []string
	}{
		"single beats":        {start().beats("VNNNSNNNV", 800), nil},
		"couplet":             {start().beats("VV", 500), []string{"Ventricular couplet: 2 beats at 120/min"}},
		"VT":                  {start().beats("VVV", 599), []string{"Ventricular tachycardia: 3 beats at 100/min"}},
		"exactly 100":         {start().beats("VVV", 600), []string{"Other ventricular run: 3 beats at 100/min"}},
		"VT in a slow run":    {start().beats("VVVV", 400).beats("EEEEEE", 1100), []string{"Ventricular tachycardia: 4 beats at 150/min, in a run of 10"}},
		"SVT":                 {start().beats("AAAAA", 400), []string{"Supraventricular tachycardia: 5 beats at 150/min"}},
		"bigeminy":            {start().beats("VNVNV", 800), []string{"Ventricular bigeminy: 3.2 s, 5 beats"}},
		"too short a pattern": {start().beats("VNVNNV", 800), nil},
		"trigeminy":           {start().beats("SNNSNNS", 800), []string{"Supraventricular trigeminy: 4.8 s, 7 beats"}},
		"pause":               {start().sinus(1, 1999).sinus(20, 800).sinus(1, 2000), []string{"Pause: 2.00 s"}},
		"one long pause":      {start().sinus(1, 9000), []string{"Pause: 9.00 s"}},
		"a break in labels":   {start().sinus(1, 60000), []string{"No beats: lead off or asystole, check: 1 min 00 s"}},
		"bradycardia":         {start().sinus(10, 1500), []string{"Bradycardia: 15.0 s at 40/min"}},
		"briefly slow":        {start().sinus(9, 1500), nil},
		"exactly 50":          {start().sinus(40, 1200), nil},
		"worst first": {
			start().beats("SS", 500).sinus(1, 2100).beats("VVVN", 400).sinus(1, 3000).beats("VVVV", 500),
			[]string{
				"Ventricular tachycardia: 4 beats at 120/min", "Ventricular tachycardia: 3 beats at 150/min",
				"Pause: 3.00 s", "Pause: 2.10 s", "Supraventricular couplet: 2 beats at 120/min",
			},
		},
	} {
		if diff := cmp.Diff(test.want, described(test.tape.sinus(20, 800).examine(t))); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestThresholdsChangeTheEvents(t *testing.T) {
	labels := new(tape).sinus(9, 800).beats("VVVV", 450).sinus(1, 2500).sinus(30, 1100)
	thresholds := holter.Thresholds{PauseSeconds: 3, BradyRate: 60, BradySeconds: 20, TachyRate: 100, TachyBeats: 5, AFSeconds: 30}
	want := []string{"Bradycardia: 35.5 s at 52/min", "Other ventricular run: 4 beats at 133/min"}
	if diff := cmp.Diff(want, described(examine(t, labels.record(), labels.marks, thresholds))); diff != "" {
		t.Error(diff)
	}
	if thresholds.PauseSeconds = math.NaN(); thresholds.Check() == nil {
		t.Error("a pause of NaN seconds passes")
	}
}

func TestRatesAndTheirTimes(t *testing.T) {
	whole := new(tape).sinus(31, 1000).sinus(60, 500).sinus(40, 750).examine(t).Whole
	if whole.Lowest.Rate != 60 || whole.Highest.Rate != 120 || math.Abs(whole.Mean-60*130.0/90) > 1e-9 || whole.Highest.Start != 31*rate {
		t.Errorf("lowest %v, mean %v, highest %v", whole.Lowest, whole.Mean, whole.Highest)
	}
	if one := new(tape).sinus(1, 500).examine(t); one.Report().HeartRate.Mean != nil || one.Sections()[0].Figures[1].Value != "–" {
		t.Errorf("one beat has a rate: %v", one.Sections()[0])
	}
}

func TestTheTrendStaysBetweenTheLowestAndHighestRates(t *testing.T) {
	// Four fast beats lie alone between two breaks, from 45 s; a burst fills one period, from 100 s.
	f := new(tape).sinus(30, 1000).sinus(1, 15000).sinus(3, 350).sinus(1, 23950).sinus(30, 1000).sinus(12, 400).sinus(30, 1000).examine(t)
	trend, step := f.Trend(f.Whole.Span, 100)
	if alone := trend[9]; step != 5 || alone.Beats() != 4 || !math.IsNaN(alone.Mean) || !math.IsNaN(alone.Highest.Rate) {
		t.Errorf("a second of beats has a rate: %+v", alone)
	}
	if first, last := trend[0].Mean, trend[26].Mean; first != 60 || last != 60 {
		t.Errorf("the trend runs from %v to %v", first, last)
	}
	for _, period := range trend {
		if max(period.Mean, period.Highest.Rate) > f.Whole.Highest.Rate || min(period.Mean, period.Lowest.Rate) < f.Whole.Lowest.Rate {
			t.Errorf("%+v passes %v to %v", period, f.Whole.Lowest.Rate, f.Whole.Highest.Rate)
		}
	}
}

func TestNoIntervalCrossesAnUnreadableStretch(t *testing.T) {
	labels := new(tape).sinus(20, 1000).sinus(1, 5000).sinus(20, 1000)
	labels.marks = append(labels.marks, signal.Span{Start: 21000, End: 24000}.UnreadableMarks()...)
	f := labels.examine(t)
	if len(f.Of(holter.NoBeats)) != 1 || len(f.Events) != 1 || f.Whole.Lowest.Rate != 60 || f.HRV.SDNN != 0 || f.Whole.UnreadableSeconds != 5 {
		t.Errorf("%v, %+v", described(f), f.Whole)
	}
}

func TestLongestIntervalAndFastestRun(t *testing.T) {
	labels := new(tape).sinus(9, 800).beats("VVVVV", 500).sinus(1, 1900).sinus(9, 800).beats("VVV", 300).sinus(9, 800).sinus(1, 60000).sinus(9, 800)
	f := labels.examine(t)
	if fastest := f.Of(holter.VT)[f.Fastest(holter.VT)]; fastest.Rate != 200 || f.Fastest(holter.NoBeats) != 0 || f.Fastest(holter.SVT) != 0 {
		t.Errorf("the fastest run is %+v", fastest)
	}
	if longest := *f.Report().LongestRR; longest != (holter.SpanReport{Start: 9.7, End: 11.6}) {
		t.Errorf("the longest interval is %v; a break in the labels is none", longest)
	}
}

func TestNumberGroupsThousands(t *testing.T) {
	for value, want := range map[int]string{0: "0", 999: "999", 1000: "1,000", -123: "-123", -123456: "-123,456"} {
		if got := holter.Number(value); got != want {
			t.Errorf("%d prints as %s", value, got)
		}
	}
}

func TestHoursFollowTheClock(t *testing.T) {
	labels := new(tape).sinus(5000, 1000)
	record := labels.record()
	record.HasClock, record.Start = true, time.Date(2020, 1, 1, 23, 50, 0, 0, time.UTC)
	f := examine(t, record, labels.marks, holter.DefaultThresholds())
	var got []string
	for _, hour := range f.Hours() {
		got = append(got, f.Time(hour.Start)+" "+holter.Number(hour.Beats()))
	}
	if diff := cmp.Diff([]string{"23:50:00 599", "00:00:00 3,600", "01:00:00 801"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestDiaryNamesWhatWasFoundNearIt(t *testing.T) {
	labels := new(tape).sinus(20, 1000).sinus(1, 3000).sinus(20, 1000)
	record, note := labels.record(), signal.Annotation{Sample: 35000, Code: signal.CodeNote, Note: "\xfcbel\r\n\x1b!\x00"}
	record.Marks = []signal.Annotation{note}
	f := examine(t, record, append(labels.marks, note), holter.DefaultThresholds())
	if diary := f.Of(holter.Diary); len(diary) != 1 || f.Describe(diary[0]) != "übel ! (60/min; Pause)" {
		t.Errorf("diary: %v", diary)
	}
}

func TestHRVInTheTimeDomain(t *testing.T) {
	labels := new(tape).sinus(1, 800).sinus(1, 800).sinus(1, 850).sinus(1, 790).beats("V", 400).sinus(1, 1200).sinus(1, 900).beats("/N", 1000)
	hrv := labels.examine(t).HRV
	want := holter.HRV{Intervals: 4, MeanNN: 835, SDNN: math.Sqrt(7700.0 / 3), RMSSD: math.Sqrt(3050), PNN50: 0.25, SDANN: math.NaN(), LF: math.NaN(), HF: math.NaN()}
	if diff := cmp.Diff(want, hrv, cmpopts.EquateApprox(1e-9, 0), cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
	if sdann := new(tape).sinus(299, 1000).sinus(1, 1000).sinus(374, 800).examine(t).HRV.SDANN; math.Abs(sdann-200/math.Sqrt2) > 1 {
		t.Errorf("SDANN is %v", sdann)
	}
}

func TestHRVBandsHoldThePowerOfTheirSines(t *testing.T) {
	labels := new(tape)
	for i := range 1100 {
		phase := 2 * math.Pi * float64(labels.now) / rate
		letter := "N"
		if i%150 == 70 {
			letter = "V"
		}
		labels.beats(letter, int64(math.Round(800+40*math.Sin(0.1*phase)+20*math.Sin(0.25*phase))))
	}
	if hrv := labels.examine(t).HRV; math.Abs(hrv.LF/800-1) > 0.06 || math.Abs(hrv.HF/200-1) > 0.06 {
		t.Errorf("LF %v, want 800; HF %v, want 200", hrv.LF, hrv.HF)
	}
}

func TestEverySilenceIsReportedAndPeriodsAddUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		labels := new(tape)
		for range rapid.IntRange(0, 60).Draw(t, "marks") {
			labels.beats(rapid.SampledFrom([]string{"N", "NNNN", "V", "S", "/", "[", "]", "~"}).Draw(t, "letters"),
				rapid.SampledFrom([]int64{0, 300, 800, 2500, 20000}).Draw(t, "ms"))
			labels.marks[len(labels.marks)-1].Subtype = rapid.Int8Range(-1, 0).Draw(t, "subtype")
		}
		f := labels.examine(t)
		for i := 1; i < len(f.Beats); i++ {
			gap := signal.Span{Start: f.Beats[i-1].Sample, End: f.Beats[i].Sample}
			if f.Seconds(gap) >= 2 && !slices.ContainsFunc([]holter.Kind{holter.Pause, holter.NoBeats, holter.PossibleVF}, func(kind holter.Kind) bool { return gap.Overlaps(f.Spans(kind)) }) {
				t.Fatalf("%v is not reported", gap)
			}
		}
		beats := 0
		for _, period := range f.Periods(f.Whole.Span, 7) {
			beats += period.Beats()
		}
		if _, err := json.Marshal(f.Report()); err != nil || beats != len(f.Beats) {
			t.Fatalf("the periods hold %d of %d beats; %v", beats, len(f.Beats), err)
		}
	})
}
