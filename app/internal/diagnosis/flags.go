package diagnosis

import (
	"fmt"
	"slices"
	"strings"

	"ecgdesk/features/twelvelead"
)

// Flag is a finding of a plain rule, which no model can overrule.
type Flag struct {
	// Kind names the rule for programs, as in "st_elevation".
	Kind string `json:"kind"`
	// Title names it for people, and Text gives the measurement too.
	Title string `json:"title"`
	Text  string `json:"text"`
}

// The limits for adults. Times are in ms, and rates in beats a minute.
const (
	shortestPR, longestPR    = 110, 200
	wideQRS                  = 120
	shortestQTc              = 330
	longQTcMen, longQTcWomen = 450, 460
	// longQTcBazett is higher, since Bazett's formula overstates at fast rates.
	longQTcBazett            = 500
	slowestRate, fastestRate = 50, 120
	adultAge                 = 16
	// stShift is in the table's 0.1 mV.
	stShift = 1
)

// measuredRow is a row of [twelvelead.Columns].
type measuredRow []float64

func (r measuredRow) get(name string) float64 { return r[placeOf()[name]] }

func (r measuredRow) of(lead int, name string) float64 {
	return r.get(strings.ToLower(twelvelead.LeadName(lead)) + "_" + name)
}

type flagList []Flag

func (l *flagList) add(raised bool, kind, title, detail string) {
	if raised {
		*l = append(*l, Flag{kind, title, strings.ToUpper(title[:1]) + title[1:] + ": " + detail})
	}
}

func longQTc(female bool) float64 {
	if female {
		return longQTcWomen
	}
	return longQTcMen
}

// ruleFlags applies the rules that need nothing but the row, the gravest first.
func ruleFlags(r measuredRow) []Flag {
	var flags flagList
	raised := contiguous(func(lead int) bool { return r.of(lead, "j_height") >= r.elevationLimit(lead) })
	flags.add(raised != "", "st_elevation", "ST elevation", "in "+raised+"; consider acute infarction")
	// An ST segment that climbs quickly from a low J point is not depressed.
	lowered := contiguous(func(lead int) bool {
		return r.of(lead, "j_height") <= -stShift && !(r.of(lead, "st_height") > -stShift/2.0)
	})
	flags.add(lowered != "", "st_depression", "ST depression", "in "+lowered)

	rate, pr, qrs := r.get("heart_rate"), r.get("pr_interval"), r.get("qrs_duration")
	fridericia, bazett := r.get("qtc_fridericia"), r.get("qtc_bazett")
	qtc := fmt.Sprintf("%.0f ms by Fridericia, %.0f ms by Bazett", fridericia, bazett)
	flags.add(rate < slowestRate, "extreme_rate", "very slow rate", fmt.Sprintf("%.0f a minute", rate))
	flags.add(rate > fastestRate, "extreme_rate", "very fast rate", fmt.Sprintf("%.0f a minute", rate))
	flags.add(fridericia >= longQTc(r.get("sex") == 1) || bazett >= longQTcBazett, "long_qtc", "long QTc", qtc)
	flags.add(max(fridericia, bazett) < shortestQTc, "short_qtc", "short QTc", qtc)
	flags.add(qrs >= wideQRS, "wide_qrs", "wide QRS", fmt.Sprintf("%.0f ms", qrs))
	flags.add(pr > longestPR, "long_pr", "long PR", fmt.Sprintf("%.0f ms", pr))
	flags.add(pr > 0 && pr < shortestPR, "short_pr", "short PR", fmt.Sprintf("%.0f ms", pr))
	flags.add(pr == 0, "no_p_waves", "no P waves", "none was found before most beats")
	flags.add(r.get("age") < adultAge, "child", "child", "the models and these limits are for adults")
	return flags
}

// elevationLimit is 0.1 mV, and in V2 and V3 more, by sex and age. Where those
// are unknown it is the lowest that could apply.
func (r measuredRow) elevationLimit(lead int) float64 {
	switch {
	case lead != twelvelead.V2 && lead != twelvelead.V3:
		return stShift
	case r.get("sex") != 0:
		return 1.5
	case r.get("age") < 40:
		return 2.5
	}
	return 2
}

// contiguous names the leads that pass a test together with a neighbour.
func contiguous(test func(lead int) bool) string {
	var passed [twelvelead.StandardLeads]bool
	for _, pair := range [][2]int{
		{twelvelead.I, twelvelead.AVL}, {twelvelead.II, twelvelead.AVF}, {twelvelead.III, twelvelead.AVF}, {twelvelead.II, twelvelead.III},
		{twelvelead.V1, twelvelead.V2}, {twelvelead.V2, twelvelead.V3}, {twelvelead.V3, twelvelead.V4},
		{twelvelead.V4, twelvelead.V5}, {twelvelead.V5, twelvelead.V6}, {twelvelead.I, twelvelead.V6},
	} {
		if test(pair[0]) && test(pair[1]) {
			passed[pair[0]], passed[pair[1]] = true, true
		}
	}
	var names []string
	for lead, yes := range passed {
		if yes {
			names = append(names, twelvelead.LeadName(lead))
		}
	}
	return strings.Join(names, ", ")
}

// Flags applies the plain rules to a measured ECG, the gravest first.
func Flags(ecg *twelvelead.ECG) []Flag { return flagsOf(ecg, ecg.Row()) }

func flagsOf(ecg *twelvelead.ECG, row measuredRow) []Flag {
	const pause, leastSpikes, longInterval, shortInterval = 2, 2, 1.5, 0.7
	var flags flagList
	rhythm := ecg.Rhythm
	flags.add(ecg.Flutter > 0, "possible_vt_vf", "possible VT or VF", fmt.Sprintf("%.1f s of fast, large oscillation", ecg.Flutter))
	flags.add(len(ecg.Beats) == 0 && ecg.Flutter == 0, "no_beats", "no beats", "lead off or asystole")
	flags = append(flags, ruleFlags(row)...)
	flags.add(len(ecg.Beats) > 0 && rhythm.Pause >= pause, "pause", "pause", fmt.Sprintf("%.1f s without a beat", rhythm.Pause))
	flags.add(rhythm.Paced >= leastSpikes, "pacing", "pacing", fmt.Sprintf("spikes before %d of %d beats", rhythm.Paced, len(ecg.Beats)))
	flags.add(rhythm.Ventricular > 0, "wide_beats", "wide ectopic beats", fmt.Sprintf("%d of %d", rhythm.Ventricular, len(ecg.Beats)))
	flags.add(rhythm.Early > 0, "early_beats", "early beats", fmt.Sprintf("%d of %d", rhythm.Early, len(ecg.Beats)))
	flags.add(rhythm.Ventricular+rhythm.Early == 0 && (rhythm.Longest >= longInterval || rhythm.Shortest <= shortInterval), "irregular", "irregular rhythm",
		fmt.Sprintf("RR from %.0f%% to %.0f%% of the usual", 100*rhythm.Shortest, 100*rhythm.Longest))
	return append(flags, qualityFlags(ecg, row)...)
}

// qualityFlags say where the rules could not look, or may have been misled.
func qualityFlags(ecg *twelvelead.ECG, row measuredRow) []Flag {
	const leastUnreadable, shortest = 0.5, 5 // seconds
	var flags flagList
	if len(ecg.Beats) == 0 {
		return nil
	}
	missing := missingLeads(ecg)
	flags.add(len(missing) > 0 && twelvelead.StandardLeads-len(missing) >= leastLeads, "missing_leads", "missing leads", strings.Join(missing, ", ")+" not checked")
	flags.add(ecg.Unreadable >= leastUnreadable, "unreadable", "unreadable stretch", fmt.Sprintf("%.1f s; lead off or asystole", ecg.Unreadable))
	flags.add(ecg.To-ecg.From < shortest, "short_record", "short record", fmt.Sprintf("%.1f s says little of the rhythm", ecg.To-ecg.From))
	flags.add(!ecg.Bounds.T.Found(), "no_qt", "QT not measured", "no T wave was found")
	uncalibrated := slices.ContainsFunc(ecg.Leads, func(lead twelvelead.Lead) bool { return lead.Uncalibrated })
	flags.add(uncalibrated, "uncalibrated", "uncalibrated", "the file gives no gain, so heights and ST levels may be wrong")
	flags.add(ecg.LimbsDisagree, "limb_leads", "limb leads disagree", "III is not II minus I, so heights and axes may be wrong")
	swapped := row.of(twelvelead.I, "p_height") < 0 && row.of(twelvelead.I, "qrs_area") < 0 && row.of(twelvelead.V6, "qrs_area") > 0
	flags.add(swapped, "arm_leads", "arm leads swapped?", "P and QRS are negative in I, but QRS is positive in V6")
	return flags
}

// NoFlags says what an empty list of flags means, and no more.
func (r Result) NoFlags() string {
	if r.Reason != "" {
		return "ST levels could not be checked in full. None of the rules on QTc, PR, QRS width, rate and pacing was met."
	}
	return "None of the rules on ST level, QTc, PR, QRS width, rate and pacing was met."
}
