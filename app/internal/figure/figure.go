// Package figure draws pages in millimetres and writes them as PDF, SVG or PNG.
//
// A page draws itself on a [Sheet], the same way for every format. Text is set
// in Liberation Sans, which is embedded and covers Latin, Greek and Cyrillic.
// gonum plots are drawn through the same sheet, because gonum's own PDF back
// end garbles text outside cp1252.
package figure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ecgdesk/signal/chunk"
)

// Format is a file format, named by its extension.
type Format string

// The formats. CSV holds a figure's numbers.
const (
	PDF Format = "pdf"
	SVG Format = "svg"
	PNG Format = "png"
	CSV Format = "csv"
)

// FormatOf returns the format that a path's extension names.
func FormatOf(path string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))); format {
	case PDF, SVG, PNG, CSV:
		return format, nil
	default:
		return "", fmt.Errorf("%s does not name a format; end it in .pdf, .svg or .png, or in .csv for the numbers", path)
	}
}

// The resolutions of a PNG, in dots an inch.
const (
	DefaultDPI = 300
	lowestDPI  = 10
	highestDPI = 2400
)

// MaxPages is the most pages that a figure may have.
const MaxPages = 500

// Page draws one page.
type Page func(*Sheet) error

// Figure is pages of one size. In SVG and PNG they lie one below another.
type Figure struct {
	Title string
	Size  Size
	Pages []Page
	// Numbers, unless nil, writes what the figure shows.
	Numbers func(*Table) error
	// Made goes into a PDF. Without it, equal figures give equal bytes.
	Made time.Time
}

// Options say how a figure is written.
type Options struct {
	Format Format
	// DPI is a PNG's resolution, or 0 for [DefaultDPI].
	DPI float64
	// Mono asks for black and white.
	Mono     bool
	Progress chunk.Progress
}

// Write writes the figure.
func (f Figure) Write(ctx context.Context, w io.Writer, options Options) error {
	if err := f.Check(options); err != nil {
		return err
	}
	var out device
	switch options.Format {
	case CSV:
		return f.writeNumbers(ctx, w)
	case PDF:
		out = newPDF(f)
	case SVG:
		out = newSVG(f)
	default:
		out = newPNG(f, cmp.Or(options.DPI, DefaultDPI))
	}
	for i, page := range f.Pages {
		out.startPage(i)
		if err := errors.Join(ctx.Err(), page(&Sheet{Size: f.Size, Mono: options.Mono, device: out})); err != nil {
			return err
		}
		options.Progress.Report(float64(i+1) / float64(len(f.Pages)))
	}
	return out.finish(w)
}

// Image draws one page at a resolution, for a preview.
func (f Figure) Image(page int, dpi float64, mono bool) (*image.RGBA, error) {
	f.Pages = f.Pages[page : page+1]
	if err := cmp.Or(f.Size.Check(), f.checkPixels(dpi)); err != nil {
		return nil, err
	}
	out := newPNG(f, dpi)
	return out.image, f.Pages[0](&Sheet{Size: f.Size, Mono: mono, device: out})
}

// Pixels returns the size of the figure as a PNG.
func (f Figure) Pixels(dpi float64) (width, height float64) {
	scale := cmp.Or(dpi, DefaultDPI) / MMPerInch
	return max(1, math.Round(f.Size.W*scale)), max(1, math.Round(float64(len(f.Pages))*f.Size.H*scale))
}

// Check returns the error with which Write would refuse the options.
func (f Figure) Check(options Options) error {
	switch {
	case !slices.Contains([]Format{PDF, SVG, PNG, CSV}, options.Format):
		return fmt.Errorf("%q is not a format; choose pdf, svg, png or csv", options.Format)
	case options.Format == CSV && f.Numbers == nil:
		return errors.New("this figure has no numbers to write; choose PDF, SVG or PNG")
	case options.Format == CSV:
		return nil
	case len(f.Pages) == 0:
		return errors.New("the figure has nothing to show")
	case len(f.Pages) > MaxPages:
		return TooManyPages(len(f.Pages))
	case options.Format == PNG:
		return cmp.Or(f.Size.Check(), CheckDPI(cmp.Or(options.DPI, DefaultDPI)), f.checkPixels(options.DPI))
	default:
		return f.Size.Check()
	}
}

func (f Figure) checkPixels(dpi float64) error {
	if width, height := f.Pixels(dpi); !(width*height <= maxPixels) {
		return fmt.Errorf("the picture would be %.0f × %.0f pixels, and the limit is %.0f million; lower the resolution, or write a PDF", width, height, maxPixels/1e6)
	}
	return nil
}

// TooManyPages is the error for a figure of more than [MaxPages].
func TooManyPages(pages int) error {
	return fmt.Errorf("the figure would take %d pages, and the limit is %d; choose a shorter stretch", pages, MaxPages)
}

// CheckDPI refuses a resolution that makes no sense.
func CheckDPI(dpi float64) error {
	if !(dpi >= lowestDPI && dpi <= highestDPI) {
		return fmt.Errorf("the resolution must be from %d to %d dots an inch", lowestDPI, highestDPI)
	}
	return nil
}
