package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/recording"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// modelFlags choose how a record is analysed.
type modelFlags struct {
	Model    string `placeholder:"M" help:"A built-in model's name, or a file made by train."`
	Lead     string `placeholder:"L" help:"Use this lead alone: its name, or its index from 0."`
	Detector string `placeholder:"D" help:"Find beats with multi-lead or pan-tompkins, in place of the model's own detector."`
}

func (f modelFlags) load() (*analysis.Model, analysis.Options, error) {
	options := analysis.Options{Lead: f.Lead, Detector: method.Detector(strings.ToLower(f.Detector))}
	if f.Detector != "" && !slices.Contains(analysis.Detectors(), options.Detector) {
		return nil, options, usageError("--detector must be multi-lead or pan-tompkins")
	}
	model, err := analysis.Load(f.Model)
	return model, options, err
}

// analyze runs a model with a progress bar, and warns of faults in the samples.
func (c *console) analyze(record *signal.Record, model *analysis.Model, options analysis.Options) (*analysis.Result, error) {
	ctx, cancel := context.WithCancel(c.ctx)
	defer cancel()
	var (
		verifying sync.WaitGroup
		warnings  []string
		verifyErr error
	)
	// The check uses a core that the analysis leaves idle between its stages.
	verifying.Go(func() { warnings, verifyErr = formats.Verify(ctx, record) })
	progress, finish := c.progress("Analysing " + record.Name)
	result, err := analysis.Run(ctx, record, model, options, progress)
	if finish(); err != nil {
		cancel()
	}
	verifying.Wait()
	c.warn(warnings...)
	return result, cmp.Or(err, verifyErr)
}

type analyzeCommand struct {
	Records []string `arg:"" name:"record" help:"Records, or folders of them."`
	modelFlags
	Beats string `placeholder:"A" help:"Take the beats' positions from this annotator."`
	Out   string `placeholder:"DIR" help:"Write NAME.auto here, not beside the record."`
	openFlags
	jsonFlag
	forceFlag
}

func (cmd *analyzeCommand) Run(c *console) error {
	model, options, err := cmd.load()
	if err != nil {
		return err
	}
	files := newAutoFiles(cmd.Records, cmd.Out, cmd.forceFlag)
	return c.eachRecord(cmd.Records, cmd.openFlags, func(c *console, record *signal.Record) error {
		options, inputs := options, []string{cmd.Model}
		if cmd.Beats != "" {
			set, err := c.annotations(record, cmd.Beats)
			if err != nil {
				return err
			}
			options.Beats = analysis.BeatsOf(record, set.Marks)
			inputs = append(inputs, formats.AnnotationPath(record, cmd.Beats, ""))
		}
		result, err := c.analyze(record, model, options)
		if err != nil {
			return err
		}
		marks := result.Marks()
		report := c.analysisReport(record, result, marks)
		// The figures are still worth having when the file cannot be written.
		var writeErr error
		report.File, writeErr = files.write(record, marks, inputs...)
		return cmp.Or(report.print(c, cmd.JSON), writeErr)
	})
}

// analysisReport is what analyze prints for one record.
type analysisReport struct {
	Record            string                 `json:"record"`
	Model             string                 `json:"model"`
	Detector          *method.Detector       `json:"detector"`
	Leads             []string               `json:"leads"`
	Beats             int                    `json:"beats"`
	Counts            agreement.ByClass[int] `json:"counts"`
	UnreadableSeconds float64                `json:"unreadable"`
	FlutterSeconds    float64                `json:"possible_vt_vf"`
	SeenInTraining    bool                   `json:"seen_in_training"`
	Agreement         *agreement.Report      `json:"agreement"`
	File              *string                `json:"file"`

	shownName string
	tally     agreement.Tally
}

// analysisReport takes the result's marks too, which are costly to build twice.
func (c *console) analysisReport(record *signal.Record, result *analysis.Result, marks []signal.Annotation) analysisReport {
	report := analysisReport{
		Record: record.Name, Model: result.Model, Beats: len(result.Beats), SeenInTraining: result.SeenInTraining,
		Counts:            agreement.Counts(result.Counts()),
		UnreadableSeconds: record.SecondsAt(signal.TotalLength(result.Unreadable)),
		FlutterSeconds:    record.SecondsAt(signal.TotalLength(result.Flutter)),
		shownName:         shownName(record),
	}
	if result.Detector != "" {
		report.Detector = &result.Detector
	}
	for _, lead := range result.Leads {
		report.Leads = append(report.Leads, record.LeadName(lead))
	}
	reference, found, err := recording.Reference(record)
	if c.warn(reference.Warnings...); err != nil {
		c.warn(err.Error())
	}
	if found {
		report.tally = agreement.Compare(reference.Marks, marks, record.Rate).Tally
		report.Agreement = new(report.tally.Report(record.Name))
	}
	return report
}

func (r analysisReport) print(c *console, asJSON bool) error {
	if asJSON {
		return printJSON(c, r)
	}
	fmt.Fprintf(c.out, "%s: %s by %s on %s: N %d, S %d, V %d, F %d, Q %d\n", r.shownName, countOf(r.Beats, "beat"), r.Model,
		printable(strings.Join(r.Leads, ", ")), r.Counts.N, r.Counts.S, r.Counts.V, r.Counts.F, r.Counts.Q)
	if r.FlutterSeconds > 0 {
		fmt.Fprintf(c.out, "Possible VT or VF, check: %.1f s\n", r.FlutterSeconds)
	}
	if r.UnreadableSeconds > 0 {
		fmt.Fprintf(c.out, "Unreadable, check: %.1f s\n", r.UnreadableSeconds)
	}
	if r.SeenInTraining {
		fmt.Fprintln(c.out, "This record was in the model's training set, so its agreement flatters the model.")
	}
	if r.Agreement != nil {
		if err := r.tally.WriteText(c.out); err != nil {
			return err
		}
	}
	if r.File != nil {
		fmt.Fprintf(c.out, "Wrote %s\n", *r.File)
	}
	_, err := fmt.Fprintln(c.out)
	return err
}
