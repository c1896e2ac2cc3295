package twelvelead

import "math"

// tableRow is a row in the table's order.
type tableRow []float64

// Places in a tableRow: of general columns, and within a lead's widths and heights.
const (
	qtColumn, qrsAxisColumn, tAxisColumn, heartRateColumn = 6, 9, 10, 14
	firstWidth, leadWidths, firstHeight, leadHeights      = 15, 12, 159, 10

	qWidth                                                = 0
	jHeight, qHeight, rHeight, sHeight, r2Height, tHeight = 0, 1, 2, 3, 4, 7
)

func (r tableRow) width(lead, place int) float64  { return r[firstWidth+lead*leadWidths+place] }
func (r tableRow) height(lead, place int) float64 { return r[firstHeight+lead*leadHeights+place] }

// tallest and deepest return the size of a lead's largest upward and downward wave.
func (r tableRow) tallest(lead int) float64 {
	return max(r.height(lead, rHeight), r.height(lead, r2Height))
}
func (r tableRow) deepest(lead int) float64 {
	return -min(r.height(lead, qHeight), r.height(lead, sHeight))
}

func (r tableRow) lowest(place int, leads ...int) float64 {
	lowest := math.Inf(1)
	for _, lead := range leads {
		lowest = min(lowest, r.height(lead, place))
	}
	return lowest
}

func derived(name, label, unit string, derive func(tableRow) float64) column {
	return column{Column: Column{Name: name, Label: label, Unit: unit}, derive: derive}
}

// unrounded takes a derived column from the ECG itself where there is one, since
// the table's rounding would change it.
func (c column) unrounded(measure func(*ECG) float64) column {
	c.measure = measure
	return c
}

func percent(name, label string, share func(Rhythm) float64) column {
	return measured(name, label, "%", func(e *ECG) float64 { return 100 * share(e.Rhythm) })
}

func count(name, label string, beats func(Rhythm) int) column {
	return measured(name, label, "", func(e *ECG) float64 {
		if len(e.Beats) == 0 {
			return math.NaN()
		}
		return float64(beats(e.Rhythm))
	})
}

// extraColumns are what the table lacks: the rhythm, the ST segment, and the
// sums and extremes over leads that cardiologists go by.
func extraColumns() []column {
	columns := []column{
		percent("rr_irregularity", "RR irregularity", func(r Rhythm) float64 { return r.Irregularity }),
		percent("rr_spread", "RR spread", func(r Rhythm) float64 { return r.Spread }),
		percent("rr_shortest", "Shortest RR, of the median", func(r Rhythm) float64 { return r.Shortest }),
		percent("rr_longest", "Longest RR, of the median", func(r Rhythm) float64 { return r.Longest }),
		percent("beats_with_p", "Beats with a P wave", func(r Rhythm) float64 { return r.WithP }),
		percent("atrial_likeness", "Atrial waves alike", func(r Rhythm) float64 { return r.AtrialLikeness }),
		count("ventricular_beats", "Wide ectopic beats", func(r Rhythm) int { return r.Ventricular }),
		count("early_beats", "Early narrow beats", func(r Rhythm) int { return r.Early }),
	}
	columns = append(columns, derivedColumns()...)
	initial := height("initial_height", "First 40 ms of QRS", func(s Shape) float64 { return s.initial })
	terminal := height("terminal_height", "Last 40 ms of QRS", func(s Shape) float64 { return s.terminal })
	columns = append(columns, initial.of(II), initial.of(AVF), initial.of(V2), initial.of(V3), terminal.of(I), terminal.of(V1), terminal.of(V6))
	for number := range StandardLeads {
		columns = append(columns, height("st_height", "ST level", func(s Shape) float64 { return s.ST }).of(number))
	}
	return columns
}

func derivedColumns() []column {
	return []column{
		derived("qtc_bazett", "QTc (Bazett)", unitMs, func(r tableRow) float64 {
			bazett, _ := correctedQT(r[qtColumn], r[heartRateColumn])
			return bazett
		}).unrounded(func(e *ECG) float64 { return e.QTcBazett }),
		derived("qtc_fridericia", "QTc (Fridericia)", unitMs, func(r tableRow) float64 {
			_, fridericia := correctedQT(r[qtColumn], r[heartRateColumn])
			return fridericia
		}).unrounded(func(e *ECG) float64 { return e.QTcFridericia }),
		derived("qrs_t_angle", "QRS-T angle", unitDegrees, func(r tableRow) float64 {
			return math.Abs(math.Remainder(r[qrsAxisColumn]-r[tAxisColumn], 360))
		}),
		derived("sokolow_lyon", "Sokolow-Lyon voltage", unitHeight, func(r tableRow) float64 {
			return r.deepest(V1) + max(r.tallest(V5), r.tallest(V6))
		}),
		derived("cornell", "Cornell voltage", unitHeight, func(r tableRow) float64 { return r.tallest(AVL) + r.deepest(V3) }),
		derived("anterior_r", "R in V2 plus V3", unitHeight, func(r tableRow) float64 { return r.height(V2, rHeight) + r.height(V3, rHeight) }),
		derived("anterior_q", "Q width in V2 plus V3", unitMs, func(r tableRow) float64 { return r.width(V2, qWidth) + r.width(V3, qWidth) }),
		derived("inferior_q", "Q width in III plus aVF", unitMs, func(r tableRow) float64 { return r.width(III, qWidth) + r.width(AVF, qWidth) }),
		derived("lowest_t", "Lowest T in I, II, V4-V6", unitHeight, func(r tableRow) float64 { return r.lowest(tHeight, I, II, V4, V5, V6) }),
		derived("lowest_j", "Lowest J in I, II, V4-V6", unitHeight, func(r tableRow) float64 { return r.lowest(jHeight, I, II, V4, V5, V6) }),
	}
}
