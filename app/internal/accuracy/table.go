package accuracy

import (
	"fmt"
	"strconv"
	"strings"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/signal"
)

func (b *bench) table(title string, columns ...string) {
	fmt.Fprintf(b.out, "\n### %s\n\n", title)
	b.row(columns...)
	fmt.Fprintln(b.out, strings.Repeat("|---", len(columns))+"|")
}

func (b *bench) row(cells ...string) { fmt.Fprintf(b.out, "| %s |\n", strings.Join(cells, " | ")) }

func pair(sensitivity, predictivity float64, decimals int) string {
	return agreement.Share(sensitivity).Percent(decimals) + " / " + agreement.Share(predictivity).Percent(decimals)
}

func found(t agreement.Tally) string { return pair(t.QRSSensitivity(), t.QRSPredictivity(), 2) }

func class(t agreement.Tally, c signal.Class) string {
	return pair(t.Sensitivity(c), t.Predictivity(c), 1)
}

// counted gives the number of false labels where a record has no beat of the class.
func counted(t agreement.Tally, c signal.Class) string {
	switch wrong := t.FalsePositives(c); {
	case t.ReferenceCount(c) > 0:
		return pair(t.Sensitivity(c), t.Predictivity(c), 0)
	case wrong > 0:
		return strconv.Itoa(wrong) + " false"
	default:
		return ""
	}
}

func kappa(t agreement.Tally) string { return agreement.Share(t.Kappa()).Decimal(3) }

func beats(t agreement.Tally, c signal.Class) string { return strconv.Itoa(t.ReferenceCount(c)) }
