package eventbased

import (
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// foldCosts returns costs that lie on fewer events, and that give the kept events
// the same least cost for all times that those can have.
//
// Between two kept events i and j of a train without branches, the best time of an
// event e is its planned time, held between t[i] + run(i, e) and t[j] − run(e, j). So
// its lateness is a lateness of i, and its earliness an earliness of j. The windows
// must have been tightened. Events that any other arc or cost names are kept too.
func foldCosts(p *disjunctive.Program, keep []bool) []disjunctive.Cost {
	routes := p.Routes()
	run, folded := routes.Shortest(), foldable(p, routes, keep)
	var costs []disjunctive.Cost
	index := map[disjunctive.Cost]int{} // by all but the slope
	for _, c := range p.Costs {
		e := max(c.From, c.To)
		if !folded[e] {
			costs = append(costs, c)
			continue
		}
		train, onto, way := p.Events[e].Train, e, disjunctive.Event(-1)
		if c.To == disjunctive.Origin {
			way = 1
		}
		for int(onto) < len(folded) && p.Events[onto].Train == train && folded[onto] {
			onto += way
		}
		if int(onto) == len(folded) || p.Events[onto].Train != train {
			continue // nothing on that side holds it off its planned time
		}
		moved := disjunctive.Cost{To: onto, Threshold: c.Threshold - (run[e] - run[onto])}
		if c.To == disjunctive.Origin {
			moved = disjunctive.Cost{From: onto, Threshold: c.Threshold - (run[onto] - run[e])}
		}
		if _, known := index[moved]; !known {
			index[moved], costs = len(costs), append(costs, moved)
		}
		costs[index[moved]].Slope += c.Slope
	}
	return costs
}

// unplanned is the planned time of an event that has no cost: later than any other.
const unplanned int64 = 1 << 60

// foldable marks the events whose only costs are the deviation from one planned time
// that their windows and their neighbours' plans allow.
func foldable(p *disjunctive.Program, routes *disjunctive.Routes, keep []bool) []bool {
	folded, planned := make([]bool, len(p.Events)), slices.Repeat([]int64{unplanned}, len(p.Events))
	branches := make([]bool, len(p.Trains))
	for _, s := range routes.Steps {
		branches[p.Events[s.From].Train] = branches[p.Events[s.From].Train] || s.When != disjunctive.Always
	}
	for e, info := range p.Events {
		folded[e] = !keep[e] && info.Train >= 0 && !branches[info.Train]
	}
	for _, a := range p.Arcs {
		if a.Reason != disjunctive.Running {
			folded[a.From], folded[a.To] = false, false
		}
	}
	for _, c := range p.Costs {
		e, time := c.To, c.Threshold
		if c.To == disjunctive.Origin {
			e, time = c.From, -c.Threshold
		}
		if min(c.From, c.To) != disjunctive.Origin || c.When != disjunctive.Always || c.Step > 0 || planned[e] != unplanned && planned[e] != time {
			folded[c.From], folded[c.To] = false, false
		}
		planned[e] = time
	}
	for e, info := range p.Events {
		folded[e] = folded[e] && info.Earliest <= planned[e] && planned[e] <= info.Latest
	}
	for _, s := range routes.Steps {
		if folded[s.From] && planned[s.To]-planned[s.From] < s.Gap {
			folded[s.To] = false
		}
	}
	return folded
}
