package shell

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/look"
)

const (
	modeKey          = "appearance"
	interfaceSizeKey = "interfaceSize"

	// scaleVariable is the one way to set Fyne's scale from a program. Fyne
	// reads it as the window is made, and again at each change of theme.
	scaleVariable = "FYNE_SCALE"

	appearanceMenu = host.ViewMenu + "/Appearance"
	sizeMenu       = host.ViewMenu + "/Interface size"
)

// interfaceSizes are in tenths, as Fyne's scales are.
var interfaceSizes = []float64{0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.5, 1.7, 2}

// appearance is what the window's colours and scale go by, besides the settings.
type appearance struct {
	// desktop is the mode that "As the desktop" stands for.
	desktop look.Mode
	// ownScale is the one that the user gives to every Fyne program.
	ownScale float64
}

func (s *Shell) restoreAppearance() {
	// Fyne takes every Linux desktop to be dark. Until one says so, paper is light.
	if runtime.GOOS == "linux" && os.Getenv("FYNE_THEME") == "" {
		s.appearance.desktop = look.Light
	}
	s.appearance.ownScale = 1
	if scale, err := strconv.ParseFloat(os.Getenv(scaleVariable), 64); err == nil && scale > 0 {
		s.appearance.ownScale = scale
	} else if scale := s.app.Settings().Scale(); scale > 0 {
		s.appearance.ownScale = float64(scale)
	}
	if s.interfaceSize() != 1 {
		s.applyScale()
	}
	s.applyTheme()
}

// SetDesktopDark tells the window of the desktop's choice.
func (s *Shell) SetDesktopDark(dark bool) {
	if desktop := modeOf(dark); desktop != s.appearance.desktop {
		s.appearance.desktop = desktop
		s.applyTheme()
	}
}

func modeOf(dark bool) look.Mode {
	if dark {
		return look.Dark
	}
	return look.Light
}

func (s *Shell) mode() look.Mode { return look.Mode(s.settings.String(modeKey)) }

func (s *Shell) setMode(mode look.Mode) {
	s.settings.SetString(modeKey, string(mode))
	s.applyTheme()
}

func (s *Shell) applyTheme() {
	mode := s.mode()
	if mode == look.System {
		mode = s.appearance.desktop
	}
	s.app.Settings().SetTheme(look.Theme(mode))
	s.announce(host.ThemeChanged)
}

func (s *Shell) interfaceSize() float64 {
	if size := s.settings.FloatWithFallback(interfaceSizeKey, 1); slices.Contains(interfaceSizes, size) {
		return size
	}
	return 1
}

func (s *Shell) applyScale() {
	_ = os.Setenv(scaleVariable, strconv.FormatFloat(s.appearance.ownScale*s.interfaceSize(), 'g', 4, 64))
}

// setInterfaceSize leaves the window, and a calibrated millimetre, as large on the screen as they were.
func (s *Shell) setInterfaceSize(size float64) {
	s.rememberSize()
	canvas, area := s.window.Canvas(), s.rememberedSize()
	before := canvas.Scale()
	s.settings.SetFloat(interfaceSizeKey, size)
	s.applyScale()
	s.applyTheme()
	shrink := before / canvas.Scale()
	s.settings.SetFloat(look.MillimetreKey, s.settings.FloatWithFallback(look.MillimetreKey, 0)*float64(shrink))
	s.storeSize(fyne.NewSize(area.Width*shrink, area.Height*shrink))
	if !s.window.FullScreen() {
		s.restoreSize()
	}
	s.announce(host.ThemeChanged)
	s.Say(fmt.Sprintf("Interface size %.0f%%", 100*size))
}

func (s *Shell) addAppearanceActions() {
	choice := func(label string, mode look.Mode) host.Action {
		return host.Action{Menu: appearanceMenu, Label: label, Checked: func() bool { return s.mode() == mode }, Run: func() { s.setMode(mode) }}
	}
	step := func(label string, by int, keys ...string) host.Action {
		next := func() int { return slices.Index(interfaceSizes, s.interfaceSize()) + by }
		return host.Action{
			Menu: sizeMenu, Label: label, Keys: keys,
			Enabled: func() bool { return next() >= 0 && next() < len(interfaceSizes) },
			Run:     func() { s.setInterfaceSize(interfaceSizes[next()]) },
		}
	}
	s.AddActions(
		choice("As the desktop", look.System), choice("Light", look.Light), choice("Dark", look.Dark),
		host.Action{Menu: appearanceMenu, Label: "Switch light and dark", Keys: []string{"F10"}, Run: func() { s.setMode(modeOf(!look.IsDark())) }},
		step("Larger text and controls", 1, "Ctrl++", "Ctrl+="),
		step("Smaller text and controls", -1, "Ctrl+-"),
		host.Action{
			Menu: sizeMenu, Label: "Standard text and controls", Keys: []string{"Ctrl+0"},
			Enabled: func() bool { return s.interfaceSize() != 1 }, Run: func() { s.setInterfaceSize(1) },
		},
	)
}
