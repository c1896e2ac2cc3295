package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
)

// eachMenu visits the window's menus and all their submenus.
func eachMenu(w *uitest.Window, visit func(title string, items []*fyne.MenuItem)) {
	var walk func(string, *fyne.Menu)
	walk = func(title string, menu *fyne.Menu) {
		visit(title, menu.Items)
		for _, item := range menu.Items {
			if item.ChildMenu != nil {
				walk(title+"/"+item.Label, item.ChildMenu)
			}
		}
	}
	for _, menu := range w.Window().MainMenu().Items {
		walk(menu.Label, menu)
	}
}

func menuItem(t *testing.T, w *uitest.Window, label string) (found *fyne.MenuItem) {
	t.Helper()
	eachMenu(w, func(_ string, items []*fyne.MenuItem) {
		for _, item := range items {
			if item.Label == label {
				found = item
			}
		}
	})
	if found == nil {
		t.Fatalf("no menu has %q", label)
	}
	return found
}

func TestEveryMenuFitsALaptopAndLeavesNothingOut(t *testing.T) {
	const mostRows = 18
	w := uitest.New(t, parts...)
	w.Load(writeRecord(t, "many 40 250 250\n"+strings.Repeat("many.dat 16 200\n", 40), make([]byte, 20000)))
	eachMenu(w, func(title string, items []*fyne.MenuItem) {
		rows := 0
		for _, item := range items {
			if !item.IsSeparator {
				rows++
			}
		}
		if rows > mostRows {
			t.Errorf("%s has %d rows", title, rows)
		}
	})
	for lead := range w.Record().Leads {
		menuItem(t, w, "Only "+w.Record().LeadName(lead))
	}
	for _, code := range signal.Codes() {
		menuItem(t, w, code.String()+"   "+code.Meaning())
	}
}

func TestAMenuShowsAKeyOnlyWhereItWorks(t *testing.T) {
	w := labelledDemo(t)
	for _, c := range []struct {
		view  host.ViewName
		label string
		shows bool
	}{
		{host.Trace, "Next S beat", true}, {host.Trace, "Calipers", true}, {host.Trace, "Train a model", false},
		{host.Trends, "Next S beat", false}, {host.Trends, "Next V beat", true}, {host.Trends, "Calipers", false},
	} {
		w.ShowView(c.view)
		w.Settle()
		if key := menuItem(t, w, c.label).Shortcut; (key != nil) != c.shows {
			t.Errorf("in %s, %q has the key %v", c.view, c.label, key)
		}
	}
}
