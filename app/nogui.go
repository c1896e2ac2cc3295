//go:build nogui

package app

import "ecgdesk/signal/formats"

// window is nil in a build for servers, which links neither Fyne nor OpenGL.
var window func(path string, options formats.Options) error
