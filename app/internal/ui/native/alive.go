package native

import (
	"reflect"

	"fyne.io/fyne/v2"
)

// keepAlive keeps Fyne from forgetting the canvas of the objects that show.
// It does so for any that nobody has refreshed for a minute, and then drops
// their next Refresh, so that a picture stays as it was. Looking an object up
// counts as using it. The walk's types are internal to Fyne, hence reflection.
func keepAlive(canvas fyne.Canvas) {
	driver := fyne.CurrentApp().Driver()
	walk := reflect.ValueOf(canvas).MethodByName("WalkTrees")
	visit := reflect.MakeFunc(walk.Type().In(1), func(arguments []reflect.Value) []reflect.Value {
		driver.CanvasForObject(arguments[0].Interface().(interface{ Obj() fyne.CanvasObject }).Obj())
		return nil
	})
	walk.Call([]reflect.Value{reflect.Zero(walk.Type().In(0)), visit})
}
