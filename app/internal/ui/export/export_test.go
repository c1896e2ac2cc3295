package export

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/figure/catalog"
	"ecgdesk/app/internal/figure/figuretest"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/page"
	"ecgdesk/app/internal/ui/trace"
	"ecgdesk/app/internal/ui/uitest"
)

func open(t *testing.T) *uitest.Window {
	t.Helper()
	w := uitest.New(t, trace.Add, func(h host.Host) { Add(h, map[host.ViewName]Offer{host.Page: page.Add(h).Offer}) })
	w.LoadLabelled("")
	return w
}

// after returns the first object of a type that follows a field's name.
func after[T fyne.CanvasObject](t *testing.T, w *uitest.Window, name string) (found T) {
	t.Helper()
	passed := false
	for _, object := range w.Objects() {
		if text, isText := object.(*kit.Text); isText && text.Text == name {
			passed = true
		} else if found, is := object.(T); is && passed {
			return found
		}
	}
	t.Fatalf("no field %q among %q", name, w.Texts())
	return found
}

func fill(t *testing.T, w *uitest.Window, name, text string) {
	t.Helper()
	after[*kit.Entry](t, w, name).SetText(text)
	w.Settle()
}

func choose(t *testing.T, w *uitest.Window, name, choice string) {
	t.Helper()
	after[*kit.Button](t, w, name).SetText(choice)
	after[*kit.Entry](t, w, "Size").OnChanged("")
	w.Settle()
}

func saved(t *testing.T, w *uitest.Window, button, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	w.Tap(button)
	w.Answer(path)
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err, w.Texts())
	}
	return file
}

func TestStripIsPreviewedAndSaved(t *testing.T) {
	w := open(t)
	w.Keys("Ctrl+E")
	fill(t, w, "From", "9:00")
	w.Expect("ends at 5:00")
	fill(t, w, "From", "1:30")
	fill(t, w, "Caption", "Дмитрий <b>&")
	fill(t, w, "Size", "180x120")
	w.Expect("180 × 120 mm")
	w.Photograph("export-strip")
	if text := figuretest.Text(t, saved(t, w, "Save…", "strip.pdf")); !strings.Contains(text, "Дмитрий <b>&") || !strings.Contains(text, "1:30") {
		t.Errorf("the strip reads %q", text)
	}
}

func TestEveryKindHasAPreview(t *testing.T) {
	w := open(t)
	w.ShowView(host.Page)
	w.Keys("Ctrl+E")
	w.Expect(catalog.Page.Title)
	for _, kind := range catalog.Kinds() {
		if kind.Name == catalog.TwelveLead.Name {
			continue
		}
		if choose(t, w, "Figure", kind.Title); !w.Shows("Page 1 of") {
			t.Errorf("%s: %q", kind.Name, w.Texts())
		}
	}
	choose(t, w, "Format", numbersChoice)
	if numbers := saved(t, w, "Save…", "matrix.csv"); !strings.HasPrefix(string(numbers), "reference,N,S,V,F,Q,missed\n") {
		t.Errorf("the numbers read %q", numbers)
	}
}

func TestReportKeepsItsTextAndThresholds(t *testing.T) {
	w := open(t)
	w.Keys("Ctrl+P")
	fill(t, w, "Patient", "Müller, Şule")
	w.Tap("Thresholds…")
	fill(t, w, "Shortest pause", "0,1")
	w.Tap("Apply")
	w.Expect("must be from 1 to 30 s")
	w.Photograph("export-thresholds")
	fill(t, w, "Shortest pause", "2,5")
	w.Tap("Apply")
	fill(t, w, "Conclusion", "Sinus rhythm.\nOne short VT.")
	w.Photograph("export-report")
	text := figuretest.Text(t, saved(t, w, "Save PDF…", "report.pdf"))
	for _, want := range []string{"Müller, Şule", "One short VT.", "A pause is 2.5 s or more"} {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	if form := holter.StoredForm(w.Labels()); form.Patient != "Müller, Şule" || form.Conclusion == "" {
		t.Errorf("stored %+v", form)
	}
}
