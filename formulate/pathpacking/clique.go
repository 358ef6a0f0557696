package pathpacking

import (
	"cmp"
	"iter"
	"slices"
)

// Clique is a set of nodes, the departures onto one segment or else variants, of
// which any two conflict or belong to one train. It stands for the row
//
//	Σ flow through its nodes ≤ 1
type Clique struct {
	// Family names the kind of row.
	Family string
	// Segment is WholeLine for a clique of variants.
	Segment int
	// Spans are ascending and disjoint.
	Spans []Span
}

// WholeLine is the segment of a clique of variants.
const WholeLine = -1

// Span is the nodes from From up to, but without, To. They belong to one owner:
// a leg, or for variants the number of legs plus the index of the train.
type Span struct {
	Owner, From, To int32
}

// Window is the times from First to Last. It is empty if Last is less.
type Window struct {
	First, Last int
}

// Family is a kind of clique.
type Family struct {
	Name string
	// OnVariants is set if its nodes are variants.
	OnVariants bool
	// Rows yields the rows that a model is given from the start. It is nil for a
	// family that is too large for that.
	Rows func(g *Graph) iter.Seq[Clique]
	// Forbids, if set, reports whether those rows keep a run of class a from
	// leaving onto a segment so many seconds after one of class b.
	Forbids func(s *Segment, a, b int, apart int64) bool
	// Separator returns a new separator for a graph.
	Separator func(g *Graph) Separator
}

// Separator returns rows whose flow is over 1 + margin, given the flow through
// each node. It is for one goroutine at a time.
type Separator func(flow []float64, margin float64) []Clique

// NewClique returns the departures onto a segment, of all trains, that lie in
// the window given for their class of running time.
func (g *Graph) NewClique(family string, segment int, windows []Window) Clique {
	c := Clique{Family: family, Segment: segment}
	for _, l := range g.Segments[segment].Legs {
		leg := &g.Legs[l]
		w := windows[leg.Class]
		g.turns(w.First-leg.Departure, w.Last-leg.Departure, leg.Earliest, leg.Latest, func(low, high int) {
			c.Spans = append(c.Spans, g.span(l, low, high))
		})
	}
	return c
}

// span returns a leg's nodes at the offsets from low to high.
func (g *Graph) span(l, low, high int) Span {
	leg := &g.Legs[l]
	return Span{int32(l), int32(leg.Ideal + max(low, leg.Earliest)), int32(leg.Ideal + min(high, leg.Latest) + 1)}
}

// Flow returns the flow through the clique, given that through each node.
func (c *Clique) Flow(flow []float64) float64 {
	sum := 0.0
	for _, s := range c.Spans {
		for _, f := range flow[s.From:s.To] {
			sum += f
		}
	}
	return sum
}

// Departure is the flow of one class of running time at one time.
type Departure struct {
	Time, Class int
	Flow        float64
}

// FlowOnto returns the flow onto a segment in order of time. With a period it
// covers one turn of the clock and as much of the next as a clique can span.
func (g *Graph) FlowOnto(segment int, flow []float64) []Departure {
	s := &g.Segments[segment]
	var all []Departure
	for _, l := range s.Legs {
		leg, longest := &g.Legs[l], g.longestFollow(s)
		for o, f := range flow[leg.Ideal+leg.Earliest : leg.Ideal+leg.Latest+1] {
			if f < 1e-9 {
				continue
			}
			t := g.onClock(leg.Departure + leg.Earliest + o)
			if all = append(all, Departure{t, leg.Class, f}); g.Period != 0 && t < longest {
				all = append(all, Departure{t + g.Period, leg.Class, f})
			}
		}
	}
	slices.SortFunc(all, func(a, b Departure) int { return cmp.Compare(a.Time, b.Time) })
	return all
}
