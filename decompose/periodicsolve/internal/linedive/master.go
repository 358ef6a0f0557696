package linedive

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/colgen"
	"github.com/railmilp/railmilp/internal/index/linegraph"
)

// tolerance is how far from 0 or 1 a value may be and still count as that.
const tolerance = 1e-6

// start is what a new master is given.
type start struct {
	columns []column
	rows    []row
}

// counts is the work that the paper's tables report.
type counts struct {
	dives, feasible, fixings, separations, iterations, columns, rows int
}

// newMaster returns the restricted master problem. The paper's dummy columns are
// its groups' absences.
func (s *Solver) newMaster(from start) (*master, error) {
	opts := colgen.Options{Threads: s.opts.Threads}
	dummy := 50 * float64(s.net.Period)
	if s.passenger != nil {
		opts.Extra, dummy = s.passenger.variables, dummy*(1+s.passenger.weight)
		from.rows = slices.Concat(from.rows, s.passenger.made)
	}
	for _, g := range s.graphs {
		opts.Absent = append(opts.Absent, s.longest(g)+dummy)
	}
	m, err := colgen.New(s.backend, s.pricer, opts)
	if err != nil {
		return nil, err
	}
	if err = errors.Join(m.AddColumns(from.columns), m.AddRows(from.rows)); err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

// longest returns a limit on the length of a graph's paths.
func (s *Solver) longest(g *linegraph.Graph) float64 {
	seconds := 0
	for leg := g.Legs.Begin; leg < g.Legs.End; leg++ {
		l := &s.net.Legs[leg]
		seconds += l.Trains * (l.Run + s.net.DwellAt(leg, l.MaxAdvance))
	}
	return float64(seconds)
}

// closeMaster adds a master's work to the counts.
func (s *Solver) closeMaster(m *master) {
	s.counts.iterations += m.Stats().Iterations
	m.Close()
}

// relax is Algorithm 1: columns until none has a negative reduced cost, then the
// broken rows, and again. It stops early once dummy columns are sure to stay.
func (s *Solver) relax(ctx context.Context, m *master) (colgen.Result[linegraph.Column], error) {
	limit := s.mostOfAnyTimetable()
	watch := func(r colgen.Result[linegraph.Column]) bool {
		if s.pool != nil {
			for _, c := range m.Columns() {
				s.pool.Add(c.Group, c.Data.Path)
			}
		}
		return r.Bound <= limit
	}
	separators := []colgen.Separator[linegraph.Column, *linegraph.Row]{s.packingRows}
	if s.passenger != nil {
		separators = append(separators, func(at point) []row { return s.passenger.separate(ctx, at) })
	}
	before := m.Stats().ColumnsAdded
	result, err := m.Solve(ctx, colgen.Run[linegraph.Column, *linegraph.Row]{Separators: separators, Watch: watch})
	s.counts.columns += m.Stats().ColumnsAdded - before
	return result, err
}

func (s *Solver) packingRows(at point) []row {
	var rows []row
	for _, r := range s.separator.Separate(shares(at)) {
		rows = append(rows, row{Lower: math.Inf(-1), Upper: 1, Data: r})
	}
	s.counts.separations++
	s.counts.rows += len(rows)
	return rows
}

func shares(at point) []linegraph.Share {
	all := make([]linegraph.Share, len(at.Columns))
	for i, c := range at.Columns {
		all[i] = linegraph.Share{Column: c.Data, Value: c.Value}
	}
	return all
}

// usesDummy reports whether some line is left out, wholly or in part.
func usesDummy(at point) bool {
	return slices.ContainsFunc(at.Absent, func(value float64) bool { return value > tolerance })
}

// restart returns what a master holds, but for the cuts, which every master gets.
func restart(m *master) start {
	return start{m.Columns(), slices.DeleteFunc(m.Rows(), func(r row) bool { return r.Data.Commodity >= 0 })}
}
