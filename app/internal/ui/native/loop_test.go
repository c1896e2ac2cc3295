package native

import (
	"testing"

	"fyne.io/fyne/v2/app"

	"ecgdesk/app/internal/userdir/userdirtest"
)

func TestFyneIsLeftNothingToRunAsItStops(t *testing.T) {
	userdirtest.Isolate(t)
	program := app.NewWithID("")
	lifecycle := program.Lifecycle().(interface{ OnStopped() func() })
	if lifecycle.OnStopped() == nil {
		t.Fatal("Fyne no longer has a stop hook of its own, so dropStopHook can go")
	}
	if dropStopHook(program); lifecycle.OnStopped() != nil {
		t.Error("the hook is still there")
	}
}
