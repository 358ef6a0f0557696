package corridorcuts

import (
	"cmp"
	"iter"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// headway stands for the rows that each hold the events, departures or arrivals,
// in a window of one headway. It returns the seconds from a departure to the
// event, and the headway.
type headway func(s *pathpacking.Segment, class int) (after, length int64)

// headwayRows lists and separates those rows.
type headwayRows struct {
	name  string
	event headway
}

// headwayFamily returns the family of the rows of a headway.
func headwayFamily(name string, event headway) pathpacking.Family {
	h, f := headwayRows{name, event}, pathpacking.Family{Name: name}
	f.Rows, f.Separator = h.rows, func(g *pathpacking.Graph) pathpacking.Separator {
		return func(flow []float64, margin float64) []pathpacking.Clique { return h.separate(g, flow, margin) }
	}
	f.Forbids = func(s *pathpacking.Segment, a, b int, apart int64) bool {
		afterA, length := event(s, a)
		afterB, _ := event(s, b)
		apart += afterA - afterB
		return max(apart, -apart) < length
	}
	return f
}

// rows yields the row of every window that is not part of another.
func (h headwayRows) rows(g *pathpacking.Graph) iter.Seq[pathpacking.Clique] {
	return func(yield func(pathpacking.Clique) bool) {
		everywhere := slices.Repeat([]float64{1}, g.Departures)
		for segment := range g.Segments {
			for _, w := range h.windows(g, segment, everywhere) {
				if row := h.row(g, segment, w.from); binds(row) && !yield(row) {
					return
				}
			}
		}
	}
}

// binds reports whether a clique holds more than one train.
func binds(c pathpacking.Clique) bool {
	return len(c.Spans) > 1 && c.Spans[0].Owner != c.Spans[len(c.Spans)-1].Owner
}

func (h headwayRows) separate(g *pathpacking.Graph, flow []float64, margin float64) []pathpacking.Clique {
	var rows []pathpacking.Clique
	for segment := range g.Segments {
		for _, w := range h.windows(g, segment, flow) {
			if w.flow <= 1+margin {
				continue
			}
			// A window longer than the period has counted some flow twice.
			if row := h.row(g, segment, w.from); row.Flow(flow) > 1+margin {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

// load is the flow at an instant, or in the window that begins there.
type load struct {
	from int64
	flow float64
}

// windows returns the windows that begin with an event and hold one that the
// window before does not.
func (h headwayRows) windows(g *pathpacking.Graph, segment int, flow []float64) []load {
	var events, windows []load
	var length int64
	for _, d := range g.FlowOnto(segment, flow) {
		var after int64
		after, length = h.event(&g.Segments[segment], d.Class)
		events = append(events, load{int64(d.Time)*g.Problem.Grid() + after, d.Flow})
	}
	slices.SortFunc(events, func(a, b load) int { return cmp.Compare(a.from, b.from) })
	end, sum := 0, 0.0
	for _, e := range events {
		known := end
		for ; end < len(events) && events[end].from < e.from+length; end++ {
			sum += events[end].flow
		}
		if end > known && length > 0 {
			windows = append(windows, load{e.from, sum})
		}
		sum -= e.flow
	}
	return windows
}

func (h headwayRows) row(g *pathpacking.Graph, segment int, from int64) pathpacking.Clique {
	s := &g.Segments[segment]
	windows := make([]pathpacking.Window, len(s.Running))
	for class := range windows {
		after, length := h.event(s, class)
		windows[class] = pathpacking.Window{First: g.Steps(from - after), Last: g.Steps(from+length-after) - 1}
	}
	return g.NewClique(h.name, segment, windows)
}
