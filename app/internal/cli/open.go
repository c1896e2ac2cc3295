package cli

import (
	"cmp"
	"fmt"
	"os"
	"runtime"

	"ecgdesk/app/internal/recording"
	"ecgdesk/signal"
)

type openCommand struct {
	Record string `arg:"" optional:"" help:"A record, or a folder of them."`
	openFlags
}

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
		return c.analysisReport(record, result, result.Marks()).print(c, false)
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
