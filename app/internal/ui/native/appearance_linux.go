package native

import (
	"os"

	"github.com/rymdport/portal/settings"
	"github.com/rymdport/portal/settings/appearance"
)

// WatchAppearance reports, from another goroutine, whether the desktop is dark,
// and again at each change. Fyne does not ask for a program with its own theme.
func WatchAppearance(report func(dark bool)) {
	// With no address, the library would start a message bus.
	if os.Getenv("DBUS_SESSION_BUS_ADDRESS") == "" {
		return
	}
	go func() {
		if scheme, err := appearance.GetColorScheme(); err == nil {
			report(scheme == appearance.Dark)
		}
		// A desktop that does not answer leaves the window light.
		_ = settings.OnSignalSettingChanged(func(changed settings.Changed) {
			if changed.Namespace == appearance.Namespace && changed.Key == "color-scheme" {
				scheme, _ := appearance.ValueToColorScheme(changed.Value)
				report(scheme == appearance.Dark)
			}
		})
	}()
}
