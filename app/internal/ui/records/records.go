// Package records is the window's ways to bring records in and write them out:
// folders, text files that need answers, PhysioNet, and export.
package records

import (
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/text"
)

// Add adds the actions, and takes over when a folder or unclear text is opened.
func Add(h host.Host) {
	folders, imports := &browser{host: h}, &importer{host: h}
	h.Watch(folders.watch)
	h.OnOpenFailure(func(path string, options formats.Options, err error) bool {
		if recording.IsFolder(path) {
			folders.list(path)
			return true
		}
		_, unclear := errors.AsType[*formats.UnclearError](err)
		if unclear {
			imports.ask(path, options)
		}
		return unclear
	})
	onDisk := func() bool { return h.Record() != nil && h.Record().Path != "" }
	h.AddActions(
		host.Action{Menu: host.FileMenu, Label: "Open a folder…", Keys: []string{"Ctrl+Shift+O"}, Run: func() { h.ChooseFolder("Open a folder of records", folders.list) }},
		host.Action{Menu: host.FileMenu, Label: "Open from PhysioNet…", Keys: []string{"Ctrl+D"}, Run: func() { askPhysioNet(h) }},
		host.Action{
			Menu: host.FileMenu, Label: "Read this text file another way…", Run: func() { imports.ask(h.Record().Path, formats.Options{}) },
			Enabled: func() bool { return onDisk() && h.Record().Format == text.Format },
		},
	)
	h.AddActions(
		host.Action{Menu: host.FileMenu, Label: "Records in this folder…", Keys: []string{"Ctrl+Shift+F"}, Enabled: onDisk, Run: folders.listCurrent},
		host.Action{Menu: host.FileMenu, Label: "Next record", Keys: []string{"Ctrl+PageDown"}, Enabled: onDisk, Run: func() { folders.step(false) }},
		host.Action{Menu: host.FileMenu, Label: "Previous record", Keys: []string{"Ctrl+PageUp"}, Enabled: onDisk, Run: func() { folders.step(true) }},
	)
	h.AddActions(host.Action{
		Menu: host.ExportMenu, Label: "Record as EDF+, WFDB or CSV…", Keys: []string{"Ctrl+Shift+E"},
		Enabled: func() bool { return h.Record() != nil && h.Record().Source != nil }, Run: func() { askExport(h) },
	})
}

// form lays out captions beside their fields.
type form struct{ *fyne.Container }

func newForm() form { return form{container.New(layout.NewFormLayout())} }

func (f form) add(caption string, fields ...fyne.CanvasObject) {
	f.Add(kit.NewText(caption))
	f.Add(container.NewHBox(fields...))
}
