//go:build !nogui && !windows

package app

func dropOwnConsole() {}
