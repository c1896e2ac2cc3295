package text_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/filetest"
	"ecgdesk/signal/text"
)

// rows returns a header, and a line for each of some samples.
func rows(header string, count int, row func(sample int) string) string {
	var content strings.Builder
	content.WriteString(header)
	for i := range count {
		content.WriteString(row(i) + "\n")
	}
	return content.String()
}

func TestLayoutsOfRecordersAndPrograms(t *testing.T) {
	const count = 600
	value := func(sample int) int { return sample * 37 % 101 }
	for name, c := range map[string]struct {
		header  string
		row     func(sample int) string
		rate    float64
		lead    string
		warning []string
	}{
		"a heart rate once a beat": {"time (ns),ecg,hr,rr\n", func(i int) string {
			return fmt.Sprintf("%d,%d%s", i*7692308, value(i), map[bool]string{true: ",72,830"}[i%108 == 50])
		}, 130, "ecg", []string{"lacks hr"}},
		"a counter that wraps": {"# fs: 250\ncounter,II\n", func(i int) string { return fmt.Sprintf("%d,%d", i%256, value(i)) }, 250, "II", []string{"line 259"}},
		"OpenSignals": {
			"# OpenSignals Text File Format\n# " + `{"00:07": {"sensor": ["ECG"], "column": ["nSeq", "I1", "A2"], "sampling rate": 1000}}` + "\n# EndOfHeader\n",
			func(i int) string { return fmt.Sprintf("%d\t1\t%d\t", i%16, value(i)) }, 1000, "ECG", nil,
		},
		"LabChart": {"Interval=\t0.001 s\nChannelTitle=\tECG\nRange=\t2.000 mV\n", func(i int) string {
			return fmt.Sprintf("%g\t%d", float64(i)/1000, value(i))
		}, 1000, "ECG", []string{"taken as time"}},
		"elapsed days": {"time,II\n", func(i int) string {
			ms := 86_399_000 + 4*i
			return fmt.Sprintf("%d days %02d:%02d:%06.3f,%d", ms/86_400_000, ms/3_600_000%24, ms/60_000%60, float64(ms%60_000)/1000, value(i))
		}, 250, "II", nil},
		"time in another language": {"aika (ms),II\n", func(i int) string { return fmt.Sprintf("%d,%d", 4*i, value(i)) }, 250, "II", nil},
	} {
		t.Run(name, func(t *testing.T) {
			record := open(t, rows(c.header, count, c.row), text.Options{Units: "mV"})
			wantShape(t, record, c.rate, c.lead)
			want := make([]float64, count)
			for i := range want {
				want[i] = float64(value(i))
			}
			filetest.WantLead(t, record, 0, want...)
			filetest.WantWarning(t, record.Warnings, c.warning...)
		})
	}
}

func TestAppleWatchInMoreLanguages(t *testing.T) {
	for lead, facts := range map[string]string{
		"Отведение I":     "Частота,\"512,508 герца\"\nОтведение,Отведение I\nЕдиница,мкВ\n",
		"Odprowadzenie I": "Częstotliwość,\"512,508 herca\"\nOdprowadzenie,Odprowadzenie I\nJednostka,µV\n",
		"I. Derivasyon":   "Hız,\"512,508 hertz\"\nDerivasyon,I. Derivasyon\nBirim,µV\n",
		"リードI":            "サンプルレート,512.508ヘルツ\nリード,リードI\n単位,µV\n",
	} {
		record := open(t, facts+"\n-68,862\n120,5\n", text.Options{})
		wantShape(t, record, 512.508, lead)
		filetest.WantLead(t, record, 0, -0.068862, 0.1205)
	}
	wantShape(t, open(t, "Lead I,Lead II\n0.5,0.25\n0.1,0.9\n", text.Options{Rate: 250}), 250, "Lead I", "Lead II")
}

// Only time that is never made up is a gap.
func TestAnUnsteadyClockLeavesOnlyTheTrueGap(t *testing.T) {
	const count, gapStart, gapLength = 20_000, 3000, 500
	random := rand.New(rand.NewPCG(1, 2))
	var skipped []int
	for i := range gapLength {
		skipped = append(skipped, gapStart+i)
	}
	for name, time := range map[string]func(int) string{
		"six digits": func(i int) string { return fmt.Sprintf("%.6g", 990+float64(i)/1000) },
		"jitter":     func(i int) string { return fmt.Sprintf("%.6f", 1+(float64(i)+0.6*random.Float64())/1000) },
	} {
		t.Run(name, func(t *testing.T) {
			record := open(t, timed("seconds,II (mV)\n", count, time, skipped...), text.Options{})
			wantShape(t, record, 1000, "II")
			for i, value := range filetest.Lead(t, record, 0) {
				if lost := i > gapStart && i < gapStart+gapLength-1; lost && !math.IsNaN(value) || math.Abs(value-float64(i)) > 1 {
					t.Fatalf("sample %d is %g", i, value)
				}
			}
		})
	}
}

func TestARowInWhichTheRecorderStoppedIsLeftOut(t *testing.T) {
	for _, last := range []string{"0.0", "0.016,-1e"} {
		record := open(t, clean+last, text.Options{})
		filetest.WantLead(t, record, 1, 1, -1.25, 2, 0)
		filetest.WantWarning(t, record.Warnings, "line 6")
	}
	_, err := text.Open(filetest.One(t, "r.csv", clean+"0.0\n0.020,1,1\n"), text.Options{})
	filetest.WantError(t, err, "line 6 is cut short")
}

func TestManyEmptyRowsWithoutTimesAreNotSkippedSilently(t *testing.T) {
	record := open(t, "# fs: 250\nI (mV),II (mV)\n1,2\n"+strings.Repeat(",\n", 50)+"3,4\n", text.Options{})
	filetest.WantLead(t, record, 0, 1, 3)
	filetest.WantWarning(t, record.Warnings, "empty rows from line 4")
}

func TestLabelsAsOtherProgramsListThem(t *testing.T) {
	beats := []signal.Annotation{{Sample: 77, Code: signal.CodeNormal}, {Sample: 370, Code: signal.CodeNormal}}
	noted := []signal.Annotation{{Sample: 77, Code: signal.CodeRhythm, Note: "(N"}, {Sample: 370, Code: signal.CodeNote, Channel: 1, Note: "lead off"}}
	for content, want := range map[string][]signal.Annotation{
		"  0:00.214   77  N  0  0  0\n  0:01.028  370  N  0  0  0\n":                                     beats,
		"[10:00:00.214 01/02/2003]  77  N  0  0  0\n[10:00:01.028 01/02/2003]  370  N  0  0  0\n":        beats,
		"  0:00.214   77  +  0  0  0\t(N\n  0:01.028  370  \"  0  1  0\tlead off\n":                      noted,
		"Time Sample # Type Sub Chan Num\tAux\n0:00.214 77 + 0 0 0\t(N\n0:01.028 370 \" 0 1 0\tlead off": noted,
		"7.700000000000000000e+01\n3.700000000000000000e+02\n":                                           beats,
		"0.214\n1.028\n": beats,
		"time,sample,symbol\n10:00:00.214,77,N\n10:00:01.028,370,N\n": beats,
		"time,sample,symbol\n214,77,N\n1028,370,N\n":                  beats,
		"time,sample,symbol\n0.214,21,N\n1.028,103,N\n":               beats,
	} {
		if set, err := text.ReadLabels(filetest.One(t, "r.txt", content), 360); err != nil || !slices.Equal(set.Marks, want) {
			t.Errorf("%q: %+v, %v", content, set.Marks, err)
		}
	}
}

func TestLeadsInRowsAreNoticed(t *testing.T) {
	record := open(t, strings.Repeat(strings.Repeat("0.5,0.1,", 500)+"\n", 12), text.Options{Rate: 100, Units: "mV"})
	filetest.WantWarning(t, record.Warnings, "1000 columns and only 12 rows")
}

func TestSampleNumbersOutOfOrderAreRefused(t *testing.T) {
	content := "# fs: 250\nsample,II (mV)\n10,1\n11,1\n12,1\n13,1\n14,1\n16,1\n15,1\n"
	_, err := text.Open(filetest.One(t, "r.csv", content), text.Options{})
	filetest.WantError(t, err, "line 9", "backwards")
}

func TestAcqKnowledgeExports(t *testing.T) {
	const channels = "rest.acq\n2 msec/sample\n2 channels\nECG (.5 - 35 Hz)\nVolts\nRespiration\n"
	for name, content := range map[string]string{
		"times in minutes": channels + "cm\nmin\tCH1\tCH2\t\n\t2\t2\t\n0\t0.001\t7\t\n3.33333E-05\t-0.002\t8\t\n",
		"no times":         channels + "cm\nCH1,CH40,\n2,2,\n0.001,7,\n-0.002,8,\n",
		"no units":         channels + "\nsec,CH1,CH2,\n,2 samples,2 samples,\n0,0.001,7,\n0.002,-0.002,8,\n",
		"spaced headings":  channels + "cm\nms CH0 CH1\n2 2\n0,0.001,7\n2,-0.002,8\n",
		"no headings":      channels + "cm\n0,001\t7\n-0,002\t8\n",
	} {
		t.Run(name, func(t *testing.T) {
			record := open(t, content, text.Options{})
			wantShape(t, record, 500, "ECG (.5 - 35 Hz)", "Respiration")
			filetest.WantLead(t, record, 0, 1, -2)
			filetest.WantLead(t, record, 1, 7, 8)
			filetest.WantWarning(t, record.Warnings)
		})
	}
	_, err := text.Open(filetest.One(t, "r.txt", channels+"cm\nCH1\n2\n0.1\n0.2\n"), text.Options{})
	filetest.WantError(t, err, "2 channels", "line 10")
}

func TestARuleUnderTheNamesIsPassedOver(t *testing.T) {
	for _, rule := range []string{"---,---", "--,--", "–,–", "==========", "------+------"} {
		record := open(t, "time,II (uV)\n"+rule+"\n0,500\n0.004,-250\n", text.Options{})
		wantShape(t, record, 250, "II")
		filetest.WantLead(t, record, 0, 0.5, -0.25)
	}
}
