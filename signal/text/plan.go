package text

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/limit"
)

// plan is a layout with a role for each column, and the rate's source settled.
type plan struct {
	*layout

	options Options
	// timing is the index of the column that times the rows, or -1.
	timing int
	// unitSeconds is the seconds in one unit of that column, or 0 if it only counts.
	unitSeconds float64
	// sample holds the values of the file's first rows.
	sample   *loader
	preview  Preview
	warnings []string
}

func makePlan(l *layout, head []line, options Options) (*plan, error) {
	if isLabelHeader(l.columns) {
		return nil, fmt.Errorf("%s holds labels, not a recording; open the record, and give this file as its annotator", l.path)
	}
	p := &plan{layout: l, options: options, timing: -1}
	p.sample = newLoader(l, -1, func(i int) bool { return l.columns[i].content <= holdsNumbers })
	if err := p.sample.addAll(head); err != nil {
		return nil, err
	}
	if err := p.assignRoles(); err != nil {
		return nil, err
	}
	if err := p.settleRate(head); err != nil {
		return nil, err
	}
	p.settleUnits()
	if l.unclearDecimal {
		p.ask(AskDecimal)
	}
	p.describe(head)
	return p, nil
}

func (p *plan) ask(question Question) { p.preview.Questions = append(p.preview.Questions, question) }

func (p *plan) warn(text string) { p.warnings = append(p.warnings, p.path+" "+text) }

func (p *plan) assignRoles() error {
	chosen, err := p.chosenTimeColumn()
	if err != nil {
		return err
	}
	named := slices.ContainsFunc(p.columns, func(c column) bool { return c.Name != "" || c.Units != "" })
	var signals int64
	for i := range p.columns {
		c := &p.columns[i]
		if c.Role = p.roleOf(i, chosen, named); c.Role == Signal {
			signals++
		}
		if c.content == holdsWords && !strings.EqualFold(c.Name, "date") {
			p.warn(fmt.Sprintf("has text in column %s, which is left out", p.label(i)))
		}
		if c.Role >= Time && (p.timing < 0 || p.trust(i) > p.trust(p.timing)) {
			p.timing = i
		}
	}
	if len(p.sparse) > 0 {
		p.warn(fmt.Sprintf("lacks %s in most rows, so the columns from there on are left out", p.sparse[0]))
	}
	if chosen >= 0 {
		p.timing = chosen
	} else if first := p.columns[0]; p.timing == 0 && first.Role == Time && first.content == holdsNumbers && first.Name+first.Units == "" {
		p.warn("has no name for its first column, which rises evenly and is taken as time (--time-column none keeps it as a signal)")
	}
	if signals == 0 {
		return p.noSamples()
	}
	return limit.CheckSignals(p.path, signals)
}

func (p *plan) noSamples() error {
	if i := slices.IndexFunc(p.columns, func(c column) bool { return c.content == holdsWords }); i >= 0 {
		return fmt.Errorf("%s has no column of samples, since column %s holds text; write its values as plain numbers, or choose another file", p.path, p.label(i))
	}
	return fmt.Errorf("%s has no column of samples; choose a file with a column for each lead", p.path)
}

func (p *plan) label(index int) string {
	return cmp.Or(p.columns[index].Name, strconv.Itoa(index+1))
}

// chosenTimeColumn returns the column that the options name, or -1.
func (p *plan) chosenTimeColumn() (int, error) {
	wanted := p.options.TimeColumn
	if wanted == "" || wanted == NoTimeColumn {
		return -1, nil
	}
	for i, c := range p.columns {
		if (strings.EqualFold(c.Name, wanted) || strconv.Itoa(i+1) == wanted) && (c.content == holdsNumbers || c.content == holdsStamps) {
			return i, nil
		}
	}
	return -1, fmt.Errorf("%s has no column %q of times; give --time-column a name, a number from 1, or none", p.path, wanted)
}

func (p *plan) roleOf(index, chosen int, named bool) Role {
	c, values := p.columns[index], p.sample.values[index]
	detect := p.options.TimeColumn != NoTimeColumn
	switch {
	case c.content == holdsWords, c.content == holdsNothing && c.Name == "", c.content == holdsStamps && !detect:
		return Ignored
	case c.content == holdsStamps, index == chosen && !isCounterName(cmp.Or(c.Name, "?time")):
		return Time
	case index == chosen:
		return SampleNumber
	case !detect, c.content == holdsNothing, len(p.columns) == 1:
		return Signal
	case isTimeName(c.Name, c.Units):
		return Time
	case named && !isVoltage(c.Units) && isCounterName(c.Name) && (c.Name != "" || index == 0) && counts(values):
		return SampleNumber
	case index == 0 && chosen < 0 && (c.Name+c.Units == "" || timeUnits[strings.ToLower(c.Units)] > 0) && risesEvenly(values):
		return Time
	default:
		return Signal
	}
}

// trust ranks the columns that could time the rows. A recorder's own numbers
// are steadier than the timestamps that a phone adds.
func (p *plan) trust(index int) int {
	switch c := p.columns[index]; {
	case c.Role == SampleNumber:
		return 0
	case c.content == holdsStamps:
		return 2
	case timeUnits[strings.ToLower(c.Units)] > 0:
		return 3
	default:
		return 1
	}
}

// counts is true of whole numbers that mostly rise by one.
func counts(values *series) bool {
	return values.length == 1 || typicalStep(values) == 1 && values.at(0) == math.Trunc(values.at(0))
}

func risesEvenly(values *series) bool {
	const fewestRows = 4
	t := measureTiming(values)
	return values.length >= fewestRows && t.step > 0 && t.backward == 0 && !t.uneven && int64(len(t.breaks))*20 <= values.length &&
		(values.resolution() < 1.5*t.step && values.length > 100 || values.at(0) == 0 || values.at(0) == 1 && t.step == 1)
}

// settleRate finds the unit of the time column, and asks if there is no rate.
func (p *plan) settleRate(head []line) error {
	var measured timing
	if p.timing >= 0 {
		rows := newLoader(p.layout, p.timing, func(i int) bool { return i == p.timing })
		if err := rows.addAll(head); err != nil {
			return err
		}
		measured = measureTiming(rows.values[p.timing])
		p.unitSeconds = p.findTimeUnit(rows.values[p.timing], measured.step)
	}
	// Times that go backwards are refused with their line once all is read.
	if p.preview.Rate, _ = p.rate(measured); p.preview.Rate == 0 && (measured.backward == 0 || p.columns[p.timing].Role == SampleNumber) {
		p.ask(AskRate)
	}
	return nil
}

func (p *plan) findTimeUnit(times *series, step float64) float64 {
	c := p.columns[p.timing]
	if interval := intervalSeconds(c.Units); interval > 0 {
		p.facts.rate = simplestRate(1/interval, intervalPrecision)
		return 0
	}
	switch stated := timeUnits[strings.ToLower(c.Units)]; {
	case c.Role == SampleNumber, step == 0:
		return 0
	case c.content == holdsStamps:
		return 1
	case stated > 0:
		return stated
	case step < 0.1:
		return 1
	case c.Name == "", p.options.Rate > 0, p.facts.rate > 0:
		return 0
	}
	// Of the other units, at most one gives a rate at which ECG is recorded. A
	// step of 1 may just count, unless the values are those of a Unix clock.
	const slowest, fastest, unixMilliseconds = 50, 5000, 1e12
	for _, unit := range []string{"milliseconds", "microseconds", "nanoseconds"} {
		if rate := 1 / (step * timeUnits[unit]); rate >= slowest && rate <= fastest && (step != 1 || times.at(0) > unixMilliseconds) {
			p.warn(fmt.Sprintf("gives no unit for its times, which are read as %s; --rate sets another rate", unit))
			return timeUnits[unit]
		}
	}
	return 0
}

// rate returns the rate from the options, the times or the stated facts, or 0,
// and a sentence's end if they disagree.
func (p *plan) rate(t timing) (rate float64, conflict string) {
	const agreeing = 0.01
	var timed float64
	if p.unitSeconds > 0 && t.step > 0 {
		timed = simplestRate(1/(t.step*p.unitSeconds), t.precision)
	}
	differ := func(a, b float64) bool { return a > 0 && b > 0 && math.Abs(a/b-1) > agreeing+t.precision }
	if rate = cmp.Or(p.facts.rate, timed); differ(p.facts.rate, timed) {
		rate, conflict = timed, fmt.Sprintf("states a rate of %g Hz, but its times give %g Hz, which is used", p.facts.rate, timed)
	}
	if differ(p.options.Rate, rate) {
		conflict = fmt.Sprintf("gives a rate of %g Hz, but %g Hz is used as asked", rate, p.options.Rate)
	}
	return cmp.Or(p.options.Rate, rate), conflict
}

// settleUnits gives units to the ECG columns that state none. Only fractions
// of the size of an ECG in mV need no asking: no other unit gives them.
func (p *plan) settleUnits() {
	const smallestSwing, largestMillivolts = 0.03, 50
	var open []int
	var swing, largest float64
	fractional, overruled := false, ""
	for i := range p.columns {
		c := &p.columns[i]
		if c.Role != Signal || !(signal.Lead{Name: c.Name}).IsECG() {
			continue
		}
		if c.Units = cmp.Or(c.Units, p.facts.units, p.options.Units); p.options.Units != "" && !sameVoltage(c.Units, p.options.Units) {
			overruled = c.Units
		}
		if c.Units == "" {
			values := p.firstValues(i)
			low, high := extent(values)
			open, swing, largest = append(open, i), max(swing, high-low), max(largest, high, -low)
			fractional = fractional || slices.ContainsFunc(values, func(v float64) bool { return math.Abs(v-math.Trunc(v)) > 0 })
		}
	}
	if overruled != "" {
		p.warn(fmt.Sprintf("states its units, %s, so the %s that was asked for is not used there", overruled, p.options.Units))
	}
	switch {
	case len(open) == 0:
	case fractional && swing >= smallestSwing && largest <= largestMillivolts:
		p.warn("states no units; its values are the size of an ECG in mV and are read so (--units sets others)")
		for _, i := range open {
			p.columns[i].Units = signal.Millivolts
		}
	default:
		p.ask(AskUnits)
	}
}

func (p *plan) firstValues(index int) []float64 {
	values := make([]float64, p.sample.values[index].length)
	p.sample.values[index].read(0, values, 1)
	return values
}

func (p *plan) describe(head []line) {
	const shownRows = 20
	for i, c := range p.columns {
		if c.Role == Signal {
			c.Values = p.firstValues(i)
		}
		p.preview.Columns = append(p.preview.Columns, c.Column)
	}
	for _, l := range head {
		if l.number >= p.firstLine && !isComment(l.text) && len(p.preview.Rows) < shownRows {
			p.preview.Rows = append(p.preview.Rows, p.sep.cells(l.text))
		}
	}
}
