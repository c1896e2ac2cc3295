package cli

import (
	"cmp"
	"fmt"
	"time"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/report"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// labelFlags choose the labels of a report or a figure.
type labelFlags struct {
	Annotator string `placeholder:"A" xor:"labels" help:"Take the beats of this annotator. By default they are the corrected labels, or else the default model's."`
	Model     string `placeholder:"M" xor:"labels" help:"Label the beats anew with this model, and leave any corrections aside."`
}

func (f labelFlags) chosen() bool { return f.Annotator != "" || f.Model != "" }

func (f labelFlags) inputs(record *signal.Record) []string {
	if f.Annotator == "" {
		return []string{f.Model}
	}
	return []string{formats.AnnotationPath(record, f.Annotator, "")}
}

// labels returns the chosen labels. An analysis reads the given lead alone, unless that is empty.
func (f labelFlags) labels(c *console, record *signal.Record, lead string) (*review.Labels, error) {
	if !f.chosen() || f.Annotator == review.Annotator {
		stored, err := review.Read(record, review.Options{})
		if err != nil {
			return nil, err
		}
		switch c.warn(stored.Notices()...); {
		case !stored.Edited():
		case lead != "" && !f.chosen():
			c.warn("--lead analyses anew, and leaves aside the corrections in " + stored.Status().Journal + "; add --annotator reviewed to use them")
		default:
			fmt.Fprintf(c.errOut, "ecgdesk: using the corrected labels in %s\n", stored.Status().Journal)
			return stored.Labels(), nil
		}
	}
	if f.Annotator != "" {
		set, err := c.annotations(record, f.Annotator)
		return review.LabelsOfFile(record, f.Annotator, set), err
	}
	if err := record.CheckSamples(); err != nil {
		return nil, fmt.Errorf("%w (with no signal, name the beats with --annotator)", err)
	}
	model, options, err := modelFlags{Model: f.Model, Lead: lead}.load()
	if err != nil {
		return nil, err
	}
	result, err := c.analyze(record, model, options)
	if err != nil {
		return nil, err
	}
	return review.LabelsOfAnalysis(record, result), nil
}

// thresholdFlags change what counts as an event.
type thresholdFlags struct {
	Pause             *timeFlag `placeholder:"T" help:"The shortest pause; 2 s by default."`
	BradycardiaRate   *float64  `placeholder:"RATE" help:"Bradycardia is under this rate; 50 a minute by default."`
	BradycardiaLength *timeFlag `placeholder:"T" help:"The shortest bradycardia; 15 s by default."`
	TachycardiaRate   *float64  `placeholder:"RATE" help:"A tachycardia is over this rate; 100 a minute by default."`
	TachycardiaBeats  *float64  `placeholder:"N" help:"The fewest beats of a tachycardia; 3 by default."`
	AFLength          *timeFlag `name:"af-length" placeholder:"T" help:"The shortest AF; 30 s by default."`
}

// over returns the thresholds with those that flags give in their place.
func (f thresholdFlags) over(t holter.Thresholds) (holter.Thresholds, error) {
	for threshold, flag := range map[*float64]*float64{
		&t.PauseSeconds: (*float64)(f.Pause), &t.BradyRate: f.BradycardiaRate, &t.BradySeconds: (*float64)(f.BradycardiaLength),
		&t.TachyRate: f.TachycardiaRate, &t.TachyBeats: f.TachycardiaBeats, &t.AFSeconds: (*float64)(f.AFLength),
	} {
		if flag != nil {
			*threshold = *flag
		}
	}
	if err := t.Check(); err != nil {
		return t, usageError(err.Error())
	}
	return t, nil
}

type reportCommand struct {
	Records []string `arg:"" name:"record" help:"The record. Without -o, several records or folders of them."`
	Output  string   `short:"o" placeholder:"FILE.pdf" help:"Write the report here."`
	labelFlags
	Lead string `placeholder:"L" help:"Analyse and draw this lead alone."`
	paperFlag
	Mono       bool   `name:"black-and-white" help:"Use no colour."`
	Patient    string `placeholder:"TEXT" help:"The patient's name."`
	ID         string `name:"id" placeholder:"TEXT" help:"The patient's number."`
	Born       string `placeholder:"TEXT" help:"The date of birth."`
	Indication string `placeholder:"TEXT" help:"Why the recording was made."`
	Conclusion string `placeholder:"TEXT" help:"The conclusion."`
	Physician  string `placeholder:"TEXT" help:"Who signs the report."`
	thresholdFlags
	filterFlags
	openFlags
	jsonFlag
	forceFlag
}

func (cmd *reportCommand) Run(c *console) error {
	paper, paperErr := cmd.paper()
	_, thresholdsErr := cmd.over(holter.DefaultThresholds())
	if err := cmp.Or(paperErr, thresholdsErr, cmd.checkFilters()); err != nil {
		return err
	}
	switch format, _ := figure.FormatOf(cmd.Output); {
	case cmd.Output != "" && format != figure.PDF:
		return usageError(cmd.Output + " does not end in .pdf; a report is a PDF, and plot writes its parts in other formats")
	case cmd.Output != "" && several(cmd.Records):
		return usageError("-o takes one record at a time")
	}
	return c.eachRecord(cmd.Records, cmd.openFlags, func(c *console, record *signal.Record) error {
		if err := cmd.output(record, cmd.inputs(record)...).Check(cmd.Output); err != nil {
			return err
		}
		findings, err := cmd.examine(c, record)
		if err != nil {
			return err
		}
		if cmd.Output != "" {
			if err := cmd.writePDF(c, findings, paper); err != nil {
				return err
			}
		} else if noBeats := findings.CheckBeats(); noBeats != nil {
			c.warn(noBeats.Error())
		}
		if cmd.JSON {
			return printJSON(c, findings.Report())
		}
		return findings.WriteText(c.out)
	})
}

func (cmd *reportCommand) examine(c *console, record *signal.Record) (*holter.Findings, error) {
	labels, err := cmd.labels(c, record, cmd.Lead)
	if err != nil {
		return nil, err
	}
	thresholds, err := cmd.over(holter.StoredThresholds(labels))
	if err != nil {
		return nil, err
	}
	return holter.NewExaminer(record).Examine(c.ctx, labels, thresholds)
}

func (cmd *reportCommand) writePDF(c *console, findings *holter.Findings, paper figure.Size) (err error) {
	record, stored := findings.Record, holter.StoredForm(findings.Labels)
	options := report.Options{Paper: paper, Made: time.Now(), Form: holter.Form{
		Patient: cmp.Or(cmd.Patient, stored.Patient), ID: cmp.Or(cmd.ID, stored.ID), Born: cmp.Or(cmd.Born, stored.Born),
		Indication: cmp.Or(cmd.Indication, stored.Indication), Conclusion: cmp.Or(cmd.Conclusion, stored.Conclusion),
		Physician: cmp.Or(cmd.Physician, stored.Physician),
	}}
	if options.Shown, options.Filters, err = cmd.apply(record); err != nil {
		return err
	}
	if cmd.Lead != "" {
		if options.Leads, err = findLeads(record, []string{cmd.Lead}); err != nil {
			return err
		}
	}
	made, err := report.New(findings, options)
	if err != nil {
		return err
	}
	c.warn(report.Warnings(findings, options.Form)...)
	return c.writeFigure(made, figure.Options{Format: figure.PDF, Mono: cmd.Mono}, cmd.output(record, cmd.inputs(record)...), cmd.Output)
}
