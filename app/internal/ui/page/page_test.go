package page

import (
	"image"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
	"ecgdesk/signal/filter"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/synth"
)

func show(t *testing.T, path string) (w *uitest.Window, v *View) {
	t.Helper()
	w = uitest.New(t, func(h host.Host) {
		h.AddView(host.View{Name: host.Trace, Build: func() fyne.CanvasObject { return kit.NewText("") }, Update: func(host.Change) {}})
		v = Add(h)
	})
	w.LoadLabelled(path)
	w.ShowView(host.Page)
	return w, v
}

func TestKeysTurnPagesAndThePageFollowsTheTrace(t *testing.T) {
	w, _ := show(t, signaltest.Data(t, "mitdb/207"))
	w.Expect("0:00 to 15:00")
	w.Photograph("page-207")
	w.Keys("Space")
	w.Expect("15:00 to 30:00")
	w.Keys("Space", "Space", "Space")
	w.Expect("30:00 to 30:06 · 100%")
	w.Keys("Home", "Down", "L")
	w.Expect("1:00 to 16:00", "V1")
	w.GoTo(host.Moment(w.Record().SampleAt(20 * 60)))
	w.ShowView(host.Page)
	w.Expect("15:00 to 30:00")
}

func TestEctopicBeatsAreColouredAndLeadToTheTrace(t *testing.T) {
	w, v := show(t, "")
	style := look.Paper(1)
	picture := v.sheet.draw(1366, 600, &v.scene, style)
	for _, beat := range w.Labels().Beats {
		if beat.Class != signal.V {
			continue
		}
		seconds := w.Record().SecondsAt(beat.Sample)
		row, x := v.sheet.row(int(seconds/lineSeconds)), v.sheet.x(math.Mod(seconds, lineSeconds))
		coloured := false
		for y := row.Min.Y; y < row.Max.Y; y++ {
			pixel := picture.RGBAAt(x, y)
			coloured = coloured || int(pixel.R)-int(pixel.B) > 80
		}
		if v.surface.OnTap(image.Pt(x+2, row.Min.Y+5)); !coloured || w.Selection().Cursor != beat.Sample {
			t.Errorf("the V at %.1f s: coloured %v, and a click leads to sample %d", seconds, coloured, w.Selection().Cursor)
		}
		return
	}
	t.Error("the demo has no V beat")
}

// A key repeats every 33 ms.
func BenchmarkPageTurn(b *testing.B) {
	test.NewTempApp(b).Settings().SetTheme(look.Theme(look.Light))
	record := synth.Generate(synth.Config{Seconds: 3600, Pattern: "NNVNNNS", Noise: 0.02, Wander: 0.1})
	labels := review.LabelsOfFile(record, "atr", signal.AnnotationSet{Marks: record.Marks})
	for name, filters := range map[string]filter.Settings{"unfiltered": {}, "filtered": {Baseline: filter.DefaultBaseline, Mains: 50, Muscle: filter.DefaultMuscle}} {
		b.Run(name, func(b *testing.B) {
			var page sheet
			shown, style := scene{record: filters.Apply(record), labels: labels, lines: 20, swing: 2.5}, look.Paper(1)
			for b.Loop() {
				shown.first = (shown.first + 20) % 60
				page.draw(1920, 940, &shown, style)
			}
		})
	}
}
