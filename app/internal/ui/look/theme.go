// Package look holds the window's colours, sizes and fonts, light and dark.
package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/palette"
	"ecgdesk/signal"
)

// Mode is the user's choice between light and dark.
type Mode string

// The modes.
const (
	System Mode = ""
	Light  Mode = "light"
	Dark   Mode = "dark"
)

// Colours of our own, for theme.Color and rich text.
const (
	Muted fyne.ThemeColorName = "muted"
	// Panel lies behind content, a shade apart from the window's background.
	Panel fyne.ThemeColorName = "panel"
	// Caution lies behind a warning, and Danger behind an error.
	Caution fyne.ThemeColorName = "caution"
	Danger  fyne.ThemeColorName = "danger"

	paperColor fyne.ThemeColorName = "paper"
	minorGrid  fyne.ThemeColorName = "minorGrid"
	majorGrid  fyne.ThemeColorName = "majorGrid"
	traceColor fyne.ThemeColorName = "trace"
)

// ClassColor names the colour of a beat class.
func ClassColor(class signal.Class) fyne.ThemeColorName {
	return [...]fyne.ThemeColorName{"classN", "classS", "classV", "classF", "classQ"}[min(class, signal.Q)]
}

// shades hold interfaces, so that asking for a colour allocates nothing.
type shades struct{ light, dark color.Color }

func rgba(light, dark uint32) shades {
	unpack := func(v uint32) color.NRGBA {
		return color.NRGBA{R: uint8(v >> 24), G: uint8(v >> 16), B: uint8(v >> 8), A: uint8(v)}
	}
	return shades{unpack(light), unpack(dark)}
}

var colors = func() map[fyne.ThemeColorName]shades {
	named := map[fyne.ThemeColorName]shades{
		theme.ColorNameBackground:          rgba(0xf1f3f5ff, 0x1b2026ff),
		theme.ColorNameForeground:          rgba(0x1b232cff, 0xe3e8edff),
		theme.ColorNameButton:              rgba(0xe1e5eaff, 0x2c343dff),
		theme.ColorNameDisabledButton:      rgba(0xeaedf0ff, 0x22282fff),
		theme.ColorNameDisabled:            rgba(0x939ca6ff, 0x6b7681ff),
		theme.ColorNamePlaceHolder:         rgba(0x75808bff, 0x8793a0ff),
		theme.ColorNameInputBackground:     rgba(0xffffffff, 0x12161aff),
		theme.ColorNameInputBorder:         rgba(0xbcc4cdff, 0x434d58ff),
		theme.ColorNameMenuBackground:      rgba(0xffffffff, 0x252c34ff),
		theme.ColorNameOverlayBackground:   rgba(0xfafbfcff, 0x222930ff),
		theme.ColorNameHeaderBackground:    rgba(0xe8ebefff, 0x252c34ff),
		theme.ColorNameSeparator:           rgba(0xd3d9dfff, 0x353e48ff),
		theme.ColorNamePrimary:             rgba(0x1d5fb4ff, 0x6aa9f4ff),
		theme.ColorNameHyperlink:           rgba(0x1d5fb4ff, 0x6aa9f4ff),
		theme.ColorNameForegroundOnPrimary: rgba(0xffffffff, 0x0e1620ff),
		theme.ColorNameSelection:           rgba(0x1d5fb430, 0x6aa9f440),
		theme.ColorNameFocus:               rgba(0x1d5fb430, 0x6aa9f440),
		theme.ColorNameHover:               rgba(0x1b232c14, 0xffffff16),
		theme.ColorNameShadow:              rgba(0x00000038, 0x00000070),
		theme.ColorNameError:               rgba(0xc01c28ff, 0xff7078ff),
		theme.ColorNameWarning:             rgba(0x8f5a00ff, 0xf0b84cff),
		theme.ColorNameSuccess:             rgba(0x1c7545ff, 0x5fcf94ff),
		Muted:                              rgba(0x5c6773ff, 0x98a4b0ff),
		Panel:                              rgba(0xffffffff, 0x14181dff),
		Caution:                            rgba(0xfff3d1ff, 0x3d3317ff),
		Danger:                             rgba(0xfde0e0ff, 0x4a1f23ff),
		paperColor:                         rgba(0xfffdfcff, 0x0e1216ff),
		minorGrid:                          rgba(0xfbeae8ff, 0x171e24ff),
		majorGrid:                          rgba(0xf0bfbbff, 0x2b3842ff),
		traceColor:                         rgba(0x14181dff, 0xdff3e8ff),
	}
	for _, class := range signal.Classes() {
		named[ClassColor(class)] = shades{palette.Class(class, false), palette.Class(class, true)}
	}
	text, muted := named[theme.ColorNameForeground], named[Muted]
	named[theme.ColorNameForeground] = shades{withKeyHints(text.light, muted.light), withKeyHints(text.dark, muted.dark)}
	return named
}()

// withKeyHints makes the keys in the menus readable. Fyne 2.7 draws them in the
// low bytes of the foreground's 16-bit channels, and of 0.95 times its alpha,
// which for an ordinary colour is nearly transparent.
func withKeyHints(text, hint color.Color) color.Color {
	high, low := text.(color.NRGBA), hint.(color.NRGBA)
	join := func(high, low uint8) uint16 { return uint16(high)<<8 | uint16(low) }
	return color.RGBA64{R: join(high.R, low.R), G: join(high.G, low.G), B: join(high.B, low.B), A: 0xffc9}
}

// TableText is the size of the text in a dense table.
const TableText fyne.ThemeSizeName = "tableText"

var sizes = map[fyne.ThemeSizeName]float32{
	TableText:                     12,
	theme.SizeNameText:            13,
	theme.SizeNameCaptionText:     11,
	theme.SizeNameSubHeadingText:  15,
	theme.SizeNameHeadingText:     20,
	theme.SizeNameInnerPadding:    6,
	theme.SizeNameInlineIcon:      18,
	theme.SizeNameLineSpacing:     2,
	theme.SizeNameInputRadius:     4,
	theme.SizeNameSelectionRadius: 3,
	theme.SizeNameScrollBar:       10,
}

// Theme returns the window's theme.
func Theme(mode Mode) fyne.Theme { return instrument{theme.DefaultTheme(), mode} }

type instrument struct {
	fyne.Theme
	mode Mode
}

func (t instrument) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	dark := t.mode == Dark || t.mode == System && variant == theme.VariantDark
	own, ours := colors[name]
	switch {
	case ours && dark:
		return own.dark
	case ours:
		return own.light
	case dark:
		return t.Theme.Color(name, theme.VariantDark)
	}
	return t.Theme.Color(name, theme.VariantLight)
}

func (t instrument) Size(name fyne.ThemeSizeName) float32 {
	if size, ours := sizes[name]; ours {
		return size
	}
	return t.Theme.Size(name)
}

// IsDark reports whether the window is dark just now.
func IsDark() bool { return Color(theme.ColorNameBackground).G < 0x80 }

// Color returns a colour of the theme in use.
func Color(name fyne.ThemeColorName) color.NRGBA {
	switch ink := theme.Color(name).(type) {
	case color.NRGBA:
		return ink
	case color.RGBA64:
		return color.NRGBA{R: uint8(ink.R >> 8), G: uint8(ink.G >> 8), B: uint8(ink.B >> 8), A: uint8(ink.A >> 8)}
	default:
		return color.NRGBAModel.Convert(ink).(color.NRGBA)
	}
}
