package trace

import (
	"slices"
	"sort"
	"strings"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/signal"
)

// doubtful is the confidence, in percent, below which a model's label is worth a look.
const doubtful = 70

// search returns the nearest sample beyond from, forward or back, whose index matches.
func search(count int, sampleOf func(int) int64, from int64, direction int, matches func(int) bool) (int64, bool) {
	i := sort.Search(count, func(i int) bool { return sampleOf(i) > from })
	if direction < 0 {
		i = sort.Search(count, func(i int) bool { return sampleOf(i) >= from }) - 1
	}
	for ; i >= 0 && i < count; i += direction {
		if matches(i) {
			return sampleOf(i), true
		}
	}
	return 0, false
}

type finder func(from int64, direction int) (int64, bool)

func (v *view) addSearches() {
	h := v.host
	pair := func(what, key string, find finder) []host.Action {
		action := func(word, key string, direction int) host.Action {
			return host.Action{Menu: host.GoMenu, Label: word + " " + what, Keys: []string{key}, Enabled: v.hasRecord, Run: func() {
				if sample, found := find(v.searchFrom(direction), direction); found {
					h.GoTo(host.Moment(sample))
				} else {
					h.Say("There is no " + strings.ToLower(word) + " " + what + ".")
				}
			}}
		}
		return []host.Action{action("Next", key, 1), action("Previous", "Shift+"+key, -1)}
	}
	h.AddActions(slices.Concat(
		pair("V beat", "J", v.beatsWhere(func(beat review.Beat) bool { return beat.Class == signal.V })),
		pair("S beat", "K", v.beatsWhere(func(beat review.Beat) bool { return beat.Class == signal.S })),
		pair("disagreement", "D", v.findDisagreement),
		pair("doubtful label", "F3", v.beatsWhere(func(beat review.Beat) bool { return beat.Origin == review.FromModel && beat.Confidence < doubtful })),
	)...)
	h.AddActions(
		host.Action{Menu: host.GoMenu, Label: "Next in the list", Keys: []string{"."}, Enabled: v.touring, Run: func() { v.stepTour(1) }},
		host.Action{Menu: host.GoMenu, Label: "Previous in the list", Keys: []string{","}, Enabled: v.touring, Run: func() { v.stepTour(-1) }},
		host.Action{Menu: host.GoMenu, Label: "Select all beats of the list", Keys: []string{"Ctrl+Shift+A"}, Enabled: v.touring, Run: v.selectTour},
	)
}

func anyBeat(review.Beat) bool { return true }

func (v *view) beatsWhere(matches func(review.Beat) bool) finder {
	return func(from int64, direction int) (int64, bool) {
		beats := v.host.Labels().Beats
		return search(len(beats), func(i int) int64 { return beats[i].Sample }, from, direction, func(i int) bool { return matches(beats[i]) })
	}
}

func (v *view) findDisagreement(from int64, direction int) (int64, bool) {
	const beside = 0.15 // seconds
	var pairs []agreement.Pair
	if opened := v.host.Review(); opened != nil && opened.Comparison() != nil {
		pairs = opened.Comparison().Pairs
	}
	// The cursor may have settled on a beat just beside a missed one, and must get past it.
	from += int64(direction) * v.host.Record().SampleAt(beside)
	return search(len(pairs), func(i int) int64 { return pairs[i].TestSample }, from, direction, func(i int) bool { return !pairs[i].Agrees() })
}
