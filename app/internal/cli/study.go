package cli

import (
	"fmt"
	"slices"
	"strings"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/study/catalog"
)

type studyCommand struct {
	Name   string   `arg:"" help:"dwt-svm, hermite, n-vs-v, vfi5 or modular-mlp."`
	Data   []string `required:"" sep:"none" placeholder:"PATH" help:"A folder of labelled records, or a table. n-vs-v takes two folders."`
	Out    string   `placeholder:"DIR" help:"Write the tables, as CSV and Markdown, and the figures to this folder."`
	Format []string `default:"pdf" sep:"none" placeholder:"pdf|svg|png" help:"The figures' format; repeat it for several."`
	Seed   uint64   `default:"1" help:"The seed of every random choice."`
	jsonFlag
	forceFlag
}

func (cmd *studyCommand) Run(c *console) error {
	chosen, err := catalog.Find(cmd.Name)
	if err != nil {
		return usageError(err.Error())
	}
	destination, err := cmd.destination(chosen.Name)
	if err != nil {
		return err
	}
	progress, finish := c.progress("Study " + chosen.Name)
	result, err := chosen.Run(c.ctx, study.Options{Data: cmd.Data, Seed: cmd.Seed}, progress)
	finish()
	if err != nil {
		return err
	}
	c.warn(result.Warnings...)
	// The figures are printed even if a file cannot be written.
	var files []string
	var writeErr error
	if cmd.Out != "" {
		files, writeErr = result.Write(c.ctx, destination)
	}
	if !cmd.JSON {
		cmd.print(c, result, len(files))
	} else if err := printJSON(c, result.Report(files)); err != nil {
		return err
	}
	return writeErr
}

func (cmd *studyCommand) destination(name string) (study.Destination, error) {
	destination := study.Destination{Folder: cmd.Out, Force: cmd.Force}
	for _, text := range cmd.Format {
		format := figure.Format(strings.ToLower(text))
		if !slices.Contains([]figure.Format{figure.PDF, figure.SVG, figure.PNG}, format) {
			return destination, usageError("--format must be pdf, svg or png")
		}
		if !slices.Contains(destination.Formats, format) {
			destination.Formats = append(destination.Formats, format)
		}
	}
	if cmd.Out == "" {
		return destination, nil
	}
	return destination, destination.Check(name)
}

func (cmd *studyCommand) print(c *console, result *study.Result, files int) {
	fmt.Fprintf(c.out, "%s, seed %d\n\n%s", result.Title, result.Seed, result.Summary().Text())
	for _, table := range result.Extra {
		const longestShown = 30
		if len(table.Cells) <= longestShown {
			fmt.Fprintf(c.out, "\n%s\n%s", table.Title, table.Text())
		}
	}
	fmt.Fprintln(c.out)
	for _, note := range result.Notes {
		printWrapped(c, note)
	}
	if cmd.Out == "" {
		fmt.Fprintln(c.out, "\nAdd --out DIR for all the tables and the figures.")
	} else {
		fmt.Fprintf(c.out, "\nWrote %s to %s\n", countOf(files, "file"), cmd.Out)
	}
}
