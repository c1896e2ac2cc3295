package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/look"
)

// Empty covers a view that has nothing to show, and says why and what to do.
// Stack it over the view's content. It starts hidden.
type Empty struct {
	widget.BaseWidget
	why, advice *widget.Label
}

// NewEmpty returns a hidden cover.
func NewEmpty() *Empty {
	e := &Empty{why: NewParagraph(""), advice: NewParagraph("")}
	e.why.SizeName, e.why.TextStyle.Bold = theme.SizeNameSubHeadingText, true
	e.why.Alignment, e.advice.Alignment = fyne.TextAlignCenter, fyne.TextAlignCenter
	e.Hidden = true
	e.ExtendBaseWidget(e)
	return e
}

// Say shows the cover, or hides it if why is empty. Why is a heading, with no full stop.
func (e *Empty) Say(why, advice string) {
	SetParagraph(e.why, why)
	SetParagraph(e.advice, advice)
	SetVisible(e, why != "")
}

// SayNoRecord is what every view says until a record is open.
func (e *Empty) SayNoRecord() {
	e.Say("No record is open", "Choose Open, or drop a file on this window. The File menu also has a demo.")
}

// Clear hides the cover.
func (e *Empty) Clear() { e.Say("", "") }

// Why returns what the cover says, or nothing if it is hidden.
func (e *Empty) Why() string { return e.why.Text }

// Tapped keeps clicks from what lies beneath.
func (*Empty) Tapped(*fyne.PointEvent) {}

// CreateRenderer implements fyne.Widget.
func (e *Empty) CreateRenderer() fyne.WidgetRenderer {
	words := NewColumn(layout.NewSpacer(), e.why, e.advice, layout.NewSpacer())
	return widget.NewSimpleRenderer(container.NewStack(NewFill(look.Panel), container.New(layout.NewCustomPaddedLayout(0, 0, 40, 40), words)))
}

// NewParagraph returns text that wraps.
func NewParagraph(text string) *widget.Label {
	label := widget.NewLabel(text)
	label.Wrapping = fyne.TextWrapWord
	return label
}

// SetParagraph changes a label's text, and redraws it only if that differs.
func SetParagraph(label *widget.Label, text string) {
	if label.Text != text {
		label.SetText(text)
	}
}
