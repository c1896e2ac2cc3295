package summary

import (
	"context"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/published"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/wording"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// beatSection is the selected beat: its label, and what each model makes of it.
type beatSection struct {
	host     host.Host
	resized  func()
	content  *fyne.Container
	title    *kit.Text
	origin   *kit.Text
	reason   *widget.Label
	opinions *fyne.Container
	rows     []opinionRow
	plots    *plots
	// asked is what the opinions are of, so that they are not asked for twice.
	asked  question
	cancel func()
}

// opinionRow is what one model says.
type opinionRow struct{ model, class, confidence *kit.Text }

type question struct {
	review *review.Review
	sample int64
	class  signal.Class
	model  string
	lead   string
}

func newBeatSection(h host.Host, resized func()) *beatSection {
	b := &beatSection{
		host: h, resized: resized, title: kit.NewHeading(""), origin: kit.NewCell("", look.Muted), reason: kit.NewParagraph(""),
		opinions: kit.NewColumn(), plots: newPlots(), cancel: func() {},
	}
	b.title.Shrinks, b.reason.SizeName = true, look.TableText
	b.content = kit.NewColumn(b.title, b.origin, b.reason, b.opinions)
	return b
}

func (b *beatSection) show() {
	h, labels, selection := b.host, b.host.Labels(), b.host.Selection()
	i, onBeat := selection.Beat(labels)
	switch {
	case len(selection.Beats) > 1:
		b.title.Set(kit.Count(len(selection.Beats), "beat")+" selected", theme.ColorNamePrimary)
		b.origin.SetText("N, S, V, F or Q relabels them all.")
	case onBeat:
		beat := labels.Beats[i]
		b.title.Set(beat.Class.String()+"  "+beat.Class.Name()+", "+h.Display().Time(h.Record(), beat.Sample, 2), look.ClassColor(beat.Class))
		b.origin.SetText(describe(h, i))
		b.ask(question{h.Review(), beat.Sample, beat.Class, labels.Source.Model, labelling.Lead(h)})
		return
	case selection.Cursor != host.NoCursor:
		b.title.Set("No beat at "+h.Display().Time(h.Record(), selection.Cursor, 2), "")
		b.origin.SetText("A adds one at the nearest QRS.")
	default:
		b.title.Set("No beat is selected", "")
		b.origin.SetText("Click one, or press the right arrow.")
	}
	b.cancel()
	b.asked = question{}
	b.answer(nil, nil)
}

// describe gives a beat's interval, code and origin.
func describe(h host.Host, i int) string {
	labels := h.Labels()
	beat := labels.Beats[i]
	text := wording.Origin(beat.Origin)
	if beat.Origin == review.FromModel {
		text = fmt.Sprintf("%s, confidence %d%%", labelling.Title(labels.Source.Model), beat.Confidence)
	}
	if beat.Code != beat.Class.Code() {
		text = "code " + beat.Code.String() + ", " + text
	}
	if i > 0 {
		between := signal.Span{Start: labels.Beats[i-1].Sample, End: beat.Sample}
		if !between.Overlaps(labels.Unreadable) && !between.Overlaps(labels.Flutter) {
			text = fmt.Sprintf("RR %.0f ms, %s", 1000*h.Record().SecondsAt(between.End-between.Start), text)
		}
	}
	return text
}

func (b *beatSection) ask(q question) {
	if q == b.asked {
		return
	}
	b.cancel()
	b.asked = q
	record, models := q.review.Record(), analysis.Featured()
	if record.Source == nil {
		b.answer(nil, nil)
		return
	}
	if q.model != "" && !slices.Contains(models, q.model) {
		models = append(models, q.model)
	}
	var (
		opinions []analysis.Opinion
		seen     *published.BeatView
	)
	b.cancel = b.host.Go(host.Job{
		// A model that cannot judge this beat is left out, which needs no dialog.
		Work: func(ctx context.Context, _ chunk.Progress) error {
			for _, name := range models {
				if opinion, err := opinionOf(ctx, q, name); err == nil {
					opinions = append(opinions, opinion)
				}
			}
			if input, err := analysis.NewInput(record, q.lead); err == nil {
				if view, err := published.Inspect(record, input.Lead, q.sample); err == nil {
					seen = &view
				}
			}
			return ctx.Err()
		},
		Done: func() {
			b.answer(opinions, seen)
			b.resized()
		},
	})
}

func opinionOf(ctx context.Context, q question, name string) (analysis.Opinion, error) {
	model, err := analysis.Load(name)
	if err != nil {
		return analysis.Opinion{}, err
	}
	return q.review.Opinion(ctx, model, q.lead, q.sample)
}

func (b *beatSection) answer(opinions []analysis.Opinion, seen *published.BeatView) {
	reason := ""
	for i, opinion := range opinions {
		if i == len(b.rows) {
			row := opinionRow{kit.NewCell("", theme.ColorNamePrimary), kit.NewCell("", ""), kit.NewNumberCell("", look.Muted)}
			b.rows = append(b.rows, row)
			b.opinions.Add(columns{100, 140, 50}.row(row.model, row.class, row.confidence))
		}
		row := b.rows[i]
		row.model.SetText(labelling.Title(opinion.Model))
		row.model.OnTapped = func() { labelling.Use(b.host, opinion.Model) }
		row.class.Set(opinion.Class.String()+"  "+opinion.Class.Name(), look.ClassColor(opinion.Class))
		row.confidence.SetText(fmt.Sprintf("%.0f%%", 100*opinion.Confidence))
		switch {
		case opinion.Reason == "":
		case opinion.Model == b.asked.model && opinion.Class == b.asked.class:
			reason = kit.Sentence(opinion.Reason)
		case reason == "":
			reason = labelling.Title(opinion.Model) + " says " + opinion.Class.String() + ": " + opinion.Reason
		}
	}
	for i, row := range b.opinions.Objects {
		kit.SetVisible(row, i < len(opinions))
	}
	kit.Relayout(b.opinions)
	kit.SetParagraph(b.reason, reason)
	kit.SetVisible(b.reason, reason != "")
	b.plots.show(seen)
}
