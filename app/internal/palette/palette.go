// Package palette gives each beat class one colour for every view and figure.
// The hues follow Okabe and Ito's set, which survives colour blindness.
package palette

import (
	"image/color"

	"ecgdesk/signal"
)

var (
	onLight = [signal.ClassCount]color.NRGBA{
		signal.N: {0x4a, 0x55, 0x60, 0xff},
		signal.S: {0x00, 0x72, 0xb2, 0xff},
		signal.V: {0xd0, 0x4a, 0x00, 0xff},
		signal.F: {0xb0, 0x4f, 0x8e, 0xff},
		signal.Q: {0x00, 0x85, 0x60, 0xff},
	}
	onDark = [signal.ClassCount]color.NRGBA{
		signal.N: {0xb4, 0xbe, 0xc8, 0xff},
		signal.S: {0x56, 0xb4, 0xe9, 0xff},
		signal.V: {0xff, 0x8c, 0x3a, 0xff},
		signal.F: {0xe0, 0x92, 0xc0, 0xff},
		signal.Q: {0x2e, 0xc9, 0x9b, 0xff},
	}
)

// Class returns the colour of a class on a light or a dark background.
func Class(class signal.Class, dark bool) color.NRGBA {
	if dark {
		return onDark[min(class, signal.Q)]
	}
	return onLight[min(class, signal.Q)]
}
