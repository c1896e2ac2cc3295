package som

import (
	"math"
	"math/rand/v2"
	"testing"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
	"ecgdesk/models/internal/numeric"
)

func TestAnInnerUnitHasSixNeighbours(t *testing.T) {
	grid := Learner{Width: 15, Height: 9}.gridDistances()
	for _, unit := range []int{3*15 + 7, 4*15 + 7} {
		neighbours := 0
		for _, distance := range grid[unit] {
			if math.Abs(distance-1) < 1e-9 {
				neighbours++
			}
		}
		if neighbours != 6 {
			t.Errorf("unit %d has %d neighbours", unit, neighbours)
		}
	}
}

// Plain clustering covers a square as well, but only a map keeps neighbours together.
func TestMapUnfoldsOverASquare(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	data := models.Dataset{Classes: 1, Labels: make([]int, 2000)}
	for range data.Labels {
		data.Rows = append(data.Rows, []float64{random.Float64(), random.Float64()})
	}
	learner := Learner{Width: 7, Height: 8}
	model, grid := modeltest.Fit(t, learner, data).(*Model), learner.gridDistances()
	var squaredError, torn float64
	for _, row := range model.stored.Scaler.All(data.Rows) {
		best := model.nearest(row)
		kept := model.stored.Units[best]
		squaredError += numeric.SquaredDistance(row, kept) / float64(len(data.Rows))
		model.stored.Units[best] = []float64{99, 99}
		if grid[best][model.nearest(row)] > 1.01 {
			torn += 1 / float64(len(data.Rows))
		}
		model.stored.Units[best] = kept
	}
	// Hexagonal cells are the best cover, and the standardised square has an area of 12.
	optimum := 5 / (18 * math.Sqrt(3)) * 12 / 56
	if squaredError > 1.2*optimum || torn > 0.08 {
		t.Errorf("the squared error is %.4f (best %.4f), and for %.0f%% of rows the two nearest units are not neighbours", squaredError, optimum, 100*torn)
	}
}

func TestContract(t *testing.T) {
	modeltest.Contract(t, Learner{Width: 4, Height: 3})
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, Learner{Width: 4, Height: 3})
}
