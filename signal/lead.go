package signal

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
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

// IsECG reports whether the lead, taken alone, can be an ECG. It goes by name
// first, since pressure and breathing can be stored in mV too. A voltage with
// no name, or with a name that says nothing, counts as ECG.
//
// [Record.ECGLeads] also weighs the leads beside it, and decides what is analysed.
func (l Lead) IsECG() bool { return l.kind() >= kindUnclear }

// ECGLeads returns the indexes of the leads that are ECG. A lead whose name
// says nothing is left out when others are named as ECG or as a sleep study's.
func (r *Record) ECGLeads() []int {
	kinds := make([]leadKind, len(r.Leads))
	for i, lead := range r.Leads {
		kinds[i] = lead.kind()
	}
	least := kindUnclear
	if slices.Contains(kinds, kindECG) || slices.Contains(kinds, kindSleep) {
		least = kindUnnamed
	}
	var leads []int
	for i, kind := range kinds {
		if kind >= least {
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
	for _, wanted := range []string{"mlii", "ml2", "ii", "dii", "d2", "ecgii", "leadii"} {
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
// the given index from 0. "II" also finds the one lead named "ECG lead II".
func (r *Record) FindLead(nameOrIndex string) (int, error) {
	wanted := strings.TrimSpace(nameOrIndex)
	if i := slices.IndexFunc(r.Leads, func(lead Lead) bool { return lead.Name == wanted }); i >= 0 && wanted != "" {
		return i, nil
	}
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
	if i, ok := r.leadWithWord(strings.ToLower(wanted)); ok {
		return i, nil
	}
	if len(names) == 0 {
		return 0, fmt.Errorf("%s has no leads", r.describe())
	}
	return 0, fmt.Errorf("%s has no lead %q; choose %s, or an index from 0", r.describe(), nameOrIndex, strings.Join(names, ", "))
}

// leadWithWord returns the only lead whose name holds a standard lead's name.
func (r *Record) leadWithWord(word string) (int, bool) {
	found, count := 0, 0
	for i, lead := range r.Leads {
		if slices.Contains(nameWords(lead.Name), word) {
			found, count = i, count+1
		}
	}
	return found, count == 1 && leadWord.MatchString(word)
}
