package qrs_test

import (
	"slices"
	"testing"

	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/qrs"
	"ecgdesk/signal/qrs/internal/scene"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/wavelet"
)

func open(tb testing.TB, path string) *signal.Record {
	tb.Helper()
	record, err := scene.OpenLabelled(path)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { record.Close() })
	return record
}

func denoisedPanTompkins(tb testing.TB, record *signal.Record) qrs.Detection {
	return panTompkins(tb, wavelet.Denoised(record))
}

func TestAccuracy(t *testing.T) {
	for _, test := range []struct {
		name, folder              string
		detect                    detector
		sensitivity, predictivity float64
	}{
		{"PanTompkins", "mitdb", denoisedPanTompkins, 99.5, 99.5},
		{"MultiLead", "mitdb", multiLead, 99.85, 99.85},
		{"MultiLead", "svdb", multiLead, 99.75, 99.75},
		{"MultiLead", "nstdb/118e06", multiLead, 97, 92},
	} {
		t.Run(test.name+" on "+test.folder, func(t *testing.T) {
			paths := []string{signaltest.Data(t, test.folder)}
			if listed, err := formats.List(paths[0]); err == nil {
				paths = listed
			}
			var hits, misses, extras float64
			for _, path := range paths {
				record := open(t, path)
				want, flutter := signal.Positions(signal.Beats(record.Marks)), signal.FlutterSpans(record.Marks, record.Length)
				missed, extra := mismatches(want, test.detect(t, record).Beats, record.SampleAt(0.15))
				extra = slices.DeleteFunc(extra, func(beat int64) bool { return signal.Span{Start: beat, End: beat + 1}.Overlaps(flutter) })
				hits, misses, extras = hits+float64(len(want)-len(missed)), misses+float64(len(missed)), extras+float64(len(extra))
			}
			sensitivity, predictivity := 100*hits/(hits+misses), 100*hits/(hits+extras)
			t.Logf("sensitivity %.3f, positive predictivity %.3f", sensitivity, predictivity)
			if !(sensitivity >= test.sensitivity && predictivity >= test.predictivity) {
				t.Errorf("want at least %g and %g", test.sensitivity, test.predictivity)
			}
		})
	}
}

func TestEveryFlutterEpisodeOf207IsAnAlarm(t *testing.T) {
	record := open(t, signaltest.Data(t, "mitdb/207"))
	want, found := signal.FlutterSpans(record.Marks, record.Length), multiLead(t, record)
	for _, episode := range want {
		if !episode.Overlaps(found.Flutter) {
			t.Errorf("the episode at %.0f s is missed", record.SecondsAt(episode.Start))
		}
	}
	for _, span := range found.Flutter {
		if !span.Overlaps(want) {
			t.Errorf("a false alarm at %.0f s", record.SecondsAt(span.Start))
		}
	}
}

func TestVentricularRunsAreNotFlutter(t *testing.T) {
	for _, name := range []string{"203", "205", "223"} {
		if flutter := multiLead(t, open(t, signaltest.Data(t, "mitdb/"+name))).Flutter; len(flutter) > 0 {
			t.Errorf("record %s: flutter %v", name, flutter)
		}
	}
}

// looped plays a record again and again.
type looped struct {
	*signal.Record
}

func (l looped) ReadSamples(lead int, start int64, dst []float64) error {
	for len(dst) > 0 {
		start %= l.Length
		count := min(int64(len(dst)), l.Length-start)
		if err := l.Read(lead, start, dst[:count]); err != nil {
			return err
		}
		start, dst = 0, dst[count:]
	}
	return nil
}

func benchmarkDay(b *testing.B, detect detector) {
	const times = 48
	record := open(b, signaltest.Data(b, "mitdb/208"))
	day := &signal.Record{Rate: record.Rate, Length: times * record.Length, Leads: slices.Clone(record.Leads), Source: looped{record}}
	for i := range day.Leads {
		day.Leads[i].Samples *= times
	}
	b.ReportAllocs()
	for b.Loop() {
		detect(b, day)
	}
}

func BenchmarkMultiLeadDay(b *testing.B) { benchmarkDay(b, multiLead) }

func BenchmarkPanTompkinsDay(b *testing.B) { benchmarkDay(b, panTompkins) }
