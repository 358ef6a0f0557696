package corridorcuts

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// Staircase returns the cliques among all trains on one segment, whatever mix of
// departure headway, arrival headway and overtaking makes them conflict.
//
// Draw a run that leaves at x and arrives at y as the box [x, x + d) × [y, y + a).
// Two runs are compatible only if one box lies wholly above and to the right of
// the other. A staircase that goes right and down cannot meet two such boxes, so
//
//	Σ departures whose box the staircase meets ≤ 1
//
// A vertical line gives (4) and a horizontal one (3). Where headways are positive
// and arrivals lie on the grid, any set of runs that all conflict on the segment
// lies on a staircase, and the heaviest is a longest path. The family is too large to
// list, so it has only a separator.
func Staircase() pathpacking.Family {
	return pathpacking.Family{
		Name: staircase,
		Separator: func(g *pathpacking.Graph) pathpacking.Separator {
			return func(flow []float64, margin float64) []pathpacking.Clique { return separateStaircases(g, flow, margin) }
		},
	}
}

const staircase = "staircase"

// maxLattice limits the points over which staircases are sought at once.
const maxLattice = 1 << 20

func separateStaircases(g *pathpacking.Graph, flow []float64, margin float64) []pathpacking.Clique {
	var rows []pathpacking.Clique
	for segment := range g.Segments {
		departures := g.FlowOnto(segment, flow)
		if len(departures) == 0 {
			continue
		}
		l := newLattice(g, &g.Segments[segment])
		for len(departures) > 0 && l.wide > 0 && l.diagonals*l.diagonals < maxLattice {
			var burst []pathpacking.Departure
			burst, departures = l.burst(departures)
			for _, stairs := range l.heaviest(burst, 1+margin) {
				// Round a short period a staircase can meet one departure twice.
				if row := g.NewClique(staircase, segment, l.windows(stairs)); row.Flow(flow) > 1+margin {
					rows = append(rows, row)
				}
			}
		}
	}
	return rows
}

// lattice is the plane of departure time x and arrival time y, in steps. Each
// move of a staircase, right or down, lowers y − x by one, so a staircase is its
// x on each diagonal. Diagonal 0 is the one with the largest y − x.
type lattice struct {
	// wide is the width of every box.
	wide      int
	boxes     []box
	diagonals int
}

// box is the shape of a class: its height, and the diagonal of its top left corner.
type box struct {
	corner, high int
}

func newLattice(g *pathpacking.Graph, s *pathpacking.Segment) lattice {
	l := lattice{wide: g.Steps(s.DepartureHeadway)}
	top := g.Steps(s.Running[len(s.Running)-1] + s.ArrivalHeadway)
	for _, running := range s.Running {
		above := g.Steps(running + s.ArrivalHeadway)
		b := box{corner: top - above, high: above - g.Steps(running)}
		l.boxes, l.diagonals = append(l.boxes, b), max(l.diagonals, b.corner+b.high+l.wide-1)
	}
	return l
}

// burst splits off the first departures, up to a gap that no staircase spans or
// as many as fit the lattice.
func (l *lattice) burst(all []pathpacking.Departure) (first, rest []pathpacking.Departure) {
	n := 1
	for n < len(all) && all[n].Time-all[n-1].Time <= l.diagonals && (all[n].Time-all[0].Time)*l.diagonals < maxLattice {
		n++
	}
	return all[:n], all[n:]
}

// heaviest returns the staircases that meet more than the least flow, and more
// than those that end beside them. A staircase enters a box once: by a move
// right through its left side, or by a move down through its top.
func (l *lattice) heaviest(burst []pathpacking.Departure, least float64) [][]int {
	origin := burst[0].Time - l.diagonals
	n := burst[len(burst)-1].Time + l.diagonals + l.wide - origin
	right, down := make([]float64, l.diagonals*n), make([]float64, l.diagonals*n)
	for _, d := range burst {
		b, x := l.boxes[d.Class], d.Time-origin
		for k := range b.high {
			right[(b.corner+k)*n+x] += d.Flow
		}
		for k := 0; k < l.wide && b.high > 0; k++ {
			down[(b.corner+k)*n+x+k] += d.Flow
		}
	}
	// From here on, right and down hold the best weight on arriving by that move.
	weight := make([]float64, n)
	for diagonal := range l.diagonals {
		for x := n - 1; x > 0; x-- {
			at := diagonal*n + x
			right[at] += weight[x-1]
			down[at] += weight[x]
			weight[x] = max(right[at], down[at])
		}
	}
	var found [][]int
	for end := 1; end < n; end++ {
		if weight[end] <= least || weight[end] <= weight[end-1]+1e-9 || end+1 < n && weight[end] < weight[end+1]-1e-9 {
			continue
		}
		stairs := make([]int, l.diagonals)
		for diagonal, x := l.diagonals-1, end; diagonal >= 0; diagonal-- {
			if stairs[diagonal] = origin + x; x > 1 && right[diagonal*n+x] > down[diagonal*n+x] {
				x--
			}
		}
		found = append(found, stairs)
	}
	return found
}

// windows returns, for each class, the departure times whose box a staircase meets.
func (l *lattice) windows(stairs []int) []pathpacking.Window {
	windows := slices.Repeat([]pathpacking.Window{{First: math.MaxInt32, Last: math.MinInt32}}, len(l.boxes))
	for class, b := range l.boxes {
		w := &windows[class]
		for k := 0; k < b.high+l.wide-1 && b.high > 0; k++ {
			// This diagonal of a box lies from k − high + 1 to k right of its left side.
			x := stairs[b.corner+k]
			w.First, w.Last = min(w.First, x-min(k, l.wide-1)), max(w.Last, x-max(k-b.high+1, 0))
		}
	}
	return windows
}
