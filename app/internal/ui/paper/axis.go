package paper

import (
	"image"
	"math"
	"strconv"

	"ecgdesk/signal"
)

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

var tickSteps = [...]float64{
	0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, minute, 2 * minute, 5 * minute, 10 * minute, 15 * minute, 30 * minute,
	hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 5 * day, 10 * day,
}

// tickRoom is the least distance between ticks, in layout units.
const tickRoom = 78

func (s *Sheet) setClock(record *signal.Record, wanted bool) {
	s.clock, s.offset = wanted && record.HasClock, 0
	if s.clock {
		h, m, sec := record.Start.Clock()
		s.offset = float64(h*hour+m*minute+sec) + float64(record.Start.Nanosecond())/1e9
	}
}

func (s *Sheet) tickStep(time timeScale) float64 {
	for _, step := range tickSteps {
		if step*time.perSecond >= tickRoom*s.Style.Scale {
			return step
		}
	}
	return tickRoom * s.Style.Scale / time.perSecond
}

// drawAxis draws ticks at round times, from left up to the record's end.
func (s *Sheet) drawAxis(band image.Rectangle, left int, time timeScale, duration float64) {
	s.Clip(band)
	s.Fill(band, s.Style.Band)
	s.Fill(image.Rect(0, band.Min.Y, band.Max.X, band.Min.Y+s.Px(0.5)), s.Style.Rule)
	step, last := s.tickStep(time), min(duration, time.timeAt(band.Max.X))
	namedDay := 0
	for tick := math.Ceil((time.timeAt(left)+s.offset)/step - 1e-9); tick*step-s.offset <= last; tick++ {
		x := time.xOfTime(tick*step - s.offset + 1e-9)
		s.Fill(image.Rect(x, band.Min.Y, x+s.Px(1), band.Min.Y+s.Px(4)), s.Style.Muted)
		var buffer [40]byte
		text := appendTime(buffer[:0], tick*step, step, s.clock)
		if days := int(math.Round(tick*step*10)) / 10 / day; s.clock && days != namedDay {
			text, namedDay = strconv.AppendInt(append(text, " day "...), int64(days+1), 10), days
		}
		if x+s.Small.Width(string(text))/2 < band.Max.X {
			s.CenteredText(s.Small, string(text), x, band.Min.Y+s.Px(16), s.Style.Muted)
		}
	}
}

// appendTime prints a time without allocating, as finely as the step between
// ticks needs: 1:30 or 2:01:30.5, and by the clock 09:15 or 09:15:02.
func appendTime(text []byte, seconds, step float64, clock bool) []byte {
	tenths := int64(math.Round(seconds * 10))
	whole := tenths / 10
	twoDigits := func(text []byte, n int64) []byte { return append(text, byte('0'+n/10), byte('0'+n%10)) }
	switch {
	case clock:
		if text = twoDigits(append(twoDigits(text, whole%day/hour), ':'), whole%hour/minute); step >= minute {
			return text
		}
	case whole >= hour:
		text = twoDigits(append(strconv.AppendInt(text, whole/hour, 10), ':'), whole%hour/minute)
	default:
		text = strconv.AppendInt(text, whole/minute, 10)
	}
	text = twoDigits(append(text, ':'), whole%minute)
	if step < 1 {
		text = append(text, '.', byte('0'+tenths%10))
	}
	return text
}
