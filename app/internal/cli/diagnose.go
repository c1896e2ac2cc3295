package cli

import (
	"cmp"
	"fmt"
	"io"
	"strconv"

	"ecgdesk/app/internal/about"
	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/diagnosis/page"
	"ecgdesk/app/internal/figure"
	"ecgdesk/signal"
)

type diagnoseCommand struct {
	Records []string `arg:"" optional:"" name:"record" help:"Records, or folders of them."`
	Table   string   `placeholder:"FILE" help:"Diagnose each row of a table of measurements instead."`
	Model   string   `placeholder:"M" help:"resting-forest (the default), vfi5, modular-mlp, or a file made by train --table."`
	Explain string   `placeholder:"CLASS" help:"Also give the votes on this class: its number or name."`
	Output  string   `short:"o" placeholder:"FILE" help:"Write one record's page as .pdf, .svg or .png."`
	paperFlag
	restingFlags
	openFlags
	jsonFlag
	forceFlag
}

func (cmd *diagnoseCommand) check() error {
	switch {
	case (cmd.Table == "") == (len(cmd.Records) == 0):
		return usageError("name the records to diagnose, or else a --table")
	case cmd.Table != "" && cmd.restingFlags != (restingFlags{}):
		return usageError("--from, --age, --sex and --reviewed go with records, not with --table")
	case cmd.Output != "" && (cmd.Table != "" || several(cmd.Records)):
		return usageError("-o writes the page of one record")
	}
	if format, err := figure.FormatOf(cmd.Output); cmd.Output != "" && (err != nil || format == figure.CSV) {
		return usageError("-o must end in .pdf, .svg or .png")
	}
	_, paperErr := cmd.paper()
	_, patientErr := cmd.patient()
	return cmp.Or(paperErr, patientErr)
}

func (cmd *diagnoseCommand) Run(c *console) error {
	if err := cmd.check(); err != nil {
		return err
	}
	model, err := diagnosis.Load(cmd.Model)
	if err != nil {
		return err
	}
	if cmd.Explain != "" && !model.Knows(cmd.Explain) {
		return usageError(fmt.Sprintf("%s has no class %q; give --explain a number or name that diagnose --json lists", model.Name, cmd.Explain))
	}
	if cmd.Table != "" {
		return cmd.diagnoseTable(c, model)
	}
	if err := model.CheckMeasured(); err != nil {
		return err
	}
	return c.eachRecord(cmd.Records, cmd.openFlags, func(c *console, record *signal.Record) error {
		return cmd.diagnoseRecord(c, model, record)
	})
}

func (cmd *diagnoseCommand) diagnoseRecord(c *console, model *diagnosis.Model, record *signal.Record) error {
	ecg, corrected, err := cmd.measure(c, record)
	if err != nil {
		return err
	}
	result, seen := model.Diagnose(ecg), model.SeenInTraining(record)
	if cmd.JSON {
		report := cmd.report(record.Name, result)
		report.restingSummary, report.SeenInTraining = summaryOf(ecg), &seen
		if result.Reason != "" {
			c.warn(record.Name + ": " + result.Reason)
		}
		err = printJSON(c, report)
	} else {
		printMeasurements(c, record, ecg)
		cmd.print(c, result)
		if seen {
			fmt.Fprintln(c.out, diagnosis.TrainingNote)
		}
		err = printLimits(c, model)
	}
	if err != nil || cmd.Output == "" {
		return err
	}
	explained, _ := result.Find(cmd.Explain)
	return cmd.writePage(c, page.Report{Record: record, ECG: ecg, Result: result, Explained: max(0, explained), Corrected: corrected, SeenInTraining: seen})
}

func (cmd *diagnoseCommand) writePage(c *console, report page.Report) error {
	format, err := figure.FormatOf(cmd.Output)
	if err != nil {
		return err
	}
	paper, err := cmd.paper()
	if err != nil {
		return err
	}
	sheet, err := report.Figure(paper)
	if err != nil {
		return err
	}
	c.warn(figure.LetterWarnings(report.Record.Name)...)
	return cmd.output(report.Record, cmd.Model).Write(cmd.Output, func(w io.Writer) error {
		return sheet.Write(c.ctx, w, figure.Options{Format: format})
	})
}

func (cmd *diagnoseCommand) diagnoseTable(c *console, model *diagnosis.Model) error {
	rows, err := model.ReadRows(cmd.Table)
	if err != nil {
		return err
	}
	c.warn(rows.Warnings...)
	for i, row := range rows.Rows {
		if err := c.ctx.Err(); err != nil {
			return err
		}
		name, result := cmp.Or(rows.Names[i], "row "+strconv.Itoa(i+1)), model.DiagnoseRow(row)
		if !cmd.JSON {
			fmt.Fprintf(c.out, "%s: ", name)
			cmd.print(c, result)
			fmt.Fprintln(c.out)
		} else if err := printJSON(c, cmd.report(name, result)); err != nil {
			return err
		}
	}
	if cmd.JSON {
		return nil
	}
	return printLimits(c, model)
}

func printLimits(c *console, model *diagnosis.Model) error {
	printWrapped(c, model.Limits()+" "+about.Disclaimer)
	_, err := fmt.Fprintln(c.out)
	return err
}

// explains reports whether a diagnosis gets its votes: the first, the runner-up
// and the one asked for do.
func (cmd *diagnoseCommand) explains(result diagnosis.Result, rank int) bool {
	asked, found := result.Find(cmd.Explain)
	return rank < 2 || found && rank == asked
}

func (cmd *diagnoseCommand) print(c *console, result diagnosis.Result) {
	const listed, votes = 5, 4
	fmt.Fprintln(c.out, result.Headline())
	printFlags(c, result.Flags)
	if result.Reason != "" {
		fmt.Fprintln(c.out, result.Reason)
	}
	for rank, d := range result.Diagnoses {
		explained := cmd.explains(result, rank)
		if rank >= listed && !explained {
			continue
		}
		if fmt.Fprintf(c.out, "%3d. %s, %s", rank+1, d.Name, diagnosis.Percent(d.Confidence)); d.Few() {
			fmt.Fprintf(c.out, " (%s: too few to trust)", countOf(d.Examples, "example"))
		}
		if fmt.Fprintln(c.out); explained {
			inFavour, against := result.Votes(d, votes)
			printVotes(c, "for", inFavour)
			printVotes(c, "against", against)
		}
	}
}

func printVotes(c *console, side string, votes []diagnosis.Vote) {
	for _, vote := range votes {
		fmt.Fprintf(c.out, "       %-8s %-28s %10s   usual for this class: %s\n", side, vote.Label, vote.ValueText(), vote.UsualText())
		side = ""
	}
}

// diagnoseReport is what diagnose prints for one record or row.
type diagnoseReport struct {
	Record         string            `json:"record"`
	Model          string            `json:"model"`
	Headline       string            `json:"headline"`
	Flags          []diagnosis.Flag  `json:"flags"`
	Diagnoses      []diagnosisReport `json:"diagnoses"`
	Reason         *string           `json:"reason"`
	CannotDetect   []string          `json:"cannot_detect"`
	SeenInTraining *bool             `json:"seen_in_training"`
	*restingSummary
}

type diagnosisReport struct {
	Class      *int         `json:"class"`
	Name       string       `json:"name"`
	Confidence float64      `json:"confidence"`
	Examples   int          `json:"examples"`
	Few        bool         `json:"few_examples"`
	For        []voteReport `json:"for,omitzero"`
	Against    []voteReport `json:"against,omitzero"`
}

type voteReport struct {
	Column    string   `json:"column"`
	Label     string   `json:"label"`
	Value     float64  `json:"value"`
	Unit      string   `json:"units"`
	UsualLow  *float64 `json:"usual_low"`
	UsualHigh *float64 `json:"usual_high"`
	Weight    float64  `json:"weight"`
}

func (cmd *diagnoseCommand) report(name string, result diagnosis.Result) diagnoseReport {
	const votes = 8
	report := diagnoseReport{
		Record: name, Model: result.Model.Name, Headline: result.Headline(), CannotDetect: result.Model.CannotDetect(),
		Flags: append([]diagnosis.Flag{}, result.Flags...), Diagnoses: []diagnosisReport{},
	}
	if result.Reason != "" {
		report.Reason = &result.Reason
	}
	for rank, d := range result.Diagnoses {
		own := diagnosisReport{Class: d.Number, Name: d.Name, Confidence: d.Confidence, Examples: d.Examples, Few: d.Few()}
		if cmd.explains(result, rank) {
			inFavour, against := result.Votes(d, votes)
			own.For, own.Against = voteReports(inFavour), voteReports(against)
		}
		report.Diagnoses = append(report.Diagnoses, own)
	}
	return report
}

func voteReports(votes []diagnosis.Vote) []voteReport {
	reports := make([]voteReport, len(votes))
	for i, vote := range votes {
		reports[i] = voteReport{Column: vote.Column, Label: vote.Label, Value: vote.Value, Unit: vote.Unit, Weight: vote.Weight}
		if vote.Usual.Known {
			reports[i].UsualLow, reports[i].UsualHigh = &vote.Usual.Low, &vote.Usual.High
		}
	}
	return reports
}
