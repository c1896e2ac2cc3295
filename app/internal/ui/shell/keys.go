package shell

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// keyNames are the keys that Fyne calls something else than an action does.
var keyNames = map[fyne.KeyName]string{
	fyne.KeyReturn: "Enter", fyne.KeyEnter: "Enter", fyne.KeyPageUp: "PageUp", fyne.KeyPageDown: "PageDown", fyne.KeyBackspace: "Backspace",
}

// builtInShortcuts arrive under names of their own.
var builtInShortcuts = map[string]fyne.Shortcut{
	"Ctrl+Z": &fyne.ShortcutUndo{}, "Ctrl+Y": &fyne.ShortcutRedo{}, "Ctrl+A": &fyne.ShortcutSelectAll{},
	"Ctrl+C": &fyne.ShortcutCopy{}, "Ctrl+X": &fyne.ShortcutCut{}, "Ctrl+V": &fyne.ShortcutPaste{},
}

// keyHint shows a key beside a menu item without binding it. A bound item
// would fire even while the user types in a dialog.
type keyHint string

func (k keyHint) ShortcutName() string { return "hint " + string(k) }

func (k keyHint) Mod() fyne.KeyModifier { return 0 }

func (k keyHint) Key() fyne.KeyName { return fyne.KeyName(k + " ") }

func parseKey(key string) *desktop.CustomShortcut {
	shortcut := &desktop.CustomShortcut{}
	for _, part := range []struct {
		prefix   string
		modifier fyne.KeyModifier
	}{{"Ctrl+", fyne.KeyModifierShortcutDefault}, {"Alt+", fyne.KeyModifierAlt}, {"Shift+", fyne.KeyModifierShift}} {
		var found bool
		if key, found = strings.CutPrefix(key, part.prefix); found {
			shortcut.Modifier |= part.modifier
		}
	}
	shortcut.KeyName = fyne.KeyName(key)
	for own, name := range keyNames {
		if name == key && own != fyne.KeyEnter {
			shortcut.KeyName = own
		}
	}
	return shortcut
}

// listenForKeys takes the keys while no widget has the focus. Letters, digits
// and signs go by their character. So the keyboard's layout does not matter,
// and a letter that opens a dialog is not then typed into its field.
func (s *Shell) listenForKeys() {
	canvas := s.window.Canvas()
	canvas.SetOnTypedKey(func(event *fyne.KeyEvent) {
		if key := cmp.Or(keyNames[event.Name], string(event.Name)); len(key) > 1 {
			s.Press(s.shifted(key))
		}
	})
	canvas.SetOnTypedRune(func(r rune) {
		if unicode.IsLetter(r) {
			s.Press(s.shifted(string(unicode.ToUpper(r))))
		} else {
			s.Press(string(r))
		}
	})
	for _, action := range s.Actions() {
		for _, key := range action.Keys {
			if builtIn, ok := builtInShortcuts[key]; ok {
				canvas.AddShortcut(builtIn, func(fyne.Shortcut) { s.Press(key) })
			} else if shortcut := parseKey(key); shortcut.Modifier&^fyne.KeyModifierShift != 0 {
				canvas.AddShortcut(shortcut, func(fyne.Shortcut) { s.Press(key) })
			}
		}
	}
}

// shifted goes by the Shift key itself, so that Caps Lock changes nothing.
func (s *Shell) shifted(key string) string {
	if driver, ok := s.app.Driver().(desktop.Driver); ok && driver.CurrentKeyModifiers()&fyne.KeyModifierShift != 0 {
		return "Shift+" + key
	}
	return key
}

// Press acts on a key, and reports whether anything took it. While a dialog
// shows, only Enter and Escape do.
func (s *Shell) Press(key string) bool {
	if s.window.Canvas().Overlays().Top() != nil {
		return s.pressInDialog(key)
	}
	for _, own := range []bool{true, false} {
		for _, group := range s.actions.groups {
			for _, action := range group {
				applies := own && action.View == s.views.current || !own && action.View == ""
				if applies && slices.Contains(action.Keys, key) && s.Do(action) {
					return true
				}
			}
		}
	}
	return false
}
