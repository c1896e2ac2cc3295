package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// NewMenuButton returns a button that drops a menu, built when it is pressed.
// Unlike a widget.Select it leaves the keys with the view.
func NewMenuButton(label string, items func() []*fyne.MenuItem) *Button {
	button := NewIconButton(label, theme.MenuDropDownIcon(), nil)
	button.IconPlacement = widget.ButtonIconTrailingText
	button.OnTapped = func() {
		canvas := fyne.CurrentApp().Driver().CanvasForObject(button)
		if menu := fyne.NewMenu("", items()...); canvas != nil && len(menu.Items) > 0 {
			widget.ShowPopUpMenuAtRelativePosition(menu, canvas, fyne.NewPos(0, button.Size().Height), button)
		}
	}
	return button
}

// SetLabel changes a button's text, and redraws it only if that differs.
func SetLabel(button *Button, label string) {
	if button.Text != label {
		button.SetText(label)
	}
}

// SetEnabled enables or disables a widget.
func SetEnabled(control fyne.Disableable, enabled bool) {
	switch {
	case enabled && control.Disabled():
		control.Enable()
	case !enabled && !control.Disabled():
		control.Disable()
	}
}

// SetVisible shows or hides an object, and reports whether that changed it.
func SetVisible(object fyne.CanvasObject, visible bool) bool {
	switch {
	case visible == object.Visible():
		return false
	case visible:
		object.Show()
	default:
		object.Hide()
	}
	return true
}

// Relayout arranges a container's objects anew without redrawing them, which
// its Refresh would.
func Relayout(c *fyne.Container) { c.Layout.Layout(c.Objects, c.Size()) }
