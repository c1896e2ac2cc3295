package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"ecgdesk/signal/chunk"
)

// console is where a command's results and warnings go. Every command has the
// method Run(*console) error.
type console struct {
	ctx         context.Context
	out, errOut io.Writer
}

// checkedWriter remembers a failure, so that results lost to a full disk never end in success.
type checkedWriter struct {
	io.Writer
	err error
}

func (w *checkedWriter) Write(text []byte) (int, error) {
	written, err := w.Writer.Write(text)
	w.err = cmp.Or(w.err, err)
	return written, err
}

func (c *console) warn(warnings ...string) {
	for _, warning := range warnings {
		fmt.Fprintf(c.errOut, "ecgdesk: warning: %s\n", warning)
	}
}

// complain prints errors that do not stop the command.
func (c *console) complain(faults ...error) {
	for _, fault := range faults {
		fmt.Fprintf(c.errOut, "ecgdesk: %v\n", fault)
	}
}

// printJSON prints one object on one line.
func printJSON[T any](c *console, object T) error {
	encoder := json.NewEncoder(c.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}

// progress shows a bar on a terminal, until finish is called.
func (c *console) progress(label string) (progress chunk.Progress, finish func()) {
	file, isFile := c.errOut.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		return nil, func() {}
	}
	const steps = 1000
	bar := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(file),
		progressbar.OptionSetDescription(label),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
	)
	return func(done float64) { _ = bar.Set(min(steps-1, int(done*steps))) }, func() { _ = bar.Finish() }
}
