// Package wfdb is going; use [signal.MaxNoteBytes].
package wfdb

import "ecgdesk/signal"

// MaxNoteBytes is [signal.MaxNoteBytes].
const MaxNoteBytes = signal.MaxNoteBytes
