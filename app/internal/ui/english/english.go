// Package english sets Fyne's language to the window's own. Otherwise Fyne
// logs an error under a C locale as it initialises, before any command runs.
//
// Import it for that effect alone. Packages initialise in the order of their
// paths once their imports have, so this one, which needs only os, comes first.
package english

import "os"

func init() { _ = os.Setenv("LANGUAGE", "en") }
