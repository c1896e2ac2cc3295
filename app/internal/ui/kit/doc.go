// Package kit holds the small widgets that every view shares, so that they
// look alike and follow the theme. None of them but [Entry] takes the focus.
package kit
