package export

import (
	"context"
	"fmt"
	"image"
	"io"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal/chunk"
)

// The least size of the previewed page, in layout units, and how many pixels are drawn for each.
const (
	previewWidth, previewHeight = 280, 180
	oversampling                = 2
)

// maker builds a figure. It runs in the background.
type maker func(context.Context) (figure.Figure, error)

// once remembers the first figure that is made, so that turning a page does not build it again.
func (build maker) once() maker {
	var mu sync.Mutex
	var made *figure.Figure
	return func(ctx context.Context) (figure.Figure, error) {
		mu.Lock()
		defer mu.Unlock()
		if made != nil {
			return *made, nil
		}
		fresh, err := build(ctx)
		if err == nil {
			made = &fresh
		}
		return fresh, err
	}
}

// preview shows one page of a figure, drawn by the code that writes the file.
type preview struct {
	host       host.Host
	object     fyne.CanvasObject
	picture    *canvas.Image
	problem    *kit.Empty
	facts      *kit.Text
	back, next *kit.Button

	build   maker
	options figure.Options
	page    int
	// err is why there is no figure, as far as is known.
	err error
	// One page is drawn at a time. If the request changes meanwhile, it is stale.
	drawing, stale bool
}

func newPreview(h host.Host) *preview {
	p := &preview{host: h, problem: kit.NewEmpty(), facts: kit.NewCaption("")}
	p.picture = &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScaleSmooth}
	p.picture.SetMinSize(fyne.NewSize(previewWidth, previewHeight))
	p.back = kit.NewIconButton("", theme.NavigateBackIcon(), func() { p.turn(-1) })
	p.next = kit.NewIconButton("", theme.NavigateNextIcon(), func() { p.turn(1) })
	p.facts.Shrinks = true
	desk := container.NewStack(kit.NewFill(theme.ColorNameSeparator), container.NewPadded(p.picture), p.problem)
	p.object = container.NewBorder(nil, container.NewBorder(nil, nil, nil, container.NewHBox(p.back, p.next), p.facts), nil, nil, desk)
	return p
}

// show previews a figure, or says why the choices give none.
func (p *preview) show(build maker, options figure.Options, err error) {
	if p.build, p.options, p.err = build.once(), options, err; err != nil {
		p.build = func(context.Context) (figure.Figure, error) { return figure.Figure{}, err }
	}
	p.draw()
}

func (p *preview) turn(by int) {
	p.page = max(0, p.page+by)
	p.draw()
}

func (p *preview) draw() {
	if p.stale = p.drawing; p.drawing {
		return
	}
	var made figure.Figure
	var picture image.Image
	build, page, options, room := p.build, p.page, p.options, p.picture.Size().Max(fyne.NewSize(640, 480))
	p.drawing = true
	p.host.Go(host.Job{
		Work: func(ctx context.Context, _ chunk.Progress) (err error) {
			if made, err = build(ctx); err != nil {
				return err
			}
			if err := made.Check(options); err != nil {
				return err
			}
			page = min(page, len(made.Pages)-1)
			dpi := oversampling * figure.MMPerInch * min(float64(room.Width)/made.Size.W, float64(room.Height)/made.Size.H)
			picture, err = made.Image(page, dpi, options.Mono)
			return err
		},
		Done:   func() { p.finish(func() { p.present(made, page, picture) }) },
		Failed: func(err error) { p.finish(func() { p.refuse(err) }) },
	})
}

func (p *preview) finish(present func()) {
	if p.drawing = false; p.stale {
		p.draw()
		return
	}
	present()
}

func (p *preview) present(made figure.Figure, page int, picture image.Image) {
	p.page, p.picture.Image = page, picture
	p.picture.Refresh()
	p.problem.Clear()
	facts := fmt.Sprintf("Page %d of %d · %.0f × %.0f mm", page+1, len(made.Pages), made.Size.W, made.Size.H)
	if p.options.Format == figure.PNG {
		width, height := made.Pixels(p.options.DPI)
		facts += fmt.Sprintf(" · %.0f × %.0f pixels", width, height)
	}
	p.facts.SetText(facts)
	kit.SetEnabled(p.back, page > 0)
	kit.SetEnabled(p.next, page+1 < len(made.Pages))
}

func (p *preview) refuse(err error) {
	p.err = err
	p.problem.Say("This cannot be drawn", kit.Sentence(err.Error()))
	p.facts.SetText("")
	p.back.Disable()
	p.next.Disable()
}

// save asks where to write the previewed figure.
func (p *preview) save(title, name string) error {
	if p.err != nil {
		return p.err
	}
	build, options := p.build, p.options
	extension := "." + string(options.Format)
	p.host.SaveAs(host.Save{Title: title, Name: name + extension, Extensions: []string{extension}}, func(ctx context.Context, w io.Writer, _ string) error {
		made, err := build(ctx)
		if err != nil {
			return err
		}
		return made.Write(ctx, w, options)
	})
	return nil
}
