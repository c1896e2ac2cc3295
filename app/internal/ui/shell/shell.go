// Package shell is the window's frame: menus, keys, tabs, notices, the status
// bar, dialogs, background jobs and the open record. It implements
// [host.Host], and knows none of the views that are added to it.
package shell

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/settings"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

// Program is the name in the title bar.
const Program = "ECG Desk"

// Shell is one window.
type Shell struct {
	settings *settings.Store
	app      fyne.App
	window   fyne.Window
	post     func(func())

	document
	place
	views      views
	actions    actions
	saving     savingState
	appearance appearance

	jobs []*runningJob
	held chan struct{}

	dialogs         []*dialog
	awaitingAnswers []func()

	watchers   []func(host.Change)
	pending    host.Change
	announcing bool
	built      bool

	root    *fyne.Container
	toolbar *toolbar
	notices *noticeBoard
	status  *statusBar
}

var _ host.Host = (*Shell)(nil)

// New returns an empty window, of the remembered size and colour, that does not
// show yet. Post runs a function on the window's goroutine.
func New(app fyne.App, remembered *settings.Store, post func(func())) *Shell {
	s := &Shell{app: app, settings: remembered, window: app.NewWindow(Program), post: post, document: newDocument()}
	s.resetPlace()
	s.restoreAppearance()
	s.window.SetPadded(false)
	s.restoreSize()
	return s
}

// Build fills the window. Each of parts adds its views and actions. First may be nil.
func (s *Shell) Build(first *Early, parts ...func(host.Host)) {
	s.toolbar = newToolbar(s.chooseRecord)
	s.notices = newNoticeBoard(func() { kit.Relayout(s.root) })
	s.status = newStatusBar(s.cancelShownJob)
	s.views = newViews()

	s.addFileActions()
	for _, install := range parts {
		install(s)
	}
	s.addViewActions()
	s.addSaving()
	s.addAppearanceActions()
	s.addWindowActions()
	s.addHelpActions()

	top := kit.NewColumn(s.toolbar.content, s.views.tabBar, rule(), s.notices.content)
	s.root = kit.NewTightBorder(top, s.status.content, nil, nil, s.views.content)
	s.window.SetContent(s.root)
	s.window.SetOnDropped(s.dropped)
	s.window.SetCloseIntercept(s.quit)
	s.listenForKeys()
	s.ShowView(host.Trace)
	if first != nil {
		s.adopt(first)
	}
	// The views hear of all that at once.
	s.built = true
	s.announce(host.Shown)
}

func rule() fyne.CanvasObject { return widget.NewSeparator() }

// Window implements [host.Frame].
func (s *Shell) Window() fyne.Window { return s.window }

// Post implements [host.Host].
func (s *Shell) Post(run func()) { s.post(run) }

// Settings implements [host.Host].
func (s *Shell) Settings() *settings.Store { return s.settings }

// Watch implements [host.Frame].
func (s *Shell) Watch(changed func(host.Change)) { s.watchers = append(s.watchers, changed) }

// ReleaseFocus implements [host.Frame].
func (s *Shell) ReleaseFocus() {
	if canvas := s.window.Canvas(); canvas.Overlays().Top() == nil {
		canvas.Unfocus()
	}
}

// announce tells of a change. One that is made by a listener waits until all
// have heard of the one before, so that no listener is entered twice.
func (s *Shell) announce(change host.Change) {
	s.pending |= change
	if s.announcing || !s.built {
		return
	}
	s.announcing = true
	defer func() { s.announcing = false }()
	for s.pending != 0 {
		change, s.pending = s.pending, 0
		for _, changed := range s.watchers {
			changed(change)
		}
		s.views.update(change)
	}
	s.refreshControls()
}

func (s *Shell) refreshControls() {
	s.toolbar.refresh()
	s.refreshMenus()
}
