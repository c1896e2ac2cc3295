package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Choice is a row of radio buttons, of which one is chosen. It is made of
// [Button]s, since those of Fyne's own swallow Enter and Escape.
type Choice struct {
	widget.BaseWidget
	Options   []string
	Selected  string
	OnChanged func(option string)

	buttons []*radio
}

// radio leaves Enter to the dialog. The space bar chooses it.
type radio struct{ Button }

func (r *radio) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeySpace {
		r.Tapped(nil)
	} else {
		passKey(r, event)
	}
}

func (r *radio) TypedRune(typed rune) { passRune(r, typed) }

// NewChoice returns a choice among options.
func NewChoice(selected string, options ...string) *Choice {
	c := &Choice{Options: options, Selected: selected}
	for _, option := range options {
		button := &radio{}
		button.Text, button.Importance, button.OnTapped = option, widget.LowImportance, func() { c.SetSelected(option) }
		button.ExtendBaseWidget(button)
		c.buttons = append(c.buttons, button)
	}
	c.ExtendBaseWidget(c)
	return c
}

// SetSelected chooses an option as a click does.
func (c *Choice) SetSelected(option string) {
	if option == c.Selected {
		return
	}
	c.Selected = option
	if c.Refresh(); c.OnChanged != nil {
		c.OnChanged(option)
	}
}

// Refresh implements fyne.Widget.
func (c *Choice) Refresh() {
	c.setIcons()
	c.BaseWidget.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (c *Choice) CreateRenderer() fyne.WidgetRenderer {
	c.setIcons()
	row := container.NewHBox()
	for _, button := range c.buttons {
		row.Add(button)
	}
	return widget.NewSimpleRenderer(row)
}

func (c *Choice) setIcons() {
	for _, button := range c.buttons {
		if button.Icon = theme.RadioButtonIcon(); button.Text == c.Selected {
			button.Icon = theme.NewPrimaryThemedResource(theme.RadioButtonCheckedIcon())
		}
	}
}
