package review

import (
	"bufio"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"testing"
	"time"

	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
)

const editorFolder = "ECGDESK_TEST_EDITOR_FOLDER"

// TestMain turns the process into an editor that works until it is killed, when
// a test asks for that.
func TestMain(m *testing.M) {
	if folder := os.Getenv(editorFolder); folder != "" {
		editForever(folder)
	}
	m.Run()
}

type exiter struct{}

func (exiter) Helper() {}
func (exiter) Fatalf(format string, args ...any) {
	fmt.Printf(format+"\n", args...)
	os.Exit(1)
}

// nthEdit gives the beats each class in turn, so that every edit changes one.
func nthEdit(n int) (sample int64, class signal.Class) {
	return int64(n%testBeats+1) * testRate, signal.Class((n/testBeats + 1) % signal.ClassCount)
}

func editCount(review *Review) int { return max(0, len(review.History())-1) }

// editForever prints the number of edits whenever the status says they are saved.
func editForever(folder string) {
	review := open(exiter{}, recordIn(exiter{}, folder, 1))
	fmt.Println(editCount(review))
	for n := editCount(review); ; n++ {
		sample, class := nthEdit(n)
		must(exiter{}, review.SetClass(at(sample), class))
		if n%3 == 0 {
			must(exiter{}, review.Save())
		}
		if review.Status().State == Saved {
			fmt.Println(n + 1)
		}
	}
}

func wantFirstEdits(t *testing.T, review *Review, count int) {
	t.Helper()
	for n := max(0, count-testBeats); n < count; n++ {
		sample, class := nthEdit(n)
		wantClass(t, review, sample, class)
	}
}

// killEditor returns the number of edits that the editor had confirmed.
func killEditor(t *testing.T, folder string, after time.Duration) (confirmed int) {
	t.Helper()
	editor := exec.Command(os.Args[0])
	editor.Env = append(os.Environ(), editorFolder+"="+folder)
	output, err := editor.StdoutPipe()
	must(t, err)
	must(t, editor.Start())
	defer func() { _, _ = editor.Process.Kill(), editor.Wait() }()
	for lines, first := bufio.NewScanner(output), true; lines.Scan(); first = false {
		if confirmed, err = strconv.Atoi(lines.Text()); err != nil {
			t.Fatalf("the editor failed: %s", lines.Text())
		}
		if first {
			time.AfterFunc(after, func() { _ = editor.Process.Kill() })
		}
	}
	return confirmed
}

func TestKillingLosesNoConfirmedEdit(t *testing.T) {
	userdirtest.Isolate(t)
	random := rand.New(rand.NewPCG(1, 2))
	total := 0
	for range 10 {
		folder := t.TempDir()
		record := recordIn(t, folder, 1)
		for kill := range 20 {
			// Some are killed at once, while the journal is being created or rewritten.
			confirmed := killEditor(t, folder, time.Duration(random.Int64N(int64(time.Millisecond)<<(kill%7))))
			stored, err := Read(record, Options{})
			must(t, err)
			if editCount(stored) < confirmed {
				t.Fatalf("%d edits were confirmed, and %d are there", confirmed, editCount(stored))
			}
			wantFirstEdits(t, stored, editCount(stored))
			total += confirmed
		}
	}
	if total == 0 {
		t.Error("no edit was ever confirmed, so nothing was tested")
	}
}

func TestCuttingAtEveryByteKeepsEveryWholeEdit(t *testing.T) {
	review := fresh(t)
	var ends []int
	for n := range 5 {
		sample, class := nthEdit(n)
		must(t, review.SetClass(at(sample), class))
		must(t, review.Save())
		ends = append(ends, len(read(t, review.Status().Journal)))
	}
	must(t, review.Close())
	path := review.Status().Journal
	whole := read(t, path)

	for size := range len(whole) + 1 {
		must(t, os.WriteFile(path, whole[:size], 0o644))
		want, _ := slices.BinarySearch(ends, size+1)
		cut, err := Read(review.Record(), Options{})
		must(t, err)
		if editCount(cut) != want {
			t.Fatalf("cut at %d: %d edits, want %d", size, editCount(cut), want)
		}
		wantFirstEdits(t, cut, want)
		if size%97 != 0 {
			continue
		}
		// Work goes on from a cut journal.
		resumed := open(t, review.Record())
		must(t, resumed.SetClass(at(3000), signal.Q))
		must(t, resumed.Close())
		again, err := Read(review.Record(), Options{})
		must(t, err)
		wantFirstEdits(t, again, want)
		wantClass(t, again, 3000, signal.Q)
	}

	must(t, os.WriteFile(path, bytes.ReplaceAll(whole, []byte("\n"), []byte("\r\n")), 0o644))
	wantFirstEdits(t, openForTest(t, review.Record()), len(ends))
}
