package diagnosis

import (
	"slices"
	"strings"

	"ecgdesk/features/twelvelead"
)

// Grid returns the index of each standard lead among the ECG's, or -1 for one
// that is absent. It is nil when there are too few to be worth the 3 × 4 layout.
func Grid(ecg *twelvelead.ECG) []int {
	places, present := slices.Repeat([]int{-1}, twelvelead.StandardLeads), 0
	for i, lead := range ecg.Leads {
		if lead.Standard >= 0 {
			places[lead.Standard] = i
			present++
		}
	}
	if present <= twelvelead.StandardLeads/2 {
		return nil
	}
	return places
}

// MedianSpan returns the part of the median beats that is worth showing, in ms:
// their waves, and a little to either side.
func MedianSpan(ecg *twelvelead.ECG) (from, to float64) {
	const margin, usualPR, usualQT = 50, 180, 400
	b := ecg.Bounds
	from, to = b.QRS.Onset-usualPR, b.QRS.Onset+usualQT
	if b.P.Found() {
		from = min(from, b.P.Onset)
	}
	if b.T.Found() {
		to = b.T.End
	}
	return max(from-margin, twelvelead.MedianStart), min(to+margin, twelvelead.MedianEnd)
}

// DerivedLeads returns a sentence on the leads that were not recorded, if any.
func DerivedLeads(ecg *twelvelead.ECG) string {
	var names []string
	for _, lead := range ecg.Leads {
		if lead.Derived {
			names = append(names, lead.Name)
		}
	}
	if names == nil {
		return ""
	}
	return "Derived from the other limb leads: " + strings.Join(names, ", ") + "."
}
