package cli

// studyCommands run the papers' experiments.
type studyCommands struct{}
