package figure

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
)

const pdfFamily = "LiberationSans"

// pdfDevice leaves fonts and the file's structure to fpdf. It writes paths
// itself, since fpdf formats each point through fmt, which is slow for a trace.
type pdfDevice struct {
	file   *fpdf.Fpdf
	height float64
	loaded map[*face]bool
	buffer []byte
}

func newPDF(figure Figure) *pdfDevice {
	file := fpdf.NewCustom(&fpdf.InitType{UnitStr: "mm", Size: fpdf.SizeType{Wd: figure.Size.W, Ht: figure.Size.H}})
	file.SetAutoPageBreak(false, 0)
	file.SetCatalogSort(true)
	file.SetTitle(regular().printable(plainText(figure.Title)), true)
	file.SetCreator("ECG Desk", false)
	if figure.Made.IsZero() {
		figure.Made = time.Unix(0, 0).UTC()
	}
	file.SetCreationDate(figure.Made)
	file.SetModificationDate(figure.Made)
	return &pdfDevice{file: file, height: figure.Size.H, loaded: map[*face]bool{}}
}

func (d *pdfDevice) startPage(int) { d.file.AddPage() }

func (d *pdfDevice) stroke(path Path, ink color.NRGBA, width float64) {
	d.paint(path, ink, fmt.Sprintf("RG %.3f w 1 j 0 J", width/mmPerPoint), "S")
}

func (d *pdfDevice) fill(path Path, ink color.NRGBA) { d.paint(path, ink, "rg", "f") }

func (d *pdfDevice) paint(path Path, ink color.NRGBA, setup, operator string) {
	out := fmt.Appendf(d.buffer[:0], "q %.3f %.3f %.3f %s\n", float64(ink.R)/255, float64(ink.G)/255, float64(ink.B)/255, setup)
	for _, line := range path {
		verb := " m\n"
		for _, point := range line {
			out = append(appendHundredths(out, point.X/mmPerPoint), ' ')
			out = append(appendHundredths(out, (d.height-point.Y)/mmPerPoint), verb...)
			verb = " l\n"
		}
		if line[0] == line[len(line)-1] {
			out = append(out, "h\n"...)
		}
	}
	out = append(out, operator+" Q"...)
	d.buffer = out
	if ink.A < 0xff {
		d.file.SetAlpha(float64(ink.A)/255, "Normal")
		defer d.file.SetAlpha(1, "Normal")
	}
	d.file.RawWriteBuf(bytes.NewReader(d.buffer))
}

func appendHundredths(out []byte, value float64) []byte {
	hundredths := int64(math.Round(100 * value))
	if hundredths < 0 {
		out, hundredths = append(out, '-'), -hundredths
	}
	return append(strconv.AppendInt(out, hundredths/100, 10), '.', '0'+byte(hundredths/10%10), '0'+byte(hundredths%10))
}

func (d *pdfDevice) text(at Point, text string, font Font, angle float64) {
	face := font.face()
	if !d.loaded[face] {
		// fpdf pads the tables that it reads in place.
		d.file.AddUTF8FontFromBytes(pdfFamily, face.style, slices.Clone(face.file))
		d.loaded[face] = true
	}
	d.file.SetFont(pdfFamily, face.style, font.Size)
	d.file.SetTextColor(int(font.Color.R), int(font.Color.G), int(font.Color.B))
	if angle != 0 {
		d.file.TransformBegin()
		d.file.TransformRotate(angle*180/math.Pi, at.X, at.Y)
		defer d.file.TransformEnd()
	}
	d.file.Text(at.X, at.Y, face.printable(text))
}

func (f *face) printable(text string) string {
	return strings.Map(func(letter rune) rune { return f.glyph(letter).letter }, text)
}

func (d *pdfDevice) finish(w io.Writer) error { return d.file.Output(w) }
