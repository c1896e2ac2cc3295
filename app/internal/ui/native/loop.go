// Package native does, through GLFW and the desktop's own services, what Fyne
// 2.7 does not offer: an event loop that sleeps, an early start of OpenGL, the
// size of the screen, and the desktop's choice of light or dark. All but
// [Loop.Post] is for the main thread.
package native

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// quietTurns of Fyne's loop are a second. That outlasts the wait for a double
// click, and the pause in a text cursor's blinking. Turns are counted, not
// time, so that a stalled machine cannot fall asleep with a frame undrawn.
const quietTurns = 60

// Loop runs a window. Fyne polls for events 60 times a second for ever; once
// nothing has been drawn or posted for a second, Loop blocks its thread until
// there is an event. So work must reach that thread through [Loop.Post]:
// fyne.Do would wait for the next event. The zero value is ready.
type Loop struct {
	mu                       sync.Mutex
	queue                    []func()
	started, asleep, stopped bool

	// The rest is the main thread's own. Quiet counts the turns since anything happened.
	quiet int
	drawn func()
	// keptAlive is when the canvas's objects were last touched.
	canvas    fyne.Canvas
	keptAlive time.Time
}

// Post runs a function on the window's thread, later and in order. One that is
// posted after the window has closed never runs.
func (l *Loop) Post(run func()) {
	l.mu.Lock()
	first := len(l.queue) == 0 && l.started && !l.stopped
	if !l.stopped {
		l.queue = append(l.queue, run)
	}
	l.wake()
	l.mu.Unlock()
	if first {
		fyne.Do(l.Flush)
	}
}

// Flush runs what has been posted so far.
func (l *Loop) Flush() {
	l.mu.Lock()
	queue := l.queue
	l.queue = nil
	l.mu.Unlock()
	for _, run := range queue {
		if l.hasStopped() {
			return
		}
		l.quiet = 0
		run()
	}
}

// Run returns once the window has closed, or the program was told to end. It
// first calls build, which must leave a container with a layout as the window's
// content, and calls drawn after that content's first frame.
func (l *Loop) Run(app fyne.App, window fyne.Window, build, drawn func()) {
	window.SetOnClosed(l.stop)
	dropStopHook(app)
	l.drawn, l.canvas, l.keptAlive = drawn, window.Canvas(), time.Now()
	// Queued, it runs while Fyne waits out its first sixtieth of a second.
	app.Lifecycle().SetOnStarted(func() {
		fyne.Do(func() {
			if !l.hasStopped() {
				build()
				l.start(window.Content().(*fyne.Container))
			}
		})
	})

	// Fyne quits on these signals, but only if it is awake to do so.
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		l.stop()
	}()
	app.Run()
}

// dropStopHook removes the hook by which Fyne saves its preferences, which
// nothing here uses. Fyne hands it to the main thread while closing that
// thread's queue, and so now and then hangs or panics on quitting.
func dropStopHook(app fyne.App) {
	if lifecycle, ok := app.Lifecycle().(interface{ SetOnStoppedHookExecuted(func()) }); ok {
		lifecycle.SetOnStoppedHookExecuted(nil)
	}
}

func (l *Loop) start(root *fyne.Container) {
	root.Layout = frameWatch{root.Layout, l}
	l.mu.Lock()
	l.started = true
	l.mu.Unlock()
	l.Flush()
	(&fyne.Animation{Duration: time.Hour, RepeatCount: fyne.AnimationRepeatForever, Tick: l.turn}).Start()
}

func (l *Loop) stop() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.wake()
	l.stopped, l.queue = true, nil
}

func (l *Loop) hasStopped() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.stopped
}

// wake needs the lock, which keeps GLFW from being shut down meanwhile.
func (l *Loop) wake() {
	if l.asleep {
		glfw.PostEmptyEvent()
	}
}

// turn comes between a turn's events and its frame, so it queues what must follow the frame.
func (l *Loop) turn(float32) {
	if l.drawn != nil {
		l.Post(l.drawn)
		l.drawn = nil
	}
	// Fyne cleans its caches after the frame, also after the first one of a long sleep.
	if now := time.Now(); now.Sub(l.keptAlive) > time.Second {
		l.keptAlive = now
		keepAlive(l.canvas)
	}
	if l.quiet++; l.quiet >= quietTurns {
		fyne.Do(l.sleep)
	}
}

func (l *Loop) sleep() {
	l.mu.Lock()
	sleepy := l.quiet >= quietTurns && len(l.queue) == 0 && !l.stopped
	l.asleep = sleepy
	l.mu.Unlock()
	if !sleepy {
		return
	}
	glfw.WaitEvents()
	l.mu.Lock()
	l.asleep, l.quiet = false, 0
	l.mu.Unlock()
}

// frameWatch hears of each frame, since Fyne begins one by asking for the content's least size.
type frameWatch struct {
	inner fyne.Layout
	loop  *Loop
}

func (w frameWatch) MinSize(objects []fyne.CanvasObject) fyne.Size {
	w.loop.quiet = 0
	return w.inner.MinSize(objects)
}

func (w frameWatch) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	w.inner.Layout(objects, size)
}
