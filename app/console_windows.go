//go:build !nogui

package app

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// dropOwnConsole closes the console that Windows opens for a program started by
// a double click. A console shared with a shell stays.
func dropOwnConsole() {
	kernel := windows.NewLazySystemDLL("kernel32.dll")
	var processes [2]uint32
	count, _, _ := kernel.NewProc("GetConsoleProcessList").Call(uintptr(unsafe.Pointer(&processes[0])), uintptr(len(processes)))
	if count == 1 {
		_, _, _ = kernel.NewProc("FreeConsole").Call()
	}
}
