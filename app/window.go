//go:build !nogui

package app

import (
	"ecgdesk/app/internal/ui"
	"ecgdesk/signal/formats"
)

func window(path string, options formats.Options) error {
	dropOwnConsole()
	return ui.Run(path, options)
}
