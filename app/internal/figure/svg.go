package figure

import (
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"image/color"
	"io"
	"math"
)

// svgDevice writes in points, as a PDF does, and states the size in millimetres.
type svgDevice struct {
	figure  Figure
	top     float64
	body    []byte
	letters map[*face]map[rune]bool
}

func newSVG(figure Figure) *svgDevice {
	return &svgDevice{figure: figure, letters: map[*face]map[rune]bool{}}
}

func (d *svgDevice) startPage(index int) { d.top = float64(index) * d.figure.Size.H }

func (d *svgDevice) stroke(path Path, ink color.NRGBA, width float64) {
	d.path(path, fmt.Sprintf(`fill="none" %s stroke-width="%.3f"`, svgPaint("stroke", ink), width/mmPerPoint))
}

func (d *svgDevice) fill(path Path, ink color.NRGBA) { d.path(path, svgPaint("fill", ink)) }

func (d *svgDevice) path(path Path, attributes string) {
	d.body = append(d.body, "<path "+attributes+` d="`...)
	for _, line := range path {
		verb := byte('M')
		for _, point := range line {
			d.body = appendHundredths(append(d.body, verb), point.X/mmPerPoint)
			d.body = appendHundredths(append(d.body, ','), (d.top+point.Y)/mmPerPoint)
			verb = ' '
		}
		if line[0] == line[len(line)-1] {
			d.body = append(d.body, 'Z')
		}
	}
	d.body = append(d.body, "\"/>\n"...)
}

func svgPaint(property string, ink color.NRGBA) string {
	paint := fmt.Sprintf(`%s="#%02x%02x%02x"`, property, ink.R, ink.G, ink.B)
	if ink.A < 0xff {
		paint += fmt.Sprintf(` %s-opacity="%.3f"`, property, float64(ink.A)/255)
	}
	return paint
}

func (d *svgDevice) text(at Point, text string, font Font, angle float64) {
	face := font.face()
	if d.letters[face] == nil {
		d.letters[face] = map[rune]bool{}
	}
	for _, letter := range text {
		d.letters[face][letter] = true
	}
	x, y := at.X/mmPerPoint, (d.top+at.Y)/mmPerPoint
	attributes := svgPaint("fill", font.Color)
	if font.Bold {
		attributes += ` font-weight="bold"`
	}
	if angle != 0 {
		attributes += fmt.Sprintf(` transform="rotate(%.2f %.2f %.2f)"`, -angle*180/math.Pi, x, y)
	}
	d.body = fmt.Appendf(d.body, `<text x="%.2f" y="%.2f" font-size="%.4g" %s>%s</text>`+"\n", x, y, font.Size, attributes, html.EscapeString(text))
}

func (d *svgDevice) finish(w io.Writer) error {
	width, height := d.figure.Size.W, d.top+d.figure.Size.H
	head := fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%.7gmm" height="%.7gmm" viewBox="0 0 %.3f %.3f" xml:space="preserve" font-family="'Liberation Sans',Arial,Helvetica,sans-serif" stroke-linejoin="round">
<title>%s</title>
<style>text{font-kerning:none}
`, width, height, width/mmPerPoint, height/mmPerPoint, html.EscapeString(plainText(d.figure.Title)))
	for i, face := range []*face{regular(), bold()} {
		if letters := d.letters[face]; letters != nil {
			head = fmt.Appendf(head, "@font-face{font-family:'Liberation Sans';font-weight:%s;src:url(data:font/ttf;base64,%s)}\n",
				[]string{"normal", "bold"}[i], base64.StdEncoding.EncodeToString(face.subset(letters)))
		}
	}
	head = append(head, "</style>\n"+`<rect width="100%" height="100%" fill="#ffffff"/>`+"\n"...)
	_, headErr := w.Write(head)
	_, bodyErr := w.Write(append(d.body, "</svg>\n"...))
	return errors.Join(headErr, bodyErr)
}
