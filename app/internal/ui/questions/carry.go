package questions

import (
	"slices"

	"ecgdesk/app/internal/assist"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal"
)

// offer is the beats to which the last label would carry. It lapses with the
// next change to the labels.
type offer struct {
	labels  *review.Labels
	samples []int64
	class   signal.Class
}

func (a *Asker) offered() bool { return len(a.offer.samples) > 0 }

func (a *Asker) setOffer(o offer) {
	if a.offer = o; a.offered() {
		a.indicator.SetText("Carry " + o.class.String() + " to " + kit.Count(len(o.samples), "like beat") + " (Y)")
	} else {
		a.indicator.SetText("")
	}
}

// Follow is an [editing.Follower]. It works out where a label would carry, and
// after an answer leads on to the next question.
func (a *Asker) Follow(samples []int64) (leads bool) {
	labels := a.host.Labels()
	// The beat may have been nudged, or placed anew by another model.
	answers := a.asked != host.NoCursor && slices.ContainsFunc(samples, func(sample int64) bool { return review.SameBeat(a.host.Record(), sample, a.asked) })
	if answers {
		a.asked = host.NoCursor
		a.answered++
	}
	i, stillBeat := host.At(samples[0]).Beat(labels)
	if !stillBeat || !a.index.Possible() {
		if answers {
			a.next()
		}
		return answers
	}
	o := offer{labels: labels, class: labels.Beats[i].Class}
	a.work(func(index *assist.Index) { o.samples = index.Carry(labels.Beats, samples, o.class) }, func() {
		if a.host.Labels() == labels {
			a.setOffer(o)
		}
		switch {
		case !answers || !a.asking:
		case a.offered():
			a.prompt(kit.Count(len(o.samples), "like beat")+" would become "+o.class.String()+". No label that a person gave would change.",
				host.Button{Label: "Carry (Y)", Run: a.carry},
				host.Button{Label: "Show them (Shift+Y)", Run: a.preview},
				host.Button{Label: "Do not carry (E)", Run: a.next})
		default:
			a.next()
		}
	})
	return answers
}

func (a *Asker) carry() {
	o := a.offer
	if !a.offered() {
		a.host.Say("There is nothing to carry. After a correction, the status bar says how many like beats it would change.")
		return
	}
	if editing.Apply(a.host, func(r *review.Review) error { return r.Carry(o.samples, o.class) }) && a.asking && a.asked == host.NoCursor {
		a.next()
	}
}

func (a *Asker) preview() {
	if a.offered() {
		a.host.Visit(host.BeatTour("Beats that would become "+a.offer.class.String(), a.offer.samples), 0)
	}
}
