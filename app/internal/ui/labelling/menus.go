package labelling

import (
	"slices"
	"strconv"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal"
)

const (
	detectorMenu  = host.AnalysisMenu + "/Find beats by"
	leadMenu      = host.AnalysisMenu + "/Analyse the lead"
	startMenu     = host.AnalysisMenu + "/Start from annotations"
	referenceMenu = host.AnalysisMenu + "/Compare with"
)

type menus struct {
	host host.Host
	// opened is the review that was last seen, and annotators those of its record.
	opened     *review.Review
	annotators []string
}

// Add puts the Analysis menu and its toolbar button into the window.
func Add(h host.Host) {
	m := &menus{host: h}
	h.Watch(m.follow)
	h.AddActions(
		host.Action{Menu: host.AnalysisMenu, Choices: m.models(false)},
		host.Action{Menu: host.AnalysisMenu + "/The papers' other models", Choices: m.models(true)},
		host.Action{Menu: host.AnalysisMenu, Label: "A model file…", Enabled: m.canAnalyse, Run: func() {
			h.ChooseFile("Label with a model file", func(path string) { Use(h, path) })
		}},
	)
	h.AddActions(
		host.Action{Menu: host.AnalysisMenu, Label: "Analyse", Keys: []string{"F5"}, Enabled: m.canAnalyse, Run: func() { Use(h, current(h).model) }},
		host.Action{Menu: host.AnalysisMenu, Label: "Switch to the next model", Keys: []string{"F6"}, Enabled: m.canAnalyse, Run: m.nextModel},
		host.Action{Menu: detectorMenu, Choices: m.detectors},
		host.Action{Menu: leadMenu, Choices: m.leads},
	)
	h.AddActions(host.Action{Menu: startMenu, Choices: m.starts}, host.Action{Menu: referenceMenu, Choices: m.references})
	h.AddTool(host.AnalysisMenu, func() string {
		if annotator := h.Labels().Source.Annotator; annotator != "" {
			return "Labels: " + short(annotator)
		}
		label := "Model: " + short(current(h).model)
		if Lead(h) != "" {
			const longest = 8
			label += ", " + kit.Shorten(h.Record().LeadName(h.Labels().Source.Leads[0]), longest) + " only"
		}
		return label
	})
}

func short(name string) string {
	const longest = 20
	return kit.Shorten(Title(name), longest)
}

func (m *menus) follow(host.Change) {
	opened := m.host.Review()
	if opened == m.opened {
		return
	}
	if m.opened, m.annotators = opened, nil; opened == nil {
		return
	}
	m.annotators = annotatorsOf(opened)
	if !opened.Labels().Started() {
		begin(m.host, m.annotators)
	}
}

func (m *menus) loaded() bool { return m.host.Review() != nil }

func (m *menus) canAnalyse() bool { return m.loaded() && m.host.Record().Source != nil }

func option(label string, chosen bool, enabled func() bool, run func()) host.Action {
	return host.Action{Label: label, Checked: func() bool { return chosen }, Enabled: enabled, Run: run}
}

// models lists the featured models and the user's files, or else the rest.
func (m *menus) models(others bool) func() []host.Action {
	return func() []host.Action {
		var choices []host.Action
		for _, model := range Models(m.host) {
			if others == (slices.Contains(builtIn(), model) && !slices.Contains(analysis.Featured(), model)) {
				choices = append(choices, option(Title(model), m.host.Labels().Source.Model == model, m.canAnalyse, func() { Use(m.host, model) }))
			}
		}
		return choices
	}
}

func (m *menus) nextModel() {
	models := analysis.Featured()
	Use(m.host, models[(slices.Index(models, current(m.host).model)+1)%len(models)])
}

func detectorTitle(detector method.Detector) string {
	switch detector {
	case method.PanTompkins:
		return "Pan-Tompkins"
	case method.MultiLead:
		return "Multi-lead detector"
	case "":
		return "The model's own detector"
	}
	return string(detector)
}

func (m *menus) detectors() []host.Action {
	var choices []host.Action
	for _, detector := range append([]method.Detector{""}, analysis.Detectors()...) {
		choices = append(choices, option(detectorTitle(detector), current(m.host).options.Detector == detector, m.canAnalyse, func() {
			m.host.Settings().SetString(detectorKey, string(detector))
			run(m.host, current(m.host), m.host.ShowError)
		}))
	}
	return choices
}

func (m *menus) leads() []host.Action {
	limit := Lead(m.host)
	choose := func(label, lead string) host.Action {
		return option(label, limit == lead, m.canAnalyse, func() {
			c := current(m.host)
			c.options.Lead = lead
			run(m.host, c, m.host.ShowError)
		})
	}
	choices := []host.Action{choose("As the model chooses", "")}
	if m.canAnalyse() {
		for lead := range m.host.Record().Leads {
			choices = append(choices, choose("Only "+m.host.Record().LeadName(lead), strconv.Itoa(lead)))
		}
	}
	return choices
}

func (m *menus) starts() []host.Action {
	h := m.host
	var choices []host.Action
	for _, annotator := range m.annotators {
		choices = append(choices, option("Start from "+annotator, h.Labels().Source.Annotator == annotator, nil, func() { startFrom(h, annotator) }))
	}
	return append(choices, option("Start from a file…", false, m.loaded, func() {
		h.ChooseFile("Start from an annotation file", func(path string) { startFrom(h, path) })
	}))
}

func (m *menus) references() []host.Action {
	h, reference := m.host, ""
	if m.loaded() && h.Review().Reference() != nil {
		reference = h.Review().Reference().Annotator
	}
	var choices []host.Action
	for _, annotator := range m.annotators {
		choices = append(choices, option("Compare with "+annotator, reference == annotator, nil, func() { compareWith(h, annotator) }))
	}
	return append(choices,
		option("Compare with a file…", false, m.loaded, func() {
			h.ChooseFile("Compare with an annotation file", func(path string) { compareWith(h, path) })
		}),
		option("Compare with the labels as they are now", false, h.Labels().Started, func() { compareWithPresent(h) }),
		option("No reference", reference == "", m.loaded, func() {
			h.Edit(func(r *review.Review) error {
				r.SetReference("", signal.AnnotationSet{})
				return nil
			})
		}),
	)
}
