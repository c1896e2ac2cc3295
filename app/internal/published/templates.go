package published

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/features/shape"
	"ecgdesk/models"
	"ecgdesk/models/knn"
	"ecgdesk/models/som"
)

const (
	templatesOfClass = 25
	// voters is the number of best-matching templates that decide.
	voters = 3
)

// grouping is a way of sorting a record's beats into groups by their features.
type grouping string

const (
	byRules      grouping = "rules"
	byFuzzyRules grouping = "fuzzy rules"
	byMap        grouping = "map"
)

// templateMatcher learns the templates of N and V. A record's beats are then
// grouped, each group's median outline is correlated with the templates, and two
// of the best three label the whole group. The templates are cluster centres of
// the training outlines.
type templateMatcher struct {
	grouping grouping
	// mapper is used by byMap only.
	mapper som.Learner
}

type templateModel struct {
	Grouping  grouping   `json:"grouping"`
	Map       *som.Model `json:"map,omitempty"`
	Templates []template `json:"templates"`
}

type template struct {
	Label   int       `json:"label"`
	Outline []float64 `json:"outline"`
}

func (l templateMatcher) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	model := &templateModel{Grouping: l.grouping}
	for label := range data.Classes {
		outlines := models.Dataset{Classes: 1}
		for i, row := range data.Rows {
			if data.Labels[i] == label {
				outlines.Rows, outlines.Labels = append(outlines.Rows, standardised(row[shape.Count:])), append(outlines.Labels, 0)
			}
		}
		centres, err := knn.Learner{Centres: templatesOfClass, Scaling: models.ScaleNone}.Fit(models.WithProgress(ctx, nil), outlines)
		if err != nil {
			return nil, err
		}
		points, _ := centres.(*knn.Model).Points()
		for _, centre := range points {
			model.Templates = append(model.Templates, template{label, centre})
		}
	}
	if l.grouping == byMap {
		fitted, err := l.mapper.Fit(ctx, columnsOf(data, 0, shape.Count))
		if err != nil {
			return nil, err
		}
		model.Map = fitted.(*som.Model)
	}
	return model, model.Check(data.Columns(), data.Classes)
}

func (m *templateModel) Check(columns, classes int) error {
	misfit := func(t template) bool {
		return len(t.Outline) != columns-shape.Count || t.Label < 0 || t.Label >= classes
	}
	switch {
	case len(m.Templates) < voters || slices.ContainsFunc(m.Templates, misfit):
		return errors.New("its templates are incomplete")
	case m.Grouping == byMap && m.Map != nil:
		return m.Map.Check(shape.Count, classes)
	case m.Grouping != byRules && m.Grouping != byFuzzyRules:
		return errors.New("it has no way of grouping beats")
	}
	return nil
}

// Scores judges a beat as a group of one.
func (m *templateModel) Scores(row, dst []float64) {
	verdict := m.judgeTogether([][]float64{row})[0]
	dst[verdict.Label], dst[1-verdict.Label] = verdict.Confidence, 1-verdict.Confidence
}

// group is the beats of one leaf or one unit of the map.
type group struct {
	// members holds a row's index in each key.
	members []membership
	size    float64
	best    [voters]match
}

type match struct {
	label       int
	correlation float64
}

// votesForV returns the share of the best templates that are V.
func (g *group) votesForV() float64 {
	var votes float64
	for _, m := range g.best {
		votes += float64(m.label) / voters
	}
	return votes
}

func (m *templateModel) judgeTogether(rows [][]float64) []Verdict {
	groups, belongs := map[int]*group{}, make([][]membership, len(rows))
	for i, row := range rows {
		if m.Grouping == byMap {
			belongs[i] = []membership{{m.Map.Unit(row), 1}}
		} else {
			belongs[i] = leaves(row, m.Grouping == byFuzzyRules)
		}
		for _, b := range belongs[i] {
			if groups[b.key] == nil {
				groups[b.key] = new(group)
			}
			g := groups[b.key]
			g.members, g.size = append(g.members, membership{i, b.degree}), g.size+b.degree
		}
	}
	outlines := make([][]float64, len(m.Templates))
	for i, t := range m.Templates {
		outlines[i] = standardised(t.Outline)
	}
	for _, g := range groups {
		g.best, g.members = m.bestMatches(outlines, g.median(rows)), nil
	}
	verdicts := make([]Verdict, len(rows))
	for i, row := range rows {
		verdicts[i] = m.verdict(row, belongs[i], groups)
	}
	return verdicts
}

// median returns the outline's median at each point, weighted by the degrees.
func (g *group) median(rows [][]float64) []float64 {
	type weighted struct{ value, weight float64 }
	median, values := make([]float64, outlinePoints), make([]weighted, len(g.members))
	for point := range median {
		for i, member := range g.members {
			values[i] = weighted{rows[member.key][shape.Count+point], member.degree}
		}
		slices.SortFunc(values, func(a, b weighted) int { return cmp.Compare(a.value, b.value) })
		for i, below := 0, 0.0; i < len(values) && below < g.size/2; i++ {
			median[point], below = values[i].value, below+values[i].weight
		}
	}
	return median
}

func (m *templateModel) bestMatches(outlines [][]float64, median []float64) [voters]match {
	median = standardised(median)
	matches := make([]match, len(outlines))
	for i, outline := range outlines {
		matches[i] = match{m.Templates[i].Label, floats.Dot(outline, median) / outlinePoints}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Compare(b.correlation, a.correlation) })
	return [voters]match(matches)
}

// verdict adds up the labels of a beat's groups by its degree in each.
func (m *templateModel) verdict(row []float64, belongs []membership, groups map[int]*group) Verdict {
	var forV, votesForV float64
	for _, b := range belongs {
		votes := groups[b.key].votesForV()
		forV, votesForV = forV+b.degree*math.Round(votes), votesForV+b.degree*votes
	}
	verdict := Verdict{Confidence: 1 - votesForV}
	if forV > 0.5 {
		verdict = Verdict{Label: 1, Confidence: votesForV}
	}
	verdict.Confidence = min(1, max(verdict.Confidence, math.Nextafter(0.5, 1)))

	// The reason cites the beat's main group among those that agree with the label.
	main, degree := groups[belongs[0].key], 0.0
	for _, b := range belongs {
		if g := groups[b.key]; b.degree > degree && int(math.Round(g.votesForV())) == verdict.Label {
			main, degree = g, b.degree
		}
	}
	var features [shape.Count]float32
	for i := range features {
		features[i] = float32(row[i])
	}
	verdict.Reason = func() string { return m.reason(features, main) }
	return verdict
}

func (m *templateModel) reason(features [shape.Count]float32, g *group) string {
	path := describePath(features, m.Grouping == byFuzzyRules) + ". "
	if m.Grouping == byMap {
		path = ""
	}
	subject := "No other beat nearby is like it; its shape"
	if size := math.Round(g.size); size > 1 {
		subject = fmt.Sprintf("The median of %.0f such beats", size)
	}
	cite := func(i int) string {
		return fmt.Sprintf("%c (r %.2f)", "NV"[g.best[i].label], math.Round(100*g.best[i].correlation)/100+0)
	}
	return fmt.Sprintf("%s%s best matches the templates %s, %s and %s.", path, subject, cite(0), cite(1), cite(2))
}
