package corridorsolve

import (
	"cmp"
	"context"
	"slices"

	"github.com/railmilp/railmilp/decompose/colgen"
	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// separation holds the separators of a graph.
type separation struct {
	// listed has the families that can be listed, the paper's (3) and (4).
	listed, unlisted []pathpacking.Separator
	overtaking       pathpacking.Separator
}

func newSeparation(g *pathpacking.Graph, families []pathpacking.Family) separation {
	s := separation{overtaking: pathpacking.Overtaking().Separator(g)}
	for _, f := range families {
		if f.Rows != nil {
			s.listed = append(s.listed, f.Separator(g))
		} else {
			s.unlisted = append(s.unlisted, f.Separator(g))
		}
	}
	return s
}

func (s separation) all() []pathpacking.Separator {
	return slices.Concat(s.listed, s.unlisted, []pathpacking.Separator{s.overtaking})
}

// effort says how hard a solve separates.
type effort bool

const (
	// atRoot adds all of the paper's rows, and the others while the LP falls.
	atRoot effort = true
	// belowRoot adds rows for a few rounds, and then only those that two nearly
	// whole paths break.
	belowRoot effort = false
)

// solve generates columns, and rows whenever no column improves the LP.
func (m *master) solve(ctx context.Context, effort effort, run lpRun) (result, error) {
	var flow, values []float64
	run.Separators = []colgen.Separator[pathpacking.Path, *pathpacking.Clique]{func(p point) []row {
		flow, values = m.flow(flow, p), append(values, m.value(p))
		s := m.stages
		switch {
		case effort == belowRoot && len(values) > 2:
			return m.violated(flow, 0.5, s.overtaking)
		case effort == belowRoot:
			return m.violated(flow, 0.05, s.all()...)
		case len(s.unlisted) > 0 && !m.tailsOff(values):
			return m.violated(flow, 0.005, s.all()...)
		case len(s.unlisted) > 0:
			return m.violated(flow, 0.5, s.overtaking)
		}
		// The paper tries (5) only once (3) and (4) hold.
		if rows := m.violated(flow, 1e-4, s.listed...); len(rows) > 0 {
			return rows
		}
		return m.violated(flow, 1e-4, s.overtaking)
	}}
	return m.Solve(ctx, run)
}

// tailsOff reports whether the last rounds of separation have lowered the LP by
// less than a hundredth of its distance from the ideal profit.
func (m *master) tailsOff(values []float64) bool {
	const rounds = 5
	last := len(values) - 1
	return last >= rounds && values[last-rounds]-values[last] < 0.01*(m.g.Ceiling()-values[last])+1e-9
}

// value returns the objective of a point.
func (m *master) value(p point) float64 {
	sum := 0.0
	for group, j := range m.trains {
		sum += m.absent[j] * p.Absent[group]
	}
	for _, c := range p.Columns {
		sum += c.Cost * c.Value
	}
	return sum
}

// violated returns the rows that the separators find, at most two a train and
// the most violated first: the LP slows down with every row.
func (m *master) violated(flow []float64, margin float64, separators ...pathpacking.Separator) []row {
	type found struct {
		clique pathpacking.Clique
		flow   float64
	}
	var all []found
	seen := map[uint64]bool{}
	for _, separate := range separators {
		for _, c := range separate(flow, margin) {
			if key := fingerprint(c); !seen[key] {
				seen[key], all = true, append(all, found{c, c.Flow(flow)})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b found) int { return cmp.Compare(b.flow, a.flow) })
	rows := make([]row, min(len(all), max(10, 2*len(m.trains))))
	for i := range rows {
		rows[i] = newRow(all[i].clique, 0)
	}
	return rows
}
