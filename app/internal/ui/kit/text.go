package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/look"
)

const textInset = 4

// Text is one tight line of text, for tables and captions. With OnTapped it
// lights up under the pointer and can be clicked.
type Text struct {
	widget.BaseWidget
	Text  string
	Color fyne.ThemeColorName // the foreground if empty
	// Fill, if set, lies behind the text.
	Fill     fyne.ThemeColorName
	SizeName fyne.ThemeSizeName // ordinary text if empty
	Bold     bool
	Align    fyne.TextAlign
	// Shrinks lets the text end in an ellipsis rather than widen its parent.
	Shrinks  bool
	OnTapped func()

	hovered bool
}

// NewText returns plain text.
func NewText(text string) *Text {
	t := &Text{Text: text}
	t.ExtendBaseWidget(t)
	return t
}

// NewCaption returns small, muted text.
func NewCaption(text string) *Text {
	t := NewText(text)
	t.Color, t.SizeName = look.Muted, theme.SizeNameCaptionText
	return t
}

// NewHeading returns the title of a section.
func NewHeading(text string) *Text {
	t := NewText(text)
	t.Bold = true
	return t
}

// NewLink returns text that does something, where a button would be too tall.
func NewLink(text string, tapped func()) *Text {
	t := NewHeading(text)
	t.Color, t.OnTapped = theme.ColorNamePrimary, tapped
	return t
}

// Set changes the text and its colour, and redraws only if they differ.
func (t *Text) Set(text string, ink fyne.ThemeColorName) {
	if t.Text != text || t.Color != ink {
		t.Text, t.Color = text, ink
		t.Refresh()
	}
}

// SetChosen fills a link that is the chosen one of several.
func (t *Text) SetChosen(chosen bool) {
	if t.Fill = ""; chosen {
		t.Fill = theme.ColorNamePrimary
		t.Set(t.Text, theme.ColorNameForegroundOnPrimary)
	} else {
		t.Set(t.Text, theme.ColorNamePrimary)
	}
}

// SetText changes the text alone.
func (t *Text) SetText(text string) { t.Set(text, t.Color) }

// Tapped implements fyne.Tappable.
func (t *Text) Tapped(*fyne.PointEvent) {
	if t.OnTapped != nil {
		t.OnTapped()
	}
}

// Cursor implements desktop.Cursorable.
func (t *Text) Cursor() desktop.Cursor {
	if t.OnTapped != nil {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

// MouseIn implements desktop.Hoverable.
func (t *Text) MouseIn(*desktop.MouseEvent) { t.hover(t.OnTapped != nil) }

// MouseMoved implements desktop.Hoverable.
func (*Text) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (t *Text) MouseOut() { t.hover(false) }

func (t *Text) hover(on bool) {
	if t.hovered != on {
		t.hovered = on
		t.Refresh()
	}
}

// CreateRenderer implements fyne.Widget.
func (t *Text) CreateRenderer() fyne.WidgetRenderer {
	r := &textRenderer{owner: t, fill: &canvas.Rectangle{CornerRadius: 3}, text: &canvas.Text{}}
	r.Refresh()
	return r
}

type textRenderer struct {
	owner *Text
	fill  *canvas.Rectangle
	text  *canvas.Text
}

func (r *textRenderer) measure(text string) fyne.Size {
	return fyne.MeasureText(text, r.text.TextSize, r.text.TextStyle).AddWidthHeight(2*textInset, 2)
}

func (r *textRenderer) MinSize() fyne.Size {
	if r.owner.Shrinks || r.owner.Text == "" {
		return r.measure("…")
	}
	return r.measure(r.owner.Text)
}

func (r *textRenderer) Layout(size fyne.Size) {
	r.fill.Resize(size)
	r.text.Move(fyne.NewPos(textInset, 0))
	r.text.Resize(size.SubtractWidthHeight(2*textInset, 0))
	if text := r.fitting(size.Width); text != r.text.Text {
		r.text.Text = text
		r.text.Refresh()
	}
}

func (r *textRenderer) fitting(width float32) string {
	text := r.owner.Text
	if !r.owner.Shrinks {
		return text
	}
	for runes := []rune(text); len(runes) > 0 && r.measure(text).Width > width; {
		share := min(max(width, 0)/r.measure(text).Width, 1)
		runes = runes[:min(len(runes)-1, int(share*float32(len(runes))))]
		text = string(runes) + "…"
	}
	return text
}

func (r *textRenderer) Refresh() {
	t := r.owner
	r.text.Color, r.text.TextSize = theme.Color(theme.ColorNameForeground), theme.TextSize()
	if t.Color != "" {
		r.text.Color = theme.Color(t.Color)
	}
	if t.SizeName != "" {
		r.text.TextSize = theme.Size(t.SizeName)
	}
	r.text.TextStyle.Bold, r.text.Alignment = t.Bold, t.Align
	r.fill.FillColor, r.fill.Hidden = color.Transparent, !t.hovered && t.Fill == ""
	switch {
	case t.hovered && t.Fill == "":
		r.fill.FillColor = theme.Color(theme.ColorNameHover)
	case t.Fill != "":
		r.fill.FillColor = theme.Color(t.Fill)
	}
	r.Layout(t.Size())
	r.fill.Refresh()
	r.text.Refresh()
}

func (r *textRenderer) Objects() []fyne.CanvasObject { return []fyne.CanvasObject{r.fill, r.text} }

func (*textRenderer) Destroy() {}
