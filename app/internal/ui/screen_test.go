package ui

import (
	"bufio"
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/userdir/userdirtest"
)

const (
	// patience is far more than any step needs, even on a loaded machine.
	patience = 3 * time.Minute
	// lookEvery spaces the questions to a window while a test waits on it.
	lookEvery = 40 * time.Millisecond
)

// screen is a display to try the window on.
type screen struct {
	// size is in device pixels, of which scale make a layout unit.
	size  image.Point
	scale int
	theme look.Mode
}

func (s screen) String() string {
	return fmt.Sprintf("%dx%d-scale%d-%s", s.size.X, s.size.Y, s.scale, s.theme)
}

// room is what a desktop's panel and the title bar leave for the window.
func (s screen) room() image.Point {
	const panelAndTitle = 78
	return s.size.Sub(image.Pt(0, panelAndTitle*s.scale))
}

var (
	laptop  = screen{image.Pt(1366, 768), 1, look.Light}
	monitor = screen{image.Pt(1920, 1080), 1, look.Light}
	// cramped has the fewest layout units of any screen that the window is made for.
	cramped = screen{monitor.size, 2, look.Dark}
)

var allScreens = flag.Bool("screens", false, "do the tasks at every size, scale and theme")

// onScreens runs a task on its usual screen, or with -screens on them all.
func onScreens(t *testing.T, usual screen, task func(*testing.T, screen)) {
	screens := []screen{usual}
	if *allScreens {
		screens = nil
		for _, theme := range []look.Mode{look.Light, look.Dark} {
			screens = append(screens, screen{cramped.size, 2, theme})
			for _, units := range []image.Point{laptop.size, monitor.size} {
				screens = append(screens, screen{units, 1, theme}, screen{units.Mul(2), 2, theme})
			}
		}
	}
	for _, s := range screens {
		t.Run(s.String(), func(t *testing.T) {
			s.start(t)
			task(t, s)
		})
	}
}

func startScreen(tb testing.TB) {
	tb.Helper()
	monitor.start(tb)
}

// start starts an X server of the test's own, and isolates the user's folders.
func (s screen) start(tb testing.TB) {
	tb.Helper()
	for _, tool := range []string{"Xvfb", "xdotool"} {
		_, err := exec.LookPath(tool)
		switch {
		case err != nil && runtime.GOOS == "linux" && os.Getenv("CI") != "":
			tb.Fatal(err)
		case err != nil || runtime.GOOS != "linux":
			tb.Skipf("the real window is driven with %s on Linux", tool)
		}
	}
	userdirtest.Isolate(tb)
	// With -r, a key that a busy machine holds down too long does not repeat.
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", fmt.Sprintf("%dx%dx24", s.size.X, s.size.Y), "-nolisten", "tcp", "-noreset", "-r")
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		_ = server.Process.Signal(os.Interrupt)
		_ = server.Wait()
	})
	display, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		tb.Fatal("Xvfb did not start: ", err)
	}
	tb.Setenv("DISPLAY", ":"+strings.TrimSpace(display))
	tb.Setenv("FYNE_SCALE", strconv.Itoa(s.scale))
	tb.Setenv("FYNE_THEME", string(s.theme))
}

// realWindow is the program in a process of its own, driven by keys and mouse.
type realWindow struct {
	tb       testing.TB
	process  *exec.Cmd
	launched time.Time
	asks     io.Writer
	answers  *os.File
	decoder  *json.Decoder
	log      bytes.Buffer
	id       string
	// screen is set once the window has been made to fill it.
	screen screen
}

func launch(tb testing.TB, path string) *realWindow {
	tb.Helper()
	program, err := os.Executable()
	if err != nil {
		tb.Fatal(err)
	}
	w := &realWindow{tb: tb, process: exec.Command(program), launched: time.Now()}
	w.process.Env, w.process.Stderr = append(os.Environ(), windowVariable+"="+path), &w.log
	w.asks, _ = w.process.StdinPipe()
	answers, _ := w.process.StdoutPipe()
	w.answers, w.decoder = answers.(*os.File), json.NewDecoder(answers)
	if err := w.process.Start(); err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		w.kill()
		if log := w.log.String(); strings.Contains(log, "DATA RACE") || strings.Contains(log, "goroutine ") || tb.Failed() && log != "" {
			tb.Errorf("the window's log:\n%s", log)
		}
	})
	return w
}

// open launches the program, and waits until its record is labelled and it has the keys.
func open(tb testing.TB, path string) *realWindow {
	tb.Helper()
	w := launch(tb, path)
	w.until("the labels show", func(s state) bool { return !s.FirstLabels.IsZero() && !s.Busy })
	w.id = strings.Fields(w.xdotool("search", "--sync", "--onlyvisible", "--name", "ECG Desk"))[0]
	w.xdotool("windowmove", w.id, "0", "0", "windowfocus", "--sync", w.id)
	return w
}

// fill opens a record in a window that takes all of the screen's room.
func (s screen) fill(tb testing.TB, path string) *realWindow {
	tb.Helper()
	w := open(tb, path)
	w.screen = s
	w.resize(s.room())
	return w
}

func (w *realWindow) resize(size image.Point) {
	w.tb.Helper()
	w.until(fmt.Sprint("its size is ", size), func(s state) bool {
		// Fyne takes back a resize that meets a new layout, so ask again.
		if s.Size != size {
			w.xdotool("windowsize", w.id, strconv.Itoa(size.X), strconv.Itoa(size.Y))
		}
		return s.Size == size
	})
}

// step ends a step of a task, after which the window and any dialog must still
// fit the screen. If ECGDESK_SCREENSHOTS names a folder, the screen is photographed.
func (w *realWindow) step(name string) {
	w.tb.Helper()
	s := w.until(name+" is done", func(s state) bool { return !s.Busy })
	if room := w.screen.room(); s.Size != room || s.Least.X > room.X || s.Least.Y > room.Y {
		w.tb.Errorf("at %s the window is %v and needs %v, but the screen has room for %v", name, s.Size, s.Least, room)
	}
	path, wanted := w.keepsake(name + ".png")
	if !wanted {
		return
	}
	w.ask(afterAFrame)
	crop := fmt.Sprintf("%dx%d+0+0", s.Size.X, s.Size.Y)
	if out, err := exec.Command("import", "-window", "root", "-crop", crop, "-quality", "10", path).CombinedOutput(); err != nil {
		w.tb.Fatalf("ImageMagick's import: %v: %s", err, out)
	}
}

// keepsake returns where to keep a screenshot or a result, if they are wanted.
func (w *realWindow) keepsake(name string) (path string, wanted bool) {
	folder := os.Getenv("ECGDESK_SCREENSHOTS")
	return filepath.Join(folder, w.screen.String()+"-"+name), folder != ""
}

func (w *realWindow) kill() {
	_ = w.process.Process.Kill()
	_ = w.process.Wait()
}

func (w *realWindow) quit() {
	w.tb.Helper()
	w.keys("ctrl+q")
	w.awaitExit()
}

// awaitExit has a window that hangs print its goroutines to the log.
func (w *realWindow) awaitExit() {
	w.tb.Helper()
	watchdog := time.AfterFunc(patience, func() { _ = w.process.Process.Signal(syscall.SIGQUIT) })
	defer watchdog.Stop()
	if err := w.process.Wait(); err != nil {
		w.tb.Fatal("ending: ", err)
	}
}

func (w *realWindow) state() state {
	w.tb.Helper()
	return w.ask("")
}

func (w *realWindow) ask(when string) (s state) {
	w.tb.Helper()
	_ = w.answers.SetReadDeadline(time.Now().Add(patience))
	fmt.Fprintln(w.asks, when)
	if err := w.decoder.Decode(&s); err != nil {
		w.tb.Fatal("the window does not answer: ", err)
	}
	return s
}

func (w *realWindow) until(what string, holds func(state) bool) state {
	w.tb.Helper()
	if _, isTest := w.tb.(*testing.T); isTest {
		w.tb.Log("waiting until", what)
	}
	for deadline := time.Now().Add(patience); ; time.Sleep(lookEvery) {
		if s := w.state(); holds(s) {
			return s
		} else if time.Now().After(deadline) {
			w.tb.Fatalf("gave up waiting until %s: %+v", what, s)
		}
	}
}

func (s state) find(words string) int {
	if i := slices.IndexFunc(s.Texts, func(t placedText) bool { return t.Text == words }); i >= 0 {
		return i
	}
	return slices.IndexFunc(s.Texts, func(t placedText) bool { return len(words) > 3 && strings.Contains(t.Text, words) })
}

// expect waits until the words show and no job runs.
func (w *realWindow) expect(words string) state {
	w.tb.Helper()
	return w.until(strconv.Quote(words)+" shows", func(s state) bool { return s.find(words) >= 0 && !s.Busy })
}

func (w *realWindow) xdotool(args ...string) string {
	w.tb.Helper()
	out, err := exec.CommandContext(w.tb.Context(), "xdotool", args...).CombinedOutput()
	if err != nil {
		w.tb.Fatalf("xdotool %v: %v: %s", args, err, out)
	}
	return string(out)
}

func (w *realWindow) keys(keys ...string) {
	w.tb.Helper()
	w.xdotool(append([]string{"key"}, keys...)...)
}

func (w *realWindow) mouse(x, y int, then ...string) {
	w.tb.Helper()
	w.xdotool(append([]string{"mousemove", strconv.Itoa(x), strconv.Itoa(y)}, then...)...)
}

// click presses the mouse on some words, once they show.
func (w *realWindow) click(words string) {
	w.tb.Helper()
	s := w.expect(words)
	at := s.Texts[s.find(words)].Middle
	if !at.In(image.Rectangle{Max: s.Size}) {
		w.tb.Fatalf("%q lies at %v, outside a window of %v", words, at, s.Size)
	}
	w.mouse(at.X, at.Y, "click", "1")
}

// dialog waits until a dialog's title holds some words.
func (w *realWindow) dialog(title string) {
	w.tb.Helper()
	w.until("the dialog "+title+" shows", func(s state) bool { return strings.Contains(s.Dialog, title) })
}

func (w *realWindow) write(text string) {
	w.tb.Helper()
	w.xdotool("type", "--delay", "1", text)
}

// answer waits for a dialog, types into it and confirms it.
func (w *realWindow) answer(title, text string) {
	w.tb.Helper()
	w.dialog(title)
	w.write(text)
	w.keys("Return")
}

// save answers a file dialog, and returns what was written.
func (w *realWindow) save(title, name string) []byte {
	w.tb.Helper()
	path := filepath.Join(w.tb.TempDir(), name)
	w.answer(title, path)
	w.expect("Saved " + path)
	content, err := os.ReadFile(path)
	if kept, wanted := w.keepsake(name); wanted && err == nil {
		err = os.WriteFile(kept, content, 0o600)
	}
	if err != nil {
		w.tb.Fatal(err)
	}
	return content
}
