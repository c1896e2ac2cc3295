// Package cli is the command line. A command parses its flags, calls the same
// code as the window, and prints.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	ossignal "os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"ecgdesk/app/internal/about"
	"ecgdesk/app/internal/recording"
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

// commands is the whole grammar, in the order of the help.
type commands struct {
	Version kong.VersionFlag `help:"Print the version and the data credits."`

	Open openCommand `cmd:"" default:"withargs" help:"Open the window on a record or folder, or on the demo (the default command)."`

	Info     infoCommand     `cmd:"" group:"Files" help:"Say what a record holds."`
	Samples  samplesCommand  `cmd:"" group:"Files" help:"Print a record's samples as CSV."`
	Labels   labelsCommand   `cmd:"" group:"Files" help:"Print an annotator's labels as CSV, or write them to a file."`
	History  historyCommand  `cmd:"" group:"Files" help:"Print every correction made to a record, as CSV."`
	Convert  convertCommand  `cmd:"" group:"Files" help:"Write a record, or a part of it, as WFDB, EDF+, BDF+ or CSV."`
	Download downloadCommand `cmd:"" group:"Files" help:"Fetch a record or a database from PhysioNet."`

	Analyze analyzeCommand `cmd:"" group:"Beats" aliases:"analyse" help:"Find and label the beats of records, and write NAME.auto."`
	Score   scoreCommand   `cmd:"" group:"Beats" help:"Compare two sets of labels, beat by beat."`
	Assist  assistCommand  `cmd:"" group:"Beats" help:"Measure assisted review, with an annotator answering the questions."`

	Report reportCommand `cmd:"" group:"Reports and figures" help:"Print a record's Holter summary, and write its report as PDF."`
	Strip  stripCommand  `cmd:"" group:"Reports and figures" help:"Draw a strip true to scale, as PDF, SVG or PNG."`
	Plot   plotCommand   `cmd:"" group:"Reports and figures" help:"Draw any other figure of the window, or write its numbers as CSV."`

	Measure  measureCommand  `cmd:"" group:"Twelve-lead ECG" help:"Measure wave boundaries, intervals and axes on ten seconds of a record."`
	Diagnose diagnoseCommand `cmd:"" group:"Twelve-lead ECG" help:"Rank the diagnoses of a twelve-lead ECG, with the measurements for and against."`

	Models modelsCommand `cmd:"" group:"Research" help:"List the methods, the built-in models and what each was trained on."`
	Train  trainCommand  `cmd:"" group:"Research" help:"Train a model file for --model."`
	Study  studyCommand  `cmd:"" group:"Research" help:"Rerun a paper's experiment, beside its published figures and on new patients."`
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
	if len(args) > 0 && isMistyped(args[0], parser.Model.Children) {
		return p.exitCode(usageError(args[0] + " is neither a command nor a record"))
	}
	parsed, err := parser.Parse(args)
	if answered {
		return exitSuccess
	}
	if err == nil {
		err = checkOneLead(parsed)
	}
	if err != nil {
		return p.exitCode(usageError(err.Error()))
	}

	ctx, stop := ossignal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second interrupt ends the process at once.
	context.AfterFunc(ctx, stop)
	out := &checkedWriter{Writer: p.Out}
	c := &console{ctx: ctx, out: out, errOut: p.Err}
	c.warn(sharedLabelFiles(parsed)...)
	err = parsed.Run(c, p)
	return p.exitCode(cmp.Or(err, out.err))
}

// bareWord is more likely a mistyped command than a missing record.
var bareWord = regexp.MustCompile(`^[a-zA-Z][a-zA-Z-]*$`)

// isMistyped reports whether the first argument is a word that names no command, and no file here.
func isMistyped(word string, known []*kong.Node) bool {
	isCommand := func(node *kong.Node) bool { return node.Name == word || slices.Contains(node.Aliases, word) }
	if !bareWord.MatchString(word) || word == recording.Demo || slices.ContainsFunc(known, isCommand) {
		return false
	}
	files, err := os.ReadDir(".")
	return err == nil && !slices.ContainsFunc(files, func(file os.DirEntry) bool {
		stem, _, _ := strings.Cut(file.Name(), ".")
		return strings.EqualFold(stem, word)
	})
}

// checkOneLead refuses a second --lead where one is taken. Other commands take
// several, so letting the last one win would mislead.
func checkOneLead(parsed *kong.Context) error {
	given := 0
	for _, step := range parsed.Path {
		if step.Flag != nil && step.Flag.Name == "lead" && !step.Flag.IsSlice() {
			given++
		}
	}
	if given > 1 {
		return fmt.Errorf("%s takes one --lead; leave it out to use every ECG lead", parsed.Selected().Name)
	}
	return nil
}

// sharedLabelFiles warns of each annotator that is one file's path, where there
// are several records. That is right only for copies of one recording.
func sharedLabelFiles(parsed *kong.Context) (warnings []string) {
	namesSeveral := func(argument *kong.Positional) bool {
		records, isList := argument.Target.Interface().([]string)
		return isList && several(records)
	}
	if !slices.ContainsFunc(parsed.Selected().Positional, namesSeveral) {
		return nil
	}
	for _, flag := range parsed.Flags() {
		if path := flag.Target.String(); flag.PlaceHolder == "A" && strings.ContainsAny(path, `./\`) {
			if info, err := os.Stat(path); err == nil && !info.IsDir() {
				warnings = append(warnings, fmt.Sprintf("--%s names the one file %s, which every record will use; a name such as atr gives each its own", flag.Name, path))
			}
		}
	}
	return warnings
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
