package linedive

import (
	"context"

	"github.com/railmilp/railmilp/internal/index/network"
)

// diveRetries is the most nodes that a dive takes back.
const diveRetries = 6

// dive is Algorithm 2, from the legs that are fixed now: solve the LP, fix a
// node that it uses in part, and again. Where a node brings in a dummy column,
// the paper gives up; here it is freed and another drawn, a few times in a dive.
// It returns nil if that fails too, or the context ends.
func (s *Solver) dive(ctx context.Context, from start) (network.Timetable, error) {
	m, err := s.newMaster(from)
	if err != nil {
		return nil, err
	}
	defer s.closeMaster(m)
	s.counts.dives++
	var at point // the last without dummy columns
	var last *node
	for retries := diveRetries; ; s.counts.fixings++ {
		lp, err := s.relax(ctx, m)
		switch {
		case err != nil || ctx.Err() != nil:
			return nil, err
		case lp.Converged && !usesDummy(lp.Point):
			at = lp.Point
		case last == nil || retries == 0:
			return nil, nil
		default:
			s.setFixed(last, false)
			retries--
		}
		if last = s.fractionalNode(at); last == nil {
			return s.timetableAt(at), nil
		}
		s.setFixed(last, true)
		if err := m.Restrict(s.allows); err != nil {
			return nil, err
		}
	}
}

// mostOfAnyTimetable returns an objective that only dummy columns can pass.
func (s *Solver) mostOfAnyTimetable() float64 {
	most := 1.0
	for _, g := range s.graphs {
		most += s.lengthWeight * s.longest(g)
	}
	if s.passenger != nil {
		for _, z := range s.passenger.variables {
			most += z.Cost * z.Upper
		}
	}
	return most
}

// node is a node of a graph: a leg's departure, and its mirror's if the graph has both.
type node struct {
	leg, mirror int
	out, back   network.Departure
}

func (s *Solver) setFixed(v *node, fixed bool) {
	s.fixed[v.leg], s.at[v.leg] = fixed, v.out
	if v.mirror >= 0 {
		s.fixed[v.mirror], s.at[v.mirror] = fixed, v.back
	}
}

// fractionalNode returns a random node that is used in part, or nil.
func (s *Solver) fractionalNode(at point) *node {
	var nodes []node
	usage := map[node]float64{}
	for _, c := range at.Columns {
		g := c.Data.Graph
		for leg := g.Legs.Begin; leg < g.Legs.End; leg++ {
			v := node{leg: leg, mirror: g.Mirror(leg), out: c.Data.At(leg)}
			if v.mirror > leg {
				v.back = c.Data.At(v.mirror)
			} else if v.mirror >= 0 {
				break
			}
			if usage[v] == 0 {
				nodes = append(nodes, v)
			}
			usage[v] += c.Value
		}
	}
	for _, i := range s.rng.Perm(len(nodes)) {
		if v := nodes[i]; usage[v] > 100*tolerance && usage[v] < 1-100*tolerance {
			return &v
		}
	}
	return nil
}

// timetableAt reads a point at which every node is used wholly or not at all.
func (s *Solver) timetableAt(at point) network.Timetable {
	t := make(network.Timetable, len(s.net.Legs))
	most := make([]float64, len(s.graphs))
	for _, c := range at.Columns {
		if c.Value > most[c.Group] {
			most[c.Group] = c.Value
			copy(t[c.Data.Graph.Legs.Begin:], c.Data.Path)
		}
	}
	s.counts.feasible++
	return t
}
