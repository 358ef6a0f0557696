package corridorsolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/colgen"
	"github.com/railmilp/railmilp/formulate/pathpacking"
)

type (
	column = colgen.Column[pathpacking.Path]
	point  = colgen.Point[pathpacking.Path]
	result = colgen.Result[pathpacking.Path]
	row    = colgen.Row[*pathpacking.Clique]
	lpRun  = colgen.Run[pathpacking.Path, *pathpacking.Clique]
)

// master is the LP relaxation of the set-packing model, with a group of columns
// for each of some trains.
type master struct {
	*colgen.Master[pathpacking.Path, *pathpacking.Clique]
	g *pathpacking.Graph
	// trains is by group, and group is by train, −1 for one without.
	trains, group []int
	stages        separation
	pricers       []pricer

	// What the restrictions leave: by leg its offsets, by node whether it is
	// barred, and by train whether it must run and what its absence is worth.
	windows []pathpacking.Window
	barred  []bool
	must    []bool
	absent  []float64

	// From the last pricing: each node's price, the sum of the duals, and each
	// group's best value.
	prices  []float64
	dualSum float64
	worth   []float64
}

type pricer struct {
	pathFinder
	prices []float64
}

// newMaster returns the master of some trains, or of all if nil, with the ideal
// path of each.
func (s *solver) newMaster(trains []int, stages separation) (*master, error) {
	g := s.g
	if s.opts.LP == nil {
		return nil, errNoLP
	}
	if trains == nil {
		for j := range g.Trains {
			trains = append(trains, j)
		}
	}
	m := &master{
		g: g, trains: trains, group: slices.Repeat([]int{-1}, len(g.Trains)), stages: stages,
		pricers: make([]pricer, s.opts.Threads), windows: make([]pathpacking.Window, len(g.Legs)),
		barred: make([]bool, g.Departures), must: make([]bool, len(g.Trains)), absent: make([]float64, len(g.Trains)),
		prices: make([]float64, g.Nodes+1), worth: make([]float64, len(trains)),
	}
	var ideal []pathpacking.Path
	for i, j := range trains {
		m.group[j] = i
		ideal = append(ideal, pathpacking.Path{Train: j, Offsets: make([]int32, g.Trains[j].Legs)})
	}
	var err error
	m.Master, err = colgen.New(s.opts.LP, m, colgen.Options{Maximise: true, Absent: make([]float64, len(trains)), Threads: s.opts.Threads})
	if err != nil {
		return nil, err
	}
	if err = m.addPaths(ideal); err == nil {
		err = m.restrict(nil)
	}
	if err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

func (m *master) column(p pathpacking.Path) column {
	return column{Group: m.group[p.Train], Cost: m.g.Profit(p), Data: p}
}

func (m *master) addPaths(paths []pathpacking.Path) error {
	var cols []column
	for _, p := range paths {
		if m.g.Holds(p) {
			cols = append(cols, m.column(p))
		}
	}
	return m.AddColumns(cols)
}

func newRow(c pathpacking.Clique, guess float64) row {
	return row{Lower: math.Inf(-1), Upper: 1, Guess: guess, Data: &c}
}

// Coefficient is 1 if the path has a node in the clique.
func (m *master) Coefficient(c *pathpacking.Clique, col column) float64 {
	if crosses(m.g, col.Data, c) {
		return 1
	}
	return 0
}

// crosses reports whether a path has a node in the clique.
func crosses(g *pathpacking.Graph, p pathpacking.Path, c *pathpacking.Clique) bool {
	t := &g.Trains[p.Train]
	var node int32
	if c.Segment == pathpacking.WholeLine {
		node = int32(t.Variants.Of(p.Offsets))
	} else if i := c.Segment - g.Legs[t.FirstLeg].Segment; i >= 0 && i < len(p.Offsets) {
		node = int32(g.Legs[t.FirstLeg+i].Ideal) + p.Offsets[i]
	} else {
		return false
	}
	if node >= c.Spans[len(c.Spans)-1].To {
		return false
	}
	for _, s := range c.Spans {
		if node < s.To {
			return node >= s.From
		}
	}
	return false
}

// SetDuals prices each node at the sum of the duals of the cliques that hold it.
func (m *master) SetDuals(duals []colgen.Dual[*pathpacking.Clique]) {
	clear(m.prices)
	m.dualSum = 0
	for _, d := range duals {
		mark(m.prices, d.Row.Spans, d.Value)
		m.dualSum += d.Value
	}
	accumulate(m.prices)
	for node, barred := range m.barred {
		if barred {
			m.prices[node] = math.Inf(1)
		}
	}
}

// pathsPerPricing is the most paths that a train offers at once.
const pathsPerPricing = 3

// Price returns the group's best path, and the best with other shifts, as far as
// they are better than its absence.
func (m *master) Price(worker, group int) []column {
	j := m.trains[group]
	t, p := &m.g.Trains[j], &m.pricers[worker]
	p.prices = append(p.prices[:0], m.prices[t.FirstNode:][:t.Departures()]...)
	m.worth[group] = m.absent[j]
	var cols []column
	for len(cols) < pathsPerPricing {
		offsets, value := p.Best(t, p.prices, m.prices[t.Variants.First:], m.absent[j])
		if offsets == nil {
			break
		}
		cols, m.worth[group] = append(cols, m.column(pathpacking.Path{Train: j, Offsets: slices.Clone(offsets)})), max(m.worth[group], value)
		p.prices[t.MaxShift+int(offsets[0])] = math.Inf(1)
	}
	return cols
}

// flow returns the flow of a point through each node, reusing the slice.
func (m *master) flow(flow []float64, p point) []float64 {
	flow = slices.Grow(flow[:0], m.g.Nodes)[:m.g.Nodes]
	clear(flow)
	for _, c := range p.Columns {
		for node := range m.g.Visits(c.Data) {
			flow[node] += c.Value
		}
	}
	return flow
}

// ranked returns the columns of a point, largest value first.
func ranked(p point) []colgen.Share[pathpacking.Path] {
	return slices.SortedStableFunc(slices.Values(p.Columns), func(a, b colgen.Share[pathpacking.Path]) int { return cmp.Compare(b.Value, a.Value) })
}

// round adds to a timetable the paths of a point that fit, largest value first,
// and then any others.
func (tt *timetable) round(p point) *timetable {
	for _, c := range ranked(p) {
		if tt.g.Holds(c.Data) {
			tt.insert(c.Data)
		}
	}
	tt.complete(nil)
	return tt
}
