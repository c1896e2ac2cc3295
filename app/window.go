//go:build !nogui

package app

import "ecgdesk/app/internal/ui"

var window = ui.Run
