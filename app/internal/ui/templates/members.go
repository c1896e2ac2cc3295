package templates

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/assist"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/app/internal/ui/surface"
	"ecgdesk/app/internal/ui/wording"
)

// order is a way to sort a group's beats. Each puts first those most likely
// not to belong.
type order struct {
	title   string
	compare func(a, b assist.Member) int
}

var orders = []order{
	{"Least alike first", func(a, b assist.Member) int { return cmp.Compare(a.Likeness, b.Likeness) }},
	{"Most premature first", func(a, b assist.Member) int { return cmp.Compare(b.Prematurity, a.Prematurity) }},
	{"In order of time", func(assist.Member, assist.Member) int { return 0 }},
}

func (o order) sorted(list []assist.Member) []assist.Member {
	slices.SortFunc(list, func(a, b assist.Member) int { return cmp.Or(o.compare(a, b), cmp.Compare(a.Sample, b.Sample)) })
	return list
}

// members are the beats of an opened card. They stay in place when they are
// relabelled, so that the grid does not shift under the user's hand.
type members struct {
	*plotter
	host  host.Host
	group assist.Group
	list  []assist.Member
}

// follow finds the beats again in labels from another source.
func (m *members) follow(labels *review.Labels) {
	for i := range m.list {
		m.list[i].Sample = labels.Counterpart(m.record, m.list[i].Sample)
	}
	m.group.Samples = slices.Sorted(slices.Values(m.samples()))
}

func (*members) cellSize() fyne.Size { return fyne.NewSize(112, 124) }

func (m *members) drawCell(s *surface.Board, cell int, area image.Rectangle) {
	member, labels := m.list[cell], m.host.Labels()
	label, pen := paper.Beat{Absent: true}, raster.Pen{Ink: s.Style.Rule, Width: 1.2 * s.Style.Scale}
	if i, present := host.At(member.Sample).Beat(labels); present {
		label, pen.Ink = wording.Label(labels.Beats[i]), s.Style.Trace
	}
	baseline := area.Min.Y + s.Px(18)
	s.Label(label, area.Min.X+s.Px(13), baseline)
	s.RightText(m.host.Display().Time(m.record, member.Sample, 0), area.Max.X-s.Px(6), baseline-s.Px(1), s.Style.Muted)

	baseline = area.Max.Y - s.Px(6)
	if !math.IsNaN(float64(member.Likeness)) {
		s.Text(s.Small, fmt.Sprintf("r %.2f", member.Likeness), area.Min.X+s.Px(6), baseline, s.Style.Muted)
	}
	s.RightText(timing(float64(member.Prematurity)), area.Max.X-s.Px(6), baseline, s.Style.Muted)
	m.draw(&s.Canvas, image.Rect(area.Min.X+s.Px(4), area.Min.Y+s.Px(22), area.Max.X-s.Px(4), area.Max.Y-s.Px(17)), []int64{member.Sample}, pen)
}

func timing(prematurity float64) string {
	const onTime = 0.05
	switch {
	case prematurity >= onTime:
		return fmt.Sprintf("%.0f%% early", 100*prematurity)
	case prematurity <= -onTime:
		return fmt.Sprintf("%.0f%% late", min(-100*prematurity, 999))
	case math.IsNaN(prematurity):
		return ""
	}
	return "on time"
}

func (m *members) samples() []int64 {
	samples := make([]int64, len(m.list))
	for i, member := range m.list {
		samples[i] = member.Sample
	}
	return samples
}
