package tolls

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
)

// crumb is a share that is taken for rounding error.
const crumb = 1e-6

// A column without a share, and a row without a toll, are dropped after so many rounds.
const mostIdleColumn, mostIdleRow = 8, 5

// block is a train or a neck, with columns whose shares add up to one.
type block struct{ columns []*column }

// column is a path of a train, no path, or the paths of all the trains that a neck serves.
type column struct {
	paths []*route.Path
	cost  float64
	// claims lists its rows that have no window, and rows all of them.
	claims, rows []int32
	share        float64
	// idle counts the rounds since it last had a share.
	idle int
}

// add gives a block a column, unless it has it.
func (r *Relaxation) add(b *block, c *column) {
	for _, old := range b.columns {
		if old.cost == c.cost && slices.Equal(old.claims, c.claims) && slices.EqualFunc(old.paths, c.paths, (*route.Path).Equal) {
			old.idle = 0
			return
		}
	}
	if len(b.columns) == 0 {
		c.share = 1
	}
	b.columns = append(b.columns, c)
}

// tolledCost returns what a column costs with the tolls of its rows.
func (r *Relaxation) tolledCost(c *column) float64 {
	cost := c.cost
	for _, i := range c.rows {
		cost += r.rows[i].toll
	}
	return cost
}

// mixer solves the linear program over the known columns and rows roughly, by the method
// of multipliers: each row pushes back like a spring, one block after another shifts
// shares to its cheapest column, and the force of each spring becomes its row's toll.
type mixer struct {
	// force is toll + stiffness × (load − 1) for each row, of which only the positive part acts.
	force, stiffness []float64
	// moved is all zero between shifts.
	moved []float64
}

// mix improves the shares and the tolls.
func (r *Relaxation) mix() {
	n := len(r.rows)
	m := mixer{make([]float64, n), make([]float64, n), make([]float64, n)}
	for i := range r.rows {
		r.rows[i].load = 0
	}
	var open []*block
	entries := 0
	for _, b := range r.blocks {
		for _, c := range b.columns {
			for _, i := range c.rows {
				r.rows[i].load += c.share
			}
			entries += len(c.rows) + 4
		}
		if len(b.columns) > 1 {
			open = append(open, b)
		}
	}
	const byUnit, byToll, halfLife, updates, mostSweeps = 0.005, 0.2, 200, 4, 10
	for i, w := range r.rows {
		m.stiffness[i] = (byUnit*r.unit + byToll*w.toll) / (1 + min(1, float64(r.rounds)/halfLife))
		m.force[i] = w.toll + m.stiffness[i]*(w.load-1)
	}
	sweeps := min(2+r.rounds/10, mostSweeps) // early columns are not worth much care
	for range updates {
		for range sweeps {
			for _, b := range open {
				m.improve(b)
			}
		}
		for i := range r.rows {
			w := &r.rows[i]
			toll := max(0, m.force[i])
			m.force[i], w.toll = m.force[i]+toll-w.toll, toll
		}
	}
	r.work += int64(entries * updates * sweeps / 40)
	for i := range r.rows {
		if r.rows[i].idle++; r.rows[i].toll > crumb*r.unit {
			r.rows[i].idle = 0
		}
	}
	for _, b := range r.blocks {
		b.columns = slices.DeleteFunc(b.columns, func(c *column) bool {
			if c.idle++; c.share > 0 || c.paths == nil {
				c.idle = 0
			}
			return c.idle > mostIdleColumn
		})
	}
}

// improve shifts a share from a block's dearest column to its cheapest.
func (m *mixer) improve(b *block) {
	var cheapest, dearest *column
	least, most := math.Inf(1), math.Inf(-1)
	for _, c := range b.columns {
		cost := c.cost
		for _, i := range c.rows {
			if f := m.force[i]; f > 0 {
				cost += f
			}
		}
		if cost < least {
			cheapest, least = c, cost
		}
		if cost > most && c.share > 0 {
			dearest, most = c, cost
		}
	}
	if most-least > crumb*most {
		m.shift(dearest, cheapest, most-least)
	}
}

// shift moves a share between two columns, as far as it surely saves something.
func (m *mixer) shift(from, to *column, saving float64) {
	for _, i := range from.rows {
		m.moved[i]--
	}
	for _, i := range to.rows {
		m.moved[i]++
	}
	// Only springs that act can resist: first those that do now, then also those that would.
	step := 0.0
	for range 2 {
		resistance := 0.0
		for _, c := range [...]*column{from, to} {
			for _, i := range c.rows {
				if d := m.moved[i]; m.force[i] > 0 || m.force[i]+step*d*m.stiffness[i] > 0 {
					resistance += math.Abs(d) * m.stiffness[i]
				}
			}
		}
		step = min(from.share, saving/resistance)
	}
	from.share, to.share = from.share-step, to.share+step
	for _, c := range [...]*column{from, to} {
		for _, i := range c.rows {
			m.force[i], m.moved[i] = m.force[i]+step*m.moved[i]*m.stiffness[i], 0
		}
	}
}
