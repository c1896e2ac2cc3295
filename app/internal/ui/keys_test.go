package ui

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"github.com/google/go-cmp/cmp"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
)

var update = flag.Bool("update", false, "rewrite the tables of docs/keys.md")

const (
	keysPage = "../../../docs/keys.md"
	// keysMarker parts the page's prose from its tables.
	keysMarker = "<!-- The rest is written by: go test ./app/internal/ui -run KeysPage -update -->\n"
)

func TestNoKeyHasTwoMeanings(t *testing.T) {
	type binding struct {
		view host.ViewName
		key  string
	}
	bound := map[binding]host.Action{}
	for _, action := range uitest.New(t, parts...).Actions() {
		for _, key := range action.Keys {
			if other, taken := bound[binding{action.View, key}]; taken {
				t.Errorf("%s is both %q and %q", key, other.Label, action.Label)
			}
			bound[binding{action.View, key}] = action
		}
	}
	// A view may take over a key of the window, but never one that edits.
	for own, action := range bound {
		if other := bound[binding{key: own.key}]; own.view != "" && strings.HasPrefix(string(other.Menu), string(host.EditMenu)) {
			t.Errorf("in %s, %s is %q, which hides %q", own.view, own.key, action.Label, other.Label)
		}
	}
}

func TestKeysPageListsEveryKey(t *testing.T) {
	var tables strings.Builder
	for _, section := range uitest.New(t, parts...).KeySheet() {
		fmt.Fprintf(&tables, "\n## %s\n\n| Key | Does |\n|---|---|\n", section.Title)
		for _, row := range section.Rows {
			fmt.Fprintf(&tables, "| `%s` | %s |\n", strings.Join(row.Keys, "` or `"), row.Label)
		}
	}
	page, err := os.ReadFile(keysPage)
	if err != nil {
		t.Fatal(err)
	}
	prose, listed, _ := strings.Cut(string(page), keysMarker)
	if *update {
		if err := os.WriteFile(keysPage, []byte(prose+keysMarker+tables.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(tables.String(), listed); diff != "" {
		t.Errorf("docs/keys.md is out of date; run this test with -update (-want +got):\n%s", diff)
	}
}

// With no record, with one that has no samples, and with one of half a second,
// every key in every view either works or does nothing.
func TestEveryKeyIsHarmlessWithLittleToWorkOn(t *testing.T) {
	w := uitest.New(t, parts...)
	for _, path := range []string{"", writeRecord(t, "bare 0 250\n", nil), writeRecord(t, "bare 1 250 125\nbare.dat 16 200 16 0 0 0 0 II\n", make([]byte, 250))} {
		if path != "" {
			w.Load(path)
		}
		for _, action := range w.Actions() {
			if len(action.Keys) == 0 || action.Label == "Quit" || action.Menu == host.HelpMenu || strings.HasPrefix(action.Keys[0], "F1") {
				continue
			}
			w.Do(action)
			w.Settle()
			if w.Shows("A fault in") {
				t.Fatalf("%q on %q: %q", action.Label, path, w.Texts())
			}
			for _, asking := w.Dialog(); asking; _, asking = w.Dialog() {
				w.Keys("Escape")
			}
		}
	}
}

func TestAFieldInAViewLeavesTheWindowItsKeys(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("Ctrl+6", "2")
	uitest.Find[*kit.Entry](w).TypedShortcut(&desktop.CustomShortcut{KeyName: fyne.Key1, Modifier: fyne.KeyModifierShortcutDefault})
	if w.CurrentView() != host.Trace {
		t.Errorf("Ctrl+1 leads to %s", w.CurrentView())
	}
}

func TestTabNeverTrapsTheKeys(t *testing.T) {
	w := labelledDemo(t)
	canvas := w.Window().Canvas()
	w.Keys("Right")
	canvas.FocusNext()
	if canvas.Focused().TypedRune('q'); w.Labels().Counts[signal.Q] != 1 || canvas.Focused() != nil {
		t.Errorf("after Tab, Q leaves the counts at %v", w.Labels().Counts)
	}

	// Escape closes the report from wherever Tab leads.
	const stops = 11
	for tabs := range stops {
		w.Keys("Ctrl+P")
		for range tabs {
			if field, ok := canvas.Focused().(fyne.Tabbable); ok && field.AcceptsTab() {
				t.Fatalf("stop %d keeps Tab", tabs)
			}
			canvas.FocusNext()
		}
		canvas.Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
		if _, open := w.Dialog(); open {
			t.Fatalf("Escape does nothing in a %T", canvas.Focused())
		}
	}
}
