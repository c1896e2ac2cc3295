package cli

// beatCommands label beats and make models.
type beatCommands struct {
	Analyze analyzeCommand `cmd:"" aliases:"analyse" help:"Find and label the beats of records, and write NAME.auto."`
	Train   trainCommand   `cmd:"" help:"Train a model file for --model."`
	Models  modelsCommand  `cmd:"" help:"List the methods, the built-in models and what each was trained on."`
	History historyCommand `cmd:"" help:"Print every correction made to a record, as CSV."`
}
