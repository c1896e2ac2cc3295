// Package ui is the window. It puts the views into the shell and runs it.
//
// Each view is a package beneath this one, and reaches the rest of the window
// only through package host. Nothing outside these packages imports Fyne.
package ui

import (
	"path/filepath"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/about"
	"ecgdesk/app/internal/settings"
	_ "ecgdesk/app/internal/ui/english" // must initialise before Fyne
	"ecgdesk/app/internal/ui/native"
	"ecgdesk/app/internal/ui/shell"
	"ecgdesk/app/internal/userdir"
	"ecgdesk/signal/formats"
)

// Run shows a record, or the demo for an empty path, until the window closes.
//
// The three slow steps of a launch overlap: reading the record with its edits,
// parsing the fonts, and loading OpenGL.
func Run(path string, options formats.Options) error {
	var loop native.Loop
	first := shell.OpenEarly(path, options, loop.Post)
	var window *shell.Shell
	native.WatchAppearance(func(dark bool) { loop.Post(func() { window.SetDesktopDark(dark) }) })
	if err := native.Connect(); err != nil {
		return err
	}
	program, remembered := newApp(), settings.Open(settingsPath())
	window = shell.New(program, remembered, loop.Post)
	window.Window().SetMaster()
	loop.Flush() // The desktop has mostly answered by now.

	var fonts sync.WaitGroup
	fonts.Go(loadFonts)
	if err := native.ShowBlank(window.Window()); err != nil {
		return err
	}
	window.Fit(native.Room(window.Window()))
	fonts.Wait()

	loop.Run(program, window.Window(), func() { window.Build(first, parts...) }, window.HoldJobs())

	err := window.Release()
	_ = remembered.Save() // Only the edits are worth failing for.
	return err
}

// loadFonts has Fyne parse and keep its fonts, which it does on first measuring text.
func loadFonts() {
	for _, bold := range []bool{false, true} {
		fyne.MeasureText("0", theme.TextSize(), fyne.TextStyle{Bold: bold})
	}
}

// settingsPath is empty for a user with no home.
func settingsPath() string {
	folder, err := userdir.Config()
	if err != nil {
		return ""
	}
	return filepath.Join(folder, "settings.json")
}

// newApp gives Fyne no ID. With one it would keep, watch and rewrite a file of
// preferences that nothing here uses, and complain on reading it half written.
func newApp() fyne.App {
	app.SetMetadata(fyne.AppMetadata{
		Name: shell.Program, Version: about.Version, Icon: shell.Icon(),
		Migrations: map[string]bool{"fyneDo": true},
	})
	return app.NewWithID("")
}
