package signal_test

import (
	"slices"
	"strings"
	"testing"

	"ecgdesk/signal"
)

func recordOfLeads(names string) *signal.Record {
	record := &signal.Record{}
	for name := range strings.SplitSeq(names, "|") {
		record.Leads = append(record.Leads, signal.Lead{Name: name, Units: signal.Millivolts, Rate: 250})
	}
	return record
}

func TestLeadNamesThatAreECG(t *testing.T) {
	const names = "MLII|V5|ii|avr|V|vx|vy|vz|ECG1|ECG lead II|MCL1|CM5|CC5|mod.V1|D3|V4R|E-S|A-I|EKG|ECG_LL-RA|Chest ECG|ECG O1|fECG|Lead I|Ableitung I||ЭКГ"
	record := recordOfLeads(names)
	if got := record.ECGLeads(); len(got) != len(record.Leads) {
		t.Errorf("only leads %v of %q are ECG", got, names)
	}
}

func TestLeadNamesThatAreNotECG(t *testing.T) {
	const names = "ABP|ART|PAP|CVP|RESP|Resp. Imp.|resp2|CO2|PLETH|SpO2|SaO2|HR|ECG heart rate|ECG-derived respiration|ST-II|Blood pressure|Breathing|" +
		"EEG Fpz-Cz|EEG(sec)|C3-A2|C4-M1|Fp1|O2-M1|E1|LOC|EOG(L)|Chin1|EMG|Leg/L|THOR RES|ABDO RES|Chest|Snore|Nasal Pressure|ACC X|Status"
	for _, lead := range recordOfLeads(names).Leads {
		if lead.IsECG() {
			t.Errorf("%q counts as ECG", lead.Name)
		}
	}
}

func TestUnitsAndRateDecideWhereTheNameDoesNot(t *testing.T) {
	for lead, want := range map[signal.Lead]bool{
		{Name: "sig 0", Units: "mV"}:        true,
		{Name: "sig 0", Units: "mmHg"}:      false,
		{Units: "l/min"}:                    false,
		{Name: "ECG", Units: "adu"}:         true,
		{Name: "ECG", Units: "bpm"}:         false,
		{Name: "X", Units: "m/s2"}:          false,
		{Name: "II", Units: "mV", Rate: 1.}: false,
	} {
		if lead.IsECG() != want {
			t.Errorf("%+v: IsECG is %t", lead, !want)
		}
	}
}

func TestUnclearNamesGiveWayToClearOnes(t *testing.T) {
	for names, want := range map[string][]int{
		"sig 0, fmt 8|sig 1, fmt 16": {0, 1},
		"ABP|ch 2":                   {1},
		"ramp|ECG|sine 1 Hz":         {1},
		"C3|C4|Fp1":                  nil,
		"II||RESP":                   {0, 1},
	} {
		if got := recordOfLeads(names).ECGLeads(); !slices.Equal(got, want) {
			t.Errorf("%q: ECG leads %v, want %v", names, got, want)
		}
	}
}

func TestDefaultLeadPrefersLeadTwo(t *testing.T) {
	for names, want := range map[string]int{"V5|MLII": 1, "i|iii|ii": 2, "ABP|ECG lead II": 1, "RESP|V1|V2": 1, "DI|DII": 1} {
		if got, ok := recordOfLeads(names).DefaultLead(); !ok || got != want {
			t.Errorf("%q: default lead %d, want %d", names, got, want)
		}
	}
	if _, ok := recordOfLeads("ABP|RESP").DefaultLead(); ok {
		t.Error("a record without ECG has a default lead")
	}
}

func TestFindLeadByNameOrIndex(t *testing.T) {
	record := recordOfLeads("MLII|v5|V5|")
	for wanted, want := range map[string]int{"mlii": 0, "V5": 2, "1": 1, "signal 3": 3} {
		if got, err := record.FindLead(wanted); err != nil || got != want {
			t.Errorf("FindLead(%q) = %d, %v; want %d", wanted, got, err, want)
		}
	}
	if _, err := record.FindLead("4"); err == nil || !strings.Contains(err.Error(), "MLII") {
		t.Errorf("the refusal does not list the leads: %v", err)
	}
}
