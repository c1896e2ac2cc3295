//go:build !linux

package native

// WatchAppearance does nothing here, where Fyne asks the system as it starts.
func WatchAppearance(func(dark bool)) {}
