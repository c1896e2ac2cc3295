package shell

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/signal"
	"ecgdesk/signal/wavelet"
)

const (
	speedKey   = "speed"
	gainKey    = "gain"
	elapsedKey = "elapsedTime"

	// beatReach is how far a beat may lie from a moment and still be meant, in seconds.
	beatReach = 0.15
	// slowestKept is the slowest speed that is remembered: the next record
	// should open on beats that can be read.
	slowestKept = 10
)

// place is where the user is in the record.
type place struct {
	viewport  paper.Viewport
	display   host.Display
	filtered  *signal.Record
	selection host.Selection
	tour      host.Tour
	stop      int
}

func (s *Shell) resetPlace() {
	const firstWidth = 250 // mm, until the Trace view has a size
	viewport := paper.Viewport{
		Speed: max(s.Settings().FloatWithFallback(speedKey, paper.StandardSpeed), slowestKept),
		Gain:  s.Settings().FloatWithFallback(gainKey, paper.StandardGain),
		Width: cmp.Or(s.viewport.Width, firstWidth),
	}.Bounded()
	s.place = place{viewport: viewport, selection: host.At(host.NoCursor), filtered: s.record}
	s.display.Clock = !s.Settings().Bool(elapsedKey)
	if s.record != nil {
		s.viewport.Duration, s.display.Leads = s.record.Seconds(), host.FirstLeads(s.record)
	}
}

// fitDuration lets a record that states no length last as long as its labels.
func (s *Shell) fitDuration() {
	if marks := s.Labels().Set.Marks; s.record.Length == 0 && len(marks) > 0 {
		s.viewport.Duration = s.record.SecondsAt(marks[len(marks)-1].Sample) + 1
	}
}

// keepPlace keeps the selection and the tour with their beats after an edit.
func (s *Shell) keepPlace(before *review.Labels) host.Change {
	labels, old := s.Labels(), s.selection
	if !labels.SameSource(before) {
		follow := func(sample int64) int64 {
			if _, wasBeat := host.At(sample).Beat(before); wasBeat {
				return labels.Counterpart(s.record, sample)
			}
			return sample
		}
		s.selection, s.tour = s.selection.Moved(follow), s.tour.Moved(follow)
	}
	if s.selection = s.selection.Among(labels); s.selection.Cursor == old.Cursor && slices.Equal(s.selection.Beats, old.Beats) {
		return 0
	}
	return host.SelectionChanged
}

// Viewport implements [host.Navigator].
func (s *Shell) Viewport() paper.Viewport { return s.viewport }

// SetViewport implements [host.Navigator].
func (s *Shell) SetViewport(viewport paper.Viewport) {
	if viewport == s.viewport {
		return
	}
	if viewport.Speed != s.viewport.Speed && viewport.Speed >= slowestKept {
		s.Settings().SetFloat(speedKey, viewport.Speed)
	}
	if viewport.Gain != s.viewport.Gain {
		s.Settings().SetFloat(gainKey, viewport.Gain)
	}
	s.viewport = viewport
	s.announce(host.ViewportChanged)
}

// Display implements [host.Navigator].
func (s *Shell) Display() host.Display { return s.display }

// SetDisplay implements [host.Navigator].
func (s *Shell) SetDisplay(display host.Display) {
	if s.record == nil {
		return
	}
	if display.Denoised != s.display.Denoised || !reflect.DeepEqual(display.Filters, s.display.Filters) {
		s.filtered = s.record
		if display.Denoised {
			s.filtered = wavelet.Denoised(s.filtered)
		}
		if display.Filters.Active() {
			s.filtered = display.Filters.Apply(s.filtered)
		}
	}
	s.Settings().SetBool(elapsedKey, !display.Clock)
	s.display = display
	s.announce(host.DisplayChanged)
}

// Filtered implements [host.Navigator].
func (s *Shell) Filtered() *signal.Record { return s.filtered }

// Selection implements [host.Navigator].
func (s *Shell) Selection() host.Selection { return s.selection }

// Select implements [host.Navigator].
func (s *Shell) Select(selection host.Selection) {
	s.selection = selection
	s.ReleaseFocus()
	s.announce(host.SelectionChanged)
}

// GoTo implements [host.Navigator].
func (s *Shell) GoTo(span signal.Span) {
	if s.record == nil {
		return
	}
	s.ShowView(host.Trace)
	from, to := s.record.SecondsAt(span.Start), s.record.SecondsAt(span.End)
	cursor, labels := span.Start, s.Labels()
	if i, ok := labels.Nearest(cursor); ok && math.Abs(s.record.SecondsAt(labels.Beats[i].Sample)-from) <= beatReach {
		cursor = labels.Beats[i].Sample
	}
	s.Select(host.At(s.viewport.Within(cursor, s.record.Rate)))
	viewport := s.viewport
	if viewport.Speed < slowestKept {
		viewport = viewport.WithSpeed(paper.StandardSpeed, from)
	}
	s.SetViewport(viewport.Showing(from, to))
}

// Visit implements [host.Navigator].
func (s *Shell) Visit(tour host.Tour, stop int) {
	if tour.Title != "" && len(tour.Stops) == 0 {
		s.Say(tour.Title + ": there are none.")
		return
	}
	s.tour, s.stop = tour, min(max(stop, 0), max(len(tour.Stops)-1, 0))
	if len(tour.Stops) == 0 {
		s.announce(host.SelectionChanged)
		return
	}
	s.GoTo(tour.Stops[s.stop])
}

// Tour implements [host.Navigator].
func (s *Shell) Tour() (host.Tour, int) { return s.tour, s.stop }
