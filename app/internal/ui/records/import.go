package records

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal/text"
)

const (
	asStated   = "As the file says"
	microvolts = "µV"
	automatic  = "Automatic"
)

var decimalMarks = map[string]text.Decimal{automatic: "", "Point, 1.5": text.DecimalPoint, "Comma, 1,5": text.DecimalComma}

// importer asks how to read text files.
type importer struct {
	host host.Host
	// answers are offered again for the same file. Another file never inherits
	// them, since a wrong rate that Enter accepts would go unnoticed.
	answers map[string]text.Options
}

// importDialog is one file's questions, above a preview that follows the answers.
type importDialog struct {
	host host.Host
	path string

	rate           *kit.Entry
	units, decimal *kit.Choice
	timeColumn     string
	timeButton     *kit.Button
	view           *previewView
	preview        text.Preview
}

func (i *importer) ask(path string, options text.Options) {
	if options == (text.Options{}) {
		options = i.answers[path]
	}
	d := newImportDialog(i.host, path, options)
	fields := newForm()
	fields.add("Sampling rate", kit.Sized(170, 0, d.rate), kit.NewText("Hz"))
	fields.add("Units of the ECG", d.units)
	fields.add("Decimal mark", d.decimal)
	fields.add("Time column", d.timeButton)
	d.update()
	i.host.ShowDialog(host.Dialog{
		Title: "How should " + filepath.Base(path) + " be read?", Content: container.NewBorder(fields.Container, nil, nil, nil, d.view.content),
		Size: fyne.NewSize(820, 660), Focus: d.rate, Confirm: "Open",
		OnConfirm: func() error {
			options, err := d.inspect()
			if err != nil {
				// The preview's own line says what is wanted, and follows the answers.
				d.update()
				return host.ErrStay
			}
			if i.answers == nil {
				i.answers = map[string]text.Options{}
			}
			i.answers[path] = options
			i.host.Open(path, options)
			return nil
		},
	})
}

func newImportDialog(h host.Host, path string, options text.Options) *importDialog {
	d := &importDialog{
		host: h, path: path, rate: kit.NewEntry("", asStated), timeColumn: options.TimeColumn, view: newPreviewView(),
		units:   kit.NewChoice(cmp.Or(unitsText(options.Units), asStated), asStated, microvolts, "mV", "V"),
		decimal: kit.NewChoice(automatic, automatic, "Point, 1.5", "Comma, 1,5"),
	}
	if options.Rate > 0 {
		d.rate.Replace(strconv.FormatFloat(options.Rate, 'f', -1, 64))
	}
	for label, mark := range decimalMarks {
		if mark == options.Decimal {
			d.decimal.Selected = label
		}
	}
	d.timeButton = kit.NewMenuButton(automatic, d.timeColumns)
	d.rate.OnChanged = func(string) { d.update() }
	d.units.OnChanged, d.decimal.OnChanged = d.rate.OnChanged, d.rate.OnChanged
	return d
}

func (d *importDialog) timeColumns() []*fyne.MenuItem {
	item := func(value string) *fyne.MenuItem {
		return &fyne.MenuItem{Label: d.timeLabel(value), Checked: value == d.timeColumn, Action: func() { d.timeColumn = value; d.update() }}
	}
	items := []*fyne.MenuItem{item(""), item(text.NoTimeColumn)}
	for i := range d.preview.Columns {
		items = append(items, item(strconv.Itoa(i+1)))
	}
	return items
}

func (d *importDialog) timeLabel(value string) string {
	if number, err := strconv.Atoi(value); err == nil && number >= 1 && number <= len(d.preview.Columns) {
		return columnTitle(d.preview.Columns[number-1], number-1)
	}
	return cmp.Or(map[string]string{"": automatic, text.NoTimeColumn: "None"}[value], value)
}

// inspect reads the file's start with the answers so far. Its error says what is still wanted.
func (d *importDialog) inspect() (text.Options, error) {
	options := text.Options{Decimal: decimalMarks[d.decimal.Selected], TimeColumn: d.timeColumn}
	if d.units.Selected != asStated {
		options.Units = strings.Replace(d.units.Selected, microvolts, "uV", 1)
	}
	var rateErr error
	options.Rate, rateErr = parseRate(d.rate.Text)
	preview, err := text.Inspect(d.path, options)
	if err != nil {
		return options, err
	}
	d.preview = preview
	return options, cmp.Or(rateErr, stillWanted(preview.Questions))
}

func parseRate(typed string) (float64, error) {
	const fastest = 1e9
	typed = strings.TrimSpace(strings.TrimSuffix(strings.ToLower(strings.TrimSpace(typed)), "hz"))
	if typed == "" {
		return 0, nil
	}
	rate, ok := kit.ParseNumber(typed)
	if !ok || rate <= 0 || rate >= fastest {
		return 0, fmt.Errorf("%q is not a rate; type the samples a second, such as 250", typed)
	}
	return rate, nil
}

func stillWanted(questions []text.Question) error {
	var wanted []string
	for question, what := range [...]string{text.AskRate: "the sampling rate", text.AskUnits: "the units", text.AskDecimal: "the decimal mark"} {
		if slices.Contains(questions, text.Question(question)) {
			wanted = append(wanted, what)
		}
	}
	if len(wanted) == 0 {
		return nil
	}
	return errors.New("the file does not make clear " + strings.Join(wanted, " or ") + ": answer above")
}

func (d *importDialog) update() {
	_, problem := d.inspect()
	if d.rate.Text == "" {
		hint := "Such as 250"
		if d.preview.Rate > 0 {
			hint = fmt.Sprintf("%.7g, from the file", d.preview.Rate)
		}
		d.rate.SetPlaceHolder(hint)
	}
	kit.SetLabel(d.timeButton, d.timeLabel(d.timeColumn))
	d.view.show(d.preview, problem)
}
