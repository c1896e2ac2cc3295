package cli

// figureCommands make reports and figures.
type figureCommands struct{}
