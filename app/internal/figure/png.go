package figure

import (
	"bytes"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"slices"

	"golang.org/x/image/vector"
)

// maxPixels takes 400 MB, and holds an A4 page at 1000 dots an inch.
const maxPixels = 100e6

type pngDevice struct {
	image      *image.RGBA
	rasterizer vector.Rasterizer
	// scale is pixels a millimetre, and top is where the page begins, in millimetres.
	scale, top, pageHeight float64
}

func newPNG(figure Figure, dpi float64) *pngDevice {
	width, height := figure.Pixels(dpi)
	picture := image.NewRGBA(image.Rect(0, 0, int(width), int(height)))
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	return &pngDevice{image: picture, scale: dpi / MMPerInch, pageHeight: figure.Size.H}
}

func (d *pngDevice) startPage(index int) { d.top = float64(index) * d.pageHeight }

// stroke fills a band along each piece and a disc at each sharp turn, all wound
// the same way, so that their overlaps stay filled.
func (d *pngDevice) stroke(path Path, ink color.NRGBA, width float64) {
	const straightEnough = 0.9
	radius := width / 2
	for _, line := range path {
		area := d.begin(Path{line}, radius)
		if area.Empty() {
			continue
		}
		var last Point
		for i, to := range line[1:] {
			from := line[i]
			length := math.Hypot(to.X-from.X, to.Y-from.Y)
			if length == 0 {
				continue
			}
			side := Point{(from.Y - to.Y) / length * radius, (to.X - from.X) / length * radius}
			d.polygon(area, Point{from.X - side.X, from.Y - side.Y}, Point{to.X - side.X, to.Y - side.Y},
				Point{to.X + side.X, to.Y + side.Y}, Point{from.X + side.X, from.Y + side.Y})
			if (i > 0 || from == line[len(line)-1]) && side.X*last.X+side.Y*last.Y < straightEnough*radius*radius {
				d.disc(area, from, radius)
			}
			last = side
		}
		d.paint(area, ink)
	}
}

func (d *pngDevice) disc(area image.Rectangle, centre Point, radius float64) {
	const h = math.Sqrt2 / 2
	corners := [...]Point{{1, 0}, {h, h}, {0, 1}, {-h, h}, {-1, 0}, {-h, -h}, {0, -1}, {h, -h}}
	for i, corner := range corners {
		corners[i] = Point{centre.X + radius*corner.X, centre.Y + radius*corner.Y}
	}
	d.polygon(area, corners[:]...)
}

func (d *pngDevice) fill(path Path, ink color.NRGBA) {
	area := d.begin(path, 0)
	if area.Empty() {
		return
	}
	for _, line := range path {
		d.polygon(area, line...)
	}
	d.paint(area, ink)
}

// begin readies the rasterizer for just the pixels that a path can touch.
func (d *pngDevice) begin(path Path, margin float64) image.Rectangle {
	low, high := Point{math.MaxInt16, math.MaxInt16}, Point{}
	for _, line := range path {
		for _, point := range line {
			low, high = Point{min(low.X, point.X), min(low.Y, point.Y)}, Point{max(high.X, point.X), max(high.Y, point.Y)}
		}
	}
	area := d.pixels(Rect{low.X, low.Y, high.X - low.X, high.Y - low.Y}.Inset(-margin)).Inset(-1).Intersect(d.image.Rect)
	d.rasterizer.Reset(area.Dx(), area.Dy())
	return area
}

func (d *pngDevice) pixels(area Rect) image.Rectangle {
	pixel := func(mm float64) int { return int(math.Round(mm * d.scale)) }
	return image.Rect(pixel(area.X), pixel(d.top+area.Y), pixel(area.Right()), pixel(d.top+area.Bottom()))
}

func (d *pngDevice) polygon(area image.Rectangle, corners ...Point) {
	for i, corner := range corners {
		x, y := float32(corner.X*d.scale-float64(area.Min.X)), float32((d.top+corner.Y)*d.scale-float64(area.Min.Y))
		if i == 0 {
			d.rasterizer.MoveTo(x, y)
		} else {
			d.rasterizer.LineTo(x, y)
		}
	}
	d.rasterizer.ClosePath()
}

func (d *pngDevice) paint(area image.Rectangle, ink color.NRGBA) {
	d.rasterizer.Draw(d.image, area, image.NewUniform(ink), image.Point{})
}

func (d *pngDevice) text(at Point, text string, font Font, angle float64) {
	sin, cos := math.Sincos(angle)
	em, along := font.Size*mmPerPoint, 0.0
	var path Path
	for _, letter := range text {
		glyph := font.face().glyph(letter)
		for _, contour := range glyph.outline {
			line := make([]Point, len(contour))
			for i, point := range contour {
				x, y := em*(along+point.X), em*point.Y
				line[i] = Point{at.X + x*cos + y*sin, at.Y - x*sin + y*cos}
			}
			path = append(path, line)
		}
		along += glyph.advance
	}
	if len(path) > 0 {
		d.fill(path, font.Color)
	}
}

// finish adds the pHYs chunk, which image/png lacks, so that the picture prints to scale.
func (d *pngDevice) finish(w io.Writer) error {
	const afterHeader, inMetres = 33, 1
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, d.image); err != nil {
		return err
	}
	perMetre := bigEndian.AppendUint32(nil, uint32(math.Round(1000*d.scale)))
	content := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{inMetres})
	chunk := slices.Concat(bigEndian.AppendUint32(nil, uint32(len(content)-4)), content, bigEndian.AppendUint32(nil, crc32.ChecksumIEEE(content)))
	_, err := w.Write(slices.Insert(encoded.Bytes(), afterHeader, chunk...))
	return err
}
