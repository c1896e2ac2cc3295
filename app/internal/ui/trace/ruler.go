package trace

import (
	"errors"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/paper"
)

const (
	millimetreKey = "millimetre"
	// rulerLength is the bar that the user measures, in layout units.
	rulerLength = 400
	// No screen has millimetres smaller or larger than these, in layout units.
	leastMillimetre, mostMillimetre = 1.5, 12
)

func storedMillimetre(h host.Host) float64 {
	return min(max(h.Settings().FloatWithFallback(millimetreKey, look.Millimetre), leastMillimetre), mostMillimetre)
}

func (v *view) askRuler() {
	entry := kit.NewEntry("", "Its length in mm, such as "+paper.Significant(rulerLength/v.millimetre))
	v.host.ShowDialog(host.Dialog{
		Title: "Calibrate the screen",
		Content: container.NewVBox(
			kit.NewParagraph("Hold a ruler to this bar, and type its length in millimetres. The paper's small boxes will then be 1 mm on this screen. Printed strips are always true to scale."),
			container.NewCenter(kit.Sized(rulerLength, 14, kit.NewFill(theme.ColorNamePrimary))), entry,
		),
		Size: fyne.NewSize(rulerLength+100, 0), Focus: entry, Confirm: "Calibrate",
		Others: []host.Button{{Label: "Use the standard size", Run: func() { v.setMillimetre(look.Millimetre) }}},
		OnConfirm: func() error {
			typed := strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(entry.Text), "mm"))
			length, err := strconv.ParseFloat(strings.ReplaceAll(typed, ",", "."), 64)
			if size := rulerLength / length; err == nil && size >= leastMillimetre && size <= mostMillimetre {
				v.setMillimetre(size)
				return nil
			}
			return errors.New("type the bar's length in millimetres, between 34 and 266")
		},
	})
}

func (v *view) setMillimetre(size float64) {
	v.millimetre = size
	v.host.Settings().SetFloat(millimetreKey, size)
	v.sheet.fitViewport()
	v.update(host.ThemeChanged)
}
