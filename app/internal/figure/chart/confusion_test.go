package chart_test

import (
	"strings"
	"testing"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/chart"
	"ecgdesk/app/internal/figure/figuretest"
)

func TestALongTitleStaysOnThePage(t *testing.T) {
	const title = "patient-0042 · my-hermite-logistic-l2.model against the labels (trained on this record)"
	made, err := chart.Confusion(title, agreement.Tally{}).Figure(figure.Size{})
	if err != nil {
		t.Fatal(err)
	}
	// Poppler leaves out what lies beyond the page.
	text := figuretest.Text(t, figuretest.Bytes(t, made, figure.PDF))
	if !strings.Contains(strings.Join(strings.Fields(text), " "), title) {
		t.Errorf("the page reads %q", text)
	}
}
