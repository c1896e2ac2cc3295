// Package raster draws boxes, anti-aliased traces and text into one reused
// image. It knows nothing of Fyne, works in device pixels, and allocates
// nothing once its buffers have grown to the image's size.
package raster

import (
	"encoding/binary"
	"image"
	"image/color"
)

// Canvas is an opaque image and the scratch space to draw on it. The zero
// value is ready for [Canvas.Resize].
type Canvas struct {
	image   image.RGBA
	clip    image.Rectangle
	columns []interval
	stroked []interval
}

// Resize sets the size and lifts the clip. What the image shows is undefined.
func (c *Canvas) Resize(width, height int) {
	width, height = max(width, 1), max(height, 1)
	c.image = image.RGBA{Pix: sized(c.image.Pix, 4*width*height), Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
	c.clip = c.image.Rect
}

// Image returns the picture, which the next drawing overwrites.
func (c *Canvas) Image() *image.RGBA { return &c.image }

// Bounds returns the whole image's rectangle.
func (c *Canvas) Bounds() image.Rectangle { return c.image.Rect }

// Clip confines all later drawing to area.
func (c *Canvas) Clip(area image.Rectangle) { c.clip = area.Intersect(c.image.Rect) }

// Fill paints a rectangle, and blends it if the colour is translucent.
func (c *Canvas) Fill(area image.Rectangle, ink color.NRGBA) {
	area = area.Intersect(c.clip)
	if area.Empty() {
		return
	}
	packed := pack(ink)
	if ink.A < 0xff {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for row := c.row(area, y); len(row) >= 4; row = row[4:] {
				blend(row, packed, uint32(ink.A))
			}
		}
		return
	}
	for row := c.row(area, area.Min.Y); len(row) >= 4; row = row[4:] {
		binary.LittleEndian.PutUint32(row, packed)
	}
	for y := area.Min.Y + 1; y < area.Max.Y; y++ {
		copy(c.row(area, y), c.row(area, area.Min.Y))
	}
}

// Frame draws the border of a rectangle, inside it.
func (c *Canvas) Frame(area image.Rectangle, width int, ink color.NRGBA) {
	c.Fill(image.Rect(area.Min.X, area.Min.Y, area.Max.X, area.Min.Y+width), ink)
	c.Fill(image.Rect(area.Min.X, area.Max.Y-width, area.Max.X, area.Max.Y), ink)
	c.Fill(image.Rect(area.Min.X, area.Min.Y+width, area.Min.X+width, area.Max.Y-width), ink)
	c.Fill(image.Rect(area.Max.X-width, area.Min.Y+width, area.Max.X, area.Max.Y-width), ink)
}

// CopyRow makes row to a copy of row from, across the clip's width.
func (c *Canvas) CopyRow(to, from int) {
	if min(to, from) >= c.clip.Min.Y && max(to, from) < c.clip.Max.Y {
		copy(c.row(c.clip, to), c.row(c.clip, from))
	}
}

// Paste copies another canvas's picture with its corner at a point.
func (c *Canvas) Paste(other *Canvas, at image.Point) {
	area := other.Bounds().Add(at).Intersect(c.clip)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		copy(c.row(area, y), other.row(area.Sub(at), y-at.Y))
	}
}

func (c *Canvas) row(area image.Rectangle, y int) []byte {
	start := y * c.image.Stride
	return c.image.Pix[start+4*area.Min.X : start+4*area.Max.X]
}

// Faded returns the colour with another opacity.
func Faded(ink color.NRGBA, alpha uint8) color.NRGBA {
	ink.A = alpha
	return ink
}

// Mix returns the opaque colour that lies a share of the way from one to another.
func Mix(from, to color.NRGBA, share float64) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a)) + 0.5) }
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 0xff}
}

func pack(ink color.NRGBA) uint32 {
	return uint32(ink.R) | uint32(ink.G)<<8 | uint32(ink.B)<<16 | 0xff<<24
}

// blend mixes ink into a pixel, red and blue in one multiplication. Alpha runs
// from 0 to 256.
func blend(pixel []byte, ink, alpha uint32) {
	under := binary.LittleEndian.Uint32(pixel)
	redBlue := (ink&0xff00ff*alpha + under&0xff00ff*(256-alpha)) >> 8 & 0xff00ff
	green := (ink&0xff00*alpha + under&0xff00*(256-alpha)) >> 8 & 0xff00
	binary.LittleEndian.PutUint32(pixel, redBlue|green|0xff<<24)
}

func sized[T any](buffer []T, size int) []T {
	if cap(buffer) < size {
		return make([]T, size)
	}
	return buffer[:size]
}
