package ui

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"ecgdesk/app/internal/userdir/userdirtest"
)

const (
	// patience is far more than any step needs, even on a loaded machine.
	patience = 3 * time.Minute
	// lookEvery spaces the questions to a window while a test waits on it.
	lookEvery = 40 * time.Millisecond
)

// startScreen starts an X server of the test's own, and isolates the user's folders.
func startScreen(tb testing.TB) {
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
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp", "-noreset", "-r")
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
	tb.Setenv("FYNE_SCALE", "1")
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

func (w *realWindow) kill() {
	_ = w.process.Process.Kill()
	_ = w.process.Wait()
}

func (w *realWindow) quit() {
	w.tb.Helper()
	w.keys("ctrl+q")
	watchdog := time.AfterFunc(patience, func() { _ = w.process.Process.Kill() })
	defer watchdog.Stop()
	if err := w.process.Wait(); err != nil {
		w.tb.Fatal("quitting: ", err)
	}
}

func (w *realWindow) state() (s state) {
	w.tb.Helper()
	_ = w.answers.SetReadDeadline(time.Now().Add(patience))
	fmt.Fprintln(w.asks)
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
	w.mouse(at.X, at.Y, "click", "1")
}

// answer waits for a dialog, types into it and confirms it.
func (w *realWindow) answer(title, text string) {
	w.tb.Helper()
	w.until("the dialog "+title+" shows", func(s state) bool { return strings.Contains(s.Dialog, title) })
	w.xdotool("type", "--delay", "1", text)
	w.keys("Return")
}

// save answers a file dialog, and returns what was written.
func (w *realWindow) save(title, name string) []byte {
	w.tb.Helper()
	path := filepath.Join(w.tb.TempDir(), name)
	w.answer(title, path)
	w.expect("Saved " + path)
	content, err := os.ReadFile(path)
	if err != nil {
		w.tb.Fatal(err)
	}
	return content
}
