package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"ecgdesk/app/internal/longrecord"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
	"ecgdesk/signal/signaltest"
)

func dayOf208(tb testing.TB) string {
	tb.Helper()
	path, err := longrecord.Write(strings.TrimSuffix(signaltest.Data(tb, "mitdb/208.hea"), ".hea"), tb.TempDir(), "day", longrecord.CopiesADay)
	if err != nil {
		tb.Fatal(err)
	}
	return path
}

// timeLaunches reports the mean time from starting the process to a moment.
func timeLaunches(b *testing.B, path string, moment func(state) time.Time) {
	var total time.Duration
	for b.Loop() {
		w := launch(b, path)
		total += moment(w.until("it shows", func(s state) bool { return !moment(s).IsZero() })).Sub(w.launched)
		w.kill()
	}
	b.ReportMetric(float64(total.Nanoseconds())/float64(b.N), "ns/op")
}

// BenchmarkFirstTraceOfADay has a target of 0.5 s.
func BenchmarkFirstTraceOfADay(b *testing.B) {
	path := dayOf208(b)
	startScreen(b)
	timeLaunches(b, path, func(s state) time.Time { return s.FirstTrace })
}

// BenchmarkReopenAReviewedDay runs up to its labels on screen. The target is 0.5 s.
func BenchmarkReopenAReviewedDay(b *testing.B) {
	path := dayOf208(b)
	startScreen(b)
	w := open(b, path)
	w.keys("ctrl+3")
	w.expect("0 reviewed")
	w.keys("r")
	w.expect("All edits saved")
	w.quit()
	timeLaunches(b, path, func(s state) time.Time { return s.FirstLabels })
}

// BenchmarkIdleWindow reports the share of one core that an idle window takes.
func BenchmarkIdleWindow(b *testing.B) {
	startScreen(b)
	w := open(b, "")
	time.Sleep(2 * time.Second) // for the last frame to be drawn
	start, used := time.Now(), processorTime(b, w.process.Process.Pid)
	for b.Loop() {
		time.Sleep(5 * time.Second)
	}
	b.ReportMetric(100*float64(processorTime(b, w.process.Process.Pid)-used)/float64(time.Since(start)), "%core")
}

func processorTime(b *testing.B, pid int) (total time.Duration) {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
	if len(threads) == 0 {
		b.Skip("this kernel does not report the threads' processor time")
	}
	for _, thread := range threads {
		text, _ := os.ReadFile(thread)
		running, _, _ := strings.Cut(string(text), " ")
		nanoseconds, _ := strconv.ParseInt(running, 10, 64)
		total += time.Duration(nanoseconds)
	}
	return total
}

// BenchmarkEditsOnADay times a key with all that the window does about it,
// but for the frame, on some 140,000 beats with a reference.
func BenchmarkEditsOnADay(b *testing.B) {
	w := uitest.New(b, parts...)
	w.Load(dayOf208(b))
	w.Choose("Compare with the labels as they are now")
	w.Keys("Right", "V")
	timeKeys := func(name string, before func(), keys ...string) {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				before()
				w.Press(keys[i%len(keys)])
				b.StopTimer()
				w.Settle()
				b.StartTimer()
			}
		})
	}
	timeKeys("one_beat", func() {}, "V", "S")
	many := review.Samples(w.Labels().Beats[:50_000])
	timeKeys("50000_beats", func() { w.Select(host.Several(many)) }, signal.V.String(), signal.N.String())
	w.Keys("Ctrl+3")
	timeKeys("next_template", func() {}, "Right", "Left")
}
