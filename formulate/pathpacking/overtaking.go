package pathpacking

import (
	"iter"
	"slices"
)

// Overtaking returns the paper's rows (5), which define feasibility. For trains
// j and k on one segment, and times v1 ≤ v2 less than b(j,k) apart,
//
//	Σ j's departures from v1 to v2 + b(k,j) − 1
//	  + Σ k's departures from v2 to v1 + b(j,k) − 1 ≤ 1
//
// A model starts with one row for each v1, that with the most even windows;
// these already forbid every conflict. It omits those of two trains that its rows
// (3) and (4) keep apart. Separation tries every v1 and v2.
func Overtaking() Family {
	return Family{
		Name:      overtaking,
		Rows:      func(g *Graph) iter.Seq[Clique] { return g.overtakingRows(nil) },
		Separator: func(g *Graph) Separator { return g.separateOvertaking },
	}
}

const overtaking = "overtaking"

// pairRow returns the row (5) that holds leg l's offsets from first to last, and
// all of the rival's that conflict with each of them.
func (g *Graph) pairRow(l int, r Rival, first, last int) Clique {
	spans := []Span{g.span(l, first, last), g.span(int(r.Leg), last-int(r.High), first-int(r.Low))}
	return Clique{Family: overtaking, Segment: g.Legs[l].Segment, Spans: spans}
}

// overtakingRows yields the listed rows, but for the pairs of legs that the rows
// of the given families already keep apart.
func (g *Graph) overtakingRows(listed []Family) iter.Seq[Clique] {
	return func(yield func(Clique) bool) {
		for l, r := range g.openPairs(listed) {
			starts, length := g.evenRows(l, r)
			for first := starts.First; first <= starts.Last; first++ {
				if !yield(g.pairRow(l, r, first, first+length)) {
					return
				}
			}
		}
	}
}

// openPairs yields each pair of rivals once, unless the families forbid all of
// its conflicts.
func (g *Graph) openPairs(listed []Family) iter.Seq2[int, Rival] {
	return func(yield func(int, Rival) bool) {
		for l := range g.Legs {
			for _, r := range g.Legs[l].Rivals {
				if int(r.Leg) > l && !g.keptApart(&g.Legs[l], &g.Legs[r.Leg], listed) && !yield(l, r) {
					return
				}
			}
		}
	}
}

func (g *Graph) keptApart(a, b *Leg, listed []Family) bool {
	s := &g.Segments[a.Segment]
	before, after := g.Follow(s, s.Running[a.Class], s.Running[b.Class]), g.Follow(s, s.Running[b.Class], s.Running[a.Class])
	if before+after > 10_000 {
		return false // not worth the time to find out
	}
	for apart := min(1-before, 0); apart < max(after, 1); apart++ {
		forbids := func(f Family) bool {
			return f.Forbids != nil && f.Forbids(s, a.Class, b.Class, int64(apart)*g.Problem.Grid())
		}
		if !slices.ContainsFunc(listed, forbids) {
			return false
		}
	}
	return true
}

// evenRows returns the first offsets of leg l in its listed rows with a rival,
// and how much later the last offset is.
func (g *Graph) evenRows(l int, r Rival) (starts Window, length int) {
	leg, other := &g.Legs[l], &g.Legs[r.Leg]
	length = int(r.High-r.Low) / 2
	return Window{max(leg.Earliest-length, other.Earliest+int(r.Low)), min(leg.Latest, other.Latest+int(r.High)-length)}, length
}

// countOvertaking returns the number of listed rows, and about that of their nodes.
func (g *Graph) countOvertaking(listed []Family) (rows, nodes int) {
	for l, r := range g.openPairs(listed) {
		starts, _ := g.evenRows(l, r)
		count := max(starts.Last-starts.First+1, 0)
		rows, nodes = rows+count, nodes+count*int(r.High-r.Low+2)
	}
	return rows, nodes
}

// separateOvertaking returns the most violated row of each pair of rivals. Only
// windows that begin and end with flow need be tried.
func (g *Graph) separateOvertaking(flow []float64, margin float64) []Clique {
	before := make([]float64, g.Departures+1)
	used := make([][]int, len(g.Legs))
	for l, leg := range g.Legs {
		for o := leg.Earliest; o <= leg.Latest; o++ {
			node := leg.Ideal + o
			if before[node+1] = before[node] + flow[node]; flow[node] > 1e-9 {
				used[l] = append(used[l], o)
			}
		}
	}
	within := func(s Span) float64 {
		if s.From >= s.To {
			return 0
		}
		return before[s.To] - before[s.From]
	}
	var rows []Clique
	for l, leg := range g.Legs {
		for _, r := range leg.Rivals {
			if int(r.Leg) < l {
				continue
			}
			most, best := 1+margin, Window{0, -1}
			for i, first := range used[l] {
				for _, last := range used[l][i:] {
					if last-first > int(r.High-r.Low) {
						break
					}
					if sum := within(g.span(l, first, last)) + within(g.span(int(r.Leg), last-int(r.High), first-int(r.Low))); sum > most {
						most, best = sum, Window{first, last}
					}
				}
			}
			if best.First <= best.Last {
				rows = append(rows, g.pairRow(l, r, best.First, best.Last))
			}
		}
	}
	return rows
}
