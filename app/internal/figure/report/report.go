// Package report lays out the Holter report: the summary on page one, then the
// trend, the hourly table, the events, templates and strips.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/chart"
	"ecgdesk/app/internal/holter"
	"ecgdesk/signal"
)

// Options are what a report holds besides the findings.
type Options struct {
	// Paper is A4 unless it is set.
	Paper figure.Size
	Form  holter.Form
	// Shown is the view of the record that strips are drawn from, and Filters
	// names it. Without it they are unfiltered.
	Shown   *signal.Record
	Filters string
	// Leads are those of the strips. Without any, up to three are chosen.
	Leads []int
	// Made, unless zero, is printed as the report's date.
	Made time.Time
}

type layout struct {
	flow
	*holter.Findings
	Options
}

// New lays out the report.
func New(findings *holter.Findings, options Options) (figure.Figure, error) {
	if err := findings.CheckBeats(); err != nil {
		return figure.Figure{}, err
	}
	options.Shown = cmp.Or(options.Shown, findings.Record)
	if len(options.Leads) == 0 || len(options.Leads) > mostLeads {
		options.Leads = chooseLeads(findings.Record)
	}
	l := &layout{flow{size: cmp.Or(options.Paper, figure.A4)}, findings, options}
	l.addSummary()
	l.addPlots()
	l.addHours()
	l.addEvents(eventsListed)
	if l.Record.Source != nil && len(l.Leads) > 0 {
		if err := errors.Join(l.addTemplates(), l.addStrips()); err != nil {
			return figure.Figure{}, err
		}
	}
	made := l.figure(joined("Holter report", l.Form.Patient, l.Form.ID, "record "+l.Record.Name))
	made.Made = options.Made
	return made, nil
}

// Warnings names the letters of the user's texts that the report cannot print.
func Warnings(findings *holter.Findings, form holter.Form) []string {
	texts := append(form.Texts(), findings.Record.Name)
	for _, kept := range holter.KeptStrips(findings.Labels) {
		texts = append(texts, kept.Caption)
	}
	for _, entry := range findings.Of(holter.Diary) {
		texts = append(texts, entry.Note)
	}
	return figure.LetterWarnings(texts...)
}

func joined(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return strings.TrimSpace(part) == "" }), " · ")
}

func (l *layout) addPlots() {
	const trendHeight, intervalsHeight = 84, 50
	l.heading("Trend", "The line is the mean rate, and the band runs from the lowest to the highest.", trendHeight)
	l.block(trendHeight, chart.Trend(l.Findings, l.Whole.Span).Draw)
	l.y += 2
	l.block(intervalsHeight, func(sheet *figure.Sheet, area figure.Rect) {
		const square = intervalsHeight + 4
		chart.Histogram(l.Findings).Draw(sheet, figure.Rect{X: area.X, Y: area.Y, W: area.W - square - 8, H: area.H})
		chart.Poincare(l.Findings).Draw(sheet, figure.Rect{X: area.Right() - square, Y: area.Y, W: square, H: area.H})
	})
}

func (l *layout) addTemplates() error {
	templates, err := chart.Templates(l.Findings, l.Shown, l.Leads[0])
	if errors.Is(err, chart.ErrNoShapes) {
		return nil
	}
	if err == nil {
		l.heading("Templates", fmt.Sprintf("The commonest shapes of each class, as medians; %s.", cmp.Or(l.Filters, "unfiltered")), templates.Size.H)
		l.block(templates.Size.H, templates.Draw)
	}
	return err
}
