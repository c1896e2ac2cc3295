package ui

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/about"
	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/signaltest"
)

func writeFile(t *testing.T, path string, content []byte) string {
	t.Helper()
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// writeRecord writes a header, and a signal file unless samples is nil.
func writeRecord(t *testing.T, header string, samples []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), strings.Fields(header)[0])
	if samples != nil {
		writeFile(t, path+".dat", samples)
	}
	return writeFile(t, path+".hea", []byte(header))
}

func TestABadFileGetsASentenceAndLeavesTheRecordOpen(t *testing.T) {
	w, folder := uitest.New(t, parts...), t.TempDir()
	w.Expect("No record is open")
	w.Load("")
	for _, path := range []string{
		filepath.Join(folder, "missing"),
		writeFile(t, filepath.Join(folder, "empty.hea"), nil),
		writeFile(t, filepath.Join(folder, "scan.pdf"), []byte("%PDF-1.7\n\x00\x01\x02")),
	} {
		w.Load(path)
		w.Expect("The record did not open", filepath.Base(path))
		w.Keys("Escape", "J")
		w.Expect("demo", "V  Ventricular, ")
	}
}

func TestACutOrMissingSignalFileOpensWithItsWarningInSight(t *testing.T) {
	const header = "cut 1 250 5000\ncut.dat 16 200 16 0 0 0 0 II\n"
	w := uitest.New(t, parts...)
	for _, samples := range [][]byte{make([]byte, 3000), nil} {
		w.Load(writeRecord(t, header, samples))
		w.Expect("cut.dat")
		w.Photograph("cut")
	}
}

func TestTheSummaryGivesTheFiguresOfTheAnalysis(t *testing.T) {
	w := uitest.New(t, parts...)
	for _, name := range []string{"mitdb/100", "mitdb/200", "mitdb/207", "svdb/800"} {
		w.Load(signaltest.Data(t, name))
		model, err := analysis.Load("")
		if err != nil {
			t.Fatal(err)
		}
		result, err := analysis.Run(t.Context(), w.Record(), model, analysis.Options{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		tally := agreement.Compare(w.Review().Reference().Set.Marks, result.Marks(), w.Record().Rate).Tally
		w.Expect(kit.Count(len(result.Beats), "beat"), "Kappa "+agreement.Share(tally.Kappa()).Decimal(3), "Accuracy "+agreement.Share(tally.Accuracy()).Percent(2))
		if trained := name == "mitdb/207" || name == "svdb/800"; w.Shows("training set") != trained {
			t.Errorf("%s: in training is %v, but the Summary shows %q", name, trained, w.Texts())
		}
	}
	w.Choose(signaltest.Data(t, "mitdb/100"))
	if w.Record().Name != "100" {
		t.Errorf("the recent file opened %s", w.Record().Name)
	}
}

func TestAJobCanBeCancelledAndAFaultInOneIsADialog(t *testing.T) {
	w := uitest.New(t)
	var heard error
	w.Go(host.Job{
		Title:  "Waiting",
		Work:   func(ctx context.Context, _ chunk.Progress) error { <-ctx.Done(); return errors.New("interrupted") },
		Failed: func(err error) { heard = err },
	})
	w.Expect("Waiting")
	if w.Tap("Cancel"); !errors.Is(heard, context.Canceled) {
		t.Errorf("the job heard %v", heard)
	}
	log.SetOutput(io.Discard)
	defer log.SetOutput(os.Stderr)
	w.Go(host.Job{Work: func(context.Context, chunk.Progress) error { panic("out of range") }})
	w.Settle()
	w.Expect("out of range")
}

func TestAHiddenViewDoesNoWorkAndCatchesUp(t *testing.T) {
	var heard []host.Change
	built := 0
	w := uitest.New(t, func(h host.Host) {
		h.AddView(host.View{
			Name:   host.Page,
			Build:  func() fyne.CanvasObject { built++; return kit.NewText("page") },
			Update: func(change host.Change) { heard = append(heard, change) },
		})
	})
	w.Load("")
	if built+len(heard) > 0 {
		t.Fatal("the view worked before it showed")
	}
	w.Keys("Ctrl+2")
	w.ShowView(host.Trace)
	w.Select(host.At(5))
	w.Keys("Ctrl+2")
	if want := []host.Change{host.Everything, host.SelectionChanged | host.Shown}; built != 1 || !slices.Equal(heard, want) {
		t.Errorf("built %d times and heard %b, want once and %b", built, heard, want)
	}
}

func TestSavingNeverHarmsAFile(t *testing.T) {
	w := uitest.New(t, parts...)
	path := uitest.Copy(t, signaltest.Data(t, "mitdb/100"))
	w.LoadLabelled(path)
	for _, extension := range []string{".atr", ".dat"} {
		w.Keys("Ctrl+Shift+L")
		w.Answer(strings.TrimSuffix(path, ".hea") + extension)
		w.Expect("belongs to the open record")
		w.Keys("Escape")
	}

	kept := writeFile(t, filepath.Join(t.TempDir(), "kept.csv"), []byte("precious"))
	w.SaveAs(host.Save{Extensions: []string{".csv"}}, func(_ context.Context, out io.Writer, _ string) error {
		_, _ = io.WriteString(out, "half")
		return errors.New("it broke off")
	})
	w.Answer(strings.TrimSuffix(kept, ".csv"))
	w.Expect("already exists")
	w.Keys("Enter")
	w.Expect("It broke off.")
	if content, _ := os.ReadFile(kept); string(content) != "precious" {
		t.Errorf("the file now holds %q", content)
	}
}

func TestAboutAndTheAppFileAgreeWithTheProgram(t *testing.T) {
	w := uitest.New(t)
	w.Choose("About")
	w.Expect(about.Version, "not a medical device", "Moody")
	file, err := os.ReadFile("../../../FyneApp.toml")
	if err != nil || !bytes.Contains(file, []byte(`"`+about.Version+`"`)) {
		t.Errorf("FyneApp.toml lacks the version %s (%v)", about.Version, err)
	}
}

func TestEveryViewFitsASmallScreen(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Load("")
	for _, view := range host.Tabs() {
		w.ShowView(view)
		w.Settle()
		if needs := w.Window().Content().MinSize(); needs.Width > 1280 || needs.Height > 650 {
			t.Errorf("%s needs %v", view, needs)
		}
	}
}

func TestAFigureAndARecordEachRememberTheirOwnFormat(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("Ctrl+E", "Enter", "Escape")
	for _, asking := w.Dialog(); asking; _, asking = w.Dialog() {
		w.Keys("Escape")
	}
	w.Keys("Ctrl+Shift+E")
	if format := uitest.Find[*kit.Choice](w).Selected; format != "EDF+" {
		t.Errorf("after a PDF, a record's format is %q", format)
	}
}

func TestAWarningAboutATextFilePointsToTheMenuAndNotToAFlag(t *testing.T) {
	var rows strings.Builder
	for i := range 500 {
		fmt.Fprintf(&rows, "%.3f,%.2f\n", float64(i)/250, float64(i%100)/100)
	}
	w := uitest.New(t, parts...)
	w.Load(writeFile(t, filepath.Join(t.TempDir(), "bare.csv"), []byte(rows.String())))
	if w.Expect("states no units", "the File menu can read it another way"); w.Shows("--") {
		t.Errorf("a flag shows among %q", w.Texts())
	}
}

func TestAWarningAboutAHeaderSaysWhereItsFlagGoes(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Load(writeRecord(t, "flat 1\nflat.dat 16 200 16 0 0 0 0 II\n", make([]byte, 10000)))
	w.Expect("250 Hz is used; to set that, start the program from a terminal with --rate.")
}

func TestAFlatOrEmptyRecordIsExplainedAndNeverReassures(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Load(writeRecord(t, "flat 1 250 5000\nflat.dat 16 200 16 0 0 0 0 II\n", make([]byte, 10000)))
	w.Expect("Unreadable: 20.0 s in 1 place")
	w.Keys("Ctrl+4")
	w.Expect("The rhythm could not be analysed", "asystole")
	w.Keys("Ctrl+3")
	w.Expect("The labels hold none")
	w.Keys("Ctrl+1")
	w.Load(writeRecord(t, "none 1 250 0\nnone.dat 16 200 16 0 0 0 0 II\n", []byte{}))
	w.Expect("The record has no samples")
}
