package host

import "fyne.io/fyne/v2"

// ViewName is the title of a tab.
type ViewName string

// The views.
const (
	Trace      ViewName = "Trace"
	Page       ViewName = "Page"
	Templates  ViewName = "Templates"
	Trends     ViewName = "Trends"
	TwelveLead ViewName = "Twelve-lead"
	Compare    ViewName = "Compare"
	// Summary is no tab, but the panel beside the views that are not Wide.
	Summary ViewName = "Summary"
)

// Tabs returns the views in the order of their tabs and of Ctrl+1 to Ctrl+6.
func Tabs() []ViewName { return []ViewName{Trace, Page, Templates, Trends, TwelveLead, Compare} }

// View is one tab. At 1366 × 768 it gets about 1050 × 580 layout units, and its
// least size should stay below 700 × 480.
type View struct {
	Name ViewName
	// Build is called once, when the view first shows.
	Build func() fyne.CanvasObject
	// Update is called only while the view shows, with all that has changed
	// since its last call. The first call has [Everything].
	Update func(Change)
	// Wide hides the Summary while the view shows.
	Wide bool
}

// Menu is a menu's title, or "Title/Submenu".
type Menu string

// The menus. NoMenu is for an action that has only a key.
const (
	NoMenu       Menu = ""
	FileMenu     Menu = "File"
	ExportMenu   Menu = "File/Export"
	EditMenu     Menu = "Edit"
	ViewMenu     Menu = "View"
	GoMenu       Menu = "Go"
	ToolsMenu    Menu = "Tools"
	AnalysisMenu Menu = "Analysis"
	HelpMenu     Menu = "Help"
)

// Action is one thing that the user can do.
type Action struct {
	Menu Menu
	// Label is empty only for a key that another action's label explains.
	Label string
	// Keys are written as "N", "Shift+N", "Ctrl+Shift+E", "Alt+Left", "+", "?",
	// "Space", "Enter", "Escape", "Delete", "PageDown", "Home" or "F1". Ctrl is
	// Command on macOS. The first is shown in the menu, in the views where it works.
	Keys []string
	// View, if set, is the only view in which the keys work; there they come
	// before the same keys of the whole window. The menu item shows that view first.
	View ViewName
	// Enabled and Checked may be nil. They are asked after every change, so
	// they must be quick.
	Enabled, Checked func() bool
	Run              func()
	// Choices, if set, stands for a list of menu items that varies, such as
	// the recent files. They have no keys.
	Choices func() []Action
}
