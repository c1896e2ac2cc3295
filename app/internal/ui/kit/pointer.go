package kit

import (
	"time"

	"fyne.io/fyne/v2"
)

// Clicks tells double clicks. Fyne's own way holds every single click back.
type Clicks struct {
	last  time.Time
	place fyne.Position
}

// Double notes a click, and reports whether it repeats the one before.
func (c *Clicks) Double(at fyne.Position) bool {
	const interval, reach = 400 * time.Millisecond, 4
	moved := at.Subtract(c.place)
	double := time.Since(c.last) < interval && max(moved.X, -moved.X, moved.Y, -moved.Y) <= reach
	if c.last, c.place = time.Now(), at; double {
		c.last = time.Time{}
	}
	return double
}

// Notches returns how far a wheel turned, upward, along either axis. It is
// capped, since Fyne multiplies a fast turn hugely.
func Notches(event *fyne.ScrollEvent) float64 {
	const notch, most = 25, 3
	return min(max(float64(event.Scrolled.DX+event.Scrolled.DY)/notch, -most), most)
}
