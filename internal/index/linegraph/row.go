package linegraph

import (
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Column is a path through one of the graphs.
type Column struct {
	Graph *Graph
	Path  Path
}

// Share is a column with its value λ.
type Share struct {
	Column
	Value float64
}

// Pool holds paths for each graph, in the order of the graphs.
type Pool [][]Path

// Add adds a path to a graph's, unless it is there.
func (p Pool) Add(graph int, path Path) {
	if !slices.ContainsFunc(p[graph], func(known Path) bool { return slices.Equal(known, path) }) {
		p[graph] = append(p[graph], path)
	}
}

// AddTimetable adds each graph's part of a timetable.
func (p Pool) AddTimetable(graphs []*Graph, t network.Timetable) {
	for i, g := range graphs {
		p.Add(i, Path(t[g.Legs.Begin:g.Legs.End]))
	}
}

// At returns the departure of a leg of the column's graph.
func (c Column) At(leg int) network.Departure { return c.Path[leg-c.Graph.Legs.Begin] }

func (c Column) dwell(leg int) int {
	n := c.Graph.net
	if n.Legs[leg].First {
		return 0
	}
	return arith.Mod(n.DwellAt(leg, int(c.At(leg).Slot-c.At(leg-1).Slot)), n.Period)
}

func (c Column) stay(v network.Visit) network.Stay {
	return c.Graph.net.StayOf(v, int(c.At(v.Leg).Slot), c.dwell(v.Leg))
}

// Length returns c(q), the seconds that the column's trains run and stand.
func (c Column) Length() float64 {
	seconds := 0
	for leg := c.Graph.Legs.Begin; leg < c.Graph.Legs.End; leg++ {
		l := &c.Graph.net.Legs[leg]
		seconds += l.Trains * (l.Run + c.dwell(leg))
	}
	return float64(seconds)
}

// Row is a weighted count of departures. A packing row holds it to at most 1; a
// Benders cut says that the count and the z of its commodity are at least Least.
type Row struct {
	// Family says what the row is for, such as "crossing".
	Family string
	// Commodity is -1 in a packing row.
	Commodity int
	Least     float64

	terms []term
	// visits count for each train that holds their platform at the second.
	visits []network.Visit
	second int
	// Leg is one that the row is about, for its name.
	Leg int
}

// term counts a leg's departure: 1 in the window or, if bySlot is set, that weight.
type term struct {
	leg, lane int
	window    network.Window
	bySlot    []float64
}

// BySlot returns the weights of a leg's departures in a cut, to add to.
func (r *Row) BySlot(n *network.Network, leg int) []float64 {
	i := slices.IndexFunc(r.terms, func(t term) bool { return t.leg == leg })
	if i < 0 {
		i, r.terms = len(r.terms), append(r.terms, term{leg: leg, bySlot: make([]float64, n.Slots)})
	}
	return r.terms[i].bySlot
}

// Coefficient returns that of a column in the row.
func (r *Row) Coefficient(c Column) float64 {
	sum, legs := 0.0, c.Graph.Legs
	for i := range r.terms {
		t := &r.terms[i]
		if !legs.Holds(t.leg) {
			continue
		}
		switch d := c.At(t.leg); {
		case t.bySlot != nil:
			sum += t.bySlot[d.Slot]
		case (t.lane == AnyLane || t.lane == int(d.Lane)) && t.window.Holds(int(d.Slot)):
			sum++
		}
	}
	for _, v := range r.visits {
		if legs.Holds(v.Leg) {
			stay, spacing := c.stay(v), c.Graph.net.Legs[v.Leg].Spacing
			sum += float64((stay.Length - arith.Mod(r.second-stay.From, spacing) + spacing - 1) / spacing)
		}
	}
	return sum
}

// ChargeRow adds to each path its coefficient in a row, times a price.
func (c *Costs) ChargeRow(r *Row, price float64) {
	legs := c.graph.Legs
	for i := range r.terms {
		switch t := &r.terms[i]; {
		case !legs.Holds(t.leg):
		case t.bySlot == nil:
			c.Charge(t.leg, t.lane, t.window, price)
		default:
			costs := c.BySlot(t.leg, AnyLane)
			for slot, weight := range t.bySlot {
				costs[slot] += price * weight
			}
		}
	}
	for _, v := range r.visits {
		if legs.Holds(v.Leg) {
			c.ChargeStay(v, network.Stay{From: r.second, Length: 1}, c.graph.net.Legs[v.Leg].Spacing, price)
		}
	}
}

// About returns the segment or station of a packing row, and the lines in it.
func (r *Row) About(n *network.Network) (place string, lines []string) {
	for _, t := range r.terms {
		lines = append(lines, n.Problem.Lines[n.Legs[t.leg].Line].ID)
	}
	for _, v := range r.visits {
		lines = append(lines, n.Problem.Lines[n.Legs[v.Leg].Line].ID)
	}
	if len(r.visits) > 0 {
		return "station " + n.Problem.Stations[n.StationOf(r.visits[0])].ID, slices.Compact(lines)
	}
	return "segment " + n.SegmentName(r.Leg), slices.Compact(lines)
}

// Lacks returns the rules of a problem that no row or graph holds in full.
func Lacks() []string { return []string{"platforms", "departures", "connections"} }

// Holds returns an error that names the rules of a problem which the rows lack.
func Holds(p *periodic.Problem) error {
	if lacked := slices.DeleteFunc(p.Rules(), func(rule string) bool { return !slices.Contains(Lacks(), rule) }); len(lacked) > 0 {
		return fmt.Errorf("the line-packing model cannot honour this problem's %s; use the event model, or the method auto or search", strings.Join(lacked, ", "))
	}
	return nil
}
