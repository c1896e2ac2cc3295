package export

import (
	"strings"

	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/ui/kit"
)

// The settings that are remembered.
const (
	formatKey = "export.format"
	dpiKey    = "export.dpi"
	monoKey   = "export.black-and-white"
)

const numbersChoice = "CSV of the numbers"

var formats = map[string]figure.Format{"PDF": figure.PDF, "SVG": figure.SVG, "PNG": figure.PNG, numbersChoice: figure.CSV}

// outputFields are the choices that every figure has.
type outputFields struct {
	form      *form
	size, dpi *kit.Entry
	format    *kit.Button
	mono      *kit.Check
}

func newOutputFields(f *form) *outputFields {
	settings := f.host.Settings()
	o := &outputFields{form: f, size: f.newEntry("", "to fit, or 180x60 mm")}
	presets := []string{"To fit", "85 mm", "180 mm", "A4", "A4-landscape", "Letter", "Letter-landscape"}
	f.add("Size", container.NewBorder(nil, nil, nil, menu("", presets, func(choice string) { o.size.Replace(strings.TrimPrefix(choice, presets[0])) }), o.size))
	o.format = f.choice("Format", settings.String(formatKey), "PDF", "SVG", "PNG", numbersChoice)
	o.dpi = f.entry("Resolution", numberText(settings.FloatWithFallback(dpiKey, figure.DefaultDPI)), "", "dpi")
	o.mono = f.check("Black and white", settings.Bool(monoKey))
	return o
}

func (o *outputFields) read() (size figure.Size, options figure.Options, err error) {
	options = figure.Options{Format: formats[o.format.Text], Mono: o.mono.Checked}
	o.form.show(o.dpi, options.Format == figure.PNG)
	if options.Format == figure.PNG {
		options.DPI, err = number("Resolution", o.dpi)
	}
	if err == nil && strings.TrimSpace(o.size.Text) != "" {
		size, err = figure.ParseSize(o.size.Text)
	}
	return size, options, err
}

func (o *outputFields) remember() {
	settings := o.form.host.Settings()
	settings.SetString(formatKey, o.format.Text)
	settings.SetBool(monoKey, o.mono.Checked)
	if dpi, err := number("", o.dpi); err == nil && figure.CheckDPI(dpi) == nil {
		settings.SetFloat(dpiKey, dpi)
	}
}
