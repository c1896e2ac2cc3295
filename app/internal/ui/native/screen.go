package native

import (
	"errors"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// Connect reaches the display, or reports what Fyne would crash on.
func Connect() (err error) {
	defer func() {
		// GLFW's bindings only log that there is no display, and panic at the next call.
		if recover() != nil {
			err = errors.New("the display did not open; check DISPLAY, or use a command such as analyze")
		}
	}()
	if err := glfw.Init(); err != nil {
		return err
	}
	// Fyne uses neither buffer, yet would clear them in every frame.
	glfw.WindowHint(glfw.DepthBits, 0)
	glfw.WindowHint(glfw.StencilBits, 0)
	return nil
}

// ShowBlank shows a window with nothing in it. That loads OpenGL, the longest
// step of a launch, and needs no font.
func ShowBlank(window fyne.Window) error {
	drawn := false
	dot := canvas.NewRaster(func(int, int) image.Image {
		drawn = true
		return image.Transparent
	})
	dot.Resize(fyne.NewSquareSize(1))
	window.SetContent(container.NewWithoutLayout(dot))
	if window.Show(); !drawn {
		return errors.New("the window did not open, since it needs OpenGL 2.1; install a graphics driver, or use a command such as analyze")
	}
	return nil
}

// Room returns the largest free area of any screen, in a window's layout units.
// It is zero if there is no screen.
func Room(window fyne.Window) (room fyne.Size) {
	scale := window.Canvas().Scale()
	for _, monitor := range glfw.GetMonitors() {
		_, _, width, height := monitor.GetWorkarea()
		room = room.Max(fyne.NewSize(float32(width)/scale, float32(height)/scale))
	}
	return room
}
