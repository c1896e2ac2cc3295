// Package host is what the window offers its views. A view is a package with
// one function that takes a [Host] and adds its tab and its actions to it.
//
// Everything here is called on the window's goroutine, and calls back on it.
// The only exceptions are [Host.Post] and a job's Work.
package host

import (
	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/settings"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// Host is the window.
type Host interface {
	Frame
	Document
	Navigator
	Messenger

	// Go runs a job in the background. After cancel, none of its callbacks run.
	Go(job Job) (cancel func())
	// Running reports whether a job with this key is under way.
	Running(key string) bool
	// Post runs a function on the window's goroutine. Use it for fyne.Do,
	// which does not wake an idle window and which tests cannot order.
	Post(run func())
	// Settings are remembered from one run to the next.
	Settings() *settings.Store
}

// Frame takes the parts that a view adds.
type Frame interface {
	AddView(view View)
	// AddActions adds one group of menu items, with their keys and their lines
	// in the help sheet.
	AddActions(actions ...Action)
	// AddTool adds a toolbar button that drops one of the menus.
	AddTool(menu Menu, label func() string)
	// AddIndicator adds an object to the right of the status bar.
	AddIndicator(object fyne.CanvasObject)
	// Watch calls back on every change, whatever view shows.
	Watch(changed func(Change))

	ShowView(name ViewName)
	CurrentView() ViewName
	// ShowMenu drops one of the menus at a place on the canvas.
	ShowMenu(menu Menu, at fyne.Position)
	// ReleaseFocus gives the keys back to the view. Call it when a list, check
	// box or select has been used, since they keep the focus.
	ReleaseFocus()
	Window() fyne.Window
}

// Document is the open recording.
type Document interface {
	// Record is nil until a record has opened.
	Record() *signal.Record
	// Review holds the labels. It is nil until they have loaded, which is
	// shortly after the record shows.
	Review() *review.Review
	// Labels is never nil. Until there are labels it is empty and not Started.
	Labels() *review.Labels
	// Edit changes the review, shows any error, and tells every view. It
	// reports whether the change was made.
	Edit(change func(*review.Review) error) bool

	// CheckReplaceable refuses the path of one of the record's own files, or of its edits.
	CheckReplaceable(path string) error

	// Open replaces the record once the new one has opened, and no dialog waits
	// for an answer about the old one. An empty path is the demo, and a folder
	// fails to open.
	Open(path string, options formats.Options)
	// OnOpenFailure adds a handler that may take over when a path does not
	// open. If none reports that it did, the error is shown.
	OnOpenFailure(handle func(path string, options formats.Options, err error) bool)
}

// Change is a set of things that have changed.
type Change uint

// What can change. Opening a record changes everything.
const (
	RecordChanged Change = 1 << iota
	// LabelsChanged is any change to the review, and its arrival.
	LabelsChanged
	// SelectionChanged covers the tour too.
	SelectionChanged
	// ViewportChanged is a pan, a zoom or a new gain.
	ViewportChanged
	// DisplayChanged is a new choice of leads, filters or clock.
	DisplayChanged
	// ThemeChanged is a switch between light and dark, or of the interface size.
	ThemeChanged
	// JobsChanged is the start or end of a job that has a title.
	JobsChanged
	// Shown is passed to a view each time its tab is chosen.
	Shown

	Everything = Shown<<1 - 1
)

// Has reports whether any of the given things changed.
func (c Change) Has(things Change) bool { return c&things != 0 }
