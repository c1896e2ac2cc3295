package text_test

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/filetest"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/text"
)

func TestUntidyTablesReadAsTheCleanOne(t *testing.T) {
	const clean = "name,age,QRS\nMüller,75,91.5\n\"a \"\"b\"\"\nc\",?,-1\n"
	for name, content := range map[string]string{
		"clean":      clean,
		"semicolons": replace(replace(clean, ",", ";"), ".", ","),
		"UTF-16":     utf16(replace(replace(clean, ",", "\t"), "\n", "\r\n"), unicode.LittleEndian, unicode.UseBOM),
		"Latin-1":    replace(clean, "ü", "\xFC"),
		"title":      "Ward 4,,\n\n# a comment\n" + clean + ",,\n",
	} {
		table, err := text.ReadTable(filetest.One(t, "t.csv", content))
		if err != nil {
			t.Fatal(name, err)
		}
		if !slices.Equal(table.Header, []string{"name", "age", "QRS"}) || len(table.Rows) != 2 {
			t.Fatalf("%s: %+v", name, table)
		}
		first, second := table.Rows[0].Cells, table.Rows[1].Cells
		if qrs, _ := table.Number(first[2]); qrs != 91.5 || first[0] != "Müller" || second[0] != "a \"b\"\nc" || !text.IsMissing(second[1]) {
			t.Errorf("%s: %+v", name, table.Rows)
		}
	}
}

func TestTheUCITableHasNoHeader(t *testing.T) {
	paths, _ := filepath.Glob(signaltest.Data(t, "uci/*"))
	table, err := text.ReadTable(paths[0])
	if err != nil || table.Header != nil || len(table.Rows) != 452 || len(table.Rows[451].Cells) != 280 || table.Rows[451].Line != 452 {
		t.Fatal("not 452 rows of 280 cells:", err)
	}
}

func TestLabelTablesOfOtherPrograms(t *testing.T) {
	want := []signal.Annotation{{Sample: 18, Code: signal.CodeNormal}, {Sample: 540, Code: signal.CodeVentricular}}
	for _, content := range []string{
		"sample,symbol\n18,N\n540,V\n",
		"Beats of record 7\n\nTime (s);Label\n1,5;pvc\n0,05;Normal\n",
		"time_ms\tclass\n50\tn\n1500\tv\n",
		",Sample #,Type\n0,18.0,N\n1,540.0,v\n",
		"18,N\n540,V\n",
		"0.05 N\n1.5 V\n",
		"      Time   Sample #  Type  Sub Chan  Num\tAux\n    0:00.050       18     N    0    0    0\n    0:01.500      540     V    0    0    0\n",
	} {
		set, err := text.ReadLabels(filetest.One(t, "l.csv", content), 360)
		if err != nil || !slices.Equal(set.Marks, want) || len(set.Warnings) > 0 {
			t.Errorf("%q: %+v, %v", content, set, err)
		}
	}
}

func TestLabelsAtAnotherRateGoByTheirTimes(t *testing.T) {
	set, err := text.ReadLabels(filetest.One(t, "l.csv", "sample,seconds,symbol\n2500,10,N\n"), 360)
	if err != nil || set.Marks[0].Sample != 3600 {
		t.Fatal(set, err)
	}
	filetest.WantWarning(t, set.Warnings, "times are used")
}

func TestBadLabelsAreRefusedByLine(t *testing.T) {
	for content, want := range map[string]string{
		"sample,symbol\n18,N\n540,ZZ\n":          `line 3: "ZZ" is not a label symbol`,
		"sample,symbol\n18,N\nlate,V\n":          `line 3: "late"`,
		"sample,symbol\n18,N\n1e300,V\n":         "line 3",
		"sample,symbol,channel\n18,N,300\n":      "line 2",
		"sample,symbol,note\n18,N,\"open\n1,N\n": "line 2: a quote",
		clean:                                    "not an annotation file",
		"r 1 500 4\nr.dat 16 200\n":              "not an annotation file",
	} {
		_, err := text.ReadLabels(filetest.One(t, "l.csv", content), 360)
		filetest.WantError(t, err, "l.csv", want)
	}
}

func TestRandomLabelsRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	codes := append(signal.Codes(), 45)
	notes := []string{"", "", "(AFIB", "=1+1", "-", "a, b; c", "two\nlines", `say "hi"`, "µV", "# no comment", "@cmd"}
	path := filepath.Join(t.TempDir(), "l.csv")
	for range 100 {
		var set signal.AnnotationSet
		var sample int64
		for range 1 + random.IntN(20) {
			sample += random.Int64N(1 << random.IntN(33))
			set.Marks = append(set.Marks, signal.Annotation{
				Sample: sample, Code: codes[random.IntN(len(codes))], Subtype: int8(random.Uint32()),
				Channel: uint8(random.Uint32()), Number: int8(random.Uint32()), Note: notes[random.IntN(len(notes))],
			})
		}
		var out strings.Builder
		if err := text.WriteLabels(&out, set, 257.5); err != nil || strings.Contains(out.String(), ",=1") {
			t.Fatal(err, out.String())
		}
		filetest.Files{"l.csv": out.String()}.WriteTo(t, filepath.Dir(path))
		got, err := text.ReadLabels(path, 257.5)
		if diff := cmp.Diff(set, got); err != nil || diff != "" {
			t.Fatal(err, diff, out.String())
		}
	}
}

// FuzzLabels covers ReadTable too, which ReadLabels starts with.
func FuzzLabels(f *testing.F) {
	f.Add("sample,seconds,symbol,class,subtype,channel,number,note\n18,0.05,+,,0,0,0,\"(N\n\"\n77,0.214,k,,0,0,0,\n")
	f.Add("Title\nTime (ms);Label\n1.000,5;pvc\n")
	f.Add("0:00.050 N\n")
	f.Add("\xA0")
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content string) {
		set, err := text.ReadLabels(filepath.Join(filetest.Files{"l.csv": content}.WriteTo(t, folder), "l.csv"), 360)
		if err != nil && !strings.Contains(err.Error(), "l.csv") {
			t.Fatalf("the error names no file: %v", err)
		}
		for i, mark := range set.Marks {
			if len(mark.Note) > 255 || i > 0 && mark.Sample < set.Marks[i-1].Sample {
				t.Fatalf("mark %d is %+v", i, mark)
			}
		}
	})
}
