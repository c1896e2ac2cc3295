package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/table"
	"ecgdesk/models"
)

type modelsCommand struct {
	jsonFlag
}

// modelReport describes one method, and its built-in model if it has one.
type modelReport struct {
	Name       string                `json:"name"`
	Kind       string                `json:"kind"`
	Summary    string                `json:"summary"`
	BuiltIn    bool                  `json:"built_in"`
	Default    bool                  `json:"default"`
	Parameters map[string]string     `json:"parameters"`
	Training   []models.TrainingItem `json:"training"`
}

func (cmd *modelsCommand) Run(c *console) error {
	reports, err := beatModelReports()
	if err != nil {
		return err
	}
	onTables, err := tableModelReports()
	if err != nil {
		return err
	}
	for _, report := range append(reports, onTables...) {
		// A script gets an empty object or list, as elsewhere; null means unknown.
		if report.Training = append([]models.TrainingItem{}, report.Training...); report.Parameters == nil {
			report.Parameters = map[string]string{}
		}
		if !cmd.JSON {
			report.print(c)
		} else if err := printJSON(c, report); err != nil {
			return err
		}
	}
	return nil
}

func beatModelReports() ([]modelReport, error) {
	var reports []modelReport
	for _, method := range analysis.Methods() {
		report := modelReport{Name: method.Name, Kind: "beats", Summary: method.Summary, Parameters: method.Parameters}
		if slices.Contains(analysis.BuiltIn(), method.Name) {
			model, err := analysis.Load(method.Name)
			if err != nil {
				return nil, err
			}
			report.BuiltIn, report.Default = true, method.Name == analysis.DefaultModel
			report.Parameters, report.Training = model.File.Parameters, model.File.Training
		}
		reports = append(reports, report)
	}
	return reports, nil
}

// tableModelReports lists the built-in diagnosis models, and then the methods
// that have none of their name.
func tableModelReports() ([]modelReport, error) {
	var reports []modelReport
	for _, name := range diagnosis.BuiltIn() {
		model, err := diagnosis.Load(name)
		if err != nil {
			return nil, err
		}
		reports = append(reports, modelReport{
			Name: name, Kind: "table", Summary: model.Summary, BuiltIn: true, Default: name == diagnosis.Default,
			Parameters: model.File.Parameters, Training: model.File.Training,
		})
	}
	for _, method := range table.Methods() {
		if !slices.Contains(diagnosis.BuiltIn(), method.Name) {
			reports = append(reports, modelReport{Name: method.Name, Kind: "table", Summary: method.Summary, Parameters: method.Parameters})
		}
	}
	return reports, nil
}

func (r modelReport) print(c *console) {
	state := "a method to train"
	switch {
	case r.Default:
		state = "built in, the default"
	case r.BuiltIn:
		state = "built in"
	}
	fmt.Fprintf(c.out, "%s (%s; %s)\n", r.Name, r.Kind, state)
	printWrapped(c, r.Summary)
	var settings, names []string
	for _, key := range slices.Sorted(maps.Keys(r.Parameters)) {
		settings = append(settings, key+": "+r.Parameters[key])
	}
	if len(settings) > 0 {
		printWrapped(c, "Settings: "+strings.Join(settings, "; "))
	}
	for _, item := range r.Training {
		names = append(names, item.Name)
	}
	const mostListed = 80
	if len(names) > mostListed {
		names = append(names[:3], "and more, which --json lists")
	}
	if r.BuiltIn {
		printWrapped(c, fmt.Sprintf("Trained on (%d): %s", len(r.Training), strings.Join(names, " ")))
	}
	fmt.Fprintln(c.out)
}
