package shell

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/host"
)

var menuOrder = []host.Menu{host.FileMenu, host.EditMenu, host.ViewMenu, host.GoMenu, host.ToolsMenu, host.AnalysisMenu, host.HelpMenu}

// actions is the one table that feeds the menus, the keys and the help sheet.
type actions struct {
	groups [][]host.Action
	// shown is what the menu bar was last built from.
	shown string
}

// AddActions implements [host.Frame].
func (s *Shell) AddActions(group ...host.Action) {
	s.actions.groups = append(s.actions.groups, group)
}

// Actions returns every action, with the present choices of those that vary.
func (s *Shell) Actions() []host.Action {
	var all []host.Action
	for _, group := range s.actions.groups {
		all = append(all, expand(group)...)
	}
	return all
}

func expand(group []host.Action) []host.Action {
	if !slices.ContainsFunc(group, func(a host.Action) bool { return a.Choices != nil }) {
		return group
	}
	var all []host.Action
	for _, action := range group {
		if action.Choices == nil {
			all = append(all, action)
			continue
		}
		for _, choice := range action.Choices() {
			choice.Menu = action.Menu
			all = append(all, choice)
		}
	}
	return all
}

func enabled(action host.Action) bool { return action.Enabled == nil || action.Enabled() }

func checked(action host.Action) bool { return action.Checked != nil && action.Checked() }

// Do runs an action as its menu item does, and reports whether it was enabled.
func (s *Shell) Do(action host.Action) bool {
	if !enabled(action) {
		return false
	}
	if action.View != "" {
		s.ShowView(action.View)
	}
	s.Say("")
	action.Run()
	s.ReleaseFocus()
	s.refreshControls()
	return true
}

// refreshMenus rebuilds the menu bar only if an item differs.
func (s *Shell) refreshMenus() {
	var state strings.Builder
	state.WriteString(string(s.views.current))
	for _, action := range s.Actions() {
		state.WriteString(action.Label)
		state.WriteByte(digit(enabled(action)))
		state.WriteByte(digit(checked(action)))
	}
	if state.String() == s.actions.shown {
		return
	}
	s.actions.shown = state.String()
	var menus []*fyne.Menu
	for _, menu := range menuOrder {
		if items := s.menuItems(menu); len(items) > 0 {
			menus = append(menus, fyne.NewMenu(string(menu), items...))
		}
	}
	s.window.SetMainMenu(fyne.NewMainMenu(menus...))
}

func digit(on bool) byte {
	if on {
		return '1'
	}
	return '0'
}

// ShowMenu implements [host.Frame].
func (s *Shell) ShowMenu(menu host.Menu, at fyne.Position) {
	widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", s.menuItems(menu)...), s.window.Canvas(), at)
}

// menuItems builds one menu, with a line between the groups.
func (s *Shell) menuItems(menu host.Menu) []*fyne.MenuItem {
	var items []*fyne.MenuItem
	var submenus []string
	for _, group := range s.actions.groups {
		var added []*fyne.MenuItem
		for _, action := range expand(group) {
			rest, within := strings.CutPrefix(string(action.Menu), string(menu)+"/")
			title, _, _ := strings.Cut(rest, "/")
			switch {
			case action.Menu == menu:
				added = append(added, s.menuItem(action))
			case within && !slices.Contains(submenus, title):
				submenus = append(submenus, title)
				added = append(added, &fyne.MenuItem{Label: title, ChildMenu: submenu(s.menuItems(menu + "/" + host.Menu(title)))})
			}
		}
		// Submenus that follow one another need no line between them.
		if len(items) > 0 && len(added) > 0 && (items[len(items)-1].ChildMenu == nil || added[0].ChildMenu == nil) {
			items = append(items, fyne.NewMenuItemSeparator())
		}
		items = append(items, added...)
	}
	return items
}

// submenu folds what a laptop's screen cannot hold into a further submenu. Fyne
// would push the first items out of the window, where no scrolling reaches them.
func submenu(items []*fyne.MenuItem) *fyne.Menu {
	const most = 17
	if len(items) > most {
		items = append(items[:most-1:most-1], &fyne.MenuItem{Label: "More", ChildMenu: submenu(items[most-1:])})
	}
	return fyne.NewMenu("", items...)
}

func (s *Shell) menuItem(action host.Action) *fyne.MenuItem {
	item := fyne.NewMenuItem(action.Label, func() { s.Do(action) })
	item.Disabled, item.Checked, item.IsQuit = !enabled(action), checked(action), action.Label == quitLabel
	if len(action.Keys) > 0 && s.keyLeadsTo(action) {
		item.Shortcut = keyHint(action.Keys[0])
	}
	return item
}

// keyLeadsTo reports whether an action's first key runs it in the present view,
// which may give that key another meaning.
func (s *Shell) keyLeadsTo(action host.Action) bool {
	if action.View != "" {
		return action.View == s.views.current
	}
	takes := func(own host.Action) bool {
		return own.View != "" && own.View == s.views.current && slices.Contains(own.Keys, action.Keys[0])
	}
	return !slices.ContainsFunc(s.actions.groups, func(group []host.Action) bool { return slices.ContainsFunc(group, takes) })
}
