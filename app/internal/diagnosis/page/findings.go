package page

import (
	"fmt"
	"image/color"
	"path/filepath"
	"strings"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/figure"
)

var tickColor = color.NRGBA{R: 0x00, G: 0x5a, B: 0xb4, A: 0xff}

// lineHeight is that of the findings, in millimetres.
const lineHeight = 3.3

// column writes lines one below another.
type column struct {
	sheet *figure.Sheet
	figure.Rect
}

// line writes a label at the left, and cells that end at the given distances
// from the right. The label gives way to the first of them.
func (c *column) line(font figure.Font, label string, cells ...cell) {
	c.Y += lineHeight
	room := c.W
	for _, cell := range cells {
		taken := c.sheet.Text(cell.font.Aligned(figure.Right), figure.Pt(c.Right()-cell.inset, c.Y-1), cell.text)
		room = min(room, c.W-cell.inset-taken-1)
	}
	c.sheet.Text(font, figure.Pt(c.X, c.Y-1), font.Fit(label, room))
}

type cell struct {
	font  figure.Font
	inset float64
	text  string
}

func (r Report) drawFindings(sheet *figure.Sheet, area figure.Rect) {
	at := func(left, width float64) *column {
		return &column{sheet, figure.Rect{X: area.X + left, Y: area.Y - 1, W: width, H: area.H}}
	}
	r.drawMeasurements(at(0, 54))
	r.drawFlags(at(59, 54))
	if r.Result.Reason != "" {
		sheet.Paragraph(textFont, figure.Pt(area.X+118, area.Y-1), area.W-118, r.Result.Reason)
		return
	}
	r.drawRanking(at(118, 56))
	r.drawVotes(at(179, 81))
}

func (r Report) drawMeasurements(c *column) {
	c.line(headingFont, "Measurements", cell{noteFont, 0, "usual"})
	for _, m := range diagnosis.Measurements(r.ECG) {
		font := textFont
		if m.Unusual != "" {
			font = headingFont.Colored(figure.Alarm)
		}
		c.line(textFont, m.Label, cell{font, 21, m.Value}, cell{font, 14, m.Unusual}, cell{noteFont, 0, m.Usual})
	}
}

func (r Report) drawFlags(c *column) {
	c.line(headingFont, "Flags")
	if len(r.Result.Flags) == 0 {
		c.sheet.Paragraph(textFont, figure.Pt(c.X, c.Y), c.W, r.Result.NoFlags())
		return
	}
	var lines []string
	for _, flag := range r.Result.Flags {
		lines = append(lines, "• "+flag.Text)
	}
	// No flag is ever left out, so many of them get smaller type.
	text, font := strings.Join(lines, "\n"), textFont.Colored(figure.Alarm)
	for float64(len(font.Wrap(text, c.W)))*font.Leading() > c.H-lineHeight {
		font.Size *= 0.9
	}
	c.sheet.Paragraph(font, figure.Pt(c.X, c.Y), c.W, text)
}

func (r Report) drawRanking(c *column) {
	const listed = 6
	c.line(headingFont, "Suggested by "+filepath.Base(r.Result.Model.Name))
	few := false
	for rank, d := range r.Result.Diagnoses {
		if rank >= listed && rank != r.Explained {
			continue
		}
		font, name := textFont, fmt.Sprintf("%d. %s", rank+1, d.Name)
		if rank == 0 {
			font = headingFont
		}
		confidence := diagnosis.Percent(d.Confidence)
		if d.Few() {
			confidence, few = "† "+confidence, true
		}
		c.line(font, name, cell{font, 0, confidence})
	}
	c.line(noteFont, "Shares of the model's votes, not probabilities.")
	if few {
		c.line(noteFont, fmt.Sprintf("† Too few examples to trust: under %d.", diagnosis.FewExamples))
	}
}

func (r Report) drawVotes(c *column) {
	const mostFor, mostAgainst, valueInset = 5, 4, 27
	explained := r.Result.Diagnoses[r.Explained]
	inFavour, against := r.Result.Votes(explained, mostFor)
	list := func(title string, votes []diagnosis.Vote) {
		c.line(headingFont, title, cell{noteFont, 0, "usual for this class"})
		for _, vote := range votes {
			c.line(textFont, vote.Label, cell{textFont, valueInset, vote.ValueText()}, cell{textFont.Colored(figure.Muted), 0, vote.UsualText()})
		}
		if len(votes) == 0 {
			c.line(noteFont, "Nothing")
		}
	}
	list("For: "+explained.Name, inFavour)
	c.Y++
	list("Against", against[:min(len(against), mostAgainst)])
}
