package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"runtime"

	"ecgdesk/app/internal/recording"
	"ecgdesk/signal"
)

type openCommand struct {
	Record string `arg:"" optional:"" help:"A record, or a folder of them."`
	openFlags
}

// bareWord is more likely a mistyped command than a missing record.
var bareWord = regexp.MustCompile(`^[a-zA-Z][a-zA-Z-]*$`)

func (cmd *openCommand) Run(c *console, program Program) error {
	options, err := cmd.options()
	if err != nil {
		return err
	}
	reason := missingDisplay()
	if program.Window == nil {
		reason = "this build has no window"
	}
	if reason == "" {
		return program.Window(cmd.Record, options)
	}
	if bareWord.MatchString(cmd.Record) && !recording.IsFolder(cmd.Record) {
		record, err := recording.Open(cmd.Record, options)
		if errors.Is(err, fs.ErrNotExist) {
			return usageError(cmd.Record + " is neither a command nor a record")
		}
		if err == nil {
			record.Close()
		}
	}
	fmt.Fprintf(c.errOut, "ecgdesk: %s, so the analysis is printed here.\n", reason)
	model, analysisOptions, err := modelFlags{}.load()
	if err != nil {
		return err
	}
	return c.eachRecord([]string{cmp.Or(cmd.Record, recording.Demo)}, cmd.openFlags, func(c *console, record *signal.Record) error {
		result, err := c.analyze(record, model, analysisOptions)
		if err != nil {
			return err
		}
		return c.analysisReport(record, result).print(c, false)
	})
}

// missingDisplay says why no window can open, or is empty. The window speaks
// X11, which Wayland desktops serve through XWayland.
func missingDisplay() string {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != "" {
		return ""
	}
	return "there is no display for the window (DISPLAY is not set)"
}
