package look

import (
	"cmp"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/font/opentype"

	"ecgdesk/app/internal/settings"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/signal"
)

// Millimetre is the layout units to a millimetre of paper until the user holds
// a ruler to the screen. It is near the truth on a desktop screen, and whole,
// so that the grid is even.
const Millimetre = 4

// No screen has millimetres smaller or larger than these, in layout units.
const (
	LeastMillimetre = 1.5
	MostMillimetre  = 12
)

// MillimetreKey is the setting in which the ruler leaves the layout units to a
// millimetre. It is 0 on a screen that has not been calibrated.
const MillimetreKey = "millimetre"

// RuledMillimetre returns the layout units to a millimetre of paper.
func RuledMillimetre(remembered *settings.Store) float64 {
	return min(max(cmp.Or(remembered.FloatWithFallback(MillimetreKey, 0), Millimetre), LeastMillimetre), MostMillimetre)
}

var (
	regular = typeface(theme.DefaultTextFont)
	bold    = typeface(theme.DefaultTextBoldFont)
)

func typeface(resource func() fyne.Resource) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		parsed, err := opentype.Parse(resource().Content())
		if err != nil {
			panic("a built-in font is damaged: " + err.Error())
		}
		return parsed
	})
}

// Paper returns the colours and fonts for drawing into an image, by the theme
// in use. Scale is device pixels to a layout unit.
func Paper(scale float64) paper.Style {
	style := paper.Style{Regular: regular(), Bold: bold(), Scale: scale, Millimetre: Millimetre * scale}
	style.Colors = paper.Colors{
		Paper: Color(paperColor), MinorGrid: Color(minorGrid), MajorGrid: Color(majorGrid), Trace: Color(traceColor),
		Band: Color(Panel), Rule: Color(theme.ColorNameSeparator), Text: Color(theme.ColorNameForeground), Muted: Color(Muted),
		Accent: Color(theme.ColorNamePrimary), Alarm: Color(theme.ColorNameError),
	}
	for _, class := range signal.Classes() {
		style.Classes[class] = Color(ClassColor(class))
	}
	return style
}
