package text

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/limit"
	"ecgdesk/signal/internal/packed"
	"ecgdesk/signal/internal/units"
)

// Format is the [signal.Record.Format] of the records that [Open] returns.
const Format = "Text"

const (
	maxRecordingBytes = 32 << 30
	// mostUsualLeads is more than any recorder of ECG alone has.
	mostUsualLeads = 32
)

// Open reads a recording with one column a lead and one row a sample. A file
// that leaves its rate, units or decimal mark open gives an [UnclearError].
func Open(path string, options Options) (*signal.Record, error) {
	file, err := infile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Release()
	p, err := planFile(file, options)
	if err != nil {
		return nil, err
	}
	if len(p.preview.Questions) > 0 {
		return nil, &UnclearError{path, p.preview}
	}
	if p.preview.Rate > 0 {
		if err := limit.CheckRate(path, p.preview.Rate); err != nil {
			return nil, err
		}
	}
	rows := newLoader(p.layout, p.timing, func(i int) bool { return i == p.timing || p.columns[i].Role == Signal })
	mostRows := limit.Seconds * cmp.Or(p.preview.Rate, limit.Rate)
	err = eachLine(file.Reader(0), path, func(l line) error {
		if float64(rows.rows) > 1.01*mostRows {
			return fmt.Errorf("%s passes the limit of %d days at line %d; check its rate, or split it", path, limit.Days, l.number)
		}
		return rows.addLine(l)
	})
	if err != nil {
		return nil, err
	}
	p.warnings = append(p.warnings, rows.finish()...)
	return p.record(rows)
}

// Inspect shows how the start of a file reads, without reading the rest.
func Inspect(path string, options Options) (Preview, error) {
	file, err := infile.Stat(path)
	if err != nil {
		return Preview{}, err
	}
	p, err := planFile(file, options)
	if err != nil {
		return Preview{}, err
	}
	return p.preview, nil
}

// IsRecording reports whether a file starts like a recording, rather than like
// labels, notes or a table of patients. One with a few bad lines counts too.
func IsRecording(path string) bool {
	l, head, err := layoutOf(path)
	if err != nil || isLabelHeader(l.columns) {
		return false
	}
	hasWords := slices.ContainsFunc(l.columns, func(c column) bool { return c.content == holdsWords })
	p, err := makePlan(l, head, Options{})
	if err == nil {
		return p.preview.Rate > 0 || !hasWords && p.sample.rows >= 2*len(p.columns)
	}
	const fewestRows = 20
	rows := len(slices.DeleteFunc(slices.Clone(head), func(candidate line) bool { return !l.isValues(candidate) }))
	timed := len(l.columns) > 1 && isTimeName(l.columns[0].Name, l.columns[0].Units)
	return !hasWords && (timed || rows >= fewestRows && 10*rows >= 9*len(head))
}

// layoutOf returns the layout of a file of which nothing is known, and its first lines.
func layoutOf(path string) (*layout, []line, error) {
	file, err := infile.Stat(path)
	if err != nil {
		return nil, nil, err
	}
	head, err := readHead(file)
	if err != nil {
		return nil, nil, err
	}
	l, err := findLayout(path, head, "")
	return l, head, err
}

func planFile(file *infile.File, options Options) (*plan, error) {
	if file.Size > maxRecordingBytes {
		return nil, fmt.Errorf("%s is larger than the limit of %d GB for text; split it, or export it as EDF", file.Path, maxRecordingBytes>>30)
	}
	if options.Units != "" && !isVoltage(options.Units) {
		return nil, fmt.Errorf("%s cannot be read in the units %q; choose uV, mV or V", file.Path, options.Units)
	}
	head, err := readHead(file)
	if err != nil {
		return nil, err
	}
	l, err := findLayout(file.Path, head, options.Decimal)
	if err != nil {
		return nil, err
	}
	return makePlan(l, head, options)
}

func (p *plan) record(rows *loader) (*signal.Record, error) {
	rate, runs, err := p.place(rows)
	if err != nil {
		return nil, err
	}
	last := runs[len(runs)-1]
	samples := &source{runs: runs}
	record := &signal.Record{
		Name: infile.Stem(p.path), Path: p.path, Format: Format, Files: []string{p.path},
		Rate: rate, Length: last.Start + last.Length, Source: samples, Comments: p.facts.comments,
		Start: rows.stamps.start, HasClock: rows.stamps.hasClock, HasDate: rows.stamps.hasDate,
	}
	if err := limit.CheckSeconds(p.path, record.Seconds()); err != nil {
		return nil, err
	}
	if !p.facts.start.IsZero() && !record.HasClock {
		record.Start, record.HasClock, record.HasDate = p.facts.start, true, true
	}
	for i, c := range p.columns {
		if c.Role == Signal {
			unit, divisor := units.Normal(c.Units)
			record.Leads = append(record.Leads, signal.Lead{Name: c.Name, Units: unit, Rate: rate, Samples: record.Length, Step: rows.values[i].resolution() / divisor})
			samples.leads, samples.divisors = append(samples.leads, rows.values[i]), append(samples.divisors, divisor)
		}
	}
	if missing := record.Length - int64(rows.rows); missing > 0 {
		others := ""
		if jumps := len(runs) - 1; jumps > 1 {
			others = fmt.Sprintf(", and %d times in all", jumps)
		}
		p.warn(fmt.Sprintf("jumps in time at line %d%s; %.6g s are left as gaps", rows.lineOf(runs[1].Stored), others, record.SecondsAt(missing)))
	}
	if leads := len(record.Leads); leads > max(mostUsualLeads, rows.rows) {
		p.warn(fmt.Sprintf("has %d columns and only %d rows; if each row is a lead, swap its rows and columns", leads, rows.rows))
	}
	record.Warnings = p.warnings
	return record, nil
}

// place returns the rate, and where in time the rows lie.
func (p *plan) place(rows *loader) (float64, []packed.Run, error) {
	var t timing
	if p.timing >= 0 {
		t = measureTiming(rows.values[p.timing])
	}
	if t.backward > 0 && p.columns[p.timing].Role == SampleNumber && startsAgain(rows.values[p.timing], t.backward) {
		p.warn(fmt.Sprintf("starts its count in column %s again at line %d; the rows are taken in order, and lost ones cannot be seen", p.label(p.timing), rows.lineOf(t.backward)))
		t = timing{}
	}
	if t.backward > 0 {
		return 0, nil, fmt.Errorf("%s, line %d: the time in column %s goes backwards; sort or split the file, or add --time-column none", p.path, rows.lineOf(t.backward), p.label(p.timing))
	}
	rate, conflict := p.rate(t)
	if conflict != "" {
		p.warn(conflict)
	}
	if t.uneven {
		p.warn(fmt.Sprintf("has unevenly spaced times; its samples are taken as evenly spaced at %g Hz", rate))
	}
	if err := limit.CheckRate(p.path, rate); err != nil {
		return 0, nil, err
	}
	if len(t.breaks) == 0 || t.step == 0 {
		return rate, []packed.Run{{Length: int64(rows.rows)}}, nil
	}
	samplesPerUnit := 1 / t.step
	if exact := rate * p.unitSeconds; math.Abs(exact*t.step-1) <= t.precision {
		samplesPerUnit = exact
	}
	return rate, t.runs(rows.values[p.timing], samplesPerUnit), nil
}

// startsAgain tells a count that has wrapped at a row from rows that are out of order.
func startsAgain(counts *series, row int64) bool {
	return counts.at(row) <= max(counts.at(0), counts.at(row-1)/4)
}

// source holds the rows in memory. A gap between runs takes no room.
type source struct {
	leads    []*series
	divisors []float64
	runs     []packed.Run
}

func (s *source) ReadSamples(lead int, start int64, dst []float64) error {
	return packed.ReadRuns(s.runs, start, dst, func(row int64, dst []float64) error {
		s.leads[lead].read(row, dst, s.divisors[lead])
		return nil
	})
}

func (*source) Close() error { return nil }
