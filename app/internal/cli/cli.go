// Package cli is the command line. A command parses its flags, calls the same
// code as the window, and prints.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	ossignal "os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"ecgdesk/app/internal/about"
	"ecgdesk/signal/formats"
)

const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

// Program is the command line's view of the world.
type Program struct {
	Out, Err io.Writer
	// Window shows a record, or the demo for an empty path, until the user
	// closes it. It is nil in a build without the window.
	Window func(path string, options formats.Options) error
}

// commands is the whole grammar. Each group has a file of its own.
type commands struct {
	Version kong.VersionFlag `help:"Print the version and the data credits."`

	Open    openCommand     `cmd:"" default:"withargs" help:"Open the window on a record or folder, or on the demo (the default command)."`
	Files   fileCommands    `embed:"" group:"Files"`
	Beats   beatCommands    `embed:"" group:"Beats"`
	Scoring scoringCommands `embed:"" group:"Beats"`
	Figures figureCommands  `embed:"" group:"Reports and figures"`
	Resting restingCommands `embed:"" group:"Twelve-lead ECG"`
	Studies studyCommands   `embed:"" group:"Research"`
}

// usageError is a fault in the command line that only the command can see.
type usageError string

func (e usageError) Error() string { return string(e) }

// errReported fails a command whose errors have already been printed.
var errReported = errors.New("some records failed")

// Run carries out a command line and returns the exit code.
func (p Program) Run(args []string) int {
	answered := false // --help and --version answer while parsing.
	parser := kong.Must(&commands{},
		kong.Name("ecgdesk"),
		kong.Description("View ECG recordings and label their beats. "+about.Disclaimer),
		kong.Vars{"version": about.Text()},
		kong.Writers(p.Out, p.Err),
		kong.Exit(func(int) { answered = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
	)
	parsed, err := parser.Parse(args)
	if answered {
		return exitSuccess
	}
	if err != nil {
		return p.exitCode(usageError(err.Error()))
	}

	ctx, stop := ossignal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second interrupt ends the process at once.
	context.AfterFunc(ctx, stop)
	return p.exitCode(parsed.Run(&console{ctx: ctx, out: p.Out, errOut: p.Err}, p))
}

func (p Program) exitCode(err error) int {
	if _, isUsage := errors.AsType[usageError](err); isUsage {
		fmt.Fprintf(p.Err, "ecgdesk: %v\nSee \"ecgdesk --help\", or \"ecgdesk COMMAND --help\".\n", err)
		return exitUsage
	}
	switch {
	case err == nil:
		return exitSuccess
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(p.Err, "ecgdesk: cancelled")
	case !errors.Is(err, errReported):
		fmt.Fprintf(p.Err, "ecgdesk: %v\n", err)
	}
	return exitFailure
}
