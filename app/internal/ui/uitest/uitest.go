// Package uitest drives the real shell on Fyne's test driver, with no display.
// Background jobs report to the test's own goroutine, in [Window.Settle].
package uitest

import (
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/safefile"
	"ecgdesk/app/internal/settings"
	_ "ecgdesk/app/internal/ui/english" // must initialise before Fyne
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/shell"
	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// patience is far more than any job needs, even on a loaded machine.
const patience = 3 * time.Minute

// Window is a shell under test.
type Window struct {
	*shell.Shell
	tb testing.TB

	mu     sync.Mutex
	queue  []func()
	posted chan struct{}
}

// New returns a window of 1366 × 740 with the given parts and no record. The
// user's folders are empty temporary ones.
func New(tb testing.TB, parts ...func(host.Host)) *Window {
	tb.Helper()
	userdirtest.Isolate(tb)
	return Another(tb, test.NewTempApp(tb), parts...)
}

// Another returns one more window on the same folders and settings.
func Another(tb testing.TB, app fyne.App, parts ...func(host.Host)) *Window {
	tb.Helper()
	w := &Window{tb: tb, posted: make(chan struct{}, 1)}
	w.Shell = shell.New(app, settings.Open(""), w.post)
	w.Build(nil, parts...)
	w.Window().Resize(fyne.NewSize(1366, 740))
	tb.Cleanup(func() {
		_ = w.Release()
		w.Settle()
	})
	return w
}

func (w *Window) post(run func()) {
	w.mu.Lock()
	w.queue = append(w.queue, run)
	w.mu.Unlock()
	select {
	case w.posted <- struct{}{}:
	default:
	}
}

// Until runs what has been posted until a condition holds.
func (w *Window) Until(what string, holds func() bool) {
	w.tb.Helper()
	deadline := time.After(patience)
	for {
		w.mu.Lock()
		queue := w.queue
		w.queue = nil
		w.mu.Unlock()
		for _, run := range queue {
			run()
		}
		if holds() {
			return
		}
		select {
		case <-w.posted:
		case <-deadline:
			w.tb.Fatalf("gave up waiting until %s", what)
		}
	}
}

// Settle returns once every job has finished.
func (w *Window) Settle() {
	w.tb.Helper()
	w.Until("the jobs finish", func() bool { return !w.Busy() })
}

// Load opens a record, or the demo for an empty path, and settles. Edits are
// saved beside a record, so edit only the demo or a [Copy].
func (w *Window) Load(path string) {
	w.tb.Helper()
	w.Open(path, formats.Options{})
	w.Settle()
}

// LoadLabelled is Load, with the record's reference as the labels.
func (w *Window) LoadLabelled(path string) {
	w.tb.Helper()
	w.Load(path)
	used := w.Edit(func(r *review.Review) error {
		set, err := recording.Annotations(r.Record(), recording.ReferenceAnnotator)
		if err != nil {
			return err
		}
		return r.UseAnnotations(recording.ReferenceAnnotator, set)
	})
	if !used {
		w.tb.Fatalf("%q has no labels; the window shows %q", path, w.Texts())
	}
	w.Settle()
}

// Keys presses keys, as actions write them, and settles after each. It fails
// if nothing takes one.
func (w *Window) Keys(keys ...string) {
	w.tb.Helper()
	for _, key := range keys {
		if !w.Press(key) {
			w.tb.Fatalf("nothing took the key %s", key)
		}
		w.Settle()
	}
}

// Choose runs the menu item whose label begins so, and settles.
func (w *Window) Choose(label string) {
	w.tb.Helper()
	actions := w.Actions()
	i := slices.IndexFunc(actions, func(action host.Action) bool { return strings.HasPrefix(action.Label, label) })
	if i < 0 || !w.Do(actions[i]) {
		w.tb.Fatalf("no enabled menu item begins with %q", label)
	}
	w.Settle()
}

// Answer types into the dialog's field, presses Enter and settles. It serves
// the file choosers too.
func (w *Window) Answer(text string) {
	w.tb.Helper()
	dialog, _ := w.Dialog()
	entry, ok := dialog.Focus.(*kit.Entry)
	if !ok {
		w.tb.Fatalf("no dialog asks for text; the window shows %q", w.Texts())
	}
	entry.Replace(text)
	w.Keys("Enter")
}

// Photograph draws the window. If ECGDESK_SCREENSHOTS names a folder, the
// picture is kept there under the name.
func (w *Window) Photograph(name string) {
	w.tb.Helper()
	picture := w.Window().Canvas().Capture()
	if folder := os.Getenv("ECGDESK_SCREENSHOTS"); folder != "" {
		if err := safefile.Write(filepath.Join(folder, name+".png"), func(out io.Writer) error { return png.Encode(out, picture) }); err != nil {
			w.tb.Fatal(err)
		}
	}
}

// Copy puts a record's files and its reference into a temporary folder, where
// it can be edited, and returns its path there.
func Copy(tb testing.TB, path string) string {
	tb.Helper()
	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	defer record.Close()
	folder := tb.TempDir()
	for _, file := range filesOf(record) {
		content, err := os.ReadFile(file)
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, filepath.Base(file)), content, 0o600)
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	return filepath.Join(folder, filepath.Base(record.Path))
}

func filesOf(record *signal.Record) []string {
	if slices.Contains(formats.Annotators(record), recording.ReferenceAnnotator) {
		return append(slices.Clone(record.Files), formats.AnnotationPath(record, recording.ReferenceAnnotator, ""))
	}
	return record.Files
}
