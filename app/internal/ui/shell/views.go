package shell

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

const summaryHiddenKey = "summaryHidden"

// views are the tabs and the Summary beside them.
type views struct {
	byName  map[host.ViewName]*view
	current host.ViewName

	tabBar, stage, side, content *fyne.Container
}

type view struct {
	host.View
	tab     *tab
	object  fyne.CanvasObject
	showing bool
	missed  host.Change
}

func newViews() views {
	v := views{
		byName: map[host.ViewName]*view{},
		tabBar: container.New(layout.NewCustomPaddedHBoxLayout(0)),
		stage:  container.NewStack(),
		side:   container.NewStack(),
	}
	v.content = kit.NewTightBorder(nil, nil, nil, v.side, v.stage)
	return v
}

// AddView implements [host.Frame].
func (s *Shell) AddView(added host.View) {
	s.views.byName[added.Name] = &view{View: added, missed: host.Everything}
}

// CurrentView implements [host.Frame].
func (s *Shell) CurrentView() host.ViewName { return s.views.current }

// ShowView implements [host.Frame].
func (s *Shell) ShowView(name host.ViewName) {
	s.ReleaseFocus()
	if name == s.views.current {
		return
	}
	s.views.current = name
	s.arrangeViews()
}

func (s *Shell) arrangeViews() {
	v := &s.views
	current := v.byName[v.current]
	for _, name := range host.Tabs() {
		if other := v.byName[name]; other != nil {
			other.tab.setChosen(other == current)
			other.showing = other == current
		}
	}
	mount(v.stage, current)
	if summary := v.byName[host.Summary]; summary != nil {
		summary.showing = (current == nil || !current.Wide) && !s.Settings().Bool(summaryHiddenKey)
		mount(v.side, summary)
	}
	kit.Relayout(v.content)
	kit.Relayout(v.stage)
	kit.Relayout(v.side)
	s.window.Canvas().Refresh(v.stage)
	s.announce(host.Shown)
}

// mount makes a view a container's only object, so that hidden views cost
// nothing in layout and drawing.
func mount(place *fyne.Container, v *view) {
	place.Objects = nil
	if v == nil || !v.showing {
		return
	}
	if v.object == nil {
		v.object = v.Build()
	} else if v.missed.Has(host.ThemeChanged) {
		v.object.Refresh()
	}
	place.Objects = []fyne.CanvasObject{v.object}
}

func (v *views) update(change host.Change) {
	for _, name := range append(host.Tabs(), host.Summary) {
		one := v.byName[name]
		if one == nil {
			continue
		}
		if one.missed |= change; one.showing {
			missed := one.missed
			one.missed = 0
			one.Update(missed)
		}
	}
}

func (s *Shell) addViewActions() {
	var actions []host.Action
	for i, name := range host.Tabs() {
		v := s.views.byName[name]
		if v == nil {
			continue
		}
		show := func() { s.ShowView(name) }
		v.tab = newTab(string(name), show)
		s.views.tabBar.Add(v.tab.content)
		actions = append(actions, host.Action{
			Menu: host.ViewMenu, Label: string(name), Keys: []string{"Ctrl+" + strconv.Itoa(i+1)}, Run: show,
		})
	}
	s.actions.groups = append([][]host.Action{append(actions, host.Action{
		Menu: host.ViewMenu, Label: "Summary", Keys: []string{"F9"},
		Checked: func() bool { return !s.Settings().Bool(summaryHiddenKey) },
		Run: func() {
			s.Settings().SetBool(summaryHiddenKey, !s.Settings().Bool(summaryHiddenKey))
			s.arrangeViews()
		},
	})}, s.actions.groups...)
}
