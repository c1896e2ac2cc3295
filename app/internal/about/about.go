// Package about holds what the program says of itself.
package about

import (
	"strings"

	"ecgdesk/assets"
)

// Version is the release. FyneApp.toml states the same number.
const Version = "0.1.0"

// Disclaimer stands in About, in the help and on every report.
const Disclaimer = "ECG Desk is not a medical device. A clinician must check its output."

// Text returns the version, the disclaimer and the data credits.
func Text() string {
	return "ECG Desk " + Version + "\n" + Disclaimer + "\n\n" + strings.TrimSpace(assets.Credits())
}
