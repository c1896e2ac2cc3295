// Package ui is the window. It puts the views into the shell and runs it.
//
// Each view is a package beneath this one, and reaches the rest of the window
// only through package host. Nothing outside these packages imports Fyne.
package ui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"ecgdesk/app/internal/about"
	"ecgdesk/app/internal/settings"
	_ "ecgdesk/app/internal/ui/english" // must initialise before Fyne
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/shell"
	"ecgdesk/app/internal/userdir"
	"ecgdesk/signal/formats"
)

// appID is also in FyneApp.toml.
const appID = "org.ecgdesk.ecgdesk"

// parts are in the order in which their items stand in the menus.
var parts = []func(host.Host){
	addFiles,
	addBeatViews,
	addHolterViews,
	addTwelveLeadView,
	addCompareView,
}

// Run shows a record, or the demo for an empty path, until the window closes.
func Run(path string, options formats.Options) error {
	program, remembered := newApp(), settings.Open(settingsPath())
	window := shell.New(program, remembered, fyne.Do, parts...)
	window.Window().SetMaster()
	program.Lifecycle().SetOnStarted(func() { window.Open(path, options) })
	window.Window().ShowAndRun()
	_ = remembered.Save() // Only the edits are worth failing for.
	return window.Release()
}

// settingsPath is empty for a user with no home.
func settingsPath() string {
	folder, err := userdir.Config()
	if err != nil {
		return ""
	}
	return filepath.Join(folder, "settings.json")
}

func newApp() fyne.App {
	app.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: shell.Program, Version: about.Version, Icon: shell.Icon(),
		Migrations: map[string]bool{"fyneDo": true},
	})
	return app.NewWithID(appID)
}
