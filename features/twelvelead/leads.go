package twelvelead

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"ecgdesk/signal"
)

// The standard leads, in the table's order.
const (
	I = iota
	II
	III
	AVR
	AVL
	AVF
	V1
	V2
	V3
	V4
	V5
	V6
	// StandardLeads is their number.
	StandardLeads
)

// LeadName returns the usual name of a standard lead.
func LeadName(lead int) string {
	return [...]string{"I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6"}[lead]
}

// LeadNumber returns the standard lead that a name in a file stands for, such as
// "v1", "ECG V1" or "C1". It is false for any other name, and for "-aVR".
func LeadNumber(name string) (int, bool) {
	lead, sign, ok := standardLead(name)
	return lead, ok && sign > 0
}

// limbMix gives each limb lead as a sum of I and II.
var limbMix = [V1][2]float64{{1, 0}, {0, 1}, {-1, 1}, {-0.5, -0.5}, {1, -0.5}, {-0.5, 1}}

var (
	nameFiller = regexp.MustCompile(`mdc|e[ck]g|lead|ableitung|ref$|[^a-z0-9]`)
	bracketed  = regexp.MustCompile(`\s*[(\[].*[)\]]`)
	aliases    = map[string]int{
		"di": I, "dii": II, "diii": III, "d1": I, "d2": II, "d3": III, "l1": I, "l2": II, "l3": III,
		"c1": V1, "c2": V2, "c3": V3, "c4": V4, "c5": V5, "c6": V6,
	}
)

// standardLead returns the lead that a name stands for, and -1 as the sign of
// the Cabrera sequence's "-aVR".
func standardLead(name string) (lead int, sign float64, ok bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	// Brackets hold a remark, or as in "ECG (II)" the name itself.
	bare := cmp.Or(nameFiller.ReplaceAllString(bracketed.ReplaceAllString(name, ""), ""), nameFiller.ReplaceAllString(name, ""))
	if bare == "avr" && (strings.HasPrefix(name, "-") || strings.HasPrefix(name, "−") || strings.Contains(name, " -avr")) {
		return AVR, -1, true
	}
	for lead := range StandardLeads {
		if bare == strings.ToLower(LeadName(lead)) {
			return lead, 1, true
		}
	}
	lead, ok = aliases[bare]
	return lead, 1, ok
}

// term is one recorded lead's part in a lead of a layout.
type term struct {
	lead   int
	weight float64
}

// layout is a record's ECG leads, the standard ones first.
type layout struct {
	record *signal.Record
	leads  []layoutLead
}

type layoutLead struct {
	name string
	// standard is the lead's number, or -1.
	standard int
	terms    []term
}

func newLayout(record *signal.Record) layout {
	var standard [StandardLeads][]term
	var others []layoutLead
	ecg := record.ECGLeads()
	for i, lead := range record.Leads {
		number, sign, ok := standardLead(lead.Name)
		isECG := slices.Contains(ecg, i)
		// A name such as C3 means a chest lead only beside limb leads, not in an EEG.
		if ok && standard[number] == nil && (isECG || lead.IsECG() && len(ecg) > 1) {
			standard[number] = []term{{i, sign}}
		} else if isECG {
			others = append(others, layoutLead{record.LeadName(i), -1, []term{{i, 1}}})
		}
	}
	completeLimbs(record, standard[:V1])
	l := layout{record: record}
	for number, terms := range standard {
		if terms != nil {
			l.leads = append(l.leads, layoutLead{LeadName(number), number, terms})
		}
	}
	few := len(l.leads) < V1
	if l.leads = append(l.leads, others...); few {
		slices.SortStableFunc(l.leads, func(a, b layoutLead) int { return a.terms[0].lead - b.terms[0].lead })
	}
	return l
}

// completeLimbs derives the absent limb leads from the first two present.
func completeLimbs(record *signal.Record, limbs [][]term) {
	var have []int
	for lead, terms := range limbs {
		if terms != nil {
			have = append(have, lead)
		}
	}
	if len(have) < 2 {
		return
	}
	first, second := limbs[have[0]][0], limbs[have[1]][0]
	if record.Leads[first.lead].Rate != record.Leads[second.lead].Rate {
		return
	}
	a, b := limbMix[have[0]], limbMix[have[1]]
	determinant := a[0]*b[1] - a[1]*b[0]
	for lead, want := range limbMix {
		if limbs[lead] == nil {
			limbs[lead] = []term{
				{first.lead, first.weight * (want[0]*b[1] - want[1]*b[0]) / determinant},
				{second.lead, second.weight * (a[0]*want[1] - a[1]*want[0]) / determinant},
			}
		}
	}
}

// view returns the layout as a record that has nothing but samples.
func (l layout) view() *signal.Record {
	view := l.record.Anonymous()
	view.Leads = make([]signal.Lead, len(l.leads))
	for i, lead := range l.leads {
		view.Leads[i] = l.record.Leads[lead.terms[0].lead]
		view.Leads[i].Name = lead.name
	}
	if view.Source != nil {
		view.Source = l
	}
	return view
}

// ReadSamples implements [signal.Source].
func (l layout) ReadSamples(lead int, start int64, dst []float64) error {
	clear(dst)
	part := make([]float64, len(dst))
	for _, term := range l.leads[lead].terms {
		if err := l.record.Read(term.lead, start, part); err != nil {
			return err
		}
		for i, value := range part {
			dst[i] += term.weight * value
		}
	}
	return nil
}

// Close implements [signal.Source], and leaves the record open.
func (layout) Close() error { return nil }

// Complete returns a view of a record's ECG leads: the standard ones first, in
// order and by their usual names, with absent limb leads derived from any two.
// With fewer than six standard leads, the record's order stays. [ECG.Leads]
// follows this order. Closing the view leaves the record open.
func Complete(record *signal.Record) *signal.Record { return newLayout(record).view() }

// frontalAxis returns the direction in degrees, and the length, of the vector
// that best fits one value from each limb lead. A NaN value is left out.
func frontalAxis(values [V1]float64) (degrees, length float64) {
	var xx, xy, yy, xv, yv float64
	for lead, value := range values {
		if !math.IsNaN(value) {
			// I lies at 0° and II at 60°.
			x, y := limbMix[lead][0]+limbMix[lead][1]/2, limbMix[lead][1]*math.Sqrt(3)/2
			xx, xy, yy, xv, yv = xx+x*x, xy+x*y, yy+y*y, xv+x*value, yv+y*value
		}
	}
	determinant := xx*yy - xy*xy
	if determinant < 1e-9 {
		return math.NaN(), math.NaN()
	}
	x, y := (xv*yy-yv*xy)/determinant, (yv*xx-xv*xy)/determinant
	return math.Atan2(y, x) * 180 / math.Pi, math.Hypot(x, y)
}
