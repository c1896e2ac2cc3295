package review

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// edited returns a closed review's record, in which the beat at 100 became V.
func edited(t *testing.T) (record *signal.Record, journalPath string) {
	t.Helper()
	review := fresh(t)
	must(t, review.SetClass(at(100), signal.V))
	must(t, review.Close())
	return review.Record(), review.Status().Journal
}

func wantClass(t *testing.T, review *Review, sample int64, class signal.Class) {
	t.Helper()
	if beat := beatAt(review, sample); beat.Sample != sample || beat.Class != class {
		t.Errorf("at %d: %+v, want class %v", sample, beat, class)
	}
}

func wantNotice(t *testing.T, review *Review, text string) {
	t.Helper()
	if !strings.Contains(strings.Join(review.Notices(), "\n"), text) {
		t.Errorf("the notices %q lack %q", review.Notices(), text)
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return text
}

func TestLookingWritesNothing(t *testing.T) {
	review := fresh(t)
	must(t, review.UseAnalysis(resultOf("second", signal.V, testBeats, 0)))
	must(t, review.Close())
	if files, _ := os.ReadDir(filepath.Dir(review.Record().Path)); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestUntouchedFieldsSurviveEditAndSave(t *testing.T) {
	review := fresh(t)
	set := signal.AnnotationSet{
		Definitions: []signal.CodeDefinition{{Code: 45, Symbol: "k", Meaning: "Kn\xe4ck"}},
		Marks: []signal.Annotation{
			{Sample: 100, Code: signal.CodeRhythm, Note: "(N\x00"},
			{Sample: 100, Code: signal.CodeNormal, Subtype: -1, Channel: 255, Number: -7, Note: "\xff\n"},
			{Sample: 200, Code: 45},
			{Sample: 1 << 33, Code: signal.CodeNormal},
		},
	}
	must(t, review.UseAnnotations("atr", set))
	must(t, review.SetClass(at(100), signal.V))
	must(t, review.Close())
	set.Marks[1].Code = signal.CodeVentricular

	fromFile, err := formats.ReadAnnotations(review.Record(), Annotator)
	must(t, err)
	fromFile.Warnings = nil // The last mark lies past the record's end.
	if diff := cmp.Diff(set, fromFile); diff != "" {
		t.Errorf("the labels file: %s", diff)
	}
	if diff := cmp.Diff(set, openForTest(t, review.Record()).Labels().Set); diff != "" {
		t.Errorf("the journal: %s", diff)
	}
}

func TestAnotherAnnotatorsReviewedFileIsLeftAlone(t *testing.T) {
	review := fresh(t)
	theirs := filepath.Join(filepath.Dir(review.Record().Path), "r.reviewed")
	must(t, os.WriteFile(theirs, []byte("theirs"), 0o644))
	must(t, review.SetClass(at(100), signal.V))
	must(t, review.Close())
	if string(read(t, theirs)) != "theirs" || len(read(t, theirs+"2")) == 0 {
		t.Error("their file was written over")
	}
}

func TestReadOnlyFolderKeepsEditsInTheDataFolder(t *testing.T) {
	record, beside := edited(t)
	before := read(t, beside)
	folder := filepath.Dir(beside)
	must(t, os.Chmod(folder, 0o555))
	t.Cleanup(func() { _ = os.Chmod(folder, 0o755) })

	review := openForTest(t, record)
	must(t, review.SetClass(at(200), signal.S))
	must(t, review.Close())
	if status := review.Status(); !status.Elsewhere || !strings.HasPrefix(status.Journal, os.Getenv("XDG_DATA_HOME")) {
		t.Errorf("status %+v", status)
	}
	if !bytes.Equal(before, read(t, beside)) {
		t.Error("the read-only folder was written to")
	}
	set, err := Annotations(record, Annotator)
	must(t, err)
	if set.Marks[0].Code != signal.CodeVentricular || set.Marks[1].Code != signal.CodeSupraventricular {
		t.Errorf("commands read %+v", set.Marks[:2])
	}
}

func TestEditsFollowAReadOnlyRecordThatMoves(t *testing.T) {
	userdirtest.Isolate(t)
	root := t.TempDir()
	first, second := filepath.Join(root, "first"), filepath.Join(root, "second")
	must(t, os.Mkdir(first, 0o755))
	record := recordIn(t, first, 1)
	must(t, os.Chmod(first, 0o555))
	review := openForTest(t, record)
	must(t, review.SetClass(at(100), signal.V))
	must(t, review.Close())
	must(t, os.Chmod(first, 0o755))
	must(t, os.Rename(first, second))
	wantClass(t, openForTest(t, recordIn(t, second, 1)), 100, signal.V)
}

func TestSecondWindowCannotWrite(t *testing.T) {
	first := fresh(t)
	early := openForTest(t, first.Record())
	must(t, first.SetClass(at(100), signal.V))
	must(t, first.Save())
	late := openForTest(t, first.Record())
	if late.Status().State != Locked {
		t.Errorf("a window opened meanwhile has status %+v", late.Status())
	}
	for _, second := range []*Review{early, late} {
		if err := second.SetClass(at(200), signal.S); err == nil || !strings.Contains(err.Error(), "another window") {
			t.Errorf("the second window's edit gave %v", err)
		}
		wantClass(t, second, 200, signal.N)
	}
	must(t, first.SetClass(at(300), signal.F))
	must(t, first.Close())
	for _, stale := range []*Review{early, late} {
		if stale.SetClass(at(200), signal.S) == nil {
			t.Error("a window that missed edits wrote over them")
		}
		must(t, stale.Close())
	}
	reopened := openForTest(t, first.Record())
	wantClass(t, reopened, 100, signal.V)
	wantClass(t, reopened, 300, signal.F)
}

func TestJournalOfOtherSignalsIsNoticedAndKept(t *testing.T) {
	record, path := edited(t)
	before := read(t, path)
	review := openForTest(t, recordIn(t, filepath.Dir(record.Path), 2))
	wantNotice(t, review, "different signal data")
	wantClass(t, review, 100, signal.N)
	must(t, review.SetClass(at(200), signal.S))
	must(t, review.Close())
	if !bytes.Equal(before, read(t, path)) {
		t.Error("the other journal was written to")
	}
	wantClass(t, openForTest(t, review.Record()), 200, signal.S)
}

func TestNewerJournalIsNeverWritten(t *testing.T) {
	record, path := edited(t)
	must(t, os.WriteFile(path, []byte("ecgdesk-journal 2\n?"), 0o644))
	review := openForTest(t, record)
	if err := review.SetClass(at(200), signal.S); err == nil || !strings.Contains(err.Error(), "newer ECG Desk") {
		t.Errorf("got %v", err)
	}
}

func TestDamageInTheMiddleKeepsTheJournalAndItsLabels(t *testing.T) {
	record, path := edited(t)
	review := openForTest(t, record)
	must(t, review.SetClass(at(200), signal.S))
	must(t, review.SetClass(at(300), signal.F))
	must(t, review.Close())
	labels := read(t, review.Status().LabelsFile)
	damaged := bytes.Replace(read(t, path), []byte("as S"), []byte("as X"), 1)
	must(t, os.WriteFile(path, damaged, 0o644))

	review = openForTest(t, record)
	wantNotice(t, review, "damaged")
	wantClass(t, review, 100, signal.V)
	must(t, review.Close())
	if !bytes.Equal(read(t, path+"-kept"), damaged) || !bytes.Equal(read(t, review.Status().LabelsFile+"-kept"), labels) {
		t.Error("the later edits were not kept")
	}
}

func TestLabelsAheadOfTheirJournalAreKept(t *testing.T) {
	record, path := edited(t)
	backup := read(t, path)
	review := openForTest(t, record)
	must(t, review.SetClass(at(200), signal.S))
	must(t, review.Close())
	labelsFile := review.Status().LabelsFile
	if copies, _ := filepath.Glob(labelsFile + "-*"); len(copies)+len(review.Notices()) > 0 {
		t.Fatalf("plain editing gave the copies %v and the notices %q", copies, review.Notices())
	}
	later := read(t, labelsFile)
	must(t, os.WriteFile(path, backup, 0o644))

	review = openForTest(t, record)
	wantNotice(t, review, "-kept")
	must(t, review.Close())
	if !bytes.Equal(read(t, labelsFile+"-kept"), later) || bytes.Equal(read(t, labelsFile), later) {
		t.Error("the labels of the later edit were not put aside")
	}
}

func TestLabelsThatACrashLeftBehindAreQuietlyRewritten(t *testing.T) {
	record, path := edited(t)
	for _, work := range []func(*Review) error{
		func(r *Review) error { return errors.Join(r.SetClass(at(200), signal.S), r.Delete(at(300))) },
		func(r *Review) error { _, err := r.Undo(); return err },
	} {
		crashed := openForTest(t, record)
		must(t, errors.Join(work(crashed), crashed.Save()))
		crashed.Discard()
		review := openForTest(t, record)
		must(t, review.Close())
		fromFile, err := formats.ReadAnnotations(record, Annotator)
		must(t, err)
		copies, _ := filepath.Glob(filepath.Join(filepath.Dir(path), "*-kept*"))
		if diff := cmp.Diff(review.Labels().Set.Marks, fromFile.Marks); diff != "" || len(copies)+len(review.Notices()) > 0 {
			t.Errorf("copies %v, notices %q, labels %s", copies, review.Notices(), diff)
		}
	}
}

func TestJournalCannotNameAnotherFileAsItsLabels(t *testing.T) {
	record, path := edited(t)
	lines := bytes.SplitAfter(read(t, path), []byte("\n"))
	header := bytes.Replace(bytes.TrimSpace(lines[1][9:]), []byte(`"reviewed"`), []byte(`"hea"`), 1)
	lines[1] = fmt.Appendf(nil, "%08x %s\n", crc32.ChecksumIEEE(header), header)
	must(t, os.WriteFile(path, bytes.Join(lines, nil), 0o644))
	review := openForTest(t, record)
	wantClass(t, review, 100, signal.V)
	must(t, review.Close())
	if len(read(t, record.Path)) > 0 {
		t.Error("the record's header was written over")
	}
}

func TestJournalDeletedBeforeClosingIsWrittenAgain(t *testing.T) {
	review := fresh(t)
	must(t, review.SetClass(at(100), signal.V))
	must(t, review.Save())
	must(t, os.Remove(review.Status().Journal))
	must(t, review.Close())
	wantClass(t, openForTest(t, review.Record()), 100, signal.V)
}

func TestFolderRenamedWhileOpenAsksWhereToSave(t *testing.T) {
	review := fresh(t)
	must(t, review.SetClass(at(100), signal.V))
	must(t, review.Save())
	folder := filepath.Dir(review.Record().Path)
	renamed := filepath.Join(t.TempDir(), "renamed")
	must(t, os.Rename(folder, renamed))
	must(t, review.SetClass(at(200), signal.S))
	if err := review.Close(); err == nil || !strings.Contains(err.Error(), "moved or removed") {
		t.Fatalf("closing gave %v", err)
	}
	must(t, review.SaveElsewhere(renamed))
	must(t, review.Close())
	wantClass(t, openForTest(t, recordIn(t, renamed, 1)), 200, signal.S)
}

func TestFirstEditFollowsAFolderThatWasRenamed(t *testing.T) {
	review, renamed := fresh(t), filepath.Join(t.TempDir(), "renamed")
	must(t, os.Rename(filepath.Dir(review.Record().Path), renamed))
	must(t, review.SetClass(at(100), signal.V))
	must(t, review.Close())
	wantClass(t, openForTest(t, recordIn(t, renamed, 1)), 100, signal.V)
}

func TestJournalDeletedWhileOpenIsWrittenAgain(t *testing.T) {
	review := fresh(t)
	must(t, review.SetClass(at(100), signal.V))
	must(t, review.Save())
	must(t, os.Remove(review.Status().Journal))
	must(t, review.SetClass(at(200), signal.S))
	must(t, review.Close())
	wantClass(t, openForTest(t, review.Record()), 100, signal.V)
}

// The text is a journal as format version 1 wrote it. It must open for ever.
func TestVersionOneJournalOpens(t *testing.T) {
	userdirtest.Isolate(t)
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "r.journal"), read(t, "testdata/version1.journal"), 0o644))
	review := openForTest(t, recordIn(t, folder, 1))
	wantClass(t, review, 100, signal.V)
	labels := review.Labels()
	if len(labels.Beats) != testBeats-2 || labels.Value("report") != "Şule" || labels.Others[0].Note != "(AFIB" ||
		len(labels.Unreadable) != 1 || beatAt(review, 500).Group != 1 || len(review.Notices()) > 0 {
		t.Errorf("got %+v, %v", labels, review.Notices())
	}
	_, err := review.Redo()
	must(t, err)
	wantClass(t, review, 300, signal.F)
}
