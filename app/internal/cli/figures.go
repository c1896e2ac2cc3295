package cli

import (
	"cmp"
	"fmt"
	"io"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/catalog"
	"ecgdesk/app/internal/figure/strip"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/safefile"
	"ecgdesk/app/internal/timetext"
)

// figureFlags choose a figure's stretch, labels, look and file.
type figureFlags struct {
	Output  string    `short:"o" required:"" placeholder:"FILE" help:"A .pdf, .svg or .png file, or .csv for the figure's numbers."`
	From    timeFlag  `placeholder:"T" help:"Start at this time from the record's start."`
	Length  *timeFlag `placeholder:"T" help:"Draw this much: by default 10 s of a strip, and all of a trend or page."`
	Lead    []string  `placeholder:"L" sep:"none" help:"A lead's name, or its index from 0. Repeat it for several."`
	Speed   *float64  `placeholder:"MM/S" help:"Paper speed; 25 by default."`
	Gain    *float64  `placeholder:"MM/MV" help:"Gain; 10 by default, and 2.5 on a page."`
	Size    string    `placeholder:"SIZE" help:"a4, letter, a4-landscape, letter-landscape, 180x60 (mm), 7x3in, or a width alone."`
	DPI     float64   `name:"dpi" default:"300" help:"A PNG's resolution."`
	Mono    bool      `name:"black-and-white" help:"Use no colour."`
	Caption string    `placeholder:"TEXT" help:"Print this above a strip or page."`
	Elapsed bool      `help:"Give a strip the time from the start, even if the record has a clock."`
	filterFlags
	labelFlags
	openFlags
	forceFlag
}

type stripCommand struct {
	Record string `arg:"" help:"The record."`
	figureFlags
	Labels  bool `help:"Label the beats: as corrected, or else by the model. --annotator and --model imply it."`
	Stacked bool `help:"Draw twelve leads one below another, not as 3 × 4."`
}

func (cmd *stripCommand) Run(c *console) error {
	job, err := cmd.start(c, cmd.Record)
	if err != nil {
		return err
	}
	defer job.Original.Close()
	if cmd.Labels || cmd.chosen() {
		if err := job.label(c); err != nil {
			return err
		}
	}
	if !cmd.Stacked && len(cmd.Lead) == 0 && strip.StandardLeads(job.Original) != nil {
		return job.write(c, catalog.TwelveLead)
	}
	return job.write(c, catalog.Strip)
}

type plotCommand struct {
	Kind   string `arg:"" help:"trend, histogram, poincare, hourly, events, templates, beat (the one nearest to --from), confusion, page or twelve-lead."`
	Record string `arg:"" help:"The record."`
	figureFlags
	Reference string `placeholder:"A" default:"atr" help:"The annotator that confusion compares with."`
	thresholdFlags
}

func (cmd *plotCommand) Run(c *console) error {
	kind, err := catalog.Find(cmd.Kind)
	if err != nil {
		return usageError(err.Error())
	}
	if _, err := cmd.over(holter.DefaultThresholds()); err != nil {
		return err
	}
	if err := cmd.checkHeeded(kind); err != nil {
		return err
	}
	job, err := cmd.start(c, cmd.Record)
	if err != nil {
		return err
	}
	defer job.Original.Close()
	if kind.Name == catalog.Confusion.Name {
		reference, err := c.annotations(job.Original, cmd.Reference)
		if err != nil {
			return err
		}
		job.Reference = reference.Marks
	}
	if kind.Has(catalog.NeedsLabels) || kind.Name == catalog.Page.Name || cmd.chosen() {
		if err := job.label(c); err != nil {
			return err
		}
		if job.Thresholds, err = cmd.over(holter.StoredThresholds(job.Labels)); err != nil {
			return err
		}
	}
	return job.write(c, kind)
}

// checkHeeded refuses a flag that the figure would ignore, so that nobody takes
// a plot of the whole record for one of the stretch or lead that they named.
func (cmd *plotCommand) checkHeeded(kind catalog.Kind) error {
	for _, flag := range []struct {
		name   string
		given  bool
		choice catalog.Choices
	}{
		{"--from", cmd.From != 0, catalog.UsesFrom}, {"--length", cmd.Length != nil, catalog.UsesLength},
		{"--speed", cmd.Speed != nil, catalog.UsesSpeed}, {"--gain", cmd.Gain != nil, catalog.UsesGain},
		{"--lead", len(cmd.Lead) > 0, catalog.NeedsSamples}, {"--caption", cmd.Caption != "", catalog.UsesMarks},
	} {
		if flag.given && !kind.Has(flag.choice) {
			return usageError(fmt.Sprintf("plot %s does not take %s; leave it out", kind.Name, flag.name))
		}
	}
	return nil
}

// figureJob is one figure on its way to a file.
type figureJob struct {
	catalog.Request
	flags   figureFlags
	options figure.Options
}

// start checks the flags and opens the record, which the caller closes.
func (f figureFlags) start(c *console, path string) (*figureJob, error) {
	job, err := f.newJob()
	if err != nil {
		return nil, usageError(err.Error())
	}
	record, err := c.open(path, f.openFlags)
	if err != nil {
		return nil, err
	}
	job.Original, job.Examiner = record, holter.NewExaminer(record)
	if job.Leads, err = findLeads(record, f.Lead); err == nil {
		job.Record, job.Filters, err = f.apply(record)
	}
	if err = cmp.Or(err, f.output(record, f.inputs(record)...).Check(f.Output)); err != nil {
		record.Close()
		return nil, err
	}
	return job, nil
}

func (f figureFlags) newJob() (*figureJob, error) {
	job := &figureJob{flags: f, options: figure.Options{DPI: f.DPI, Mono: f.Mono}}
	job.From, job.Caption, job.Elapsed = float64(f.From), f.Caption, f.Elapsed
	var formatErr, sizeErr, lengthErr, speedErr, gainErr error
	job.options.Format, formatErr = figure.FormatOf(f.Output)
	if f.Size != "" {
		job.Size, sizeErr = figure.ParseSize(f.Size)
	}
	job.Length, lengthErr = positive("--length", (*float64)(f.Length))
	job.Speed, speedErr = positive("--speed", f.Speed)
	job.Gain, gainErr = positive("--gain", f.Gain)
	return job, cmp.Or(formatErr, sizeErr, lengthErr, speedErr, gainErr, strip.CheckScale(job.Speed, job.Gain), figure.CheckDPI(f.DPI), f.checkFilters())
}

// positive returns 0 for a flag that was not given.
func positive(name string, value *float64) (float64, error) {
	if value == nil {
		return 0, nil
	}
	if !(*value > 0) {
		return 0, fmt.Errorf("%s must be above 0", name)
	}
	return *value, nil
}

func (j *figureJob) label(c *console) (err error) {
	if j.Labels, err = j.flags.labels(c, j.Original, ""); err == nil {
		j.Marks, j.Intervals = j.Labels.Set.Marks, true
	}
	return err
}

func (j *figureJob) write(c *console, kind catalog.Kind) error {
	made, err := kind.Build(c.ctx, j.Request)
	if err != nil {
		return err
	}
	if end := j.Original.Seconds(); kind.Has(catalog.UsesLength) && end > 0 && j.From+j.Length > end+1e-6 {
		c.warn(fmt.Sprintf("%s ends at %s, and so does the figure", recording.Title(j.Original), timetext.Format(end, 1)))
	}
	if j.options.Format == figure.PDF || j.options.Format == figure.PNG {
		c.warn(figure.LetterWarnings(j.Original.Name, j.Caption)...)
	}
	return c.writeFigure(made, j.options, j.flags.output(j.Original, j.flags.inputs(j.Original)...), j.flags.Output)
}

func (c *console) writeFigure(made figure.Figure, options figure.Options, output safefile.Output, path string) error {
	progress, finish := c.progress("Drawing")
	defer finish()
	options.Progress = progress
	return output.Write(path, func(w io.Writer) error { return made.Write(c.ctx, w, options) })
}
