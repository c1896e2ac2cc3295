package shell

import (
	"os"
	"runtime"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/look"
)

const (
	quitLabel = "Quit"

	widthKey  = "width"
	heightKey = "height"
	modeKey   = "appearance"

	// The first window fits a screen of 1366 × 768 with a panel and a title bar.
	firstWidth, firstHeight = 1340, 690
)

func (s *Shell) restoreSize() {
	s.window.Resize(fyne.NewSize(
		float32(s.Settings().FloatWithFallback(widthKey, firstWidth)),
		float32(s.Settings().FloatWithFallback(heightKey, firstHeight)),
	))
}

func (s *Shell) mode() look.Mode { return look.Mode(s.Settings().String(modeKey)) }

func (s *Shell) applyMode() {
	mode := s.mode()
	// With no desktop to ask, Fyne goes dark, but ECG is mostly read on light paper.
	if mode == look.System && runtime.GOOS == "linux" && os.Getenv("DBUS_SESSION_BUS_ADDRESS")+os.Getenv("FYNE_THEME") == "" {
		mode = look.Light
	}
	s.app.Settings().SetTheme(look.Theme(mode))
}

// followTheme hears of a flip between light and dark, which the desktop can
// bring about too.
func (s *Shell) followTheme() {
	dark := look.IsDark()
	s.app.Settings().AddListener(func(fyne.Settings) {
		s.post(func() {
			if dark != look.IsDark() {
				dark = !dark
				s.announce(host.ThemeChanged)
			}
		})
	})
}

func (s *Shell) addWindowActions() {
	choice := func(label string, mode look.Mode) host.Action {
		return host.Action{
			Menu: host.ViewMenu + "/Appearance", Label: label,
			Checked: func() bool { return s.mode() == mode },
			Run:     func() { s.setMode(mode) },
		}
	}
	s.AddActions(
		choice("As the desktop", look.System), choice("Light", look.Light), choice("Dark", look.Dark),
		host.Action{Menu: host.ViewMenu + "/Appearance", Label: "Switch light and dark", Keys: []string{"F10"}, Run: s.flipMode},
		host.Action{Menu: host.ViewMenu, Label: "Full screen", Keys: []string{"F11"}, Run: func() { s.window.SetFullScreen(!s.window.FullScreen()) }},
	)
	s.AddActions(host.Action{Menu: host.FileMenu, Label: quitLabel, Keys: []string{"Ctrl+Q"}, Run: s.quit})
}

func (s *Shell) setMode(mode look.Mode) {
	s.Settings().SetString(modeKey, string(mode))
	s.applyMode()
}

func (s *Shell) flipMode() {
	if look.IsDark() {
		s.setMode(look.Light)
	} else {
		s.setMode(look.Dark)
	}
}

func (s *Shell) quit() {
	s.leaveReview(func() {
		if size := s.window.Canvas().Size(); !s.window.FullScreen() {
			s.Settings().SetFloat(widthKey, float64(size.Width))
			s.Settings().SetFloat(heightKey, float64(size.Height))
		}
		s.window.Close()
	}, nil)
}
