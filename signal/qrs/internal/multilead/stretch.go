package multilead

import (
	"ecgdesk/signal"
	"ecgdesk/signal/internal/simd"
	"ecgdesk/signal/qrs/internal/setnet"
	"ecgdesk/signal/qrs/internal/trace"
)

const (
	// refractory is the least time between two beats.
	refractory = rate / 5
	// spacing is the least time between two candidates.
	spacing = rate / 10
	// border is the room that a candidate's features need to either side.
	border = rate
	// faintest is the least height of a candidate, where a usual beat is 1.
	faintest = 0.07
	// sure is the score, either way, past which a candidate is not judged again.
	sure = 6
)

// candidate is a peak of the leads' joint envelope.
type candidate struct {
	at     int
	height float64
	// score is the log odds that it is a beat.
	score float32
	// likeness is one more than an index into the stretch's likenesses, once the
	// candidate has been compared with the templates.
	likeness int32
}

// stretch is one chunk of a record with its margins, and all work on it.
type stretch struct {
	reader trace.Reader
	// first is the place of the stretch's first sample in the record.
	first int64
	// inside is the part of the stretch that lies in the record.
	inside     signal.Span
	leads      []lead
	sum, joint []float64
	candidates []candidate
	// beats are the indexes of the candidates that count as beats so far.
	beats      []int
	templates  []template
	likenesses []likeness
	scores     []float32
	scorers    []*setnet.Scorer
	input      setnet.Input
}

// load reads core with its margins, and finds the candidates.
func (s *stretch) load(record *signal.Record, leads []int, habits []habit, core signal.Span) error {
	s.first = max(core.Start-margin, -segmentLength)
	end := min(core.End+margin, trace.Length(record, rate)+segmentLength)
	size := int((end - s.first + segmentLength - 1) / segmentLength * segmentLength)
	s.inside = signal.Span{Start: max(0, -s.first), End: min(int64(size), trace.Length(record, rate)-s.first)}
	for i := range trace.Resize(&s.leads, len(leads)) {
		s.leads[i].habit = habits[i]
	}
	if err := loadLeads(s.leads, &s.reader, record, leads, s.first, size); err != nil {
		return err
	}
	for i := range s.leads {
		s.leads[i].measureLevels()
	}
	s.weighLeads(size / blockLength)
	s.join(size)
	s.findCandidates()
	return nil
}

// weighLeads shares each block out among the live leads by their clarity squared.
func (s *stretch) weighLeads(blocks int) {
	for i := range s.leads {
		trace.Resize(&s.leads[i].weights, blocks)
	}
	for block := range blocks {
		total := 0.0
		for i := range s.leads {
			l := &s.leads[i]
			l.weights[block] = 0
			if start := block * blockLength; l.live(start) || l.live(start+blockLength-1) {
				clarity := l.clarity(block)
				l.weights[block] = clarity * clarity
				total += clarity * clarity
			}
		}
		for i := 0; i < len(s.leads) && total > 0; i++ {
			s.leads[i].weights[block] /= total
		}
	}
}

// join averages the leads' envelopes, each over its own level.
func (s *stretch) join(size int) {
	sum := trace.Resize(&s.sum, size)
	clear(sum)
	for i := range s.leads {
		l := &s.leads[i]
		for block, weight := range l.weights {
			if weight == 0 {
				continue
			}
			level := l.levels[block/segmentBlocks].smaller(l.habit.level.times(2))
			sharp, broad := 0.6*weight/level.sharp, 0.4*weight/level.broad
			simd.AddPairs(sum[block*blockLength:][:blockLength], flatten(l.envelope[block*blockLength:]), sharp, broad)
		}
	}
	trace.Mean(trace.Resize(&s.joint, size), sum, 2)
}

func (s *stretch) findCandidates() {
	s.candidates, s.beats, s.templates = s.candidates[:0], s.beats[:0], s.templates[:0]
	s.likenesses = s.likenesses[:0]
	joint := s.joint
	for at := border; at < len(joint)-border; at++ {
		height := joint[at]
		if height < faintest || height <= joint[at-1] || height < joint[at+1] || !s.anyLive(at) {
			continue
		}
		last := len(s.candidates) - 1
		if last < 0 || at-s.candidates[last].at >= spacing {
			s.candidates = append(s.candidates, candidate{at: at, height: height})
		} else if height > s.candidates[last].height {
			s.candidates[last] = candidate{at: at, height: height}
		}
	}
	s.dropOvershadowed()
}

// dropOvershadowed spares the networks the plainest P and T waves: those close
// to a peak several times their height.
func (s *stretch) dropOvershadowed() {
	const share, reachBack, reachOn = 0.25, 0.36 * rate, 0.25 * rate
	all, kept := s.candidates, s.candidates[:0]
	for i, c := range all {
		shadow := 0.0
		for j := len(kept) - 1; j >= 0 && float64(c.at-kept[j].at) < reachBack; j-- {
			shadow = larger(shadow, kept[j].height)
		}
		for j := i + 1; j < len(all) && float64(all[j].at-c.at) < reachOn; j++ {
			shadow = larger(shadow, all[j].height)
		}
		if c.height > share*smaller(shadow, 1) {
			kept = append(kept, c)
		}
	}
	s.candidates = kept
}

// anyLive lets a beat on the record's first or last sample count.
func (s *stretch) anyLive(at int) bool {
	for i := range s.leads {
		if s.leads[i].sees(at) {
			return true
		}
	}
	return false
}

// sees reports whether the lead has a say about a candidate.
func (l *lead) sees(at int) bool {
	return l.weights[at/blockLength] > 0 && (len(l.dead) == 0 || l.live(at-2) || l.live(at+2))
}

// judge runs the model's rounds. The first goes by a candidate's own
// surroundings; each later one looks again at those in doubt, knowing the beats
// that the round before chose.
func (s *stretch) judge(model Model) {
	for round, net := range model.Rounds {
		if round == len(s.scorers) {
			s.scorers = append(s.scorers, net.Scorer())
		}
		scores := trace.Resize(&s.scores, len(s.candidates))
		for i, c := range s.candidates {
			if scores[i] = c.score; s.open(round, i) {
				scores[i] = s.scorers[round].Score(s.describe(round, i))
			}
		}
		for i, score := range scores {
			s.candidates[i].score = score
		}
		s.chooseBeats()
		if round == 0 {
			s.seedBeats()
			s.learnTemplates()
		}
	}
}

// open reports whether a round judges a candidate.
func (s *stretch) open(round, i int) bool {
	limit, score := [Rounds]float32{1: sure, 2: sure * 2 / 3}[round], s.candidates[i].score
	return round == 0 || -limit < score && score < limit
}

// describe returns a round's input, which holds until the next call.
func (s *stretch) describe(round, i int) setnet.Input {
	s.input.Members, s.input.Common = s.input.Members[:0], s.input.Common[:0]
	if round == 0 {
		s.describeAlone(i)
	} else {
		s.describeInContext(i)
	}
	return s.input
}

// chooseBeats takes the likely candidates, and the likelier of two that are too close.
func (s *stretch) chooseBeats() {
	s.beats = s.beats[:0]
	for i, c := range s.candidates {
		if c.score <= 0 {
			continue
		}
		last := len(s.beats) - 1
		if last < 0 || c.at-s.beat(last).at >= refractory {
			s.beats = append(s.beats, i)
		} else if c.score > s.beat(last).score {
			s.beats[last] = i
		}
	}
}

// seedBeats gives the benefit of the doubt to a tall, distinct peak with no beat
// near it. If the first round refused a patient's every beat for its shape, the
// next would have neither template nor rhythm to set that right.
func (s *stretch) seedBeats() {
	const tall, alone = 0.6, 2 * refractory
	for i := range s.candidates {
		c := &s.candidates[i]
		if c.score > 0 || c.height < tall {
			continue
		}
		if next := s.firstBeatFrom(c.at - alone); (next == len(s.beats) || s.beat(next).at > c.at+alone) && s.standsOut(c.at) {
			c.score = 0.1 * float32(c.height/(1+c.height))
		}
	}
	s.chooseBeats()
}

func (s *stretch) beat(i int) *candidate { return &s.candidates[s.beats[i]] }
