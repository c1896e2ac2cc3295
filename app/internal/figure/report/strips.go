package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/strip"
	"ecgdesk/app/internal/holter"
	"ecgdesk/signal"
)

const (
	mostLeads = 3
	// leadIn is the seconds shown before an event that is too long to show whole.
	leadIn = 2.0
	// longestKept is the most seconds of one kept strip.
	longestKept = 600
)

// paperHeights are the most millimetres that a strip of so many leads takes.
var paperHeights = [mostLeads + 1]float64{1: 45, 2: 65, 3: 90}

// chooseLeads puts the default lead first. Of twelve it takes II, V1 and V5.
func chooseLeads(record *signal.Record) []int {
	if standard := strip.StandardLeads(record); standard != nil {
		const ii, v1, v5 = 1, 6, 10
		return []int{standard[ii], standard[v1], standard[v5]}
	}
	leads := strip.DefaultLeads(record)
	if first, found := record.DefaultLead(); found {
		leads = slices.Insert(slices.DeleteFunc(leads, func(lead int) bool { return lead == first }), 0, first)
	}
	return leads[:min(len(leads), mostLeads)]
}

// exhibit is a stretch to show, on at most so many lines; 0 is as many as it takes.
type exhibit struct {
	title, detail string
	span          signal.Span
	lines         int
	urgent        bool
}

// stripsShown returns how many events of a kind get a strip.
func stripsShown(kind holter.Kind) int {
	switch kind {
	case holter.PossibleVF, holter.NoBeats, holter.Diary:
		return 30
	case holter.VT, holter.Pause:
		return 2
	default:
		return 1
	}
}

// exhibits leaves all but the longest stretches without beats for later, since a noisy day has many.
func (l *layout) exhibits() (exhibits, later []exhibit) {
	const longestSilences = 2
	for kind := range holter.KindCount {
		if kind == holter.AF {
			exhibits = append(exhibits, l.extremes()...)
		}
		shown := l.exhibitsOf(kind)
		if kind == holter.NoBeats && len(shown) > longestSilences {
			shown, later = shown[:longestSilences], shown[longestSilences:]
		}
		exhibits = append(exhibits, shown...)
	}
	return exhibits, later
}

// extremes leaves out the longest interval if that is a pause, which has its own strip.
func (l *layout) extremes() []exhibit {
	if math.IsNaN(l.Whole.Mean) {
		return nil
	}
	exhibits := []exhibit{
		{title: "Lowest heart rate", detail: holter.Number(l.Whole.Lowest.Rate) + "/min", span: l.Whole.Lowest.Span, lines: 1},
		{title: "Highest heart rate", detail: holter.Number(l.Whole.Highest.Rate) + "/min", span: l.Whole.Highest.Span, lines: 1},
	}
	if len(l.Of(holter.Pause)) == 0 {
		exhibits = append(exhibits, exhibit{title: "Longest RR interval", detail: l.Interval(l.LongestRR), span: l.LongestRR, lines: 1})
	}
	return exhibits
}

// exhibitsOf returns the worst events of a kind, and the fastest of a tachycardia.
func (l *layout) exhibitsOf(kind holter.Kind) (exhibits []exhibit) {
	events, fastest := l.Of(kind), l.Fastest(kind)
	for i, event := range events {
		if i >= stripsShown(kind) && i != fastest {
			continue
		}
		each := exhibit{kind.String(), l.Describe(event), event.Span, 1, kind.Urgent()}
		if i > 0 && i == fastest {
			each.title += " (the fastest of " + holter.Number(len(events)) + ")"
		} else if len(events) > 1 {
			each.title += fmt.Sprintf(" (%d of %s)", i+1, holter.Number(len(events)))
		}
		if i < 2 && kind <= holter.SVT {
			each.lines = 2
		}
		exhibits = append(exhibits, each)
	}
	return exhibits
}

func (l *layout) addStrips() error {
	first, later := l.exhibits()
	var kept []exhibit
	for _, each := range holter.KeptStrips(l.Labels) {
		if l.Seconds(each.Span) > longestKept {
			each.Caption += " (its first ten minutes)"
		}
		kept = append(kept, exhibit{title: cmp.Or(each.Caption, "Kept strip"), span: each.Span})
	}
	for _, section := range []struct {
		title    string
		exhibits []exhibit
	}{{"Strips", first}, {"Kept strips", kept}, {"More stretches without beats", later}} {
		for _, each := range section.exhibits {
			if err := l.addStrip(section.title, each); err != nil {
				return err
			}
			section.title = ""
		}
	}
	return nil
}

// framed centres an exhibit on its lines, or starts a little before one that is too long.
func (l *layout) framed(each exhibit) strip.Strip {
	shown := strip.Strip{Record: l.Shown, Filters: l.Filters, Leads: l.Leads, Marks: l.Labels.Set.Marks, Intervals: true, Highlight: each.span}
	start, length, line := l.Record.SecondsAt(each.span.Start), l.Seconds(each.span), strip.SecondsIn(l.width(), strip.DefaultSpeed)
	switch shown.Length = line; {
	case each.lines == 0 && length > line:
		shown.Length, shown.Highlight = min(length, longestKept), signal.Span{}
	case each.lines > 1 && length > line-1:
		shown.Length = float64(each.lines) * math.Floor(line)
	}
	if shown.From = start - (shown.Length-length)/2; length > shown.Length && each.lines > 0 {
		shown.From = start - leadIn
	} else if length > shown.Length {
		shown.From = start
	}
	shown.From = max(0, min(shown.From, l.Record.Seconds()-shown.Length))
	if each.span.Start == each.span.End {
		shown.Highlight.End += l.Record.SampleAt(0.1)
	}
	return shown
}

// fitted halves the gain of a strip that would otherwise lose its peaks off the paper.
func (l *layout) fitted(shown strip.Strip) (*strip.Lines, error) {
	// A line's labels and time axis lie around the paper, and lanes may overlap a little.
	const around, overlap = 9, 10
	within := figure.Size{W: l.width(), H: around + paperHeights[len(shown.Leads)]}
	unsqueezed, err := shown.Wrap(figure.Size{W: within.W})
	if err != nil {
		return nil, err
	}
	if unsqueezed.Height() > within.H+overlap {
		shown.Gain = strip.DefaultGain / 2
	}
	return shown.Wrap(within)
}

// addStrip begins with a heading unless that is empty.
func (l *layout) addStrip(heading string, each exhibit) error {
	const gap = 3
	lines, err := l.fitted(l.framed(each))
	if err != nil {
		return err
	}
	if lines.Gain < strip.DefaultGain {
		each.detail = joined(each.detail, "half gain")
	}
	font := strongFont
	if each.urgent {
		font.Color = figure.Alarm
	}
	scale := lines.Scale()
	caption := font.Wrap(joined(each.title, l.Time(each.span.Start), each.detail), l.width()-smallFont.Width(scale)-4)
	together := float64(len(caption))*font.Leading() + float64(min(lines.Count, 2))*lines.Height()
	if heading != "" {
		l.heading(heading, "A bar marks the event. RR intervals are in ms. Print at 100% to keep the scale.", together)
	}
	l.need(together)
	l.block(0, func(sheet *figure.Sheet, area figure.Rect) {
		sheet.Text(smallFont.Aligned(figure.Right), figure.Pt(area.Right(), area.Y+0.75*font.Leading()), scale)
	})
	l.lines(font, caption)
	for line := range lines.Count {
		l.fallible(lines.Height(), func(sheet *figure.Sheet, area figure.Rect) error {
			return lines.Draw(sheet, figure.Pt(area.X, area.Y), line)
		})
	}
	l.y += gap
	return nil
}
