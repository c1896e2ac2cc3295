package trace

import (
	"fmt"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/paper"
)

// rulerLength is the bar that the user measures, in layout units.
const rulerLength = 400

func (v *view) askRuler() {
	entry := kit.NewEntry("", "Its length in mm, such as "+paper.Significant(rulerLength/v.millimetre))
	v.host.ShowDialog(host.Dialog{
		Title: "Calibrate the screen",
		Content: container.NewVBox(
			kit.NewParagraph("Hold a ruler to this bar, and type its length in millimetres. The paper's small boxes will then be 1 mm on this screen. Printed strips are always true to scale."),
			container.NewCenter(kit.Sized(rulerLength, 14, kit.NewFill(theme.ColorNamePrimary))), entry,
		),
		Size: fyne.NewSize(rulerLength+100, 0), Focus: entry, Confirm: "Calibrate",
		Others: []host.Button{{Label: "Use the standard size", Run: func() { v.setMillimetre(0) }}},
		OnConfirm: func() error {
			length, ok := kit.ParseNumber(strings.TrimSuffix(strings.TrimSpace(entry.Text), "mm"))
			if size := rulerLength / length; ok && size >= look.LeastMillimetre && size <= look.MostMillimetre {
				v.setMillimetre(size)
				return nil
			}
			return fmt.Errorf("type the bar's length in millimetres, between %.0f and %.0f",
				math.Ceil(float64(rulerLength)/look.MostMillimetre), math.Floor(rulerLength/look.LeastMillimetre))
		},
	})
}

func (v *view) setMillimetre(size float64) {
	v.host.Settings().SetFloat(look.MillimetreKey, size)
	v.update(host.ThemeChanged)
}
