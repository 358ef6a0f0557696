// Package packing solves small packing LPs, for code that must run without a backend.
package packing

import "math"

// LP maximises Σ value × y over y ≥ 0, while in each row Σ load × y ≤ room. No load
// or room is negative, so y = 0 is a solution. It keeps the inverse of its basis
// dense, and suits a few hundred rows that have a load.
type LP struct {
	// Work counts the arithmetic so far, roughly.
	Work int64

	room   []float64
	prices []float64
	cols   []column
	// The basis has a place for each row that has a load.
	rows    []int32 // by place
	place   []int   // by row, one too high
	basis   []int   // the column at each place, or −1 for a slack
	inverse [][]float64
	level   []float64
}

type column struct {
	value float64
	rows  []int32
	loads []float64
	place int // one too high
}

const tolerance = 1e-9

// New returns an LP with the given room in each row, and no columns.
func New(room []float64) *LP {
	return &LP{room: room, prices: make([]float64, len(room)), place: make([]int, len(room))}
}

// Add appends a column, and keeps the slices. Some load must be positive.
func (lp *LP) Add(value float64, rows []int32, loads []float64) {
	lp.cols = append(lp.cols, column{value: value, rows: rows, loads: loads})
	for _, row := range rows {
		if lp.place[row] > 0 {
			continue
		}
		for i := range lp.inverse {
			lp.inverse[i] = append(lp.inverse[i], 0)
		}
		lp.inverse = append(lp.inverse, append(make([]float64, len(lp.rows)), 1))
		lp.rows, lp.basis, lp.level = append(lp.rows, row), append(lp.basis, -1), append(lp.level, lp.room[row])
		lp.place[row] = len(lp.rows)
	}
}

// SetValue changes the value of a column.
func (lp *LP) SetValue(col int, value float64) {
	c := &lp.cols[col]
	if c.place > 0 {
		lp.reprice(c.place-1, value-c.value)
	}
	c.value = value
}

// Solve goes on from the last basis, and returns the objective. Whatever the rounding,
// and even if the simplex method stalls, that is the objective of a solution.
func (lp *LP) Solve() (value float64) {
	for range 20 * (len(lp.rows) + 10) {
		if entering, c, gain := lp.steepest(); gain == 0 || !lp.pivot(entering, c, gain) {
			break
		}
	}
	for _, used := range lp.Solution() {
		value += used.Level * lp.cols[used.Col].value
	}
	return value
}

// Use is a column whose y is positive.
type Use struct {
	Col   int
	Level float64
}

// Solution returns the y of the last solve, scaled down where rounding has overfilled a row.
func (lp *LP) Solution() (uses []Use) {
	filled := make([]float64, len(lp.rows))
	for i, col := range lp.basis {
		if col >= 0 && lp.level[i] > tolerance {
			uses = append(uses, Use{col, lp.level[i]})
			for k, row := range lp.cols[col].rows {
				filled[lp.place[row]-1] += lp.level[i] * lp.cols[col].loads[k]
			}
		}
	}
	for i, use := range uses {
		for _, row := range lp.cols[use.Col].rows {
			if full := filled[lp.place[row]-1]; full > lp.room[row] {
				uses[i].Level = min(uses[i].Level, use.Level*lp.room[row]/full)
			}
		}
	}
	return uses
}

// Prices returns the dual value of each row, until the LP changes. After a solve they are
// the x ≥ 0 of least Σ room × x that has Σ load × x ≥ value for every column.
func (lp *LP) Prices() []float64 { return lp.prices }

func (lp *LP) reprice(place int, by float64) {
	for j, v := range lp.inverse[place] {
		lp.prices[lp.rows[j]] += by * v
	}
}

// steepest returns the column or slack that gains most. The gain is 0 if none does.
func (lp *LP) steepest() (entering int, best column, most float64) {
	for j, c := range lp.cols {
		gain := c.value
		for k, row := range c.rows {
			gain -= lp.prices[row] * c.loads[k]
		}
		if lp.Work += int64(len(c.rows)); gain > most && gain > tolerance*(1+math.Abs(c.value)) && c.place == 0 {
			entering, best, most = j, c, gain
		}
	}
	for i, row := range lp.rows {
		if gain := -lp.prices[row]; gain > max(most, tolerance) {
			entering, best, most = -1, column{rows: lp.rows[i : i+1], loads: []float64{1}}, gain
		}
	}
	return entering, best, most
}

// pivot brings a column into the basis, and reports whether a row limits it.
func (lp *LP) pivot(entering int, c column, gain float64) bool {
	const leastPivot = 1e-7
	way, leaving, least := make([]float64, len(lp.rows)), -1, math.Inf(1)
	for i := range way {
		for k, row := range c.rows {
			way[i] += lp.inverse[i][lp.place[row]-1] * c.loads[k]
		}
		if way[i] <= leastPivot {
			continue
		}
		if ratio := max(0, lp.level[i]) / way[i]; ratio < least-tolerance || ratio <= least+tolerance && way[i] > way[leaving] {
			leaving, least = i, ratio
		}
	}
	if leaving < 0 {
		return false
	}
	out := lp.inverse[leaving]
	for j := range out {
		out[j] /= way[leaving]
	}
	lp.reprice(leaving, gain)
	for i, rate := range way {
		if i != leaving && rate != 0 {
			lp.level[i] -= least * rate
			lp.Work += int64(len(out))
			for j, v := range out {
				lp.inverse[i][j] -= rate * v
			}
		}
	}
	if old := lp.basis[leaving]; old >= 0 {
		lp.cols[old].place = 0
	}
	if lp.basis[leaving], lp.level[leaving] = entering, least; entering >= 0 {
		lp.cols[entering].place = leaving + 1
	}
	return true
}
