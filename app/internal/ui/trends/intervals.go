package trends

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"

	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/signal"
)

const sweepHint = "Drag to select."

// intervalTicks returns round seconds along an axis of RR intervals.
func intervalTicks(end float64) (ticks []float64) {
	step := 0.5
	if end > 2.2 {
		step = 1
	}
	for tick := 0.0; tick <= end; tick += step {
		ticks = append(ticks, tick)
	}
	return ticks
}

func secondsText(seconds float64) string { return strconv.FormatFloat(seconds, 'g', 3, 64) + " s" }

// histogram counts the RR intervals on a logarithmic scale, where one early beat still shows.
type histogram struct {
	view *View
	*panel
	bins    holter.Histogram
	seconds axis
}

func newHistogram(v *View) *histogram {
	h := &histogram{view: v}
	h.panel = newPanel(v, "RR intervals", sweepHint, nil, h.draw)
	h.surface.Tall = true
	h.surface.OnSweep = func(area image.Rectangle) { v.selectBeats(h.beats(h.bin(area.Min.X), h.bin(area.Max.X))) }
	h.surface.OnTap = func(at image.Point) {
		if bin, found := h.filledNear(at.X); found {
			v.visitBeats("RR of "+h.name(bin), h.beats(bin, bin))
		}
	}
	h.follow(v, func(at image.Point) string {
		bin, found := h.filledNear(at.X)
		if !found {
			return ""
		}
		return h.name(bin) + ": " + kit.Number(total(h.bins.Counts[bin]))
	})
	return h
}

func total(counts [signal.ClassCount]int) int { return holter.Period{Counts: counts}.Beats() }

func (h *histogram) bin(x int) int { return h.bins.Bin(h.seconds.value(x)) }

func (h *histogram) edge(bin int) float64 { return h.bins.Start + float64(bin)*h.bins.Width }

func (h *histogram) name(bin int) string {
	if bin == len(h.bins.Counts)-1 {
		return fmt.Sprintf("%.0f ms or more", 1000*h.edge(bin))
	}
	return fmt.Sprintf("%.0f–%.0f ms", 1000*h.edge(bin), 1000*h.edge(bin+1))
}

// filledNear forgives a click that just misses a thin bar.
func (h *histogram) filledNear(x int) (int, bool) {
	for _, offset := range []int{0, -1, 1, -2, 2} {
		if bin := h.bin(x) + offset; bin >= 0 && bin < len(h.bins.Counts) && total(h.bins.Counts[bin]) > 0 {
			return bin, true
		}
	}
	return 0, false
}

func (h *histogram) beats(first, last int) []int64 {
	intervals := h.view.findings.RR
	return h.view.beatsWhere(func(beat int) bool {
		return !math.IsNaN(intervals[beat]) && h.bins.Bin(intervals[beat]) >= first && h.bins.Bin(intervals[beat]) <= last
	})
}

func (h *histogram) draw() {
	const floor = -0.35
	f := h.view.findings
	area := image.Rect(h.Px(36), h.Px(4), h.Bounds().Max.X-h.Px(8), h.Bounds().Max.Y-h.Px(19))
	h.bins, h.seconds = f.Histogram(), axis{0, f.IntervalLimit(), area.Min.X, area.Max.X}
	most := 10
	for _, counts := range h.bins.Counts {
		most = max(most, slices.Max(counts[:]))
	}
	height := axis{floor, math.Log10(float64(most)) + 0.25, area.Max.Y, area.Min.Y}
	for power, name := range []string{"1", "10", "100", "1k", "10k", "100k", "1M"}[:min(7, int(height.high)+1)] {
		h.acrossLine(area, height.pixel(float64(power)), name)
	}
	for _, tick := range intervalTicks(h.seconds.high) {
		h.downLine(area, h.seconds.pixel(tick), secondsText(tick))
	}
	chosen := make([]bool, len(h.bins.Counts))
	for beat, is := range h.view.selected() {
		if is && !math.IsNaN(f.RR[beat]) {
			chosen[h.bins.Bin(f.RR[beat])] = true
		}
	}
	for bin, counts := range h.bins.Counts {
		bar := image.Rect(h.seconds.pixel(h.edge(bin)), area.Min.Y, max(h.seconds.pixel(h.edge(bin+1)), h.seconds.pixel(h.edge(bin))+1), area.Max.Y)
		if chosen[bin] {
			h.Fill(bar, raster.Faded(h.Style.Accent, 60))
		}
		// The tallest bar goes first, so that every class shows.
		classes := signal.Classes()
		slices.SortStableFunc(classes[:], func(a, b signal.Class) int { return counts[b] - counts[a] })
		for _, class := range classes {
			if counts[class] > 0 {
				bar.Min.Y = height.pixel(math.Log10(float64(counts[class])))
				h.Fill(bar, h.classInk(class))
			}
		}
	}
	h.drawLegend(area, f.Whole.Counts)
}

// poincare places each beat by the intervals before and after it.
type poincare struct {
	view *View
	*panel
	before, after axis
}

func newPoincare(v *View) *poincare {
	p := &poincare{view: v}
	p.panel = newPanel(v, "Poincaré", sweepHint, nil, p.draw)
	p.surface.OnSweep = func(area image.Rectangle) { v.selectBeats(p.beats(area)) }
	p.surface.OnTap = func(at image.Point) {
		v.visitBeats("RR near "+p.name(at), p.beats(image.Rectangle{Min: at, Max: at}.Inset(-p.Px(4))))
	}
	p.follow(v, p.name)
	return p
}

func (p *poincare) name(at image.Point) string {
	return fmt.Sprintf("%.2f s, then %.2f s", max(0, p.before.value(at.X)), max(0, p.after.value(at.Y)))
}

func (p *poincare) place(pair [2]float64) image.Point {
	return image.Pt(p.before.pixel(pair[0]), p.after.pixel(pair[1]))
}

func (p *poincare) beats(area image.Rectangle) (samples []int64) {
	for beat, pair := range p.view.findings.Pairs {
		if p.place(pair).In(area) {
			samples = append(samples, p.view.findings.Beats[beat].Sample)
		}
	}
	return samples
}

func (p *poincare) draw() {
	f, end := p.view.findings, p.view.findings.IntervalLimit()
	side := max(1, min(p.Bounds().Dx()-p.Px(44), p.Bounds().Dy()-p.Px(25)))
	area := image.Rect(0, 0, side, side).Add(image.Pt(p.Px(36), p.Px(6)))
	p.before, p.after = axis{0, end, area.Min.X, area.Max.X}, axis{0, end, area.Max.Y, area.Min.Y}
	for _, tick := range intervalTicks(end) {
		p.acrossLine(area, p.after.pixel(tick), secondsText(tick))
		p.downLine(area, p.before.pixel(tick), secondsText(tick))
	}
	p.RightText("before the beat", area.Max.X, area.Max.Y-p.Px(4), p.Style.Muted)
	p.Text(p.Small, "after", area.Min.X+p.Px(3), area.Min.Y+p.Px(11), p.Style.Muted)
	// Each pixel is drawn once for each layer that it holds. The selection is the top layer.
	const selectedLayer = signal.ClassCount
	layers, selected := make([]uint8, (side+1)*(side+1)), p.view.selected()
	for beat, pair := range f.Pairs {
		at := p.place(pair).Sub(area.Min)
		if layers[at.Y*(side+1)+at.X] |= 1 << f.Beats[beat].Class; selected != nil && selected[beat] {
			layers[at.Y*(side+1)+at.X] |= 1 << selectedLayer
		}
	}
	for layer := range selectedLayer + 1 {
		ink, size := raster.Faded(p.Style.Text, 230), p.Px(2)
		if layer < selectedLayer {
			ink = raster.Faded(p.classInk(signal.Class(layer)), 200)
		}
		for i, held := range layers {
			if held&(1<<layer) != 0 {
				p.Fill(image.Rect(0, 0, size, size).Add(area.Min).Add(image.Pt(i%(side+1)-size/2, i/(side+1)-size/2)), ink)
			}
		}
	}
	p.drawLegend(area, f.Whole.Counts)
}
