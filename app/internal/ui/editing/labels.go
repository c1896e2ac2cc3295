package editing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/signal"
)

const codeMenu = host.EditMenu + "/Label with another code"

func (e *editor) addLabels() {
	var actions []host.Action
	for _, class := range signal.Classes() {
		label := "Label as " + strings.ToLower(class.Name())
		actions = append(actions, e.action(label, func() { e.setClass(class) }, class.String()))
	}
	typed := e.action("Type a WFDB code…", e.askCode, "X")
	typed.Menu = codeMenu
	actions = append(actions, typed)
	codes := signal.Codes()
	slices.SortStableFunc(codes, func(a, b signal.Code) int { return cmp.Compare(codeRank(a), codeRank(b)) })
	for _, code := range codes {
		action := e.action(code.String()+"   "+code.Meaning(), func() { e.setCode(code) })
		action.Menu = codeMenu + "/" + codeGroup(code)
		actions = append(actions, action)
	}
	e.host.AddActions(actions...)
}

// codeRank puts beats first, by class, then the parts of a beat, then other marks.
func codeRank(code signal.Code) int {
	const waves = "ptu()!x^*D"
	if class, isBeat := code.Class(); isBeat {
		return int(class)
	}
	if strings.Contains(waves, code.String()) {
		return signal.ClassCount
	}
	return signal.ClassCount + 1
}

// codeGroup names a code's submenu. One list of them all is twice as high as a laptop's screen.
func codeGroup(code signal.Code) host.Menu {
	if class, isBeat := code.Class(); isBeat {
		return host.Menu(class.Name() + " beats")
	}
	return [...]host.Menu{"Waves and spikes", "Other marks"}[codeRank(code)-signal.ClassCount]
}

func (e *editor) setClass(class signal.Class) {
	samples, ok := targets(e.host)
	if ok && Apply(e.host, func(r *review.Review) error { return r.SetClass(samples, class) }) {
		e.edited(samples)
	}
}

// setCode relabels the selected beats, or places the code at a cursor between beats.
func (e *editor) setCode(code signal.Code) {
	h := e.host
	if selection := h.Selection(); selection.Cursor != host.NoCursor && len(selection.Targets(h.Labels())) == 0 {
		if inSight(h) {
			place(h, selection.Cursor, code)
		}
		return
	}
	samples, ok := targets(h)
	if ok && Apply(h, func(r *review.Review) error { return r.SetCode(samples, code) }) {
		e.edited(samples)
	}
}

func place(h host.Host, sample int64, code signal.Code) {
	if _, isBeat := code.Class(); isBeat {
		addBeat(h, snap(h, sample), code)
		return
	}
	Apply(h, func(r *review.Review) error { return r.AddMark(signal.Annotation{Sample: sample, Code: code}) })
}

func (e *editor) edited(samples []int64) {
	led := false
	for _, follower := range e.followers {
		led = follower(samples) || led
	}
	if !led && len(samples) == 1 {
		moveOn(e.host, samples[0])
	}
}

func (e *editor) askCode() {
	var choices []choice
	for _, code := range signal.Codes() {
		choices = append(choices, choice{code.String(), code.Meaning()})
	}
	ask(e.host, "Label with a WFDB code", "Its symbol; letter case matters", "Label", choices, func(symbol string) error {
		code, known := signal.ParseCode(symbol)
		if !known {
			return fmt.Errorf("%q is not a WFDB code; choose one of those listed", symbol)
		}
		e.setCode(code)
		return nil
	})
}
