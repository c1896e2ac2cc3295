package report_test

import (
	"io"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/figuretest"
	"ecgdesk/app/internal/figure/report"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/synth"
)

const typed = "Müller, Şule, Дмитрий, µV, <b>&"

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func layOut(tb testing.TB, record *signal.Record, labels *review.Labels, options report.Options) figure.Figure {
	tb.Helper()
	findings, err := holter.NewExaminer(record).Examine(tb.Context(), labels, holter.DefaultThresholds())
	must(tb, err)
	made, err := report.New(findings, options)
	must(tb, err)
	return made
}

// pages returns the text of each page, with single spaces.
func pages(t *testing.T, made figure.Figure) (texts []string) {
	t.Helper()
	for page := range strings.SplitSeq(strings.TrimSuffix(figuretest.Text(t, figuretest.Bytes(t, made, figure.PDF)), "\f"), "\f") {
		texts = append(texts, strings.Join(strings.Fields(page), " "))
	}
	return texts
}

func expect(t *testing.T, where, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%s lacks %q: %s", where, want, text)
		}
	}
}

func TestReportHoldsTheFindingsAndTheReview(t *testing.T) {
	userdirtest.Isolate(t)
	record := synth.Generate(synth.Config{Seconds: 120, Noise: 0.01, Pattern: "NNNNNNV", Flutter: []synth.Interval{{From: 60, To: 70}}})
	opened, err := review.Open(record, review.Options{})
	must(t, err)
	defer opened.Discard()
	must(t, opened.UseAnnotations("atr", signal.AnnotationSet{Marks: record.Marks}))
	must(t, opened.SetClass(review.Samples(opened.Labels().Beats[2:5]), signal.V))
	must(t, opened.AddMark(signal.Annotation{Sample: 30 * 360, Code: signal.CodeNote, Note: "=dizzy"}))
	must(t, holter.SetKeptStrips(opened, []holter.Strip{{Span: signal.Span{Start: 3600, End: 9000}, Caption: "Kept " + typed}}, "Kept"))
	for _, paper := range []figure.Size{figure.A4, figure.Letter} {
		texts := pages(t, layOut(t, record, opened.Labels(), report.Options{Paper: paper, Form: holter.Form{Patient: typed, Conclusion: "See strips."}}))
		expect(t, "page one", texts[0], typed, "Possible VT or VF, check", "See strips.", "Signature", "A pause is 2 s or more", "Not analysed: ST changes",
			"the annotations atr", "Reviewed: 3 of", "Other ventricular run 1", "synthetic", "SDNN")
		expect(t, "the report", strings.Join(texts[1:], " "), "Trend", "Hour by hour", "Templates", "Lowest heart rate", "Highest heart rate", "Longest RR interval", "=dizzy", "Kept "+typed, "25 mm/s")
		for _, text := range texts {
			expect(t, "a page", text, "not a medical device", typed)
		}
	}
}

func TestTallComplexesAreDrawnAtHalfGain(t *testing.T) {
	for scale, want := range map[float64]string{1: "10 mm/mV", 6: "half gain 25 mm/s · 5 mm/mV"} {
		leads, marks := synth.Samples(synth.Config{Seconds: 20})
		for _, lead := range leads {
			floats.Scale(scale, lead)
		}
		record := signal.FromSamples(360, nil, leads...)
		all := strings.Join(pages(t, layOut(t, record, review.LabelsOfFile(record, "atr", signal.AnnotationSet{Marks: marks}), report.Options{})), " ")
		if strings.Count(all, want) != strings.Count(all, "mm/mV") || !strings.Contains(all, want) {
			t.Errorf("at %v times the usual height, not every strip says %q: %s", scale, want, all)
		}
	}
}

func TestLongTextIsNeverCut(t *testing.T) {
	record := synth.Generate(synth.Config{Seconds: 20})
	record.Source = nil
	form := holter.Form{Conclusion: strings.Repeat("word ", 3000) + "finis", Indication: strings.Repeat("reason ", 60)}
	texts := pages(t, layOut(t, record, review.LabelsOfFile(record, "atr", signal.AnnotationSet{Marks: record.Marks}), report.Options{Form: form}))
	all := strings.Join(texts, " ")
	expect(t, "page one", texts[0], "continued on the next page", "Not analysed", "has no signal")
	if expect(t, "the report", all, "finis Reviewed by"); strings.Count(all, "word") != 3000 || strings.Count(all, "reason") != 60 {
		t.Errorf("%d words and %d reasons", strings.Count(all, "word"), strings.Count(all, "reason"))
	}
}

func TestTinyRecordsGetAReport(t *testing.T) {
	for _, samples := range []int{1, 180, 1500} {
		record := signal.FromSamples(360, nil, make([]float64, samples))
		last := signal.AnnotationSet{Marks: []signal.Annotation{{Sample: record.Length - 1, Code: signal.CodeVentricular}}}
		expect(t, "page one", pages(t, layOut(t, record, review.LabelsOfFile(record, "atr", last), report.Options{}))[0], "Mean –")
	}
}

// repeated reads a record over and over.
type repeated struct{ *signal.Record }

func (r repeated) ReadSamples(lead int, start int64, dst []float64) error {
	for len(dst) > 0 {
		count := min(int64(len(dst)), r.Length-start%r.Length)
		if err := r.Read(lead, start%r.Length, dst[:count]); err != nil {
			return err
		}
		start, dst = start+count, dst[count:]
	}
	return nil
}

// A day is mitdb 208, 48 times over. Its report must take under 3 s.
func BenchmarkReportDay(b *testing.B) {
	const copies = 48
	half, err := formats.Open(signaltest.Data(b, "mitdb/208"), formats.Options{})
	must(b, err)
	defer half.Close()
	day := &signal.Record{Name: "day", Rate: half.Rate, Length: copies * half.Length, Source: repeated{half}}
	for _, lead := range half.Leads {
		lead.Samples *= copies
		day.Leads = append(day.Leads, lead)
	}
	model, err := analysis.Load("")
	must(b, err)
	analyse := func(b *testing.B) *review.Labels {
		result, err := analysis.Run(b.Context(), day, model, analysis.Options{}, nil)
		must(b, err)
		return review.LabelsOfAnalysis(day, result)
	}
	write := func(b *testing.B, labels *review.Labels) {
		must(b, layOut(b, day, labels, report.Options{}).Write(b.Context(), io.Discard, figure.Options{Format: figure.PDF}))
	}
	labels, examiner := analyse(b), holter.NewExaminer(day)
	b.Run("findings", func(b *testing.B) {
		for b.Loop() {
			_, err := examiner.Examine(b.Context(), labels, holter.DefaultThresholds())
			must(b, err)
		}
	})
	b.Run("findings and PDF", func(b *testing.B) {
		for b.Loop() {
			write(b, labels)
		}
	})
	b.Run("analysis, findings and PDF", func(b *testing.B) {
		for b.Loop() {
			write(b, analyse(b))
		}
	})
}
