package figure

import (
	"image"
	"image/color"
	"math"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// canvas is a [vg.Canvas] on a sheet.
type canvas struct {
	sheet *Sheet
	canvasState
	saved []canvasState
}

type canvasState struct {
	pen Pen
	// origin, right and up say where gonum's origin and its unit steps lie on the sheet.
	origin, right, up Point
}

func (c *canvas) place(at vg.Point) Point {
	x, y := float64(at.X), float64(at.Y)
	return Point{c.origin.X + x*c.right.X + y*c.up.X, c.origin.Y + x*c.right.Y + y*c.up.Y}
}

func (c *canvas) SetLineWidth(width vg.Length) { c.pen.Width = float64(width) * mmPerPoint }

func (c *canvas) SetLineDash(pattern []vg.Length, _ vg.Length) {
	c.pen.Dash = nil
	for _, length := range pattern {
		c.pen.Dash = append(c.pen.Dash, float64(length)*mmPerPoint)
	}
}

func (c *canvas) SetColor(ink color.Color) {
	if c.pen.Color = Black; ink != nil {
		c.pen.Color = color.NRGBAModel.Convert(ink).(color.NRGBA)
	}
}

func (c *canvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.right, c.up = Point{cos*c.right.X + sin*c.up.X, cos*c.right.Y + sin*c.up.Y}, Point{cos*c.up.X - sin*c.right.X, cos*c.up.Y - sin*c.right.Y}
}

func (c *canvas) Translate(by vg.Point) { c.origin = c.place(by) }

func (c *canvas) Scale(x, y float64) {
	c.right, c.up = Point{x * c.right.X, x * c.right.Y}, Point{y * c.up.X, y * c.up.Y}
}

func (c *canvas) Push() { c.saved = append(c.saved, c.canvasState) }

func (c *canvas) Pop() { c.canvasState, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }

func (c *canvas) Stroke(path vg.Path) { c.sheet.Stroke(c.pen, c.flatten(path)) }

func (c *canvas) Fill(path vg.Path) { c.sheet.Fill(c.pen.Color, c.flatten(path)) }

func (c *canvas) FillString(face font.Face, at vg.Point, text string) {
	style := Font{Size: face.Font.Size.Points(), Color: c.pen.Color, Bold: face.Font.Weight >= xfont.WeightSemiBold}
	c.sheet.turnedText(style, c.place(at), text, math.Atan2(-c.right.Y, c.right.X))
}

// DrawImage fills a rectangle for each pixel, which suits the small pictures of a colour bar.
func (c *canvas) DrawImage(area vg.Rectangle, picture image.Image) {
	low, high, pixels := c.place(area.Min), c.place(area.Max), picture.Bounds()
	whole := Rect{low.X, high.Y, high.X - low.X, low.Y - high.Y}
	for i := range pixels.Dx() * pixels.Dy() {
		ink := color.NRGBAModel.Convert(picture.At(pixels.Min.X+i%pixels.Dx(), pixels.Min.Y+i/pixels.Dx())).(color.NRGBA)
		c.sheet.FillRect(ink, whole.Cell(i, pixels.Dx(), pixels.Dy(), 0))
	}
}

func (c *canvas) flatten(path vg.Path) Path {
	var lines Path
	for _, part := range path {
		if part.Type == vg.MoveComp || lines == nil {
			lines = append(lines, nil)
		}
		line := &lines[len(lines)-1]
		switch {
		case part.Type == vg.ArcComp:
			*line = c.appendArc(*line, part)
		case part.Type == vg.CloseComp && len(*line) > 0:
			*line = append(*line, (*line)[0])
		case part.Type == vg.CurveComp && len(*line) > 0:
			var controls []Point
			for _, control := range part.Control {
				controls = append(controls, c.place(control))
			}
			*line = appendCurve(*line, append(controls, c.place(part.Pos))...)
		case part.Type != vg.CloseComp:
			*line = append(*line, c.place(part.Pos))
		}
	}
	return lines
}

// appendArc strays from the true arc by about 0.02 mm.
func (c *canvas) appendArc(line []Point, arc vg.PathComp) []Point {
	pieces := 1 + int(math.Abs(arc.Angle)*1.5*math.Sqrt(max(1, float64(arc.Radius))))
	for i := range pieces + 1 {
		sin, cos := math.Sincos(arc.Start + arc.Angle*float64(i)/float64(pieces))
		line = append(line, c.place(arc.Pos.Add(vg.Point{X: arc.Radius * vg.Length(cos), Y: arc.Radius * vg.Length(sin)})))
	}
	return line
}
