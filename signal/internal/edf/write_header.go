package edf

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"ecgdesk/signal/internal/framing"
)

const numberWidth = 8

// scale maps one lead's values to stored integers, by the very numbers that
// the header states.
type scale struct {
	physicalMin, physicalMax string
	digitalMin, digitalMax   int32
	low, gain                float64
	hasInvalid               bool
	// last is the latest integer written, which fills the last data record.
	last int32
}

func (s *scale) digital(value float64) int32 {
	if !framing.IsValid(value) {
		return s.digitalMin
	}
	return s.digitalMin + int32((value-s.low)*s.gain+0.5)
}

// addScale keeps a lead's own step where the header can state it, and
// otherwise spreads the lead's range over all the integers.
func (p *writer) addScale(index int, r framing.Range) error {
	levels := float64(int(1)<<p.depth - 1)
	// A margin keeps true values off the limits, which readers take for clipping.
	s, ok := scale{}, false
	if r.Step > 0 && r.Steps()+2 <= levels {
		s, ok = p.makeScale(r.Low-r.Step, r.High+r.Step, r.Steps()+2, math.Round)
		ok = ok && math.Abs(s.gain*r.Step-1) < 1e-9 && math.Abs(s.low-r.Low+r.Step) < 1e-6*r.Step
	}
	if !ok {
		margin := max(2*(r.High-r.Low)/levels, 1e-6)
		if s, ok = p.makeScale(r.Low-margin, r.High+margin, levels, nil); !ok {
			return fmt.Errorf("%s reaches %g, which is more than EDF can state; write it as WFDB or CSV", p.record.LeadName(index), max(-r.Low, r.High))
		}
		const noticeable = 1e-3 // of the unit: a microvolt, for an ECG
		if lead := p.record.Leads[index]; 1/s.gain > max(1.01*lead.Step, noticeable) {
			p.warnings = append(p.warnings, fmt.Sprintf("%s is rounded to steps of %.3g %s to fit %d bits; BDF or WFDB would keep more", p.record.LeadName(index), 1/s.gain, lead.Units, p.depth))
		}
	}
	if s.hasInvalid, s.last = r.HasInvalid, s.digital(r.Low); r.HasInvalid {
		p.withGaps = append(p.withGaps, p.record.LeadName(index))
	}
	p.scales = append(p.scales, s)
	return nil
}

// makeScale rounds the limits as given, or outwards if round is nil.
func (p *writer) makeScale(low, high, steps float64, round func(float64) float64) (scale, bool) {
	down, up := round, round
	if round == nil {
		down, up = math.Floor, math.Ceil
	}
	s := scale{physicalMin: shortNumber(low, down), physicalMax: shortNumber(high, up), digitalMin: -int32(math.Ceil(steps / 2))}
	s.digitalMax = s.digitalMin + int32(steps)
	s.low, _ = strconv.ParseFloat(s.physicalMin, 64)
	high, _ = strconv.ParseFloat(s.physicalMax, 64)
	s.gain = steps / (high - s.low)
	return s, len(s.physicalMin) <= numberWidth && len(s.physicalMax) <= numberWidth && high > s.low
}

// shortNumber writes a number with as many decimals as a header field has room
// for. The result is longer only if the whole part does not fit.
func shortNumber(value float64, round func(float64) float64) string {
	for decimals := numberWidth - 2; ; decimals-- {
		power := math.Pow10(decimals)
		text := strconv.FormatFloat(round(value*power)/power+0, 'f', -1, 64)
		if len(text) <= numberWidth || decimals == 0 {
			return text
		}
	}
}

func (p *writer) header() string {
	name := map[Depth]string{EDF: "EDF", BDF: "BDF"}[p.depth]
	signals := make([][signalFields]string, 0, len(p.scales)+1)
	for i, s := range p.scales {
		lead := p.record.Leads[i]
		fields := [signalFields]string{
			fieldLabel: lead.Name, fieldUnits: lead.Units, fieldPhysicalMin: s.physicalMin, fieldPhysicalMax: s.physicalMax,
			fieldDigitalMin: fmt.Sprint(s.digitalMin), fieldDigitalMax: fmt.Sprint(s.digitalMax), fieldCount: fmt.Sprint(p.frame.Counts[i]),
		}
		if strings.HasSuffix(strings.ToLower(pad(lead.Name, signalWidths[fieldLabel])), "df annotations ") {
			fields[fieldLabel] = "_" + lead.Name
		}
		if s.hasInvalid {
			fields[fieldTransducer] = invalidNotice
		}
		signals = append(signals, fields)
	}
	signals = append(signals, [signalFields]string{
		fieldLabel: name + " Annotations", fieldPhysicalMin: "-1", fieldPhysicalMax: "1",
		fieldDigitalMin: fmt.Sprint(-1 << (p.depth - 1)), fieldDigitalMax: fmt.Sprint(1<<(p.depth-1) - 1), fieldCount: fmt.Sprint(p.noteBytes / p.sampleBytes()),
	})
	fixed := [fixedFields]string{
		fieldPatient: p.patient(), fieldHeaderBytes: fmt.Sprint((len(signals) + 1) * partBytes), fieldKind: name + "+C",
		fieldRecords: fmt.Sprint(p.records), fieldDuration: p.duration, fieldSignals: fmt.Sprint(len(signals)),
	}
	fixed[fieldRecording], fixed[fieldDate], fixed[fieldTime] = p.startFields()

	var text strings.Builder
	text.WriteString(map[Depth]string{EDF: edfMagic, BDF: bdfMagic}[p.depth])
	for field := fieldPatient; field < fixedFields; field++ {
		text.WriteString(pad(fixed[field], fixedWidths[field]))
	}
	for field, width := range signalWidths {
		for _, fields := range signals {
			text.WriteString(pad(fields[field], width))
		}
	}
	return text.String()
}

// patientField is EDF+'s: code, sex, date of birth and name.
var patientField = regexp.MustCompile(`^[!-~]+ [MFX] (X|\d\d-[A-Z]{3}-\d{4}) [!-~]+`)

// patient keeps an EDF+ source's own field, and otherwise appends the comments
// to one of unknowns.
func (p *writer) patient() string {
	for _, comment := range p.record.Comments {
		if field, ok := strings.CutPrefix(comment, patientComment); ok && patientField.MatchString(field) {
			return field
		}
	}
	return "X X X X " + strings.Join(p.record.Comments, "; ")
}

func (p *writer) startFields() (recording, date, clock string) {
	const firstYear, lastYear = 1985, 2084
	start := p.record.Start
	full, date, clock := "X", "01.01.85", "00.00.00"
	if p.record.HasClock {
		clock = start.Format("15.04.05")
	}
	switch {
	case !p.record.HasDate:
	case start.Year() < firstYear || start.Year() > lastYear:
		p.warnings = append(p.warnings, fmt.Sprintf("the date is left out, since EDF holds the years %d to %d", firstYear, lastYear))
	default:
		full, date = strings.ToUpper(start.Format("02-Jan-2006")), start.Format("02.01.06")
	}
	return "Startdate " + full + " X X " + equipment, date, clock
}

// pad makes a field of printable ASCII, which is all that a header may hold.
func pad(text string, width int) string {
	text = strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r == 'µ', r == 'μ':
			return 'u'
		case r < ' ':
			return ' '
		case r > '~':
			return '_'
		}
		return r
	}, norm.NFD.String(text))
	return fmt.Sprintf("%-*.*s", width, width, strings.TrimSpace(text))
}
