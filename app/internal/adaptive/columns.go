package adaptive

import "ecgdesk/app/internal/template"

// row collects one beat's values, and their names if it is asked to.
type row struct {
	values []float64
	names  *[]string
}

func (r *row) add(name string, value float32) {
	r.values = append(r.values, float64(value))
	if r.names != nil {
		*r.names = append(*r.names, name)
	}
}

// describe fills a row with all that the trees may ask about a beat. No value
// depends on the recorder's gain or polarity, or on the order of its leads.
func (s *scene) describe(i int, row *row) {
	row.values = row.values[:0]
	s.view.conducted.describe(i, s.interval(i), s.rhythm.at(i+1), row)
	s.describeTiming(i, row)
	s.describeQRS(i, row)
	s.describeOutline(i, row)
	s.describePWave(i, row)
	s.describeLateBeats(i, row)
	s.describeGroup(i, row)
	s.describeRelation(i, row)
	s.describeBeliefs(i, row)
}

func (s *scene) describeTiming(i int, row *row) {
	view, rr, next := &s.view.beats[i], s.interval(i), s.rhythm.at(i+1)
	sinus, variation := view.sinus(), view.variation.value()
	if patterned := 2 * s.view.conducted.around[i/stride].patternStep; patterned < variation {
		variation = patterned // bigeminy leaves no two sinus intervals in a row
	}
	before, after := view.sinusBefore.value(), view.sinusAfter.value()
	row.add("rr/sinus", rr/sinus)
	row.add("rr/sinus before", rr/before)
	row.add("rr/sinus after", rr/after)
	row.add("rr/faster sinus", rr/min(before, after))
	row.add("rr/block sinus", rr/s.view.sinusInterval)
	row.add("next/sinus", next/sinus)
	row.add("before/sinus", s.rhythm.at(i-1)/sinus)
	row.add("compensation", (rr+next)/sinus)
	row.add("rr/median of all", rr/s.rhythm.around[i/stride].median)
	row.add("sinus variation", variation)
	row.add("repeats", view.repeats.value())
	row.add("unevenness", view.changeSquare.value())
	row.add("persistence", view.changeProduct.sum/view.changeSquare.sum)
	row.add("early in variations", (1-rr/before)/(variation+0.008))
	row.add("pause in variations", (next-rr)/sinus/(variation+0.008))
}

func (s *scene) describeQRS(i int, row *row) {
	beat, view := &s.Beats[i], &s.view.beats[i]
	reference := s.view.references[i/stride]
	row.add("qrs correlation", view.qrs.Correlation())
	row.add("qrs distance", view.qrs.Distance())
	row.add("qrs distance/neighbours'", view.qrs.Distance()/(view.qrsResidual.value()+0.003))
	row.add("qrs size", view.qrs.Own/(view.qrs.Other+tiny))
	least, most, leastExcess, mostExcess := s.compareLeads(beat, &s.Groups[reference])
	row.add("least lead distance", least)
	row.add("most lead distance", most)
	row.add("least lead residual/noise", leastExcess)
	row.add("most lead residual/noise", mostExcess)
	fromBefore, fromAfter := s.distanceBetween(i, view.before), s.distanceBetween(i, view.after)
	nearest := fromBefore
	if fromAfter < nearest || !known(nearest) {
		nearest = fromAfter
	}
	row.add("from conducted neighbour", nearest)
	row.add("from conducted neighbour/noise", nearest/(beat.Weights.Dot(&beat.Noise)+0.003))
	row.add("from beat before", s.beats[i].qrsFromBefore)
	row.add("from beat after", s.neighbour(i+1).qrsFromBefore)
	row.add("from own group", beat.Distance)
	row.add("noise", beat.Weights.Dot(&beat.Noise))
	row.add("roughness", s.beats[i].roughness/(view.qrs.Own+tiny))

	t := s.beats[i].t.Match(&s.groups[reference].t, &beat.Weights, s.Leads)
	row.add("t correlation", t.Correlation())
	row.add("t residual", t.Residual()/(view.qrs.Other+tiny))
	row.add("t size", t.Own/(t.Other+tiny))
	usual := s.neighbour(view.before).tResidual + s.neighbour(view.after).tResidual
	row.add("t residual/neighbours'", t.Residual()/(usual+1e-4))
	row.add("t before disturbed", s.neighbour(i-1).tResidual/(s.neighbour(i-2).tResidual+s.beats[i].tResidual+1e-4))

	towards, aside := s.towardsEctopic(beat, reference)
	row.add("towards ectopic", towards)
	row.add("aside from ectopic", aside)
}

var noBeat = beat{pLikeBefore: unknown, qrsFromBefore: unknown, tResidual: unknown}

func (s *scene) neighbour(i int) *beat {
	if uint(i) >= uint(len(s.beats)) {
		return &noBeat
	}
	return &s.beats[i]
}

func (s *scene) distanceBetween(i, j int) float32 {
	switch j {
	case -1:
		return unknown
	case i - 1, i + 1:
		return s.beats[max(i, j)].qrsFromBefore
	}
	return s.Beats[i].QRS.Match(&s.Beats[j].QRS, &s.Beats[i].Weights, s.Leads).Distance()
}

// compareLeads looks at each trusted lead alone. An ectopic beat differs on all
// of them, and an artefact often on only one.
func (s *scene) compareLeads(beat *template.Beat, reference *template.Group) (least, most, leastExcess, mostExcess float32) {
	const trusted = 0.12
	least, leastExcess = 4, 1e6
	for lead := range s.Leads {
		if beat.Weights[lead] > trusted {
			match := beat.QRS.MatchLead(&reference.QRS, lead)
			least, most = min(least, match.Distance()), max(most, match.Distance())
			excess := match.Residual() / (beat.Noise[lead] + 0.005)
			leastExcess, mostExcess = min(leastExcess, excess), max(mostExcess, excess)
		}
	}
	return least, most, leastExcess, mostExcess
}

// towardsEctopic places a beat on the line from the normal shape (0) to the main
// ventricular one (1), where fusion beats lie, and says how far it is off that line.
func (s *scene) towardsEctopic(beat *template.Beat, reference int) (towards, aside float32) {
	if s.view.ectopic < 0 || s.view.ectopic == reference {
		return unknown, unknown
	}
	return s.onLine(&beat.QRS, &s.Groups[reference].QRS, &s.Groups[s.view.ectopic].QRS, &beat.Weights)
}

// onLine returns where a shape lies between two others, and the share of its
// difference from the first that the line does not explain.
func (s *scene) onLine(shape, from, to *template.Shape, weights *template.PerLead) (along, aside float32) {
	near, ends := shape.Match(from, weights, s.Leads), from.Match(to, weights, s.Leads)
	projection := shape.Dot(to, weights, s.Leads) - near.Cross - ends.Cross + ends.Own
	along = projection / (ends.Residual() + tiny)
	return along, 1 - along*projection/(near.Residual()+tiny)
}

func (s *scene) describeOutline(i int, row *row) {
	own, normal := &s.beats[i].outline, &s.groups[s.view.references[i/stride]].outline
	row.add("breadth", own.Breadth)
	row.add("period", own.Period)
	row.add("wider", own.Duration()-normal.Duration())
	row.add("broader", own.Breadth/normal.Breadth)
	row.add("slower", own.Period/normal.Period)
	row.add("smoother", own.Smoothness/normal.Smoothness)
	row.add("steeper", own.Steepest/normal.Steepest)
}

func (s *scene) describePWave(i int, row *row) {
	v, p, weights := &s.view, &s.beats[i].p, s.pWeightsAt(i)
	view, sinus := &v.beats[i], &v.sinusP[i/pStride]
	residual := sqrt(abs(view.p.Residual()))
	row.add("p correlation", view.p.Correlation())
	row.add("p amplitude", view.p.Cross/(view.p.Other+tiny))
	row.add("p residual", view.p.Residual()/(view.p.Other+tiny))
	row.add("p residual/neighbours'", residual/(view.pResidual.value()+tiny))
	row.add("p clarity", view.pLikeness.value())
	row.add("sinus p/noise", sqrt(view.p.Other)/(view.pResidual.value()+tiny))
	row.add("p correlation drop", view.pLikeness.value()-view.p.Correlation())
	row.add("p correlation of next", s.pCorrelation(i+1))
	row.add("p correlation beside", s.pCorrelation(i-1)+s.pCorrelation(i+1))
	row.add("p like before", s.beats[i].pLikeBefore)
	row.add("p like after", s.neighbour(i+1).pLikeBefore)
	correlation, lag := s.bestLag(p, sinus, weights, 4)
	row.add("p correlation at best lag", correlation)
	row.add("p lag", lag)

	along := unknown
	if v.earlyWeight-s.earlyWeight(i) > 1.5 {
		along, _ = s.onLine(p, sinus, &v.earlyP, weights)
	}
	row.add("towards early p", along)
}

func (s *scene) pCorrelation(i int) float32 {
	if uint(i) >= uint(len(s.beats)) {
		return unknown
	}
	return s.view.beats[i].p.Correlation()
}

func (s *scene) describeLateBeats(i int, row *row) {
	late := &s.view.late[i/pStride]
	match, between := unknownMatch, unknownMatch
	if known(late.interval) {
		match = s.beats[i].p.Match(&late.p, s.pWeightsAt(i), s.Leads)
		between = late.p.Match(&s.view.sinusP[i/pStride], &s.pWeights, s.Leads)
	}
	row.add("rr/late", s.interval(i)/late.interval)
	row.add("late from double", abs(late.interval/s.interval(i)-2)) // a dropped beat leaves twice the interval
	row.add("late p correlation", match.Correlation())
	row.add("late p residual/sinus p's", match.Residual()/(s.view.beats[i].p.Residual()+tiny))
	row.add("late p like sinus p", between.Correlation())
	row.add("usurped", late.usurped)
}

var unknownMatch = template.Match{Cross: unknown, Own: unknown, Other: unknown}

func (s *scene) describeGroup(i int, row *row) {
	g := s.Beats[i].Group
	group, view := &s.groups[g], &s.view.groups[g]
	row.add("group share", float32(s.Groups[g].Count)/float32(len(s.Beats)))
	row.add("group size", float32(min(s.Groups[g].Count, 30)))
	row.add("group rr/next", group.overNext.value())
	row.add("group rr/sinus", view.prematurity.value())
	row.add("group early", view.early.value())
	row.add("group on time", view.onTime.value())
	row.add("group pause", view.pause.value())
	row.add("group compensation", view.compensation.value())
	row.add("group compensated", view.compensated.value())
	row.add("group after own", group.afterOwn.value())
	row.add("group p correlation", view.pCorrelation.value())
	row.add("group p at best lag", view.pLagCorrelation)
	row.add("group p coherence", group.pCoherence.value())
	row.add("group noise/normal's", group.noise.value()/(s.groups[s.view.dominant].noise.value()+0.003))
	row.add("group duration", group.outline.Duration())
	row.add("group period", group.outline.Period)
	row.add("group smoothness", group.outline.Smoothness)
	row.add("group rise", group.outline.Rise)
	row.add("group discordance", group.discordance)
	row.add("group off fusion line", view.offFusionLine)
	row.add("group from other normal", view.fromOtherNormal)
	row.add("group from other ectopic", view.fromOtherEctopic)
}

// relation compares a group's mean with that of a normal group.
type relation struct {
	reference            int
	qrs, slope, t, onset template.Match
	fromDominant         float32
}

func (s *scene) relate(g, reference int) relation {
	own, normal := &s.Groups[g], &s.Groups[reference]
	r := relation{reference: reference}
	r.qrs, _ = normal.Fit(&own.QRS, own.Weights, s.Leads)
	r.slope = own.Slope.Match(&normal.Slope, &own.Weights, s.Leads)
	r.t = s.groups[g].t.Match(&s.groups[reference].t, &own.Weights, s.Leads)
	toDominant, _ := s.Groups[s.view.dominant].Fit(&own.QRS, own.Weights, s.Leads)
	r.fromDominant = toDominant.Distance()
	// Aberrant conduction keeps the first 50 ms of the complex; a ventricular origin does not.
	start := func(g int) int {
		return template.Centre + int(clamp(s.groups[g].outline.Onset, -0.15, 0)*template.Rate-0.5)
	}
	for lead := range s.Leads {
		a, b := own.Waves[lead][start(g)-1:], normal.Waves[lead][start(reference)-1:]
		for t := 1; t <= 6; t++ {
			x, y, weight := a[t]-a[0], b[t]-b[0], own.Weights[lead]
			r.onset = template.Match{Cross: r.onset.Cross + weight*x*y, Own: r.onset.Own + weight*x*x, Other: r.onset.Other + weight*y*y}
		}
	}
	return r
}

func (s *scene) describeRelation(i int, row *row) {
	g, reference := s.Beats[i].Group, s.view.references[i/stride]
	r := &s.view.groups[g].relation
	if r.reference != reference {
		*r = s.relate(g, reference)
	}
	own, normal := &s.groups[g], &s.groups[reference]
	row.add("group correlation", r.qrs.Correlation())
	row.add("group distance/spread", r.qrs.Distance()/(normal.distance.value()+0.003))
	row.add("group slope correlation", r.slope.Correlation())
	row.add("group from dominant", r.fromDominant)
	row.add("group t correlation", r.t.Correlation())
	row.add("group t residual", r.t.Residual()/(r.qrs.Other+tiny))
	row.add("group onset distance", r.onset.Distance())
	row.add("group wider", own.outline.Duration()-normal.outline.Duration())
	row.add("group broader", own.outline.Breadth/normal.outline.Breadth)
	row.add("group slower", own.outline.Period/normal.outline.Period)
	row.add("group rises later", own.outline.Rise-normal.outline.Rise)
	row.add("group more discordant", own.discordance-normal.discordance)
}

var noBelief = belief{unknown, unknown, unknown, unknown, unknown}

func (s *scene) beliefAt(i int) *belief {
	if uint(i) >= uint(len(s.beats)) {
		return &noBelief
	}
	return &s.view.beliefs[i]
}

func (s *scene) describeBeliefs(i int, row *row) {
	before, after, group := s.beliefAt(i-1), s.beliefAt(i+1), &s.view.groups[s.Beats[i].Group].belief
	row.add("before atrial", before[atrial])
	row.add("before ventricular", before[ventricular])
	row.add("before artefact", before[artefact])
	row.add("after atrial", after[atrial])
	row.add("after ventricular", after[ventricular])
	row.add("group ectopic", group[ventricular]+group[fusion])
}
