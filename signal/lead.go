package signal

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Millivolts is the unit in which every voltage is read.
const Millivolts = "mV"

// Lead is one signal of a record: an ECG lead, or anything recorded beside it.
type Lead struct {
	Name string
	// Units is [Millivolts] for every voltage, whatever the file says.
	Units   string
	Rate    float64
	Samples int64
	// Step is the size of one digital unit in Units, or 0 if unknown.
	Step float64
	// Uncalibrated is set when the file gives no gain, so amplitudes are a guess.
	Uncalibrated bool
}

// otherSignals are the words by which recorders name what is not an ECG.
var otherSignals = strings.Fields(`abp art bp pap cvp icp nbp pressure resp respiration breathing
	pleth ppg spo2 sao2 co2 hr pulse eeg eog emg temp flow airflow angle`)

// IsECG reports whether the lead takes part in beat analysis. It goes by name
// first, since pressure and breathing can be stored in mV too. A voltage with
// no name counts as ECG.
func (l Lead) IsECG() bool {
	words := nameWords(l.Name)
	if slices.ContainsFunc(words, func(word string) bool { return slices.Contains(otherSignals, word) }) {
		return false
	}
	return l.Units == Millivolts || l.Units == "" || slices.Contains(words, "ecg") || slices.Contains(words, "ekg")
}

func nameWords(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

// ECGLeads returns the indexes of the leads that are ECG.
func (r *Record) ECGLeads() []int {
	var leads []int
	for i, lead := range r.Leads {
		if lead.IsECG() {
			leads = append(leads, i)
		}
	}
	return leads
}

// DefaultLead returns MLII or II where there is one, and otherwise the first
// ECG lead. It reports false if the record has no ECG.
func (r *Record) DefaultLead() (int, bool) {
	leads := r.ECGLeads()
	if len(leads) == 0 {
		return 0, false
	}
	for _, wanted := range []string{"mlii", "ml2", "ii"} {
		for _, i := range leads {
			if slices.Contains(nameWords(r.Leads[i].Name), wanted) {
				return i, true
			}
		}
	}
	return leads[0], true
}

// LeadName returns a lead's name, or "Signal N" if it has none.
func (r *Record) LeadName(lead int) string {
	if name := r.Leads[lead].Name; name != "" {
		return name
	}
	return "Signal " + strconv.Itoa(lead)
}

// FindLead returns the lead with the given name in any letter case, or with
// the given index from 0.
func (r *Record) FindLead(nameOrIndex string) (int, error) {
	wanted := strings.TrimSpace(nameOrIndex)
	names := make([]string, len(r.Leads))
	for i := range r.Leads {
		names[i] = r.LeadName(i)
		if strings.EqualFold(names[i], wanted) {
			return i, nil
		}
	}
	if i, err := strconv.Atoi(wanted); err == nil && i >= 0 && i < len(r.Leads) {
		return i, nil
	}
	if len(names) == 0 {
		return 0, fmt.Errorf("%s has no leads", r.describe())
	}
	return 0, fmt.Errorf("%s has no lead %q; choose %s, or an index from 0", r.describe(), nameOrIndex, strings.Join(names, ", "))
}
