package text_test

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/filetest"
	"ecgdesk/signal/text"
)

var nan = math.NaN()

func open(tb testing.TB, content string, options text.Options) *signal.Record {
	tb.Helper()
	record, err := text.Open(filetest.One(tb, "r.csv", content), options)
	if err != nil {
		tb.Fatal(err)
	}
	return record
}

func wantShape(t *testing.T, record *signal.Record, rate float64, names ...string) {
	t.Helper()
	var got []string
	for _, lead := range record.Leads {
		got = append(got, lead.Name)
	}
	if record.Rate != rate || !slices.Equal(got, names) {
		t.Fatalf("leads %q at %v Hz, want %q at %v Hz", got, record.Rate, names, rate)
	}
}

func utf16(content string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	wide, _ := unicode.UTF16(order, mark).NewEncoder().String(content)
	return wide
}

const (
	cleanHeader = "time (s),MLII (mV),V5 (mV)\n"
	cleanRows   = "0.000,-0.145,1\n0.004,0.5,-1.25\n0.008,,2\n0.012,1.125,0\n"
	clean       = cleanHeader + cleanRows
)

var replace = strings.ReplaceAll

func untidyFiles() map[string]string {
	return map[string]string{
		"clean":                  clean,
		"CRLF and a mark":        "\uFEFF" + replace(clean, "\n", "\r\n"),
		"CR":                     replace(clean, "\n", "\r"),
		"semicolons":             replace(replace(clean, ",", ";"), ".", ","),
		"separator hint":         "sep=;\n" + replace(clean, ",", ";"),
		"tabs":                   replace(clean, ",", "\t"),
		"tabs and commas":        replace(replace(clean, ",", "\t"), ".", ","),
		"padding":                replace(clean, ",", " , "),
		"trailing separators":    replace(clean, "\n", ",,\n"),
		"UTF-16":                 utf16(clean, unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 without a mark":  utf16(clean, unicode.BigEndian, unicode.IgnoreBOM),
		"titles":                 "Holter export\n2024\nPatient: Müller, Anna\n\n" + clean,
		"padded title":           "Holter export,,\n,,\n" + clean,
		"empty rows":             replace(clean, "\n", "\n\n,,\n"),
		"comments":               "# made by hand\n" + cleanHeader + "# values\n" + cleanRows + "# end",
		"commented header":       "# " + clean,
		"repeated header":        replace(clean, "0.008", cleanHeader+"0.008"),
		"units row":              "time,MLII,V5\ns,mV,mV\n" + cleanRows,
		"units in names":         "TIME_S,MLII_mV,V5 [mv]\n" + cleanRows,
		"units in words":         "time (s),MLII (milli volts),V5 [m V]\n" + cleanRows,
		"quoted decimal commas":  cleanHeader + `"0,000","-0,145","1"` + "\n" + `"0,004","0,5","-1,25"` + "\n" + `"0,008","","2"` + "\n" + `"0,012","1,125","0"`,
		"typographic minus, NaN": replace(replace(clean, "-", "−"), ",,", ",NaN,"),
		"exponents":              replace(replace(clean, "-0.145", "-1.45E-01"), "0.5", "+5e-1"),
		"row of no units":        cleanHeader + "-,-,-\n" + cleanRows,
		"wide brackets":          replace(replace(clean, "(", "（"), ")", "）"),
		"spaces":                 "time(s) MLII(mV) V5(mV)\n" + replace(replace(cleanRows, ",,", ",nan,"), ",", "   "),
		"rdsamp":                 "'Elapsed time','MLII','V5'\n'hh:mm:ss.mmm','mV','mV'\n'0:00.000',-0.145,1\n'0:00.004',0.5,-1.25\n'0:00.008',-,2\n'0:00.012',1.125,0\n",
		"rdsamp with tabs":       "   Elapsed time\t   MLII\t     V5\n      (seconds)\t   (mV)\t   (mV)\n" + replace(cleanRows, ",", "\t  "),
		"rdsamp with intervals":  "'sample interval','MLII','V5'\n'0.004 sec','mV','mV'\n0,-0.145,1\n1,0.5,-1.25\n2,-,2\n3,1.125,0\n",
		"milliseconds and µV":    "ms,MLII (\xB5V),V5 (uV)\n0,-145,1000\n4,500,-1250\n8,,2000\n12,1125,0\n",
		"grouped thousands":      "ms;MLII (µV);V5 (µV)\n0;-145,0;1.000\n4;500;-1.250,0\n8;;2.000\n12;1.125;0\n",
		"index and time":         ",time (s),MLII (mV),V5 (mV)\n0,0.000,-0.145,1\n1,0.004,0.5,-1.25\n2,0.008,,2\n3,0.012,1.125,0\n",
		"rate in a comment":      "# Sampling Rate (Hz):= 250.00\n# Notch filter: 50 Hz\nMLII (mV),V5 (mV)\n-0.145,1\n0.5,-1.25\n,2\n1.125,0\n",
		"over midnight":          cleanHeader + "23:59:59.992,-0.145,1\n23:59:59.996,0.5,-1.25\n00:00:00.000,,2\n00:00:00.004,1.125,0\n",
		"timestamps":             cleanHeader + "2024-02-29T23:59:59.992Z,-0.145,1\n2024-02-29T23:59:59.996Z,0.5,-1.25\n2024-03-01T00:00:00Z,,2\n2024-03-01T02:00:00.004+02:00,1.125,0\n",
		"Unix times":             cleanHeader + "1700000000.000,-0.145,1\n1700000000.004,0.5,-1.25\n1700000000.008,,2\n1700000000.012,1.125,0\n",
	}
}

func TestUntidyFilesReadAsTheCleanOne(t *testing.T) {
	for name, content := range untidyFiles() {
		t.Run(name, func(t *testing.T) {
			record := open(t, content, text.Options{})
			wantShape(t, record, 250, "MLII", "V5")
			filetest.WantLead(t, record, 0, -0.145, 0.5, nan, 1.125)
			filetest.WantLead(t, record, 1, 1, -1.25, 2, 0)
			filetest.WantWarning(t, record.Warnings)
		})
	}
}

const (
	appleEnglish = "Name,A B\nDate of Birth,\"Feb 5, 1952\"\nRecorded Date,2020-02-05 09:14:40 -0400\nClassification,Sinus Rhythm\nSymptoms,\n" +
		"Software Version,1.51\nDevice,\"Watch5,4\"\nSample Rate,512.508 hertz\n\n\nLead,Lead I\nUnit,µV\n\n-68.862\n120\n1005.5\n"
	appleGerman = "Name,A B\nAufzeichnungsdatum,2020-02-05 09:14:40 +0100\nSoftwareversion,2\nGerät,\"Watch6,7\"\nMessrate,512,508\u00A0Hertz\n\n\n" +
		"Ableitung,Ableitung I\nEinheit,µV\n\n-68,862\n120\n1005,5\n"
)

func TestAppleWatch(t *testing.T) {
	for name, content := range map[string]string{
		"Lead I":       appleEnglish,
		"Ableitung I":  appleGerman,
		"Dérivation I": "Date,2020-02-05 09:14:40 +0100\nFréquence d’échantillonnage,\"512,508 hertz\"\n\nDérivation,Dérivation I\nUnité,µV\n\n\"-68,862\"\n120\n\"1005,5\"\n",
		"Kytkentä I":   "Päivä,2020-02-05 09:14:40 +0100\nNäytetaajuus,512,508 Hz\n\nKytkentä,Kytkentä I\nYksikkö,µV\n\n−68,862\n120,000\n1005,5\n",
	} {
		t.Run(name, func(t *testing.T) {
			record := open(t, content, text.Options{})
			wantShape(t, record, 512.508, name)
			filetest.WantLead(t, record, 0, -0.068862, 0.12, 1.0055)
			filetest.WantWarning(t, record.Warnings)
			if lead, err := record.FindLead("I"); lead != 0 || err != nil || record.Start.Format(time.DateTime) != "2020-02-05 09:14:40" || len(record.ECGLeads()) != 1 {
				t.Errorf("lead I: %v; start %v", err, record.Start)
			}
		})
	}
}

// timed returns a file of rows whose value is their sample number, less some.
func timed(header string, count int, time func(sample int) string, skipped ...int) string {
	var content strings.Builder
	content.WriteString(header)
	for i := range count {
		if !slices.Contains(skipped, i) {
			fmt.Fprintf(&content, "%s,%d\n", time(i), i)
		}
	}
	return content.String()
}

func TestRoundedTimesGiveTheRateAndTheGaps(t *testing.T) {
	const count = 9000
	skipped := []int{17, 4000, 4001, 4002, 4003, 4004}
	for _, rate := range []float64{100, 128, 250, 257, 360, 500, 512.5, 1000} {
		for header, format := range map[string]func(seconds float64) string{
			"t,II (mV)\n":       func(s float64) string { return fmt.Sprintf("%.3f", 90+s) },
			"seconds,II (mV)\n": func(s float64) string { return fmt.Sprint(s) },
			"time_ms,II (mV)\n": func(s float64) string { return fmt.Sprintf("%.0f", 1.7e12+s*1000) },
			"Time,II (mV)\n":    func(s float64) string { return fmt.Sprintf("%d:%06.3f", int(s/60), math.Mod(s, 60)) },
		} {
			t.Run(fmt.Sprint(rate, header), func(t *testing.T) {
				record := open(t, timed(header, count, func(i int) string { return format(float64(i) / rate) }, skipped...), text.Options{})
				wantShape(t, record, rate, "II")
				want := make([]float64, count)
				for i := range want {
					if want[i] = float64(i); slices.Contains(skipped, i) {
						want[i] = nan
					}
				}
				filetest.WantLead(t, record, 0, want...)
				filetest.WantWarning(t, record.Warnings, "line 19", "gaps")
			})
		}
	}
}

func TestTimesCoarserThanTheSamples(t *testing.T) {
	for _, time := range []func(int) string{
		func(i int) string { return fmt.Sprintf("%.2f", float64(i)/360) },
		func(i int) string { return fmt.Sprintf("%.3f", float64(i/36)/10) },
	} {
		record := open(t, timed("seconds,II (mV)\n", 7200, time), text.Options{})
		if wantShape(t, record, 360, "II"); record.Length != 7200 {
			t.Errorf("%d samples", record.Length)
		}
	}
}

func TestSampleNumbersShowGapsButGiveNoRate(t *testing.T) {
	const content = "'sample #','MLII'\n5,0.1\n6,0.2\n7,0.3\n10,0.4\n11,0.5\n"
	wantQuestions(t, content, text.Options{}, text.AskRate)
	record := open(t, content, text.Options{Rate: 360, Units: "mV"})
	wantShape(t, record, 360, "MLII")
	filetest.WantLead(t, record, 0, 0.1, 0.2, 0.3, nan, nan, 0.4, 0.5)
}

func wantQuestions(t *testing.T, content string, options text.Options, want ...text.Question) text.UnclearError {
	t.Helper()
	_, err := text.Open(filetest.One(t, "r.csv", content), options)
	unclear, ok := errors.AsType[*text.UnclearError](err)
	if !ok || !slices.Equal(unclear.Questions, want) {
		t.Fatalf("%q: got %v, want questions %v", content, err, want)
	}
	return *unclear
}

func TestWhatIsUnclearIsAskedFor(t *testing.T) {
	unclear := wantQuestions(t, "995\n1000\n1210\n", text.Options{}, text.AskRate, text.AskUnits)
	filetest.WantError(t, &unclear, "r.csv", "--rate", "--units")
	if len(unclear.Rows) != 3 || !slices.Equal(unclear.Columns[0].Values, []float64{995, 1000, 1210}) {
		t.Errorf("preview %+v", unclear.Preview)
	}
	filetest.WantLead(t, open(t, "995\n1000\n", text.Options{Rate: 250, Units: "uV"}), 0, 0.995, 1)
	wantQuestions(t, "0.1\n0.9\n", text.Options{}, text.AskRate)
	wantQuestions(t, "time,II (mV)\n0,5\n1,6\n2,7\n", text.Options{}, text.AskRate)
	wantQuestions(t, "time,II\n0,0.0001\n0.004,0.0009\n", text.Options{}, text.AskUnits)

	options := text.Options{Rate: 250, Units: "mV"}
	filetest.WantError(t, new(wantQuestions(t, "12,5\n13,25\n", options, text.AskDecimal)), "--decimal")
	wantQuestions(t, "a;b\n995;1,024\n998;1,030\n", options, text.AskDecimal)
	filetest.WantLead(t, open(t, "12,5\n13,05\n", options), 0, 12.5, 13.05)
	filetest.WantLead(t, open(t, "I,II\n12,5\n13,25\n", options), 1, 5, 25)
	options.Decimal = text.DecimalComma
	filetest.WantLead(t, open(t, "12,5\n13,25\n", options), 0, 12.5, 13.25)
	options.Decimal = text.DecimalPoint
	filetest.WantLead(t, open(t, "12,5\n13,25\n", options), 1, 5, 25)
}

func TestAssumptionsComeWithAWarning(t *testing.T) {
	for warning, content := range map[string]string{
		"--units":          "time,II\n0,0.1\n0.004,0.9\n",
		"milliseconds":     "time,II (mV)\n0,0.1\n4,0.9\n",
		"column remark":    "time,II (mV),remark\n0,0.1,start\n0.004,0.9,\n",
		"ends in text":     "time,II (mV)\n0,0.1\n0.004,0.9\nEnd of data\n",
		"its times give":   "Sample rate: 500 Hz\ntime,II (mV)\n0,0.1\n0.004,0.9\n",
		"first on line 3;": "time,II (mV),V1 (mV)\n0,0.1,1\n0.004,0.9",
	} {
		record := open(t, content, text.Options{})
		filetest.WantLead(t, record, 0, 0.1, 0.9)
		if filetest.WantWarning(t, record.Warnings, warning); record.Rate != 250 {
			t.Errorf("%q: %g Hz", content, record.Rate)
		}
	}
}

func TestTheTimeColumnCanBeChosen(t *testing.T) {
	const content = "0,5.5\n0.004,6.5\n0.008,4.5\n0.012,5.5\n"
	wantShape(t, open(t, content, text.Options{}), 250, "")
	wantShape(t, open(t, content, text.Options{Rate: 100, TimeColumn: text.NoTimeColumn}), 100, "", "")
	wantShape(t, open(t, "II,aika\n0.1,0\n0.9,0.004\n", text.Options{TimeColumn: "AIKA"}), 250, "II")
}

func TestOtherSignalsKeepTheirUnits(t *testing.T) {
	record := open(t, "time,ABP (mmHg),Resp,V\n0,80,3,100\n0.004,81,4,900\n", text.Options{Units: "uV"})
	filetest.WantLead(t, record, 1, 3, 4)
	filetest.WantLead(t, record, 2, 0.1, 0.9)
	if record.Leads[0].Units != "mmHg" || !slices.Equal(record.ECGLeads(), []int{2}) {
		t.Errorf("leads %+v", record.Leads)
	}
}

func TestRefusalsNameFileLineAndCause(t *testing.T) {
	for content, want := range map[string]string{
		"":                                    "is empty",
		"\n\n":                                "is empty",
		"\x00\x01\x02\x03binary":              "not text",
		"Dear colleague,\nsee you.\n":         "no columns of numbers",
		cleanHeader:                           "no columns of numbers",
		replace(clean, "0.5", "O.5"):          `line 3, column 2: "O.5" is not a number`,
		replace(clean, "-0.145", "x"):         `line 2, column 2: "x"`,
		replace(clean, "0.004", "soon"):       `line 3, column 1: "soon"`,
		replace(clean, "0.000", "#DIV/0!"):    `line 2, column 1: "#DIV/0!"`,
		"t,II\n0,1-\n1,2-\n":                  "column II holds text",
		"t,II\n0,(1)\n1,(2)\n2,3\n":           `column 2: "(`,
		replace(clean, "0.004", ""):           "line 3 has no time",
		replace(clean, "-1.25", "-1,25"):      "line 3 has 4 cells",
		clean + "\n0.002,1,1\n":               "line 7: the time in column time goes backwards",
		clean + "9e9,1,1\n":                   "limit is 100 days",
		"seconds,II (mV)\n0,1\n1e-9,2\n":      "limit is 100000 Hz",
		strings.Repeat("1.5,", 5000):          "limit is 1024",
		strings.Repeat("1", 2<<20):            "limit of 1 MB",
		"sample,symbol\n18,N\n370,V\n700,N\n": "holds labels",
	} {
		_, err := text.Open(filetest.One(t, "r.csv", content), text.Options{})
		filetest.WantError(t, err, "r.csv", want)
	}
}

func BenchmarkOpen(b *testing.B) {
	for name, row := range map[string]func(i int, a, b float64) string{
		"seconds": func(i int, a, b float64) string { return fmt.Sprintf("%.3f,%.3f,%.3f\n", float64(i)/250, a, b) },
		"full precision": func(i int, a, b float64) string {
			return fmt.Sprintf("%.18e,%.18e,%.18e\n", float64(i)/250, a, b)
		},
		"timestamps": func(i int, a, b float64) string {
			return fmt.Sprintf("%s,%.3f,%.3f\n", time.UnixMilli(1.7e12+int64(i)*4).UTC().Format("2006-01-02 15:04:05.000"), a, b)
		},
	} {
		b.Run(name, func(b *testing.B) {
			var content strings.Builder
			content.WriteString(cleanHeader)
			for i := range 900_000 {
				content.WriteString(row(i, math.Sin(float64(i)/9), math.Cos(float64(i)/7)))
			}
			path := filetest.One(b, "r.csv", content.String())
			b.SetBytes(int64(content.Len()))
			for b.Loop() {
				if _, err := text.Open(path, text.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func FuzzOpen(f *testing.F) {
	for _, content := range untidyFiles() {
		f.Add(content, false)
	}
	f.Add(appleEnglish, false)
	f.Add(appleGerman, false)
	f.Add("0,12\n1,13\n2,11\n3,12\n7,13\n", true)
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content string, answered bool) {
		var options text.Options
		if answered {
			options = text.Options{Rate: 250, Units: "uV", Decimal: text.DecimalPoint}
		}
		record, err := text.Open(filepath.Join(filetest.Files{"r.csv": content}.WriteTo(t, folder), "r.csv"), options)
		filetest.Exercise(t, folder, record, err)
	})
}
