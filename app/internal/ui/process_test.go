package ui

import (
	"fmt"
	"image"
	"math"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/settings"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal/signaltest"
)

// eventually waits for something without a word to the window, which would wake it.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(lookEvery) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until", what)
		}
	}
}

// awaitSleep returns once the window's thread has neither run nor wanted to for
// thirty of Fyne's turns.
func awaitSleep(t *testing.T, w *realWindow) {
	t.Helper()
	thread := fmt.Sprintf("/proc/%[1]d/task/%[1]d/status", w.process.Process.Pid)
	look := func() (asleep bool, switches string) {
		status, err := os.ReadFile(thread)
		if err != nil {
			t.Fatal(err)
		}
		_, switches, _ = strings.Cut(string(status), "voluntary_ctxt_switches")
		return strings.Contains(string(status), "(sleeping)"), switches
	}
	eventually(t, "the window sleeps", func() bool {
		_, before := look()
		time.Sleep(time.Second / 2)
		asleep, after := look()
		return asleep && before == after
	})
}

func (w *realWindow) terminate() {
	w.tb.Helper()
	_ = w.process.Process.Signal(syscall.SIGTERM)
	w.awaitExit()
}

func TestAnIdleWindowSleepsAndAnythingWakesIt(t *testing.T) {
	path := uitest.Copy(t, signaltest.Data(t, "mitdb/100"))
	startScreen(t)
	w := open(t, path)
	w.keys("j")
	w.expect("V  Ventricular, ")

	awaitSleep(t, w)
	w.keys("s")
	eventually(t, "a key's edit is on disk", func() bool {
		_, err := os.Stat(strings.TrimSuffix(path, "hea") + review.Annotator)
		return err == nil
	})

	awaitSleep(t, w)
	if s := w.state(); s.Saved != "All edits saved" {
		t.Errorf("posted work woke a window that says %q", s.Saved)
	}

	awaitSleep(t, w)
	w.mouse(500, 300, "click", "4", "keydown", "ctrl", "click", "4", "click", "4", "keyup", "ctrl")
	eventually(t, "the wheel's zoom is remembered", func() bool { return settings.Open(settingsPath()).FloatWithFallback("speed", 0) > 25 })

	awaitSleep(t, w)
	w.terminate()
}

func TestTheProgramEndsCleanlyInTheMiddleOfAnAnalysis(t *testing.T) {
	path := dayOf208(t)
	startScreen(t)
	w := launch(t, path)
	w.until("the trace shows", func(s state) bool { return !s.FirstTrace.IsZero() })
	w.terminate()

	w = open(t, path)
	w.keys("w", "F6")
	w.quit()
}

func TestTheInterfaceSizeIsRememberedAndKeepsTheWindowAndTheRuler(t *testing.T) {
	startScreen(t)
	calibrated := settings.Open(settingsPath())
	calibrated.SetFloat("millimetre", 5)
	if err := calibrated.Save(); err != nil {
		t.Fatal(err)
	}
	w := open(t, "")
	standard := w.expect("Templates")
	place := func(s state) float64 { return float64(s.Texts[s.find("Templates")].Middle.X) }
	isLarger := func(s state) bool {
		return s.find("Templates") >= 0 && math.Abs(place(s)/place(standard)-1.2) < 0.02 && s.Size.Sub(standard.Size).In(image.Rect(-3, -3, 4, 4))
	}
	w.keys("ctrl+equal", "ctrl+equal")
	w.until("it is a fifth larger", isLarger)
	w.quit()
	if pixels := 1.2 * settings.Open(settingsPath()).FloatWithFallback("millimetre", 0); math.Abs(pixels-5) > 1e-4 {
		t.Errorf("a millimetre was 5 pixels, and is now %v", pixels)
	}

	for range 3 {
		w = open(t, "")
		w.until("it came back as large", isLarger)
		w.quit()
	}
	w = open(t, "")
	w.keys("ctrl+0")
	w.until("it is standard again", func(s state) bool { return place(s) == place(standard) })
}

func TestAWindowFromALargerScreenShrinksToFit(t *testing.T) {
	startScreen(t)
	large := settings.Open(settingsPath())
	large.SetFloat("width", 3000)
	large.SetFloat("height", 2000)
	if err := large.Save(); err != nil {
		t.Fatal(err)
	}
	if size := open(t, "").state().Size; size != image.Pt(1920, 1044) {
		t.Errorf("the window is %v", size)
	}
}

func TestWithoutOpenGLOrADisplayTheProgramSaysSo(t *testing.T) {
	startScreen(t)
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for setting, want := range map[string]string{"MESA_GL_VERSION_OVERRIDE=1.0": "needs OpenGL", "DISPLAY=": "the display did not open"} {
		window := exec.CommandContext(t.Context(), program)
		window.Env = append(os.Environ(), windowVariable+"=", setting)
		if said, err := window.CombinedOutput(); err == nil || !strings.Contains(string(said), want) {
			t.Errorf("with %s it said %q (%v)", setting, said, err)
		}
	}
}

// Fyne forgets what has not been refreshed for FYNE_CACHE, a minute by default.
func TestTheTraceStillTurnsAfterALongSleep(t *testing.T) {
	const betweenCleanings = 10 * time.Second
	startScreen(t)
	t.Setenv("FYNE_CACHE", "3s")
	w := open(t, "")
	paper := func() string {
		digest, err := exec.Command("import", "-window", "root", "-crop", "600x300+100+150", "-format", "%#", "info:").Output()
		if err != nil {
			t.Fatal("ImageMagick's import: ", err)
		}
		return string(digest)
	}
	awaitSleep(t, w)
	time.Sleep(betweenCleanings)
	w.keys("y") // This redraws the status bar alone.
	awaitSleep(t, w)
	before := paper()
	w.keys("Next")
	w.until("it has turned the page", func(s state) bool { return s.Viewport.Start > 0 })
	if w.ask(afterAFrame); paper() == before {
		t.Error("the last page is still on the screen")
	}
}
