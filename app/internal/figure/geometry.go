package figure

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// MMPerInch turns a resolution into pixels a millimetre.
const MMPerInch = 25.4

const (
	mmPerPoint = MMPerInch / 72
	// A PDF page may be 200 inches long.
	shortestSide, longestSide = 10, 5000
)

// Point is in millimetres from the page's top left corner.
type Point struct{ X, Y float64 }

// Pt is short for a Point.
func Pt(x, y float64) Point { return Point{x, y} }

// Size is a width and a height in millimetres.
type Size struct{ W, H float64 }

// The paper sizes, upright.
var (
	A4     = Size{210, 297}
	Letter = Size{215.9, 279.4}
)

// Landscape returns the size on its side.
func (s Size) Landscape() Size { return Size{max(s.W, s.H), min(s.W, s.H)} }

// ParseSize reads a4, letter, a4-landscape, letter-landscape, a width and a
// height such as 180x60 or 7x2.5in, or a width alone, which leaves H at 0.
func ParseSize(text string) (Size, error) {
	plain := strings.NewReplacer(" ", "", "×", "x", ",", ".").Replace(strings.ToLower(text))
	named := map[string]Size{"a4": A4, "letter": Letter, "a4-landscape": A4.Landscape(), "letter-landscape": Letter.Landscape()}
	if size, known := named[plain]; known {
		return size, nil
	}
	unit := 1.0
	for suffix, length := range map[string]float64{"mm": 1, "cm": 10, "in": MMPerInch} {
		if strings.HasSuffix(plain, suffix) {
			plain, unit = strings.ReplaceAll(plain, suffix, ""), length
		}
	}
	var sides [2]float64
	for i, part := range strings.SplitN(plain, "x", 2) {
		number, err := strconv.ParseFloat(part, 64)
		if err != nil {
			return Size{}, fmt.Errorf("%q is not a size; write a4, letter, a4-landscape, 180x60 (millimetres), 7x3in, or a width alone", text)
		}
		sides[i] = number * unit
		if err := (Size{sides[i], sides[i]}).Check(); err != nil {
			return Size{}, err
		}
	}
	return Size{sides[0], sides[1]}, nil
}

// Check refuses a size that no page can have.
func (s Size) Check() error {
	if !(min(s.W, s.H) >= shortestSide && max(s.W, s.H) <= longestSide) {
		return fmt.Errorf("each side of a figure must be from %d to %d mm", shortestSide, longestSide)
	}
	return nil
}

// Rect is a part of a page: its top left corner, width and height.
type Rect struct{ X, Y, W, H float64 }

// Right returns the right edge.
func (r Rect) Right() float64 { return r.X + r.W }

// Bottom returns the bottom edge.
func (r Rect) Bottom() float64 { return r.Y + r.H }

// Inset returns the rectangle less a margin on every side.
func (r Rect) Inset(margin float64) Rect {
	return Rect{r.X + margin, r.Y + margin, r.W - 2*margin, r.H - 2*margin}
}

// Cell returns one cell, counted along the rows, of a grid with gaps between cells.
func (r Rect) Cell(index, columns, rows int, gap float64) Rect {
	w, h := (r.W+gap)/float64(columns), (r.H+gap)/float64(rows)
	return Rect{r.X + float64(index%columns)*w, r.Y + float64(index/columns)*h, w - gap, h - gap}
}

// Outline returns the rectangle as a closed line.
func (r Rect) Outline() []Point {
	return []Point{{r.X, r.Y}, {r.Right(), r.Y}, {r.Right(), r.Bottom()}, {r.X, r.Bottom()}, {r.X, r.Y}}
}

// Path is lines of straight pieces. A line that ends where it began is closed.
type Path [][]Point

func (p Point) finite() bool { return math.Abs(p.X)+math.Abs(p.Y) < 1e6 }

func (p Point) towards(q Point, share float64) Point {
	return Point{p.X + share*(q.X-p.X), p.Y + share*(q.Y-p.Y)}
}

// drawable splits the lines at points that are not finite, and drops lone points.
func (p Path) drawable() Path {
	lines := make(Path, 0, len(p))
	for _, line := range p {
		start := 0
		for i := 0; i <= len(line); i++ {
			if i < len(line) && line[i].finite() {
				continue
			}
			if i-start > 1 {
				lines = append(lines, line[start:i])
			}
			start = i + 1
		}
	}
	return lines
}

// dashed cuts the lines by a pattern of drawn and blank lengths.
func (p Path) dashed(pattern []float64) Path {
	const shortest = 0.05
	var dashes Path
	for _, line := range p {
		part, left, dash := 0, max(pattern[0], shortest), []Point{line[0]}
		for i, to := range line[1:] {
			from := line[i]
			length := math.Hypot(to.X-from.X, to.Y-from.Y)
			for ; length > left; left = max(pattern[part%len(pattern)], shortest) {
				from, length = from.towards(to, left/length), length-left
				if part%2 == 0 {
					dashes = append(dashes, append(dash, from))
				}
				part, dash = part+1, []Point{from}
			}
			left, dash = left-length, append(dash, to)
		}
		if part%2 == 0 {
			dashes = append(dashes, dash)
		}
	}
	return dashes
}

// appendCurve adds the Bézier curve from the line's end through the controls.
func appendCurve(line []Point, controls ...Point) []Point {
	const pieces = 8
	start := line[len(line)-1]
	for step := 1; step <= pieces; step++ {
		points := [4]Point{start}
		copy(points[1:], controls)
		for order := len(controls); order > 0; order-- {
			for i := range order {
				points[i] = points[i].towards(points[i+1], float64(step)/pieces)
			}
		}
		line = append(line, points[0])
	}
	return line
}
