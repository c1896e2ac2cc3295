package adaptive

import (
	"context"
	"errors"
	"math/rand/v2"

	"ecgdesk/app/internal/adaptive/internal/vary"
	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/template"
	"ecgdesk/signal"
	"ecgdesk/signal/filter"
	"ecgdesk/signal/qrs"
)

// unlabelled is the class of a beat from which nothing is learned.
const unlabelled = -1

// exercise is a recording to learn from, with the learner's class of each beat.
type exercise struct {
	input   method.Input
	classes []int
	// weight is that of each beat, beside 1 for a beat as it was recorded.
	weight float64
}

// readStrip loads one block of an example into memory.
func readStrip(example method.Example, b block) (vary.Strip, error) {
	const highestRate, longestSeconds = 500, 2 * 3600
	record, beats := example.Record, example.Beats[b.first:b.end]
	leads, err := template.ChooseLeads(record, example.Leads, example.Lead, beats)
	if err != nil {
		return vary.Strip{}, err
	}
	strip := vary.Strip{Rate: min(highestRate, record.Leads[leads[0]].Rate)}
	span := signal.Span{Start: max(0, beats[0]-record.SampleAt(0.3)), End: min(record.Length, beats[len(beats)-1]+record.SampleAt(0.4))}
	span.End = min(span.End, span.Start+record.SampleAt(longestSeconds))
	scale := strip.Rate / record.Rate
	for _, lead := range leads {
		samples := make([]float64, int(float64(span.End-span.Start)*scale)+1)
		if err := filter.ReadAt(record, lead, strip.Rate, int64(float64(span.Start)*scale), samples); err != nil {
			return vary.Strip{}, err
		}
		filter.FillGaps(samples)
		strip.Leads = append(strip.Leads, samples)
	}
	strip.Marks = vary.MarksWithin(example.Marks, span)
	for i := range strip.Marks {
		strip.Marks[i].Sample = int64(float64(strip.Marks[i].Sample) * scale)
	}
	return strip, nil
}

// eachExercise presents a strip as it is and in many variations, the same ones
// for the same seed.
func eachExercise(ctx context.Context, strip vary.Strip, seed uint64, use func(exercise) error) error {
	var err error
	random := rand.New(rand.NewPCG(seed, 1))
	present := func(strip vary.Strip, weight float64, detect bool) {
		var e exercise
		if err == nil {
			e, err = newExercise(ctx, strip, weight, detect)
		}
		if err == nil && len(e.classes) > 0 {
			err = use(e)
		}
	}
	sometimesOneLead := func(strip vary.Strip) vary.Strip {
		if random.IntN(3) == 0 {
			return strip.Lead(random.IntN(2))
		}
		return strip
	}
	present(strip, 1, true)
	for lead := range 2 {
		present(strip.Excerpt(600, random).Lead(lead).Stretched(random), 0.5, lead == 0)
		present(sometimesOneLead(strip.Excerpt(400, random).Mixed(random)).Stretched(random).Noisy(1+float64(lead), random), 0.5, true)
	}
	present(strip.Thinned(random).Excerpt(400, random).Mixed(random).Stretched(random), 0.4, false)
	for range 12 {
		present(sometimesOneLead(strip.Excerpt(10+20*float64(random.IntN(4)/3), random).Mixed(random)).Stretched(random), 0.5, false)
	}
	repertoire, readErr := vary.NewRepertoire(strip)
	if repertoire == nil {
		return errors.Join(err, readErr)
	}
	for i := range 12 {
		played := sometimesOneLead(repertoire.Play(200, random).Mixed(random)).Stretched(random)
		if i%3 == 0 {
			played = played.Noisy(1, random)
		}
		present(played, 0.25, false)
		present(played.Excerpt(10, random), 0.25, false)
	}
	return err
}

// newExercise takes the beats' positions from the reference, or from the
// detector, whose false beats then teach what an artefact looks like.
func newExercise(ctx context.Context, strip vary.Strip, weight float64, detect bool) (exercise, error) {
	record := strip.Record()
	e := exercise{input: method.Input{Record: record, Leads: record.ECGLeads()}, weight: weight}
	e.input.Beats = signal.Positions(signal.Beats(strip.Marks))
	e.input.Flutter = signal.FlutterSpans(strip.Marks, record.Length)
	if detect {
		var err error
		if e.input.Detection, err = qrs.MultiLead(ctx, record, e.input.Leads, nil); err != nil {
			return e, err
		}
	}
	e.classes = trueClasses(strip.Marks, e.input.Beats, strip.Rate)
	return e, nil
}

func trueClasses(reference []signal.Annotation, beats []int64, rate float64) []int {
	paced := map[int64]bool{}
	for _, mark := range reference {
		if mark.Code == signal.CodePaced {
			paced[mark.Sample] = true
		}
	}
	found := make([]signal.Annotation, len(beats))
	for i, sample := range beats {
		found[i] = signal.Annotation{Sample: sample, Code: signal.CodeNormal}
	}
	classAt := map[int64]int{}
	for _, pair := range agreement.Compare(reference, found, rate).Pairs {
		class, isBeat := pair.Reference.Class()
		switch _, wasFound := pair.Test.Class(); {
		case !wasFound:
		case !isBeat:
			classAt[pair.TestSample] = artefact
		case paced[pair.ReferenceSample]:
			classAt[pair.TestSample] = regular
		case class != signal.Q:
			classAt[pair.TestSample] = int(class)
		}
	}
	classes := make([]int, len(beats))
	for i, sample := range beats {
		class, labelled := classAt[sample]
		if classes[i] = class; !labelled {
			classes[i] = unlabelled
		}
	}
	return classes
}
