package shell

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/signal/formats"
)

const (
	recentKey  = "recent"
	mostRecent = 10
)

func (s *Shell) remember(path string) {
	absolute, err := filepath.Abs(path)
	if path == "" || err != nil {
		return
	}
	others := slices.DeleteFunc(slices.Clone(s.Settings().StringList(recentKey)), func(other string) bool { return other == absolute })
	s.Settings().SetStringList(recentKey, append([]string{absolute}, others[:min(len(others), mostRecent-1)]...))
}

func (s *Shell) recentFiles() []host.Action {
	var actions []host.Action
	for _, path := range s.Settings().StringList(recentKey) {
		actions = append(actions, host.Action{Label: path, Run: func() { s.Open(path, formats.Options{}) }})
	}
	return actions
}

func (s *Shell) addFileActions() {
	s.AddActions(
		host.Action{Menu: host.FileMenu, Label: "Open a record…", Keys: []string{"Ctrl+O"}, Run: s.chooseRecord},
		host.Action{Menu: host.FileMenu + "/Open recent", Choices: s.recentFiles},
		host.Action{Menu: host.FileMenu, Label: "Open the demo", Run: func() { s.Open("", formats.Options{}) }},
	)
}

func (s *Shell) chooseRecord() {
	s.chooseFile("Open a record", mayBeRecord, func(path string) { s.Open(path, formats.Options{}) })
}

// mayBeRecord leaves out what lies beside a WFDB header, so that a record is listed once.
func mayBeRecord(path string) bool {
	if slices.Contains(formats.Extensions(), strings.ToLower(filepath.Ext(path))) {
		return true
	}
	_, err := os.Stat(headerBeside(path))
	return err != nil
}

func (s *Shell) dropped(_ fyne.Position, items []fyne.URI) {
	paths := make([]string, len(items))
	for i, item := range items {
		paths[i] = filepath.FromSlash(item.Path())
	}
	s.Drop(paths...)
}

// Drop opens the first record among files that were dropped on the window,
// which may come with its signal and annotation files in any order.
func (s *Shell) Drop(paths ...string) {
	switch {
	case len(paths) == 0:
	case len(s.dialogs) > 0:
		s.Say("Close the dialog, and then drop the file again.")
	default:
		s.Open(recordOf(paths[max(0, slices.IndexFunc(paths, mayBeRecord))]), formats.Options{})
	}
}

// recordOf takes a file that lies beside a WFDB header to stand for that record.
func recordOf(path string) string {
	if mayBeRecord(path) {
		return path
	}
	return headerBeside(path)
}

func headerBeside(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) + ".hea" }
