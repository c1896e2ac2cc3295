package templates

import (
	"fmt"
	"image"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/assist"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/app/internal/ui/surface"
	"ecgdesk/signal"
)

const (
	// superimposed is how many of a group's beats its card draws.
	superimposed = 24
	// mostPictures bounds the cache of drawn cards.
	mostPictures = 128
)

// plotter draws beats at one gain, so that their sizes can be compared.
type plotter struct {
	index  *assist.Index
	record *signal.Record
	// leads are at most two, each with the values that its part of a cell spans.
	leads  []int
	limits []raster.Range
}

// newPlotter sets the gain by the commonest shapes.
func newPlotter(index *assist.Index, record *signal.Record, groups []assist.Group) *plotter {
	const commonest, margin = 8, 0.1
	p := &plotter{index: index, record: record, leads: slices.Clone(index.Leads())}
	if first, ok := record.DefaultLead(); ok && slices.Contains(p.leads, first) {
		p.leads = slices.Insert(slices.DeleteFunc(p.leads, func(lead int) bool { return lead == first }), 0, first)
	}
	p.leads = p.leads[:min(len(p.leads), 2)]
	for _, lead := range p.leads {
		limits := raster.Range{Low: -0.2, High: 0.2}
		for i, group := range groups[:min(len(groups), commonest)] {
			if wave, err := index.Wave(typical(group), lead); err == nil && (i == 0 || group.Key.Shape != assist.OddShapes) {
				limits = limits.Union(raster.RangeOf(raster.Narrow(wave)))
			}
		}
		room := margin * (limits.High - limits.Low)
		p.limits = append(p.limits, raster.Range{Low: limits.Low - room, High: limits.High + room})
	}
	return p
}

// typical is the beat that stands for a group.
func typical(group assist.Group) int64 { return group.Samples[len(group.Samples)/2] }

// draw superimposes beats. What cannot be read is left out; the strip says why.
func (p *plotter) draw(c *raster.Canvas, area image.Rectangle, samples []int64, pen raster.Pen) {
	c.Clip(area)
	var total, above float32
	for _, limits := range p.limits {
		total += limits.High - limits.Low
	}
	for i, lead := range p.leads {
		part := area
		part.Min.Y = area.Min.Y + int(float32(area.Dy())*above/total)
		above += p.limits[i].High - p.limits[i].Low
		part.Max.Y = area.Min.Y + int(float32(area.Dy())*above/total)
		waves, _ := p.index.Waves(samples, lead, superimposed)
		for _, wave := range waves {
			c.Line(raster.Narrow(wave), raster.Fit(part, len(wave), p.limits[i]), pen)
		}
	}
}

// cards are the groups of like beats.
type cards struct {
	*plotter
	groups   []assist.Group
	beats    int
	pictures map[pictureKey]*raster.Canvas
}

// pictureKey tells what a card's drawing depends on.
type pictureKey struct {
	first, middle, last int64
	count               int
	size                image.Point
	ink                 color.NRGBA
}

func (*cards) cellSize() fyne.Size { return fyne.NewSize(164, 178) }

func (c *cards) drawCell(s *surface.Board, cell int, area image.Rectangle) {
	group := c.groups[cell]
	count, ink := len(group.Samples), s.Style.Classes[group.Class]
	s.Fill(image.Rect(area.Min.X, area.Min.Y, area.Max.X, area.Min.Y+s.Px(4)), ink)
	reviewed, baseline := group.Judged == count, area.Min.Y+s.Px(22)
	after := s.Label(paper.Beat{Code: group.Class.Code(), Class: group.Class, Confirmed: reviewed}, area.Min.X+s.Px(16), baseline)
	s.Text(s.Title, kit.Count(count, "beat"), max(after+s.Px(4), area.Min.X+s.Px(28)), baseline, s.Style.Text)
	share := fmt.Sprintf("%.1f%%", 100*float64(count)/float64(c.beats))
	s.RightText(share, area.Max.X-s.Px(7), baseline, s.Style.Muted)

	baseline = area.Max.Y - s.Px(7)
	s.Text(s.Small, remark(group), area.Min.X+s.Px(8), baseline, s.Style.Muted)
	if text := "Reviewed"; reviewed {
		s.Text(s.Title, text, area.Max.X-s.Px(7)-s.Title.Width(text), baseline, look.Color(theme.ColorNameSuccess))
	}
	plot := image.Rect(area.Min.X+s.Px(6), area.Min.Y+s.Px(28), area.Max.X-s.Px(6), area.Max.Y-s.Px(20))
	s.Paste(c.picture(group, plot.Size(), s.Style), plot.Min)
}

// remark says what sets a group apart, if anything.
func remark(group assist.Group) string {
	switch {
	case group.Counts[group.Class] < len(group.Samples):
		return "Mixed classes"
	case group.Key.Chosen != 0:
		return "Your group"
	case group.Key.Shape == assist.OddShapes:
		return "Odd shapes"
	}
	return fmt.Sprintf("Shape %d", group.Key.Shape+1)
}

func (c *cards) picture(group assist.Group, size image.Point, style paper.Style) *raster.Canvas {
	count, ink := len(group.Samples), style.Classes[group.Class]
	if group.Class == signal.N {
		ink = style.Trace
	}
	key := pictureKey{group.Samples[0], typical(group), group.Samples[count-1], count, size, ink}
	if c.pictures[key] == nil {
		if c.pictures == nil || len(c.pictures) >= mostPictures {
			c.pictures = map[pictureKey]*raster.Canvas{}
		}
		picture := new(raster.Canvas)
		picture.Resize(size.X, size.Y)
		picture.Fill(picture.Bounds(), style.Band)
		// The more beats there are, the fainter each, so that where they agree stands out.
		opacity := uint8(max(70, 255/min(count, superimposed)))
		c.draw(picture, picture.Bounds(), group.Samples, raster.Pen{Ink: raster.Faded(ink, opacity), Width: 1.1 * style.Scale})
		c.pictures[key] = picture
	}
	return c.pictures[key]
}

// holding returns the card that holds a beat, or -1.
func (c *cards) holding(sample int64) int {
	return slices.IndexFunc(c.groups, func(group assist.Group) bool {
		_, found := slices.BinarySearch(group.Samples, sample)
		return found
	})
}
